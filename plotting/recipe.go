package plotting

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// A recipe says how a chart of tables divides them among panels, colours and lines.
type recipe struct {
	function string
	data     tables
	x, y     string // the columns of a scatter plot, a histogram or a box plot
	binWidth float64

	colourBy, groupBy, panelsBy string
	labelled                    bool
	labels                      []string
	horizontal, stacked         bool
}

// ColourBy colours the lines, bars or points by a column, such as "region". Many different numbers are put into classes.
func (c *Chart) ColourBy(column string) *Chart {
	return c.remake("ColourBy", "Lines Bars Scatter", func(r *recipe) { r.colourBy = column })
}

// ColorBy is [Chart.ColourBy].
func (c *Chart) ColorBy(column string) *Chart { return c.ColourBy(column) }

// GroupBy draws a line for each value of a column. A table of many populations needs none: its rows say whose they are.
func (c *Chart) GroupBy(column string) *Chart {
	return c.remake("GroupBy", "Lines", func(r *recipe) { r.groupBy = column })
}

// PanelsBy splits the chart into a panel for each value of a column, all on the same scales.
func (c *Chart) PanelsBy(column string) *Chart {
	return c.remake("PanelsBy", "Lines Bars Scatter Histogram BoxPlot", func(r *recipe) { r.panelsBy = column })
}

// Label writes the names of some rows, such as countries, beside their points, or at the ends
// of their lines. No label covers another. With no names, it labels all that there is room for.
func (c *Chart) Label(names ...string) *Chart {
	return c.remake("Label", "Lines Scatter", func(r *recipe) {
		r.labelled = true
		r.labels = slices.Clone(names)
	})
}

// Horizontal lays the bars or boxes on their side, with the first row at the top, so that long names can be read.
func (c *Chart) Horizontal() *Chart {
	return c.remake("Horizontal", "Bars BoxPlot", func(r *recipe) { r.horizontal = true })
}

// Stacked puts the bars of each row end to end, for the parts of a whole. The parts are the columns of numbers, or else the classes of [Chart.ColourBy].
func (c *Chart) Stacked() *Chart {
	return c.remake("Stacked", "Bars", func(r *recipe) { r.stacked = true })
}

// remake draws the chart afresh from a changed recipe, and repeats the edits made so far.
func (c *Chart) remake(method, functions string, change func(*recipe)) *Chart {
	c = c.with(noEdit{})
	switch {
	case c.controlled != nil:
		return c.eachFrame(func(frame *Chart) *Chart { return frame.remake(method, functions, change) })
	case c.recipe == nil && c.panels != nil && method != "PanelsBy":
		c.panels = seq.Map(c.panels, func(part *Chart) *Chart { return part.remake(method, functions, change) })
		return c
	case c.recipe == nil || !strings.Contains(functions, c.recipe.function):
		fail("%s needs a chart made by %s", method, strings.ReplaceAll(functions, " ", " or "))
	}
	r := *c.recipe
	change(&r)
	next := r.chart()
	for _, edit := range c.edits {
		next = next.with(edit)
	}
	return next
}

// chart draws the recipe.
func (r recipe) chart() *Chart {
	r.labels = r.meantLabels()
	title, _ := r.data.titles()
	colours := r.colours()
	var panels []*Chart
	for _, facet := range r.facets() {
		for _, measure := range r.measures(facet.tables) {
			c := r.panel(measure, colours)
			if len(measure[0].drawn) < len(facet.tables[0].drawn) || facet.name != "" {
				c.panel.Title = facet.name
			}
			panels = append(panels, c)
		}
	}
	c := panels[0]
	if len(panels) > 64 {
		fail("PanelsBy would make %d panels of %q, and the limit is 64; filter the table first", len(panels), r.panelsBy)
	}
	if len(panels) > 1 || r.panelsBy != "" {
		c = Panels(panels...)
		measures := len(r.measures(r.data))
		c.panel.Title = title
		c.sharedScale = measures == 1 && r.panelsBy != "measure"
		if measures > 1 && r.panelsBy != "" {
			c.columns = min(measures, 8)
		}
	}
	if colours != nil && colours.ordered {
		c.panel.Subtitle = "Colour: " + colours.heading
	}
	c.recipe, c.edits = &r, nil
	return c
}

// A facet is the rows for one panel.
type facet struct {
	name   string
	tables tables
}

func (r recipe) facets() (facets []facet) {
	if r.panelsBy == "" {
		return []facet{{"", r.data}}
	}
	by := r.classify("PanelsBy", r.panelsBy, math.MaxInt)
	for k, name := range by.names {
		f := facet{name: name}
		for _, t := range r.data {
			if rows := by.rows(t, k); rows != nil {
				f.tables = append(f.tables, t.rows(rows))
			}
		}
		facets = append(facets, f)
	}
	return facets
}

// measures splits tables of many populations by column, where each column has a label and a unit of its own.
func (r recipe) measures(all tables) (split []tables) {
	columns := all[0].series()
	sameName := func(a, b display.Column) bool { return a.Name == b.Name }
	unlike := func(t table) bool {
		return t.About == nil || t.Unit != "" || !slices.EqualFunc(t.series(), columns, sameName)
	}
	labelled := slices.ContainsFunc(columns, func(c display.Column) bool { return c.Label != "" })
	namesItsColumns := r.function != "Lines" && r.function != "Bars"
	if namesItsColumns || r.stacked || !labelled || slices.ContainsFunc(all, unlike) {
		return []tables{all}
	}
	for j := range columns {
		one := slices.Clone(all)
		for i := range one {
			one[i].drawn = one[i].drawn[j : j+1]
		}
		split = append(split, one)
	}
	return split
}

func (r recipe) panel(t tables, colours *classes) (c *Chart) {
	switch r.function {
	case "Scatter":
		c = t[0].scatter(r.x, r.y, r.data[0].size())
		c.callouts = r.calloutsAt(t[0], c.panel.Marks[0])
		colours.paint(c, t[0])
	case "Histogram":
		c = r.histogram(t[0])
	case "BoxPlot":
		c = r.boxPlot(t[0])
	case "Bars":
		c = r.bars(t, colours)
	default:
		c = r.lines(t, colours)
	}
	return c
}
