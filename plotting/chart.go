package plotting

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// A Chart describes a picture. It never changes: each method returns a new one.
//
// On [Panels], the methods for axes and lines apply to every panel. On a
// [Slider] or a chart with [Controls], every method applies to every frame.
type Chart struct {
	kind          string // such as "Line chart", for the default alt text
	panel         scene.Panel
	x, y          axis
	rules         []rule
	notes         []string   // on the drawing
	dataNotes     notes.List // the warnings and captions of the data
	alt           string
	width, height float64
	panelHeight   float64 // when no size is set
	palette       palette
	heat          heatStyle
	fitted        bool   // it has a least-squares line
	valuesAcross  bool   // its values run along the horizontal axis, as in a pyramid
	countUnit     string // what a pyramid of counts counts, or ""

	panels      []*Chart
	columns     int
	sharedScale bool

	controlled *controlled

	// A chart of tables can be drawn afresh from its recipe, and then has the same edits again.
	recipe   *recipe
	edits    []edit
	callouts []callout
}

// An axis holds what is needed to work out a scene.Axis.
type axis struct {
	fixed  bool // Min and Max are set
	zero   bool // it reaches 0, as for bars
	tight  bool // it ends where the data does
	linear bool // it cannot be logarithmic

	// On an axis of categories, index is each one's number (its age, say), which
	// lies offset from its middle.
	index  []float64
	offset float64
}

// A rule is a reference line.
type rule struct {
	vertical bool
	at       float64
	label    string
}

// newChart starts a chart of some tables, whose warnings and captions it will show.
func newChart(kind, title string, hover scene.Hover, data ...display.Data) *Chart {
	c := &Chart{kind: kind, panelHeight: 330, panel: scene.Panel{Heading: scene.Heading{Title: title}, Hover: hover}}
	for _, d := range data {
		own := notes.List(d.Annotations).Only(notes.Warning, notes.Caption)
		c.dataNotes = c.dataNotes.With(own...)
	}
	return c
}

// warnOf adds the warnings of one more result that the chart draws, with its name if there are several.
func (c *Chart) warnOf(name string, result display.Tabular, several bool) {
	for _, warning := range notes.List(result.Table().Data().Annotations).Only(notes.Warning) {
		if slices.Contains(c.dataNotes, warning) {
			continue
		}
		if several && warning.Subject == "" {
			warning.Subject = name
		}
		c.dataNotes = c.dataNotes.With(warning)
	}
}

func fail(format string, args ...any) { panic(refusal.New("plotting", format, args...)) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// with returns a copy in which the figure, or each frame's, is changed.
func (c *Chart) with(change edit) *Chart {
	if c == nil || c.kind == "" {
		fail("a chart must come from a function such as Lines or Bars")
	}
	next := *c
	if c.controlled != nil {
		return c.eachFrame(func(frame *Chart) *Chart { return frame.with(change) })
	}
	change.apply(&next)
	next.edits = append(slices.Clip(c.edits), change)
	return &next
}

// withAxes returns a copy in which each panel is changed.
func (c *Chart) withAxes(change edit) *Chart { return c.with(eachPanel{change}) }

func isDataLine(m scene.Mark) bool { return m.Kind == scene.Line && !m.Guide && !m.Edge }

// lineNames returns the names that the lines of data have in the legend.
func (c *Chart) lineNames() (names []string) {
	for _, frame := range c.frames() {
		for _, part := range frame.parts() {
			for _, m := range part.panel.Marks {
				if isDataLine(m) && !slices.Contains(names, m.Entry()) {
					names = append(names, m.Entry())
				}
			}
		}
	}
	return names
}

// withLines returns a copy in which each line of data is changed.
func (c *Chart) withLines(method string, change edit) *Chart {
	next := c.withAxes(change)
	if c.lineNames() == nil {
		fail("%s needs a chart that has lines", method)
	}
	return next
}

// Title replaces the title, which is the data's by default. A long one wraps.
func (c *Chart) Title(title string) *Chart {
	return c.with(setTitle(title))
}

// Subtitle sets a smaller line under the title.
func (c *Chart) Subtitle(subtitle string) *Chart {
	return c.with(setSubtitle(subtitle))
}

// Alt replaces the description for readers who cannot see the chart. The
// default gives the chart's kind, title, axes and the range of each series.
func (c *Chart) Alt(text string) *Chart {
	return c.with(setAlt(text))
}

// Size sets the width and height in pixels, of which an inch has 96. A chart
// shrinks to fit a narrow page, and grows taller if its text needs the room.
func (c *Chart) Size(width, height int) *Chart {
	if min(width, height) < 150 || max(width, height) > 4000 {
		fail("Size takes pixels, from 150 to 4000, not %d by %d", width, height)
	}
	return c.with(setSize{float64(width), float64(height)})
}

// XLabel replaces the label of the horizontal axis.
func (c *Chart) XLabel(label string) *Chart {
	return c.withAxes(setXLabel(label))
}

// YLabel replaces the label of the vertical axis.
func (c *Chart) YLabel(label string) *Chart {
	return c.withAxes(setYLabel(label))
}

// XLabels gives each of the [Panels] its own label for the horizontal axis, in their order.
func (c *Chart) XLabels(labels ...string) *Chart {
	return c.with(byPanel{"XLabels", seq.Map(labels, func(label string) edit { return setXLabel(label) })})
}

// YLabels gives each of the [Panels] its own label for the vertical axis, in their order.
func (c *Chart) YLabels(labels ...string) *Chart {
	return c.with(byPanel{"YLabels", seq.Map(labels, func(label string) edit { return setYLabel(label) })})
}

// LogX makes the horizontal axis logarithmic.
func (c *Chart) LogX() *Chart {
	return c.withAxes(setLogX{})
}

// LogY makes the vertical axis logarithmic.
func (c *Chart) LogY() *Chart {
	return c.withAxes(setLogY{})
}

// XRange fixes the ends of the horizontal axis. What lies beyond is cut off.
func (c *Chart) XRange(low, high float64) *Chart {
	return c.withAxes(setXRange{low, high})
}

// YRange fixes the ends of the vertical axis. What lies beyond is cut off.
func (c *Chart) YRange(low, high float64) *Chart {
	return c.withAxes(setYRange{low, high})
}

func (a *axis) setLog(to *scene.Axis, method string) {
	if a.linear || to.Categories != nil {
		fail("%s needs an axis of measured values, and this chart has none there", method)
	}
	if a.fixed && to.Min < tiny {
		fail("%s needs a range above 0, but this one starts at %g", method, to.Min)
	}
	to.Log = true
}

func (a *axis) setRange(to *scene.Axis, method string, low, high float64) {
	switch {
	case to.Categories != nil:
		fail("%s needs a numeric axis, but this one lists rows; choose the rows in the data instead", method)
	case !(low >= -huge && high <= huge && high-low > max(1e-12*max(-low, high), tiny)):
		fail("%s needs two finite numbers, the lower first, not %g and %g", method, low, high)
	case to.Log && low < tiny:
		fail("%s on a log axis must start above 0, not at %g", method, low)
	}
	a.fixed = true
	to.Min = low
	to.Max = high
}

// Points marks each value on the lines, with a different shape for each line.
func (c *Chart) Points() *Chart {
	return c.withLines("Points", addPoints{})
}

// Dashed makes the named lines dashed and all others solid. Without it, lines
// differ in their dashes as well as their colours, so that they print in grey.
func (c *Chart) Dashed(names ...string) *Chart {
	next := c.withLines("Dashed", setDashed{slices.Clone(names)})
	for _, name := range names {
		if have := c.lineNames(); !slices.Contains(have, name) {
			fail("Dashed finds no line named %q among %q", name, have)
		}
	}
	return next
}

// HLine adds a horizontal reference line, whose label may be empty. On an axis
// that lists rows, y is in the rows' own numbers (ages, say), or counts from 1.
func (c *Chart) HLine(y float64, label string) *Chart { return c.withAxes(rule{false, y, label}) }

// VLine adds a vertical reference line, as [Chart.HLine] does a horizontal one.
func (c *Chart) VLine(x float64, label string) *Chart { return c.withAxes(rule{true, x, label}) }
