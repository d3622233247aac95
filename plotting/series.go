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
//
// In a table of many populations, each place or group gets its own line, and measures in different units their own panels.
func Lines(data ...display.Tabular) *Chart {
	return recipe{function: "Lines", data: read("Lines", data...)}.chart()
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
	return recipe{function: "Bars", data: read("Bars", data...)}.chart()
}

func (t tables) bars() *Chart {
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

// layDown turns a bar chart on its side, with the first row at the top.
func (c *Chart) layDown() {
	p := &c.panel
	p.X, p.Y, c.x, c.y = p.Y, p.X, c.y, c.x
	p.Y.Reverse, p.Hover = true, scene.AtY
	bars := len(p.Marks)
	for i := range p.Marks {
		m := &p.Marks[i]
		m.Kind, m.X, m.Y = scene.Rows, m.Y, m.X
	}
	if p.Overlaid {
		bars = 1
	}
	c.panelHeight = min(max(float64(len(p.Y.Categories)*(13+11*bars))+60, 160), 3800)
}

// Scatter draws a point for each row, at the values of two named columns. The
// row's label shows in its tooltip.
func Scatter(data display.Tabular, x, y string) *Chart {
	return recipe{function: "Scatter", data: read("Scatter", data), x: x, y: y}.chart()
}

// scatter draws some rows of a table that has many in all.
func (t table) scatter(xName, yName string, many int) *Chart {
	x, y := t.numbers("Scatter", xName), t.numbers("Scatter", yName)
	c := newChart("Scatter plot", t.Title, scene.AtMark, t.Data)
	c.panel.X, c.panel.Y = scene.Axis{Label: x.Heading(), Grid: true}, scene.Axis{Label: y.Heading(), Grid: true}
	m := scene.Mark{Kind: scene.Dots, Name: y.Heading(), X: x.Values, Y: y.Values, Style: scene.Nth(0)}
	if t.Labels != nil || t.Index != nil {
		m.Labels = labels(t.Data)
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

// Band shades the area between two named columns, and draws the others as lines.
func Band(data display.Tabular, low, high string) *Chart {
	t := read("Band", data)
	d := &t[0]
	edges := []display.Column{d.numbers("Band", low), d.numbers("Band", high)}
	if low, high = edges[0].Heading(), edges[1].Heading(); low == high {
		fail("Band needs two different columns, not %q twice", low)
	}
	d.Columns = append(slices.DeleteFunc(d.Columns, func(c display.Column) bool { return c.Heading() == low || c.Heading() == high }), edges...)
	c := t.lines("Band chart")
	n := len(c.panel.Marks) - 2
	area := scene.Mark{Kind: scene.Area, Name: low + " to " + high, Guide: true, Keyed: true, Style: scene.Style{Colour: bandColour, Opacity: 0.25}}
	marks := []scene.Mark{area}
	for _, edge := range c.panel.Marks[n:] {
		edge.Group, edge.Keyed, edge.Edge = area.Name, false, true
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
	d := read("HeatMap", data)[0].Data
	rows := labels(d)
	if len(rows)*len(d.Columns) > most {
		fail("HeatMap draws up to %d cells, not %d by %d", most, len(rows), len(d.Columns))
	}
	c := newChart("Heat map", d.Title, scene.AtMark, d)
	c.panel.Y = scene.Axis{Label: d.Header, Categories: rows, Reverse: true, Ordered: true}
	c.panelHeight = min(max(30*float64(len(rows))+50, 170), 480)
	m := scene.Mark{Kind: scene.Cells, Name: d.Unit, Style: scene.Style{Opacity: 1}}
	for _, col := range d.Columns {
		c.panel.X.Categories = append(c.panel.X.Categories, col.Heading())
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
