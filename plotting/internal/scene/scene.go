// Package scene is the one description of a chart that both renderers draw.
// Lengths are in pixels.
package scene

import (
	"cmp"
	"image/color"
	"math"
	"strconv"

	"github.com/go-echarts/go-echarts/v2/charts"
	"gonum.org/v1/plot"
)

// A Figure is one picture: a heading, a grid of panels, and notes.
type Figure struct {
	Heading
	Warnings []string
	Notes    []string
	Panels   []Panel
	Columns  int

	Width       float64
	Height      float64 // 0 to fit the contents
	PanelHeight float64 // of the axes and what lies within them
}

// A Heading stands above a figure or a panel.
type Heading struct {
	Title, Subtitle string
	Legend          []Key
	Scale           *Scale
}

// A Panel is a pair of axes and the marks between them.
type Panel struct {
	Heading
	X, Y     Axis
	Marks    []Mark
	Colours  *Scale // of Cells
	Equal    bool   // a unit is as long on one axis as on the other
	Overlaid bool   // the bars of different marks share their category's room
	Stacked  bool   // the bars of each mark begin where those before it end
	Hover    Hover

	EditPlot    []func(*plot.Plot)
	EditECharts []func(*charts.Line)
}

// Hover says what a tooltip describes.
type Hover string

// A tooltip describes all the values at one x or one y, or a single mark.
const (
	AtX    Hover = "x"
	AtY    Hover = "y"
	AtMark Hover = "mark"
)

// Kind is how a mark is drawn.
type Kind int

// The kinds of mark.
const (
	Line    Kind = iota // through the points, broken at NaN
	Dots                // a symbol at each point
	Columns             // a bar from the x axis to each point
	Rows                // a bar from the y axis to each point
	Area                // polygons, parted by NaN
	Cells               // a unit square at each point, coloured by Z
)

// A Mark is a series of points, drawn one way. On an axis of categories, a
// coordinate is a category's position, from 0.
type Mark struct {
	Kind    Kind
	Name    string
	X, Y, Z []float64
	Style

	Labels []string // name each point in its tooltip
	Text   []string // is printed at each point
	Align  [2]int   // -1 puts Text left of or below its point, +1 right of or above
	Guide  bool     // not data: it has no tooltip
	Keyed  bool     // it has an entry in the legend
	Group  string   // its legend entry, if not Name
	Edge   bool     // it bounds an area, and is no line of its own
}

// Entry returns the name of the mark's entry in a legend.
func (m Mark) Entry() string { return cmp.Or(m.Group, m.Name) }

// Style is the look of a mark.
type Style struct {
	Colour  string // #rrggbb
	Opacity float64
	Width   float64 // of a line
	Dash    []float64
	Symbol  Symbol
	Size    float64 // of the symbol
}

// A Key is an entry in a legend.
type Key struct {
	Name string
	Kind Kind
	Style
}

// A Symbol marks a point. The zero value is none.
type Symbol int

// The symbols.
const (
	Circle Symbol = iota + 1
	Square
	Triangle
	Diamond
	Wedge
	Arrow
)

// Corners returns the outline of a symbol of size 1, or nil for a circle.
func (s Symbol) Corners() [][2]float64 {
	switch s {
	case Square:
		return [][2]float64{{-.5, -.5}, {.5, -.5}, {.5, .5}, {-.5, .5}}
	case Triangle:
		return [][2]float64{{-.5, -.5}, {.5, -.5}, {0, .5}}
	case Diamond:
		return [][2]float64{{-.5, 0}, {0, -.5}, {.5, 0}, {0, .5}}
	case Wedge:
		return [][2]float64{{-.5, .5}, {0, -.5}, {.5, .5}}
	case Arrow:
		return [][2]float64{{-.5, -.5}, {.5, 0}, {-.5, .5}}
	}
	return nil
}

// Ink is the colour of text. On a page it follows the page's own.
const Ink = "#222222"

// Grey is the colour of guides. It shows on light and dark pages.
const Grey = "#808080"

// Font sizes.
const (
	TitleSize      = 16
	PanelTitleSize = 13
	LabelSize      = 13
	TickSize       = 12
	TextSize       = 11
)

// So many series differ in colour, and so many in colour or dash.
const Colours, Styles = 7, 28

// Nth returns the style of a chart's i-th series. The colours are Okabe and
// Ito's, less the yellow, which is faint on white.
func Nth(i int) Style {
	colours := [Colours]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", Ink}
	dashes := [][]float64{nil, {8, 3}, {2, 2}, {9, 3, 2, 3}}
	return Style{Colour: colours[i%len(colours)], Opacity: 1, Width: 2, Dash: dashes[i%len(dashes)], Symbol: Circle + Symbol(i%5)}
}

// RGBA converts a colour written #rrggbb.
func RGBA(hex string, opacity float64) color.NRGBA {
	v, _ := strconv.ParseUint(hex[1:], 16, 32)
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: uint8(math.Round(255 * opacity))}
}

// InkOn returns the colour of text that is readable on a background.
func InkOn(hex string) string {
	c := RGBA(hex, 1)
	if 299*int(c.R)+587*int(c.G)+114*int(c.B) < 135_000 {
		return "#ffffff"
	}
	return "#111111"
}

// BarWidth returns the share of a category's room that its bars fill. Gaps
// between many thin bars would shimmer.
func (p Panel) BarWidth() float64 {
	if len(p.X.Categories)+len(p.Y.Categories) > 60 {
		return 1
	}
	return 0.8
}

// Bases returns, for each mark of stacked bars, where each of its bars begins. Negative bars are stacked apart, downward from 0.
// It is nil for any other mark.
func (p Panel) Bases() [][]float64 {
	type stack struct {
		category float64
		negative bool
	}
	ends := map[stack]float64{}
	bases := make([][]float64, len(p.Marks))
	for k, m := range p.Marks {
		if !p.Stacked || m.Kind != Columns && m.Kind != Rows {
			continue
		}
		categories, values := m.X, m.Y
		if m.Kind == Rows {
			categories, values = m.Y, m.X
		}
		bases[k] = make([]float64, len(values))
		for i, v := range values {
			if own := (stack{categories[i], v < 0}); !m.Gap(i) {
				bases[k][i] = ends[own]
				ends[own] += v
			}
		}
	}
	return bases
}

// Stretches returns the index ranges, from and to, between a mark's gaps.
func (m Mark) Stretches() [][2]int {
	var all [][2]int
	from := 0
	for i := range len(m.X) + 1 {
		if i < len(m.X) && !m.Gap(i) {
			continue
		}
		if i > from {
			all = append(all, [2]int{from, i})
		}
		from = i + 1
	}
	return all
}

// Gap reports whether the i-th point is left out.
func (m Mark) Gap(i int) bool {
	return math.IsNaN(m.X[i]) || math.IsNaN(m.Y[i]) || m.Z != nil && math.IsNaN(m.Z[i])
}

// InkAt returns the colour of the text at the i-th point.
func (m Mark) InkAt(i int, scale *Scale) string {
	switch {
	case m.Kind == Cells && !m.Gap(i):
		return InkOn(scale.At(m.Z[i]))
	case m.Align == [2]int{} && m.Size > 0:
		return InkOn(m.Colour)
	}
	return Ink
}

// WarningColour sets a warning apart from the other notes. It is dark enough to read on white.
const WarningColour = "#b34700"
