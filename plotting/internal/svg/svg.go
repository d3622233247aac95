// Package svg is a gonum/plot canvas that writes SVG small enough to keep in a
// notebook: coordinates are rounded to a tenth of a pixel, and neighbouring
// shapes of one style share an element. gonum's vgsvg does neither, and has no
// place for a description or for subscripts.
package svg

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// Canvas implements vg.Canvas, with one pixel to a point.
type Canvas struct {
	state
	stack []state
	out   strings.Builder

	// The path element that is still open.
	style  string
	shapes int
}

type state struct {
	a, b, c, d, e, f float64 // the transform, as in SVG's matrix()
	colour           color.NRGBA
	width            float64
	dash             []vg.Length
}

// New starts a picture, whose description is read out by screen readers.
func New(width, height float64, description string) *Canvas {
	c := &Canvas{state: state{a: 1, d: -1, f: height}}
	vg.Initialize(c)
	fmt.Fprintf(&c.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" font-family="%s" stroke-linejoin="round"><title>%s</title>`,
		number(width), number(height), typeset.Family, html.EscapeString(strings.Map(typeset.Printable, description)))
	return c
}

// Finish returns the picture.
func (c *Canvas) Finish() string {
	c.closePath()
	return c.out.String() + "</svg>\n"
}

func (c *Canvas) SetLineWidth(w vg.Length)                  { c.width = float64(w) }
func (c *Canvas) SetLineDash(dash []vg.Length, _ vg.Length) { c.dash = dash }
func (c *Canvas) Push()                                     { c.stack = append(c.stack, c.state) }

func (c *Canvas) Pop() {
	last := len(c.stack) - 1
	c.state, c.stack = c.stack[last], c.stack[:last]
}

func (c *Canvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.colour = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

func (c *Canvas) Translate(p vg.Point) { c.e, c.f = c.apply(p) }
func (c *Canvas) Scale(x, y float64) {
	c.a = c.a * x
	c.b = c.b * x
	c.c = c.c * y
	c.d = c.d * y
}

func (c *Canvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.a, c.b, c.c, c.d = c.a*cos+c.c*sin, c.b*cos+c.d*sin, c.c*cos-c.a*sin, c.d*cos-c.b*sin
}

func (s state) apply(p vg.Point) (x, y float64) {
	return s.a*float64(p.X) + s.c*float64(p.Y) + s.e, s.b*float64(p.X) + s.d*float64(p.Y) + s.f
}

func (s state) zoom() float64 { return math.Sqrt(math.Abs(s.a*s.d - s.b*s.c)) }

// paint returns the attributes that set "fill" or "stroke" to the colour.
func (s state) paint(what string) string {
	attributes := fmt.Sprintf(`%s="#%02x%02x%02x"`, what, s.colour.R, s.colour.G, s.colour.B)
	if s.colour.A < 255 {
		attributes += fmt.Sprintf(` %s-opacity="%.2f"`, what, float64(s.colour.A)/255)
	}
	return attributes
}

func (c *Canvas) Stroke(p vg.Path) {
	if c.width <= 0 {
		return
	}
	style := `fill="none" ` + c.paint("stroke") + ` stroke-width="` + number(c.width*c.zoom()) + `"`
	if len(c.dash) > 0 {
		lengths := make([]string, len(c.dash))
		for i, d := range c.dash {
			lengths[i] = number(float64(d) * c.zoom())
		}
		style += ` stroke-dasharray="` + strings.Join(lengths, " ") + `"`
	}
	c.add(style, c.data(p))
}

func (c *Canvas) Fill(p vg.Path) {
	if len(p) == 3 && p[1].Type == vg.ArcComp && p[1].Angle >= 2*math.Pi {
		// A disc is shortest as a line of no length with round ends.
		diameter := number(2 * float64(p[1].Radius) * c.zoom())
		c.add(c.paint("stroke")+` stroke-linecap="round" stroke-width="`+diameter+`"`, "M"+c.point(p[1].Pos)+"h.01")
		return
	}
	if len(p) > 5 { // Shapes that wind opposite ways would cut holes in each other.
		c.closePath()
		defer c.closePath()
	}
	c.add(c.paint("fill"), c.data(p))
}

func (c *Canvas) add(style, data string) {
	// Translucent shapes darken each other only across elements.
	const batch = 12
	if style != c.style || c.colour.A < 255 && c.shapes >= batch {
		c.closePath()
		c.style = style
		c.out.WriteString("<path " + style + ` d="`)
	}
	c.out.WriteString(data)
	c.shapes++
}

func (c *Canvas) closePath() {
	if c.style != "" {
		c.out.WriteString(`"/>`)
	}
	c.style, c.shapes = "", 0
}

func (c *Canvas) data(p vg.Path) string {
	var d strings.Builder
	var last string
	to := func(command string, at vg.Point) {
		if d.Len() == 0 {
			command = "M"
		}
		if next := c.point(at); next != last || command != "L" {
			d.WriteString(command + next)
			last = next
		}
	}
	for _, part := range p {
		switch part.Type {
		case vg.MoveComp:
			to("M", part.Pos)
		case vg.LineComp:
			to("L", part.Pos)
		case vg.ArcComp:
			steps := int(math.Abs(part.Angle)*math.Sqrt(float64(part.Radius))*1.5) + 2
			for i := range steps + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(i)/float64(steps))
				to("L", part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius)))
			}
		case vg.CurveComp:
			command := "Q"
			if len(part.Control) == 2 {
				command = "C"
			}
			for _, control := range part.Control {
				command += c.point(control) + " "
			}
			to(command, part.Pos)
		case vg.CloseComp:
			d.WriteString("z")
		}
	}
	return d.String()
}

func (c *Canvas) FillString(face font.Face, at vg.Point, line string) {
	c.closePath()
	size := float64(face.Font.Size)
	fmt.Fprintf(&c.out, `<text %s font-size="%s" %s`, c.position(at), number(size), c.paint("fill"))
	if face.Font.Weight >= xfont.WeightSemiBold {
		c.out.WriteString(` font-weight="bold"`)
	}
	if face.Font.Style != xfont.StyleNormal {
		c.out.WriteString(` font-style="italic"`)
	}
	if face.Font.Variant != "Sans" {
		family := "Times New Roman,Liberation Serif,serif"
		if face.Font.Variant == "Mono" {
			family = "Courier New,Liberation Mono,monospace"
		}
		c.out.WriteString(` font-family="` + family + `"`)
	}
	c.out.WriteString(">")
	rise := 0.0
	for _, run := range typeset.Runs(line) {
		text := html.EscapeString(run.Text)
		shift := number((rise - run.Rise) * size)
		switch {
		case run.Rise != 0:
			fmt.Fprintf(&c.out, `<tspan dy="%s" font-size="%s">%s</tspan>`, shift, number(size*typeset.ScriptScale), text)
		case rise != 0:
			fmt.Fprintf(&c.out, `<tspan dy="%s">%s</tspan>`, shift, text)
		default:
			c.out.WriteString(text)
		}
		rise = run.Rise
	}
	c.out.WriteString("</text>")
}

func (c *Canvas) DrawImage(r vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	if png.Encode(&encoded, img) != nil {
		return // Only an image with no pixels fails.
	}
	c.closePath()
	fmt.Fprintf(&c.out, `<image %s width="%s" height="%s" preserveAspectRatio="none" href="data:image/png;base64,%s"/>`,
		c.position(vg.Point{X: r.Min.X, Y: r.Max.Y}), number(float64(r.Size().X)), number(float64(r.Size().Y)),
		base64.StdEncoding.EncodeToString(encoded.Bytes()))
}

// position returns the attributes that put an upright element's origin at p.
func (s state) position(p vg.Point) string {
	x, y := s.apply(p)
	if s.a == 1 && s.b == 0 && s.c == 0 && s.d == -1 {
		return `x="` + number(x) + `" y="` + number(y) + `"`
	}
	tidy := func(v float64) float64 { return math.Floor(v*1e4+0.5) / 1e4 }
	return fmt.Sprintf(`transform="matrix(%g %g %g %g %s)"`, tidy(s.a), tidy(s.b), tidy(-s.c), tidy(-s.d), s.point(p))
}

func (s state) point(p vg.Point) string {
	x, y := s.apply(p)
	return number(x) + " " + number(y)
}

// number rounds to a tenth. Its threshold is just off the half, so that exact
// halves fall the same way whatever a processor's last bit.
func number(v float64) string {
	return strconv.FormatFloat(math.Floor(v*10+0.500001)/10, 'f', -1, 64)
}
