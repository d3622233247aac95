package static

import (
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

const (
	muted       = "#595959"
	swatchWidth = 26
)

// A typist sets text with one handler.
type typist struct{ text.Handler }

func (t typist) style(f font.Font, colour string, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: scene.RGBA(colour, 1), Font: f, XAlign: x, YAlign: y, Handler: t.Handler}
}

// A block is text and keys, laid out downwards from its top left corner.
type block struct {
	typist
	width, height float64
	items         []func(c draw.Canvas, corner vg.Point)
}

func (b *block) draw(c draw.Canvas, corner vg.Point) {
	for _, item := range b.items {
		item(c, corner)
	}
}

// put adds a line of text whose baseline is at the block's present height.
func (b *block) put(line string, f font.Font, colour string, x float64) {
	offset := point(x, -b.height)
	b.items = append(b.items, func(c draw.Canvas, corner vg.Point) {
		c.FillText(b.style(f, colour, text.XLeft, text.YBottom), corner.Add(offset), line)
	})
}

// putKey adds a sample that stands beside a line of text.
func (b *block) putKey(key scene.Key, x, width float64) {
	offset := point(x, -b.height)
	b.items = append(b.items, func(c draw.Canvas, corner vg.Point) {
		at := corner.Add(offset)
		c.Rectangle = vg.Rectangle{Min: at, Max: at.Add(point(width, 11))}
		swatch(key).Thumbnail(&c)
	})
}

func (b *block) paragraph(s string, f font.Font, colour string) {
	for _, line := range typeset.Wrap(s, f, b.width) {
		b.height += float64(f.Size)
		b.put(line, f, colour, 0)
		b.height += 4
	}
}

func (t typist) heading(h scene.Heading, titleSize, width float64) *block {
	b := &block{typist: t, width: width}
	b.paragraph(h.Title, typeset.Bold(titleSize), scene.Ink)
	b.paragraph(h.Subtitle, typeset.Regular(min(titleSize-1, scene.LabelSize)), muted)
	b.legend(h.Legend)
	if h.Scale != nil {
		b.scale(h.Scale)
	}
	if b.height > 0 {
		b.height += 6
	}
	return b
}

func (b *block) legend(keys []scene.Key) {
	f := typeset.Regular(scene.TickSize)
	x := b.width
	for _, key := range keys {
		sample := 12.0
		if key.Kind == scene.Line {
			sample = swatchWidth
		}
		if x+sample+5+typeset.Width(key.Name, f) > b.width {
			x, b.height = 0, b.height+17
		}
		b.putKey(key, x, sample)
		x += sample + 5
		for i, line := range typeset.Wrap(key.Name, f, b.width-x) {
			if i > 0 {
				b.height += 15
			}
			b.put(line, f, scene.Ink, x)
		}
		x += typeset.Width(key.Name, f) + 14
	}
	if len(keys) > 0 {
		b.height += 3
	}
}

func (b *block) scale(s *scene.Scale) {
	const steps, step = 33, 4
	f := typeset.Regular(scene.TickSize)
	b.paragraph(s.Label, f, scene.Ink)
	b.height += 15
	low := scene.Format(s.Min, 3)
	b.put(low, f, scene.Ink, 0)
	x := typeset.Width(low, f) + 5
	for i := range steps {
		colour := s.Along(float64(i) / (steps - 1))
		b.putKey(scene.Key{Kind: scene.Cells, Style: scene.Style{Colour: colour, Opacity: 1}}, x+float64(i)*step, step+1)
	}
	b.put(scene.Format(s.Max, 3), f, scene.Ink, x+steps*step+6)
	b.height += 3
}

// A swatch is the plot.Thumbnailer of a legend entry.
type swatch scene.Key

func (s swatch) Thumbnail(c *draw.Canvas) {
	middle := c.Center()
	switch s.Kind {
	case scene.Line:
		c.StrokeLine2(lineStyle(s.Style), c.Min.X, middle.Y, c.Max.X, middle.Y)
		symbol(*c, s.Style, middle)
	case scene.Dots:
		s.Size = 9
		symbol(*c, s.Style, middle)
	default:
		c.SetColor(scene.RGBA(s.Colour, s.Opacity))
		c.Fill(c.Path())
	}
}

func point(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(y)} }
