package plotting

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// classes sorts the rows of some tables by one column.
type classes struct {
	method, column, heading string
	names                   []string
	ordered                 bool      // they are numbers
	limits                  []float64 // between classes that are ranges
}

const unknown = "Not known"

// classify makes a class of each value of a column, or of each range if there are more than most numbers.
func (r recipe) classify(method, column string, most int) *classes {
	c := &classes{method: method, column: column}
	var all display.Column
	for _, t := range r.data {
		own := t.column(method, column)
		c.heading = own.Heading()
		c.ordered = own.Values != nil
		all.Values = append(all.Values, own.Values...)
		all.Text = append(all.Text, own.Text...)
	}
	lacking := slices.Contains(all.Strings(), "")
	all.Values = slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(all.Values, math.IsNaN))))
	switch {
	case column == "measure": // in the order of the columns that were stacked
		for _, g := range groupsOf([]display.Column{all}, len(all.Text)) {
			c.names = append(c.names, g.name)
		}
	case !c.ordered:
		c.names = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(all.Text))), func(name string) bool { return name == "" })
		field.SortLabels(c.names)
	case len(all.Values) <= most:
		c.names = all.Strings()
	default:
		c.cut(slices.DeleteFunc(all.Values, func(v float64) bool { return !finite(v) }))
	}
	if lacking {
		c.names = append(c.names, unknown)
	}
	return c
}

// cut makes ranges that end at round numbers.
func (c *classes) cut(sorted []float64) {
	low := sorted[0]
	high := sorted[len(sorted)-1]
	ticks, _ := scene.Axis{Min: low, Max: high}.Ticks(7*32, false)
	ticks = slices.DeleteFunc(ticks, func(t scene.Tick) bool { return t.Value <= low || t.Value >= high })
	if len(ticks) == 0 {
		ticks = []scene.Tick{{Value: (low + high) / 2, Label: exact((low + high) / 2)}}
	}
	for i, t := range ticks {
		c.limits = append(c.limits, t.Value)
		if i == 0 {
			c.names = append(c.names, "under "+t.Label)
		} else {
			c.names = append(c.names, ticks[i-1].Label+" to "+t.Label)
		}
	}
	c.names = append(c.names, ticks[len(ticks)-1].Label+" or more")
}

// of returns the class of each row.
func (c *classes) of(t table) []int {
	column := t.column(c.method, c.column)
	found := make([]int, t.size())
	for i, cell := range column.Strings() {
		found[i] = slices.Index(c.names, cmp.Or(cell, unknown))
		if c.limits != nil && cell != "" {
			found[i] = sort.Search(len(c.limits), func(k int) bool { return column.Values[i] < c.limits[k] })
		}
	}
	return found
}

func (c *classes) rows(t table, class int) (rows []int) {
	for i, k := range c.of(t) {
		if k == class {
			rows = append(rows, i)
		}
	}
	return rows
}

// colours returns the classes of ColourBy, or nil.
func (r recipe) colours() *classes {
	if r.colourBy == "" {
		return nil
	}
	return r.classify("ColourBy", r.colourBy, 15)
}

// viridis is van der Walt and Smith's scale, short of its palest yellow.
var viridis = scene.Scale{Max: 1, Stops: []string{"#440154", "#3b528b", "#21918c", "#5ec962", "#d8c919"}}

func (c *classes) style(class int) scene.Style {
	style := scene.Nth(class)
	switch {
	case c.names[class] == unknown:
		style.Colour = scene.Grey
	case c.ordered:
		style = scene.Nth(0)
		style.Colour = viridis.At(float64(class) / float64(max(len(c.names)-1, 1)))
	}
	return style
}

// paint splits a chart's one mark of points or bars into a mark for each class.
func (c *classes) paint(chart *Chart, t table) {
	if c == nil {
		return
	}
	whole := chart.panel.Marks[0]
	chart.panel.Marks, chart.panel.Overlaid = nil, true
	for k, name := range c.names {
		rows := c.rows(t, k)
		m := whole
		style := c.style(k)
		m.X = rowset.Pick(m.X, rows)
		m.Y = rowset.Pick(m.Y, rows)
		m.Labels = rowset.Pick(m.Labels, rows)
		m.Name = name
		m.Keyed = true
		m.Colour = style.Colour
		m.Symbol = style.Symbol
		if m.Kind == scene.Dots {
			m.Size = m.Size + 1
			m.Opacity = min(m.Opacity+0.2, 1)
		} else if k >= scene.Colours && !c.ordered {
			m.Opacity = 0.5
		}
		chart.panel.Marks = append(chart.panel.Marks, m)
	}
}

// paintLine gives a line the colour of its class.
func (c *classes) paintLine(m *scene.Mark, t table) {
	if c != nil {
		k := c.of(t)[0]
		m.Style = c.style(k)
		m.Group = c.names[k]
		m.Keyed = false
	}
}

// key gives each class an entry in the legend, whether or not this panel has lines of it.
func (c *classes) key(chart *Chart, solid bool) {
	for k := 0; c != nil && k < len(c.names); k++ {
		entry := scene.Mark{Kind: scene.Line, Name: c.names[k], Style: c.style(k), Keyed: true, X: []float64{}, Y: []float64{}}
		if solid {
			entry.Dash = nil
		}
		chart.panel.Marks = append(chart.panel.Marks, entry)
	}
}
