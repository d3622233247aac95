package plotting

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-echarts/go-echarts/v2/charts"
	"gonum.org/v1/plot"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/gonbpipe"
	"github.com/ergodic/ergodic/plotting/internal/live"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/static"
)

// Show shows the chart in a notebook. Elsewhere it prints the alt text.
func (c *Chart) Show() {
	out := c.output(c.drawing())
	if !gonbpipe.Send(out.Messages()...) {
		display.Output{Text: out.Text}.Show()
	}
}

// String describes the chart in words, as its alt text does.
func (c *Chart) String() string { return c.drawing().alt }

// HTML returns the chart as a fragment for a web page of your own: the static
// picture, and the script that makes it interactive. The same chart always
// gives the same bytes.
func (c *Chart) HTML() string { return c.output(c.drawing()).HTML }

func (c *Chart) output(d drawing) live.Output {
	var controls []live.Control
	if c.controlled != nil {
		for _, one := range c.controlled.controls {
			controls = append(controls, live.Control{Label: one.label, Values: one.names, Start: one.start, Menu: one.numbers == nil})
		}
	}
	picture := static.SVG(d.still, d.alt)
	editsPictureAlone := func(p scene.Panel) bool { return p.EditPlot != nil && p.EditECharts == nil }
	if c.controlled == nil && slices.ContainsFunc(d.still.Panels, editsPictureAlone) { // the interactive chart would lack the edit
		return live.Output{Text: d.alt, HTML: live.Still(picture, d.alt), Picture: picture}
	}
	html, err := live.HTML(d.frames, controls, picture, d.alt)
	if err != nil {
		fail("%v", err)
	}
	return live.Output{Text: d.alt, HTML: html, Picture: picture}
}

// Save writes the chart in the format that the path ends in: .svg, .pdf, .png
// or .html. The folder must exist. A file already there is replaced, but only
// by a complete new one: if Save fails, it is left as it was.
//
// In ergodic's kernel, an error that nobody takes fails the cell. A stock GoNB
// would drop it, so there Save prints its error too.
func (c *Chart) Save(path string) error {
	var content []byte
	var err error
	switch d := c.drawing(); strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		content = []byte(static.SVG(d.still, d.alt).SVG)
	case ".pdf":
		content, err = static.PDF(d.still)
	case ".png":
		content, err = static.PNG(d.still)
	case ".html", ".htm":
		content = []byte(live.Page(cmp.Or(d.still.Title, "Chart"), c.output(d).HTML))
	default:
		err = errors.New("the name must end in .svg, .pdf, .png or .html")
	}
	if err == nil {
		err = files.Save(path, content)
	}
	return cellmode.Unsaved(path, err, display.InNotebook())
}

// EditPlot has edit change the gonum/plot object behind each panel, whenever
// the static picture is drawn. The screen then shows that picture too, unless the chart has controls or [Chart.EditECharts].
func (c *Chart) EditPlot(edit func(*plot.Plot)) *Chart {
	if edit == nil {
		fail("EditPlot needs a function, not nil")
	}
	return c.withAxes(addPlotEdit{edit})
}

// EditECharts has edit change the go-echarts object behind each panel, whenever
// the interactive chart is made. It is a [charts.Line] that carries series of
// any type. The static picture is not affected. Options travel as data, so
// JavaScript in them, such as [opts.FuncOpts] makes, is not run.
//
// [opts.FuncOpts]: https://pkg.go.dev/github.com/go-echarts/go-echarts/v2/opts#FuncOpts
func (c *Chart) EditECharts(edit func(*charts.Line)) *Chart {
	if edit == nil {
		fail("EditECharts needs a function, not nil")
	}
	return c.withAxes(addEChartsEdit{edit})
}

// Plot returns a new gonum/plot object for the chart, to use with that library.
// It has gonum's legend, and no subtitle, notes or colour scale. For a [Slider]
// it is the starting frame; for [Panels], call it on each of the charts.
func (c *Chart) Plot() *plot.Plot { return static.Plot(c.single("Plot")) }

// ECharts returns a new go-echarts object for the chart, to use with that
// library, as [Chart.Plot] does for gonum/plot.
func (c *Chart) ECharts() *charts.Line { return live.ECharts(c.single("ECharts")) }

func (c *Chart) single(method string) scene.Figure {
	f := c.drawing().still
	if len(f.Panels) > 1 {
		fail("%s gives one chart, and this has %d panels; use Edit%[1]s, or call %[1]s on each", method, len(f.Panels))
	}
	return f
}
