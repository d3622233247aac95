package plotting

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/plotting/internal/scene"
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
		for range d.drawn {
			marks[0].Labels, marks = d.Labels, marks[1:]
		}
	}
	return c
}

// grouping returns the columns whose values tell a table's lines apart.
func (r recipe) grouping(t table) (columns []display.Column) {
	// groupsWith counts the groups that the columns so far make with one more.
	groupsWith := func(c display.Column) int { return len(groupsOf(append(slices.Clip(columns), c), t.size())) }
	splitsFurther := func(c display.Column) bool { return groupsWith(c) > len(groupsOf(columns, t.size())) }

	if r.groupBy != "" {
		columns = append(columns, t.column("GroupBy", r.groupBy))
	}
	for _, key := range t.About {
		if t.Index == nil || slices.Equal(key.Values, t.Index) {
			continue
		}
		indexRepeats := groupsWith(display.Column{Values: t.Index}) < t.size()
		if indexRepeats && splitsFurther(key) {
			columns = append(columns, key)
		}
	}
	if r.colourBy != "" {
		if c := t.column("ColourBy", r.colourBy); columns == nil || splitsFurther(c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// A group is some rows, and the values that they share.
type group struct {
	name string
	rows []int
}

func groupsOf(columns []display.Column, n int) (groups []group) {
	cells := make([][]string, n)
	for _, c := range columns {
		for i, cell := range c.Strings() {
			cells[i] = append(cells[i], cell)
		}
	}
	keys := make([]string, n)
	for i := range keys {
		keys[i] = strings.Join(cells[i], "\x00")
	}
	for _, rows := range rowset.By(keys).Members() {
		groups = append(groups, group{strings.Join(cells[rows[0]], ", "), rows})
	}
	return groups
}

// lines draws each group of each table as a line.
func (r recipe) lines(all tables, colours *classes) *Chart {
	var groups tables
	_, titles := all.titles()
	grouped := false
	for i, t := range all {
		by := r.grouping(t)
		grouped = grouped || by != nil
		groups = append(groups, t.splitBy(by, titles[i])...)
	}

	c := groups.lines("Line chart")
	next := 0
	for _, t := range groups {
		for range t.drawn {
			line := &c.panel.Marks[next]
			next++
			colours.paintLine(line, t)
			if t.About != nil && sparse(t.Index) {
				line.Size = 6
			}
			c.callouts = append(c.callouts, r.calloutAtEnd(t, *line)...)
		}
	}

	first := r.data[0]
	crowded := len(groupsOf(r.grouping(first), first.size())) > scene.Styles
	switch {
	case crowded:
		c.fade(colours == nil)
	case grouped && colours == nil:
		r.styleByName(c)
	}
	colours.key(c, crowded)
	return c
}

// splitBy returns a table for each group of rows, whose series are named after the table's own title and the group.
func (t table) splitBy(by []display.Column, title string) (groups tables) {
	for _, g := range groupsOf(by, t.size()) {
		if t.Index != nil && (by != nil || t.About != nil) {
			slices.SortStableFunc(g.rows, func(a, b int) int { return cmp.Compare(t.Index[a], t.Index[b]) })
		}
		part := t.rows(g.rows)
		if t.About != nil && t.Index != nil {
			part.Labels = nil
		}
		if by != nil {
			part.Unit = cmp.Or(t.Unit, tables{t}.onlyName())
			part.drawn = slices.Clone(t.drawn)
			for j, c := range t.series() {
				name := title + ": " + cmp.Or(g.name, unknown)
				if len(t.drawn) > 1 {
					name += ": " + c.Heading()
				}
				part.drawn[j].name = strings.Trim(name, ": ")
			}
		}
		groups = append(groups, part)
	}
	return groups
}

// sparse reports years so few or so uneven that a plain line would suggest data between them.
func sparse(years []float64) bool {
	for i := 2; i < len(years); i++ {
		if math.Abs((years[i]-years[i-1])-(years[1]-years[0])) > 1e-6 {
			return true
		}
	}
	return len(years) < 4
}

// fade thins the lines that have no label, where there are too many to tell apart. plain gives them one colour, and no legend.
func (c *Chart) fade(plain bool) {
	for i := range c.panel.Marks {
		m := &c.panel.Marks[i]
		labelled := slices.IndexFunc(c.callouts, func(label callout) bool { return label.text == m.Name })
		if plain {
			m.Style = scene.Nth(labelled + 1)
			m.Keyed = false
		}
		m.Dash = nil
		if labelled < 0 {
			m.Width = 1
			m.Opacity = 0.45
			m.Size = 0
		}
		if plain && labelled < 0 && c.callouts != nil {
			m.Colour, m.Opacity = scene.Grey, 0.3
		}
	}
	slices.SortStableFunc(c.panel.Marks, func(a, b scene.Mark) int { return cmp.Compare(a.Width, b.Width) }) // the labelled on top
}

// styleByName makes a group look the same in every panel.
func (r recipe) styleByName(c *Chart) {
	if r.panelsBy == "" {
		return
	}
	whole := r
	whole.panelsBy, whole.labelled = "", false
	names := whole.lines(r.measures(r.data)[0], nil).lineNames()
	for i, m := range c.panel.Marks {
		if k := slices.Index(names, m.Name); k >= 0 && len(names) <= scene.Styles {
			c.panel.Marks[i].Style = scene.Nth(k)
		}
	}
}
