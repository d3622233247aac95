package plotting

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// stack puts a chart's bars end to end. It refuses columns in different units, and warns of a part that is a total.
func (c *Chart) stack(all tables) {
	var units []string
	for _, t := range all {
		for _, column := range t.series() {
			if unit := cmp.Or(column.Unit, t.Unit); unit != "" && !slices.Contains(units, unit) {
				units = append(units, unit)
			}
		}
	}
	if len(units) > 1 {
		fail("Stacked adds up the bars, but they are in different units: %q", units)
	}
	for _, m := range c.panel.Marks {
		if field.IsTotal(m.Name) {
			c.dataNotes = c.dataNotes.With(notes.Warningf("%q is stacked on the other parts, whose total it seems to be. Leave it out with Drop or Filter.", m.Name))
		}
	}
	if c.panel.Y.Label == "" && units != nil {
		c.panel.Y.Label = units[0]
	}
	c.kind = "Stacked bar chart"
	c.panel.Stacked = true
	c.y.linear = true
}

// stack draws a long table as a mark for each class, with a category for the rows that agree in all else.
func (c *classes) stack(t table) *Chart {
	own := t.column(c.method, c.column)
	naming := t.Keys()
	if naming == nil { // a table as it was read, whose text names its rows
		naming = slices.DeleteFunc(slices.Clone(t.Columns), func(other display.Column) bool { return other.Values != nil })
	}
	naming = slices.DeleteFunc(slices.Clone(naming), func(other display.Column) bool {
		return other.Name == own.Name || len(groupsOf([]display.Column{other}, t.size())) == 1 && t.size() > 1
	})

	chart := tables{t}.chart("Bar chart")
	chart.y.zero = true
	chart.panel.X.Label = strings.Join(seq.Map(naming, display.Column.Heading), ", ")
	classOf, values := c.of(t), t.series()[0].Values
	for k, name := range c.names {
		style := c.style(k)
		if k >= scene.Colours && !c.ordered {
			style.Opacity = 0.5
		}
		chart.panel.Marks = append(chart.panel.Marks, scene.Mark{Kind: scene.Columns, Name: name, Style: style, Keyed: true, X: []float64{}, Y: []float64{}})
	}
	for place, g := range groupsOf(naming, t.size()) {
		chart.panel.X.Categories = append(chart.panel.X.Categories, g.name)
		for _, row := range g.rows {
			m := &chart.panel.Marks[classOf[row]]
			if n := len(m.X); n > 0 && m.X[n-1] == float64(place) {
				fail("Stacked finds two rows of %q in the bar %q; add them up first, with GroupBy and Sum", m.Name, g.name)
			}
			m.X = append(m.X, float64(place))
			m.Y = append(m.Y, values[row])
		}
	}
	return chart
}
