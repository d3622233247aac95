package plotting

import (
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Band shades the area between two named columns, and draws the others as lines.
func Band(data display.Tabular, low, high string) *Chart {
	t := read("Band", data)
	d := &t[0]
	edges := []display.Column{d.numbers("Band", low), d.numbers("Band", high)}
	low = edges[0].Heading()
	high = edges[1].Heading()
	if low == high {
		fail("Band needs two different columns, not %q twice", low)
	}
	place := func(heading string) int {
		return slices.IndexFunc(d.Columns, func(c display.Column) bool { return c.Heading() == heading })
	}
	// The edges are drawn last.
	lastTwo := []drawnColumn{{column: place(low)}, {column: place(high)}}
	if lastTwo[0].column < 0 || lastTwo[1].column < 0 {
		fail("Band needs two columns of data, and not one that names the rows")
	}
	d.drawn = slices.DeleteFunc(d.drawn, func(c drawnColumn) bool { return slices.Contains(lastTwo, c) })
	d.drawn = append(d.drawn, lastTwo...)
	c := t.lines("Band chart")
	n := len(c.panel.Marks) - 2
	area := scene.Mark{Kind: scene.Area, Name: low + " to " + high, Guide: true, Keyed: true, Style: scene.Style{Colour: bandColour, Opacity: 0.25}}
	marks := []scene.Mark{area}
	for _, edge := range c.panel.Marks[n:] {
		edge.Group = area.Name
		edge.Keyed = false
		edge.Edge = true
		edge.Style = scene.Style{Colour: bandColour, Opacity: 1, Width: 1, Symbol: scene.Circle}
		marks = append(marks, edge)
	}
	c.panel.Marks = append(marks, c.panel.Marks[:n]...)
	return c
}

const bandColour = "#56b4e9"

// between returns a closed polygon for each stretch that both edges cover.
func between(area, low, high scene.Mark) []scene.Mark {
	var polygons []scene.Mark
	both := low
	both.Z = high.Y
	for _, stretch := range both.Stretches() {
		p := area
		add := func(edge scene.Mark, i int) {
			p.X = append(p.X, edge.X[i])
			p.Y = append(p.Y, edge.Y[i])
		}
		for i := stretch[0]; i < stretch[1]; i++ {
			add(low, i)
		}
		for i := stretch[1] - 1; i >= stretch[0]; i-- {
			add(high, i)
		}
		add(low, stretch[0])
		p.Keyed = polygons == nil
		polygons = append(polygons, p)
	}
	return polygons
}
