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

// grouping returns the columns whose values tell a table's lines apart.
func (r recipe) grouping(t table) (columns []display.Column) {
	if r.groupBy != "" {
		columns = append(columns, t.column("GroupBy", r.groupBy))
	}
	repeats := func() bool {
		return len(groupsOf(append(slices.Clip(columns), display.Column{Values: t.Index}), t.size())) < t.size()
	}
	for _, c := range t.About {
		if t.Index != nil && repeats() && !slices.Equal(c.Values, t.Index) && len(groupsOf(append(slices.Clip(columns), c), t.size())) > len(groupsOf(columns, t.size())) {
			columns = append(columns, c)
		}
	}
	if r.colourBy != "" {
		if c := t.column("ColourBy", r.colourBy); len(groupsOf(append(slices.Clip(columns), c), t.size())) > len(groupsOf(columns, t.size())) || columns == nil {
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
	for _, rows := range rowset.Group(keys) {
		groups = append(groups, group{strings.Join(cells[rows[0]], ", "), rows})
	}
	return groups
}

// lines draws each group of each table as a line.
func (r recipe) lines(all tables, colours *classes) *Chart {
	var series tables
	_, own := all.titles()
	grouped := false
	for i, t := range all {
		by := r.grouping(t)
		grouped = grouped || by != nil
		for _, g := range groupsOf(by, t.size()) {
			if t.Index != nil && (by != nil || t.About != nil) {
				slices.SortStableFunc(g.rows, func(a, b int) int { return cmp.Compare(t.Index[a], t.Index[b]) })
			}
			one := t.rows(g.rows)
			if by != nil {
				one.Unit = cmp.Or(t.Unit, tables{t}.onlyName())
				for j, c := range one.Columns {
					parts := []string{own[i], cmp.Or(g.name, "Not known"), c.Heading()}
					one.Columns[j] = display.Column{Name: strings.Trim(strings.Join(parts[:min(3, 1+len(t.Columns))], ": "), ": "), Values: c.Values}
				}
			}
			if t.About != nil && t.Index != nil {
				one.Labels = nil
			}
			series = append(series, one)
		}
	}
	c := series.lines("Line chart")
	marks := c.panel.Marks
	for _, t := range series {
		for range t.Columns {
			if colours.paintLine(&marks[0], t); t.About != nil && sparse(t.Index) {
				marks[0].Size = 6
			}
			c.callouts, marks = append(c.callouts, r.calloutAtEnd(t, marks[0])...), marks[1:]
		}
	}
	crowd := len(groupsOf(r.grouping(r.data[0]), r.data[0].size())) > scene.Styles
	switch {
	case crowd:
		c.fade(colours == nil)
	case grouped && colours == nil:
		r.styleByName(c)
	}
	colours.key(c, crowd)
	return c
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
			m.Style, m.Keyed = scene.Nth(labelled+1), false
		}
		if m.Dash = nil; labelled < 0 {
			m.Width, m.Opacity, m.Size = 1, 0.45, 0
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
