package plotting

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// Lines draws a line for each column of numbers, against the table's index or
// else its row labels. Several tables are drawn over each other.
func Lines(data ...display.Tabular) *Chart {
	return read("Lines", data...).lines("Line chart")
}

func (t tables) lines(kind string) *Chart {
	c := t.chart(kind)
	c.panel.Marks = t.marks(scene.Line, t.place(c, false))
	marks := c.panel.Marks
	for _, d := range t {
		for range d.Columns {
			marks[0].Labels, marks = d.Labels, marks[1:]
		}
	}
	return c
}

// Bars draws a group of bars for each row, with a bar for each column of
// numbers. The rows of several tables are matched by their labels.
func Bars(data ...display.Tabular) *Chart {
	t := read("Bars", data...)
	c := t.chart("Bar chart")
	c.panel.Marks = t.marks(scene.Columns, t.place(c, true))
	c.y.zero = true
	for i := range c.panel.Marks {
		if i >= scene.Colours { // Bars have no dashes to tell them apart.
			c.panel.Marks[i].Opacity = 0.5
		}
	}
	return c
}

// Scatter draws a point for each row, at the values of two named columns. The
// row's label shows in its tooltip.
func Scatter(data display.Tabular, x, y string) *Chart {
	d := read("Scatter", data)[0]
	c := newChart("Scatter plot", d.Title, scene.AtMark)
	c.panel.X, c.panel.Y = scene.Axis{Label: x, Grid: true}, scene.Axis{Label: y, Grid: true}
	m := scene.Mark{Kind: scene.Dots, Name: y, X: column("Scatter", d, x).Values, Y: column("Scatter", d, y).Values, Style: scene.Nth(0)}
	if d.Labels != nil || d.Index != nil {
		m.Labels = labels(d)
	}
	switch n := len(m.X); {
	case n > 500:
		m.Size, m.Opacity = 4, 0.4
	case n > 50:
		m.Size, m.Opacity = 6, 0.65
	default:
		m.Size, m.Opacity = 8, 0.9
	}
	c.panel.Marks = []scene.Mark{m}
	return c
}

// Band shades the area between two named columns, and draws the others as lines.
func Band(data display.Tabular, low, high string) *Chart {
	t := read("Band", data)
	d := &t[0]
	edges := []display.Column{column("Band", *d, low), column("Band", *d, high)}
	if low == high {
		fail("Band needs two different columns, not %q twice", low)
	}
	d.Columns = append(slices.DeleteFunc(d.Columns, func(c display.Column) bool { return c.Name == low || c.Name == high }), edges...)
	c := t.lines("Band chart")
	n := len(c.panel.Marks) - 2
	area := scene.Mark{Kind: scene.Area, Name: low + " to " + high, Guide: true, Keyed: true, Style: scene.Style{Colour: bandColour, Opacity: 0.25}}
	marks := []scene.Mark{area}
	for _, edge := range c.panel.Marks[n:] {
		edge.Group, edge.Keyed = area.Name, false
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
		add := func(edge scene.Mark, i int) { p.X, p.Y = append(p.X, edge.X[i]), append(p.Y, edge.Y[i]) }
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

// HeatMap colours a cell for each number of a table or matrix, and prints the
// numbers when there is room. Where signs differ, negative is red, 0 white and
// positive blue. It takes up to 40,000 cells.
func HeatMap(data display.Tabular) *Chart {
	const most = 40_000
	d := read("HeatMap", data)[0]
	rows := labels(d)
	if len(rows)*len(d.Columns) > most {
		fail("HeatMap draws up to %d cells, not %d by %d", most, len(rows), len(d.Columns))
	}
	c := newChart("Heat map", d.Title, scene.AtMark)
	c.panel.Y = scene.Axis{Label: d.Header, Categories: rows, Reverse: true, Ordered: true}
	c.panelHeight = min(max(30*float64(len(rows))+50, 170), 480)
	m := scene.Mark{Kind: scene.Cells, Name: d.Unit, Style: scene.Style{Opacity: 1}}
	for _, col := range d.Columns {
		c.panel.X.Categories = append(c.panel.X.Categories, col.Name)
	}
	c.y.index = d.Index
	if slices.Equal(rows, c.panel.X.Categories) { // a square matrix
		c.panel.X.Label, c.x.index = d.Header, d.Index
	}
	c.panel.X.Ordered = c.x.index != nil || len(d.Columns) > 40
	for i := range rows {
		for j, col := range d.Columns {
			m.X, m.Y, m.Z = append(m.X, float64(j)), append(m.Y, float64(i)), append(m.Z, col.Values[i])
		}
	}
	c.panel.Marks = []scene.Mark{m}
	return c
}

// cellText returns the numbers of a heat map, to as many digits as fit cells of
// the given size, or nil.
func cellText(m scene.Mark, scale *scene.Scale, width, height float64) []string {
	if height < scene.TextSize+3 {
		return nil
	}
	for digits := 3; digits >= 2; digits-- {
		text, widest := make([]string, len(m.Z)), 0.0
		for i, v := range m.Z {
			v = denoised(v, scale.Max-scale.Min)
			if !m.Gap(i) { // Digits before the point are all kept.
				text[i] = scene.Format(v, max(digits, min(int(math.Log10(math.Abs(v)+1))+1, 9)))
			}
			widest = max(widest, typeset.Width(text[i], typeset.Regular(scene.TextSize)))
		}
		if widest+4 <= width {
			return text
		}
	}
	return nil
}
