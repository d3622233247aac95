package static

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// Plot returns a figure's first panel as a plot that stands alone, with
// gonum's own title and legend.
func Plot(f scene.Figure) *plot.Plot {
	t := typist{typeset.Outlines(func(rune) {})}
	p := t.plot(f.Panels[0], f.Title, f.Width, f.PanelHeight)
	for _, key := range f.Legend {
		p.Legend.Add(key.Name, swatch(key))
	}
	return p
}

// plot builds a panel for a box of the given size, and applies the user's edits.
func (t typist) plot(panel scene.Panel, title string, width, height float64) *plot.Plot {
	frame := panel.Frame(width, height)
	p := plot.New()
	p.TextHandler = t.Handler
	p.Title.Text, p.Title.Padding = title, 12
	p.Title.TextStyle = t.style(typeset.Bold(scene.TitleSize), scene.Ink, text.XCenter, -1.3)
	p.Legend.TextStyle = t.style(typeset.Regular(scene.TickSize), scene.Ink, text.XLeft, text.YBottom)
	p.Legend.Top, p.Legend.ThumbnailWidth = true, swatchWidth

	t.axis(&p.X, panel.X, frame.XLabel, ticker{panel.X, frame.X, width - frame.Left - frame.Right, true})
	t.axis(&p.Y, panel.Y, frame.YLabel, ticker{panel.Y, frame.Y, height - frame.Top - frame.Bottom, false})
	p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = text.XCenter, -1.3
	p.Y.Tick.Label.XAlign, p.Y.Tick.Label.YAlign = text.XRight, -0.58
	p.X.Label.Padding = 9
	if frame.Slanted {
		p.X.Tick.Label.Rotation = scene.Slant * math.Pi / 180
		p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = text.XRight, text.YTop
	}
	p.Add(marks{panel, t})
	for _, edit := range panel.EditPlot {
		edit(p)
	}
	return p
}

func (t typist) axis(a *plot.Axis, from scene.Axis, label string, ticks ticker) {
	a.Min = from.Min
	a.Max = from.Max
	a.Padding = 0
	a.Label.Text, a.Label.Padding = label, 6
	a.Label.TextStyle = t.style(typeset.Regular(scene.LabelSize), scene.Ink, text.XCenter, text.YBottom)
	a.Tick.Label = t.style(typeset.Regular(scene.TickSize), scene.Ink, 0, 0)
	a.LineStyle = draw.LineStyle{Color: scene.RGBA(scene.Grey, 1), Width: 1}
	a.Tick.LineStyle = a.LineStyle
	a.Tick.Length = 4
	a.Tick.Marker = ticks
	if from.Hidden {
		a.Width = 0
	}
	if from.Log {
		a.Scale = plot.LogScale{}
	}
	if from.Reverse {
		a.Scale = plot.InvertedScale{Normalizer: a.Scale}
	}
}

// A ticker gives the ticks already laid out, unless an edit has moved the axis.
type ticker struct {
	axis       scene.Axis
	ticks      []scene.Tick
	length     float64
	horizontal bool
}

func (t ticker) Ticks(lo, hi float64) []plot.Tick {
	if lo != t.axis.Min || hi != t.axis.Max {
		t.axis.Min = lo
		t.axis.Max = hi
		t.axis.Log = t.axis.Log && lo > 0
		t.ticks, _ = t.axis.Ticks(t.length, t.horizontal)
	}
	var ticks []plot.Tick
	for _, tick := range t.ticks {
		ticks = append(ticks, plot.Tick(tick))
	}
	return ticks
}

// marks is the plot.Plotter for a panel's grid and marks.
type marks struct {
	scene.Panel
	typist
}

func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	grid := draw.LineStyle{Color: scene.RGBA("#e6e6e6", 1), Width: 1}
	for _, t := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		if m.X.Grid && c.ContainsX(x(t.Value)) {
			c.StrokeLine2(grid, x(t.Value), c.Min.Y+1, x(t.Value), c.Max.Y)
		}
	}
	for _, t := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if m.Y.Grid && c.ContainsY(y(t.Value)) {
			c.StrokeLine2(grid, c.Min.X+1, y(t.Value), c.Max.X, y(t.Value))
		}
	}
	c.StrokeLine2(p.X.LineStyle, c.Min.X, c.Min.Y, c.Max.X, c.Min.Y)
	c.StrokeLine2(p.Y.LineStyle, c.Min.X, c.Min.Y, c.Min.X, c.Max.Y)

	pen := pen{c, x, y}
	bars, slot := 0, 0
	for _, mark := range m.Marks {
		if mark.Kind == scene.Columns || mark.Kind == scene.Rows {
			bars++
		}
	}
	bases := m.Bases()
	for k, mark := range m.Marks {
		switch mark.Kind {
		case scene.Line, scene.Area:
			pen.trace(mark)
		case scene.Columns, scene.Rows:
			if m.Overlaid || m.Stacked {
				slot, bars = 0, 1
			}
			pen.bars(mark, bases[k], m.Panel, slot, bars)
			slot++
		case scene.Cells:
			pen.cells(mark, m.Colours)
		}
		for i := range mark.X {
			if at, ok := pen.visible(mark, i); ok {
				symbol(c, mark.Style, at)
				m.print(c, mark, i, at)
			}
		}
	}
}

func (m marks) print(c draw.Canvas, mark scene.Mark, i int, at vg.Point) {
	if mark.Text == nil {
		return
	}
	gap := vg.Length(mark.Size/2 + 3)
	at = at.Add(vg.Point{X: gap * vg.Length(mark.Align[0]), Y: (gap+4)*vg.Length(mark.Align[1]) - 5})
	align := text.XAlignment(mark.Align[0]-1) / 2
	c.FillText(m.style(typeset.Regular(scene.TextSize), mark.InkAt(i, m.Colours), align, text.YBottom), at, mark.Text[i])
}

// A pen draws in the coordinates of the data.
type pen struct {
	draw.Canvas
	x, y func(float64) vg.Length
}

func (p pen) visible(m scene.Mark, i int) (vg.Point, bool) {
	if m.Gap(i) {
		return vg.Point{}, false
	}
	at := vg.Point{X: p.x(m.X[i]), Y: p.y(m.Y[i])}
	return at, p.Contains(at)
}

func (p pen) trace(m scene.Mark) {
	for _, stretch := range m.Stretches() {
		var points []vg.Point
		for i := stretch[0]; i < stretch[1]; i++ {
			points = append(points, vg.Point{X: p.x(m.X[i]), Y: p.y(m.Y[i])})
		}
		if m.Kind == scene.Area {
			p.FillPolygon(scene.RGBA(m.Colour, m.Opacity), p.ClipPolygonXY(points))
		} else {
			p.StrokeLines(lineStyle(m.Style), p.ClipLinesXY(points)...)
		}
	}
}

// bars draws a mark in its slot of each category. bases is nil unless the bars are stacked.
func (p pen) bars(m scene.Mark, bases []float64, panel scene.Panel, slot, slots int) {
	width := panel.BarWidth() / float64(slots)
	offset := width*float64(slot) - panel.BarWidth()/2
	ends := func(a scene.Axis, i int, value float64) (from, to float64) {
		switch {
		case bases != nil:
			return bases[i], bases[i] + value
		case a.Log:
			return a.Min, value
		}
		return 0, value
	}
	var bleed vg.Length
	if width == 1 {
		bleed = 0.2
	}
	p.SetColor(scene.RGBA(m.Colour, m.Opacity))
	for i := range m.X {
		switch {
		case m.Gap(i):
		case m.Kind == scene.Rows:
			from, to := ends(panel.X, i, m.X[i])
			p.box(from, to, m.Y[i]+offset, m.Y[i]+offset+width, bleed)
		default:
			from, to := ends(panel.Y, i, m.Y[i])
			p.box(m.X[i]+offset, m.X[i]+offset+width, from, to, bleed)
		}
	}
}

// cells fills each run of one colour along a row as a single box.
func (p pen) cells(m scene.Mark, scale *scene.Scale) {
	for i := 0; i < len(m.X); i++ {
		if m.Gap(i) {
			continue
		}
		first, colour := i, scale.At(m.Z[i])
		for i+1 < len(m.X) && !m.Gap(i+1) && m.Y[i+1] == m.Y[i] && scale.At(m.Z[i+1]) == colour {
			i++
		}
		p.SetColor(scene.RGBA(colour, 1))
		p.box(m.X[first]-0.5, m.X[i]+0.5, m.Y[i]-0.5, m.Y[i]+0.5, 0.3)
	}
}

// box fills what shows of a rectangle, grown by bleed so that no seam appears.
func (p pen) box(x0, x1, y0, y1 float64, bleed vg.Length) {
	r := vg.Rectangle{
		Min: vg.Point{X: max(min(p.x(x0), p.x(x1))-bleed, p.Min.X), Y: max(min(p.y(y0), p.y(y1))-bleed, p.Min.Y)},
		Max: vg.Point{X: min(max(p.x(x0), p.x(x1))+bleed, p.Max.X), Y: min(max(p.y(y0), p.y(y1))+bleed, p.Max.Y)},
	}
	if r.Min.X < r.Max.X && r.Min.Y < r.Max.Y {
		p.Fill(r.Path())
	}
}

func lineStyle(s scene.Style) draw.LineStyle {
	style := draw.LineStyle{Color: scene.RGBA(s.Colour, s.Opacity), Width: vg.Length(s.Width)}
	for _, d := range s.Dash {
		style.Dashes = append(style.Dashes, vg.Length(d))
	}
	return style
}

func symbol(c draw.Canvas, s scene.Style, at vg.Point) {
	if s.Size == 0 {
		return
	}
	colour := scene.RGBA(s.Colour, s.Opacity)
	size := vg.Length(s.Size)
	if s.Symbol == scene.Circle {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: size / 2, Shape: draw.CircleGlyph{}}, at)
		return
	}
	var corners []vg.Point
	for _, corner := range s.Symbol.Corners() {
		corners = append(corners, at.Add(vg.Point{X: vg.Length(corner[0]), Y: vg.Length(corner[1])}.Scale(size)))
	}
	c.FillPolygon(colour, corners)
}
