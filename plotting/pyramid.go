package plotting

import (
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

func pyramid(title string, ages display.Data, shares, stable []float64) *Chart {
	c := newChart("Age pyramid", title, scene.AtY)
	c.panel.X = scene.Axis{Label: "Percent of the population", Grid: true}
	c.panel.Y = scene.Axis{Label: ages.Header, Categories: labels(ages), Ordered: ages.Index != nil}
	c.x.zero, c.y.index, c.y.offset = true, ages.Index, -0.5
	c.panelHeight = min(max(16*float64(len(shares))+60, 300), 420)

	rows := positions(0, len(shares))
	bars := scene.Mark{Kind: scene.Rows, Name: "Population", X: percent(shares), Y: rows, Style: scene.Style{Colour: bandColour, Opacity: 1}}
	if stable == nil {
		c.panel.Marks = []scene.Mark{bars}
		c.notes = []string{"No outline: these rates have no single stable age structure."}
		return c
	}
	bars.Keyed = true
	style := scene.Style{Colour: scene.Nth(1).Colour, Opacity: 1, Width: 2}
	tips := scene.Mark{Kind: scene.Dots, Name: "Stable", X: percent(stable), Y: rows, Style: style}
	outline := scene.Mark{Kind: scene.Line, Name: tips.Name, Style: style, Guide: true, Keyed: true}
	for i, v := range tips.X {
		outline.X, outline.Y = append(outline.X, v, v), append(outline.Y, rows[i]-0.5, rows[i]+0.5)
	}
	c.panel.Marks = []scene.Mark{bars, outline, tips}
	return c
}

func percent(shares []float64) []float64 {
	out := make([]float64, len(shares))
	for i, v := range shares {
		out[i] = 100 * v
	}
	return out
}
