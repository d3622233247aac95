package typeset

import (
	"math"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Handler returns a gonum/plot text handler that hands whole lines to its
// canvas, which must be able to set them.
func Handler() text.Handler { return handler{Plain: text.Plain{Fonts: fonts}} }

// Outlines returns a gonum/plot text handler that draws letters as shapes.
// It calls missing for each character that the font lacks.
func Outlines(missing func(rune)) text.Handler {
	return handler{text.Plain{Fonts: fonts}, missing}
}

type handler struct {
	text.Plain
	missing func(rune)
}

func (h handler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	e := h.Extents(f)
	return vg.Length(Width(line, f)), e.Ascent, e.Descent
}

// Draw puts the baseline where text.Plain does, which gonum's axes rely on.
func (h handler) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	if txt == "" {
		return
	}
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	lines := h.Lines(txt)
	e := h.Extents(style.Font)
	bottom := at.Y + style.Height(txt)*vg.Length(style.YAlign) + style.Font.Size - e.Ascent
	for i, line := range lines {
		start := vg.Point{
			X: at.X + vg.Length(float64(style.XAlign)*Width(line, style.Font)),
			Y: bottom + vg.Length(len(lines)-1-i)*e.Height,
		}
		if h.missing == nil {
			c.FillString(fonts.Lookup(style.Font, style.Font.Size), start, line)
		} else if path := h.outline(line, style.Font, start); len(path) > 0 {
			c.Fill(path)
		}
	}
}

// A glyph is placed relative to the start of its line.
type glyph struct {
	char        rune
	index       sfnt.GlyphIndex // 0 if the font lacks it
	x, y, scale float64         // scale converts the font's units
}

// lookalikes stand in for mathematical characters that the font lacks.
var lookalikes = map[rune]rune{'∗': '*', '∣': '|', '∥': '‖', '⟨': '‹', '⟩': '›', '∈': 'є', '⋅': '·', '∼': '~'}

// setLine returns the width of a line, and gives each glyph to place, if any.
func setLine(line string, f font.Font, place func(*sfnt.Font, glyph)) float64 {
	face := fonts.Lookup(f, f.Size).Face
	em := fixed.Int26_6(face.UnitsPerEm())
	size := float64(f.Size)
	var (
		buf         sfnt.Buffer
		x           float64
		middle, top float64 // of the last glyph, for an accent to sit on
	)
	for _, run := range Runs(line) {
		scale := size * run.scale() / float64(em)
		for _, r := range run.Text {
			if unicode.Is(unicode.Cf, r) {
				continue
			}
			if other, ok := lookalikes[r]; ok {
				r = other
			}
			// The fonts are compiled in; a glyph that cannot be read counts as missing.
			index, _ := face.GlyphIndex(&buf, r)
			box, advance, _ := face.GlyphBounds(&buf, index, em, xfont.HintingNone)
			g := glyph{r, index, x, run.Rise * size, scale}
			centre := float64(box.Min.X+box.Max.X) / 2 * scale
			switch {
			case unicode.Is(unicode.Mn, r):
				g.x = middle - centre
				if box.Max.Y < 0 { // an accent above; y runs down in a font
					g.y = top + 0.07*size + float64(box.Max.Y)*scale
				}
			case index == 0:
				x += size
			default:
				x += float64(advance) * scale
			}
			middle = g.x + centre
			top = g.y - float64(box.Min.Y)*scale
			if place != nil {
				place(face, g)
			}
		}
	}
	return math.Round(x*100) / 100
}

func (h handler) outline(line string, f font.Font, start vg.Point) vg.Path {
	var (
		path vg.Path
		buf  sfnt.Buffer
	)
	setLine(line, f, func(face *sfnt.Font, g glyph) {
		segments, err := face.LoadGlyph(&buf, g.index, fixed.Int26_6(face.UnitsPerEm()), nil)
		if g.index == 0 || err != nil {
			h.missing(g.char)
		}
		var pen vg.Point
		for _, s := range segments {
			var p [3]vg.Point
			for i, a := range s.Args {
				p[i] = start.Add(vg.Point{X: vg.Length(g.x + float64(a.X)*g.scale), Y: vg.Length(g.y - float64(a.Y)*g.scale)})
			}
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
			case sfnt.SegmentOpQuadTo: // as a cubic: PDF has no quadratic curve
				path.CubeTo(pen.Add(p[0].Sub(pen).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
			}
			pen = path[len(path)-1].Pos
		}
	})
	return path
}
