package plotting

import (
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

const scatterKind = "Scatter plot"

// Scatter draws a point for each row, at the values of two named columns. The
// row's label shows in its tooltip.
func Scatter(data display.Tabular, x, y string) *Chart {
	return recipe{function: "Scatter", data: read("Scatter", data), x: x, y: y}.chart()
}

// scatter draws some rows of a table that has many in all.
func (t table) scatter(xName, yName string, many int) *Chart {
	x := t.numbers("Scatter", xName)
	y := t.numbers("Scatter", yName)
	c := newChart(scatterKind, t.Title, scene.AtMark, t.Data)
	c.panel.X = scene.Axis{Label: x.Heading(), Grid: true}
	c.panel.Y = scene.Axis{Label: y.Heading(), Grid: true}
	m := scene.Mark{Kind: scene.Dots, Name: y.Heading(), X: x.Values, Y: y.Values, Style: scene.Nth(0)}
	if t.Labels != nil || t.Index != nil {
		m.Labels = t.labels()
	}
	switch {
	case many > 500:
		m.Size, m.Opacity = 4, 0.4
	case many > 50:
		m.Size, m.Opacity = 6, 0.65
	default:
		m.Size, m.Opacity = 8, 0.9
	}
	c.panel.Marks = []scene.Mark{m}
	return c
}
