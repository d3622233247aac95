// Package static draws a figure with gonum/plot, as SVG, PNG or PDF.
package static

import (
	"bytes"
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"

	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/svg"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

const (
	margin   = 10
	gutter   = 14
	shortest = 120 // the least height of a panel; a figure grows to keep it
)

// A Picture is a figure as SVG, with the sizes that its layout came to.
type Picture struct {
	SVG                     string
	Width, Height           float64
	PanelWidth, PanelHeight float64
}

// SVG draws the figure with its text kept as text.
func SVG(f scene.Figure, description string) Picture {
	s := typist{typeset.Handler()}.layOut(f)
	c := svg.New(s.width, s.height, description)
	s.draw(c)
	return Picture{c.Finish(), s.width, s.height, s.panelWidth, s.panelHeight}
}

// PNG draws the figure with three dots to a pixel.
func PNG(f scene.Figure) ([]byte, error) {
	return outlined(f, func(w, h vg.Length) vg.CanvasWriterTo {
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(3*72))}
	})
}

// PDF draws the figure at 96 pixels to an inch.
func PDF(f scene.Figure) ([]byte, error) {
	const scale = 72.0 / 96
	return outlined(f, func(w, h vg.Length) vg.CanvasWriterTo {
		c := vgpdf.New(w*scale, h*scale)
		c.Scale(scale, scale)
		return pdfCanvas{c}
	})
}

// pdfCanvas corrects vgpdf, which takes a colour's premultiplied components for
// its plain ones, and so darkens whatever is translucent.
type pdfCanvas struct{ vg.CanvasWriterTo }

func (c pdfCanvas) SetColor(colour color.Color) {
	if colour != nil {
		colour = color.RGBA(color.NRGBAModel.Convert(colour).(color.NRGBA))
	}
	c.CanvasWriterTo.SetColor(colour)
}

func outlined(f scene.Figure, canvas func(w, h vg.Length) vg.CanvasWriterTo) ([]byte, error) {
	var err error
	s := typist{typeset.Outlines(func(r rune) {
		if err == nil {
			err = fmt.Errorf("the font for PNG and PDF has no %q; save as SVG or HTML, or change the label", r)
		}
	})}.layOut(f)
	c := canvas(vg.Length(s.width), vg.Length(s.height))
	s.draw(c)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	_, err = c.WriteTo(&out)
	return out.Bytes(), err
}

// A sheet is a figure, laid out.
type sheet struct {
	figure                  scene.Figure
	width, height           float64
	panelWidth, panelHeight float64
	head, foot              *block
	heads                   []*block
	rowHeads                []float64 // the tallest heading in each row
	plots                   []*plot.Plot
}

func (t typist) layOut(f scene.Figure) sheet {
	inner := f.Width - 2*margin
	columns := float64(f.Columns)
	s := sheet{figure: f, width: f.Width, panelWidth: math.Floor((inner - gutter*(columns-1)) / columns), panelHeight: f.PanelHeight}
	s.foot = &block{typist: t, width: inner}
	for _, warning := range f.Warnings {
		s.foot.paragraph(warning, typeset.Bold(scene.TextSize), scene.WarningColour)
	}
	for _, note := range f.Notes {
		s.foot.paragraph(note, typeset.Regular(scene.TextSize), muted)
	}
	s.rowHeads = make([]float64, (len(f.Panels)+f.Columns-1)/f.Columns)
	rows := float64(len(s.rowHeads))
	// An edit may change a title, and so the room left for the plots, which
	// are then built again.
	for range 2 {
		s.plots, s.heads = nil, nil
		top := f.Heading
		for i, panel := range f.Panels {
			title := &panel.Title
			if len(f.Panels) == 1 && panel.Title == "" {
				title = &top.Title
			}
			p := t.plot(panel, *title, s.panelWidth, s.panelHeight)
			*title, p.Title.Text = p.Title.Text, ""
			if p.BackgroundColor == color.White {
				p.BackgroundColor = nil
			}
			head := t.heading(panel.Heading, scene.PanelTitleSize, s.panelWidth)
			s.plots = append(s.plots, p)
			s.heads = append(s.heads, head)
			s.rowHeads[i/f.Columns] = max(s.rowHeads[i/f.Columns], head.height)
		}
		s.head = t.heading(top, scene.TitleSize, inner)
		text := 2*margin + s.head.height + s.foot.height + (rows-1)*gutter
		for _, h := range s.rowHeads {
			text += h
		}
		if f.Height == 0 {
			s.height = text + rows*s.panelHeight
			break
		}
		s.panelHeight = max(math.Floor((f.Height-text)/rows), shortest)
		s.height = max(f.Height, text+rows*s.panelHeight)
	}
	return s
}

func (s sheet) draw(canvas vg.Canvas) {
	c := draw.NewCanvas(canvas, vg.Length(s.width), vg.Length(s.height))
	c.SetColor(color.White)
	c.Fill(c.Path())
	s.head.draw(c, point(margin, s.height-margin))
	s.foot.draw(c, point(margin, margin+s.foot.height-4))

	columns := s.figure.Columns
	boxes := make([]draw.Canvas, len(s.plots))
	rooms := make([]vg.Rectangle, len(s.plots))
	top := s.height - margin - s.head.height
	for i := range s.plots {
		left := margin + float64(i%columns)*(s.panelWidth+gutter)
		head := s.rowHeads[i/columns]
		s.heads[i].draw(c, point(left, top))
		boxes[i] = c
		boxes[i].Min = point(left, top-head-s.panelHeight)
		boxes[i].Max = point(left+s.panelWidth, top-head)
		rooms[i] = s.room(i, boxes[i])
		if i%columns == columns-1 {
			top -= head + s.panelHeight + gutter
		}
	}
	for i, p := range s.plots {
		p.Draw(fit(p, boxes[i], s.dataBox(i, rooms)))
	}
}

// room returns the part of its box that the i-th panel's axes leave for data.
func (s sheet) room(i int, box draw.Canvas) vg.Rectangle {
	f := s.figure.Panels[i].Frame(s.panelWidth, s.panelHeight)
	r := vg.Rectangle{Min: s.plots[i].DataCanvas(box).Min, Max: box.Max.Sub(point(f.Right, f.Top))}
	if f.Slanted {
		r.Min.X = max(r.Min.X, box.Min.X+vg.Length(f.Left))
	}
	return r
}

// dataBox returns where the i-th panel's data goes: level with the rest of its
// row and column, and in proportion if its scales are equal.
func (s sheet) dataBox(i int, rooms []vg.Rectangle) vg.Rectangle {
	columns := s.figure.Columns
	r := rooms[i]
	for j, other := range rooms {
		if i%columns == j%columns {
			r.Min.X, r.Max.X = max(r.Min.X, other.Min.X), min(r.Max.X, other.Max.X)
		}
		if i/columns == j/columns {
			r.Min.Y, r.Max.Y = max(r.Min.Y, other.Min.Y), min(r.Max.Y, other.Max.Y)
		}
	}
	if p, size := s.plots[i], r.Size(); s.figure.Panels[i].Equal {
		aspect := vg.Length((p.X.Max - p.X.Min) / (p.Y.Max - p.Y.Min))
		r.Max.X = r.Min.X + min(size.X, size.Y*aspect)
		r.Min.Y = r.Max.Y - min(size.Y, size.X/aspect)
	}
	return r
}

// fit returns the canvas on which the plot's data fills want. gonum's margins
// depend a little on the canvas, so this takes a few steps.
func fit(p *plot.Plot, c draw.Canvas, want vg.Rectangle) draw.Canvas {
	for range 8 {
		got := p.DataCanvas(c)
		c.Min = c.Min.Add(want.Min.Sub(got.Min))
		c.Max = c.Max.Add(want.Max.Sub(got.Max))
	}
	return c
}
