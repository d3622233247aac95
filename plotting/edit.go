package plotting

import (
	"slices"

	"github.com/go-echarts/go-echarts/v2/charts"
	"gonum.org/v1/plot"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/snapshot"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// An edit is one change to a chart. A chart remembers its edits, to repeat them if it is drawn afresh.
// They are data, and not closures, so that a chart can be kept from cell to cell.
type edit interface{ apply(*Chart) }

func init() {
	snapshot.Register(noEdit{}, eachPanel{}, setTitle(""), setSubtitle(""), setAlt(""), setSize{}, setColumns(0), shareScale(false),
		setXLabel(""), setYLabel(""), setLogX{}, setLogY{}, setXRange{}, setYRange{}, reachZero{},
		addPoints{}, setDashed{}, rule{}, addPlotEdit{}, addEChartsEdit{},
		byPanel{}, palette{}, addFit{}, setColourCentre(0), setColourRange{}, hideNumbers{})
}

// The edits of a whole figure.
type (
	noEdit      struct{}
	eachPanel   struct{ edit edit }
	setTitle    string
	setSubtitle string
	setAlt      string
	setSize     struct{ width, height float64 }
	setColumns  int
	shareScale  bool
	byPanel     struct {
		method string
		edits  []edit
	}
)

func (noEdit) apply(*Chart)          {}
func (e setTitle) apply(c *Chart)    { c.panel.Title = string(e) }
func (e setSubtitle) apply(c *Chart) { c.panel.Subtitle = string(e) }
func (e setAlt) apply(c *Chart)      { c.alt = string(e) }
func (e setSize) apply(c *Chart)     { c.width, c.height = e.width, e.height }

func (e eachPanel) apply(c *Chart) {
	if c.panels == nil {
		e.edit.apply(c)
		return
	}
	c.panels = slices.Clone(c.panels)
	for i, p := range c.panels {
		c.panels[i] = p.with(e.edit)
	}
}

func (e setColumns) apply(c *Chart) {
	c.needPanels("Columns")
	c.columns = min(int(e), len(c.panels))
}

func (e shareScale) apply(c *Chart) {
	c.needPanels("SharedScale or SeparateScales")
	c.sharedScale = bool(e)
}

func (e byPanel) apply(c *Chart) {
	if len(e.edits) != len(c.parts()) {
		fail("%s needs one label for each of the %d panels, but has %d", e.method, len(c.parts()), len(e.edits))
	}
	if c.panels == nil {
		e.edits[0].apply(c)
		return
	}
	c.panels = seq.Of(len(c.panels), func(i int) *Chart { return c.panels[i].with(e.edits[i]) })
}

func (c *Chart) needPanels(method string) {
	if c.panels == nil {
		fail("%s needs a chart made by Panels", method)
	}
}

// The edits of one panel.
type (
	setXLabel      string
	setYLabel      string
	setLogX        struct{}
	setLogY        struct{}
	setXRange      struct{ low, high float64 }
	setYRange      struct{ low, high float64 }
	reachZero      struct{}
	addPoints      struct{}
	setDashed      struct{ names []string }
	addPlotEdit    struct{ edit func(*plot.Plot) }
	addEChartsEdit struct{ edit func(*charts.Line) }
)

func (e setXLabel) apply(c *Chart) { c.panel.X.Label = string(e) }
func (e setYLabel) apply(c *Chart) { c.panel.Y.Label = string(e) }
func (setLogX) apply(c *Chart)     { c.x.setLog(&c.panel.X, "LogX") }
func (setLogY) apply(c *Chart)     { c.y.setLog(&c.panel.Y, "LogY") }
func (e setXRange) apply(c *Chart) { c.x.setRange(&c.panel.X, "XRange", e.low, e.high) }
func (e setYRange) apply(c *Chart) { c.y.setRange(&c.panel.Y, "YRange", e.low, e.high) }
func (reachZero) apply(c *Chart)   { c.y.zero = true }
func (r rule) apply(c *Chart)      { c.rules = append(slices.Clip(c.rules), r) }

func (addPoints) apply(c *Chart) {
	c.changeLines(func(m *scene.Mark) { m.Size = 7 })
}

func (e setDashed) apply(c *Chart) {
	c.changeLines(func(m *scene.Mark) {
		m.Dash = nil
		if slices.Contains(e.names, m.Entry()) {
			m.Dash = scene.Nth(1).Dash
		}
	})
}

func (c *Chart) changeLines(change func(*scene.Mark)) {
	c.panel.Marks = slices.Clone(c.panel.Marks)
	for i, m := range c.panel.Marks {
		if isDataLine(m) {
			change(&c.panel.Marks[i])
		}
	}
}

func (e addPlotEdit) apply(c *Chart) {
	c.panel.EditPlot = append(slices.Clip(c.panel.EditPlot), e.edit)
}

func (e addEChartsEdit) apply(c *Chart) {
	c.panel.EditECharts = append(slices.Clip(c.panel.EditECharts), e.edit)
}
