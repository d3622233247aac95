// Package live makes a figure interactive, with go-echarts and ECharts.
//
// The HTML holds the static picture, the figure as JSON, and chart.js, which
// swaps the picture for live charts once they have been drawn. Headings, legends
// and notes are HTML there, so that they wrap with the page.
package live

import (
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"strings"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ergodic/ergodic/internal/echarts"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/static"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

//go:embed chart.js
var script string

// A Control is a slider or a menu. Together the controls choose a figure; the last changes fastest.
type Control struct {
	Menu   bool     `json:"menu,omitempty"`
	Label  string   `json:"label"`
	Values []string `json:"values"`
	Start  int      `json:"start"`
}

// These types are what chart.js reads; types.d.ts declares them for it.
type (
	document struct {
		Library  library   `json:"library"`
		Font     string    `json:"font"`
		Width    float64   `json:"width"`
		Height   float64   `json:"height"` // of a panel
		Controls []Control `json:"controls,omitempty"`
		Figures  []figure  `json:"figures"`
	}
	library struct {
		Version   string `json:"version"`
		URL       string `json:"url"`
		Integrity string `json:"integrity"`
	}
	figure struct {
		Heading  heading  `json:"heading"`
		Warnings []string `json:"warnings,omitempty"`
		Notes    []string `json:"notes,omitempty"`
		Columns  int      `json:"columns"`
		Panels   []panel  `json:"panels"`
	}
	heading struct {
		Title    string `json:"title,omitempty"`
		Subtitle string `json:"subtitle,omitempty"`
		Legend   []key  `json:"legend,omitempty"`
		Scale    *scale `json:"scale,omitempty"`
	}
	key struct {
		Name    string    `json:"name"`
		Colour  string    `json:"colour"`
		Opacity float64   `json:"opacity"`
		Line    bool      `json:"line,omitempty"`
		Dash    []float64 `json:"dash,omitempty"`
		Symbol  string    `json:"symbol,omitempty"`
	}
	scale struct {
		Label string    `json:"label"`
		Ends  [2]string `json:"ends"`
		Stops []string  `json:"stops"`
	}
	panel struct {
		Heading heading         `json:"heading"`
		Option  map[string]any  `json:"option"`
		Ticks   [2][][2]any     `json:"ticks"`
		Marks   map[string]mark `json:"marks"`
		Mirror  bool            `json:"mirror,omitempty"`
		Aspect  float64         `json:"aspect,omitempty"`
		Colours []float64       `json:"colours,omitempty"`
	}
	// A mark holds what go-echarts has no field for.
	mark struct {
		Dash   []float64 `json:"dash,omitempty"`
		Labels []string  `json:"labels,omitempty"`
		Align  [2]int    `json:"align,omitzero"`
		Guide  bool      `json:"guide,omitempty"`
		Group  string    `json:"group,omitempty"`
	}
)

// HTML returns a fragment that shows the picture, and then the figures: one,
// or one for each setting of the controls. It has no ids, so a page may repeat it.
func HTML(figures []scene.Figure, controls []Control, picture static.Picture, alt string) (string, error) {
	d := document{library{echarts.Version, echarts.URL, echarts.Integrity}, typeset.Family, picture.Width, picture.PanelHeight, controls, nil}
	for _, f := range figures {
		d.Figures = append(d.Figures, describe(f, picture))
	}
	data, err := pack(d)
	if err != nil {
		return "", fmt.Errorf("the chart's ECharts options cannot be written as JSON: %w", err)
	}
	return fmt.Sprintf(`<div class="ergodic-chart tex2jax_ignore mathjax_ignore">%s<script type="application/json">%s</script><script>%s</script></div>`,
		image(picture, alt), data, compact(script)), nil
}

// Still returns a fragment that shows only the picture.
func Still(picture static.Picture, alt string) string {
	return `<div class="ergodic-picture">` + image(picture, alt) + "</div>"
}

func image(picture static.Picture, alt string) string {
	return fmt.Sprintf(`<img alt="%s" width="%s" style="max-width:100%%;height:auto" %s>`,
		html.EscapeString(alt), pixels(picture.Width), source(picture))
}

// source returns the attribute that holds the picture.
func source(picture static.Picture) string {
	return `src="data:image/svg+xml;base64,` + base64.StdEncoding.EncodeToString([]byte(picture.SVG)) + `"`
}

// compact drops the comments that fill whole lines, and indentation.
func compact(js string) string {
	var out strings.Builder
	for line := range strings.Lines(js) {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '*' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "/*") {
			continue
		}
		out.WriteString(line)
		if !strings.ContainsAny(line[len(line)-1:], ";{,") {
			out.WriteByte('\n')
		}
	}
	return out.String()
}

func describe(f scene.Figure, picture static.Picture) figure {
	out := figure{Heading: describeHeading(f.Heading), Warnings: f.Warnings, Notes: f.Notes, Columns: f.Columns}
	frames := f.Frames(picture.PanelWidth, picture.PanelHeight)
	for i, p := range f.Panels {
		top := len(f.Panels) == 1 && p.Title == ""
		h := p.Heading
		if top {
			h = f.Heading
		}
		// charts.NewLine would link html/template, whose reflection stops the
		// linker from dropping unused methods, and slows every cell that draws.
		chart := &charts.Line{}
		frame := frames[i]
		builder{panel: p, ink: "currentColor", text: func(s string) string { return s }}.fill(chart, frame, h)
		for _, edit := range p.EditECharts {
			edit(chart)
		}
		one := describePanel(p, chart, frame)
		edited := &one.Heading
		if top {
			edited = &out.Heading
		}
		edited.Title, edited.Subtitle = chart.Title.Title, chart.Subtitle
		out.Panels = append(out.Panels, one)
	}
	return out
}

func describePanel(p scene.Panel, chart *charts.Line, frame scene.Frame) panel {
	out := panel{Heading: describeHeading(p.Heading), Option: chart.JSON(), Marks: map[string]mark{}, Mirror: p.X.Mirror}
	out.Option["xAxis"] = chart.XAxisList
	out.Option["yAxis"] = chart.YAxisList
	delete(out.Option, "title")
	delete(out.Option, "legend")
	if chart.Toolbox == (opts.Toolbox{}) {
		delete(out.Option, "toolbox")
	}
	// Ticks hold only while an edit has not moved the axis, or let readers move it.
	ticks := func(a scene.Axis, ticks []scene.Tick, kind string, lo, hi any) (pairs [][2]any) {
		moved := a.Categories == nil && (lo != any(a.Min) || hi != any(a.Max) || (kind == "log") != a.Log)
		if moved || len(chart.DataZoomList) > 0 {
			return nil
		}
		for _, t := range ticks {
			pairs = append(pairs, [2]any{t.Value, t.Label})
		}
		return pairs
	}
	x, y := chart.XAxisList[0], chart.YAxisList[0]
	out.Ticks = [2][][2]any{ticks(p.X, frame.X, x.Type, x.Min, x.Max), ticks(p.Y, frame.Y, y.Type, y.Min, y.Max)}
	for i, m := range p.Marks {
		out.Marks[seriesID(i)] = mark{m.Dash, m.Labels, m.Align, m.Guide, m.Group}
	}
	if p.Equal {
		out.Aspect = scene.Round((p.X.Max-p.X.Min)/(p.Y.Max-p.Y.Min), 6)
	}
	if p.Colours != nil {
		out.Colours = []float64{p.Colours.Place(p.Colours.Min), p.Colours.Place(p.Colours.Max)}
	}
	return out
}

func describeHeading(h scene.Heading) heading {
	out := heading{Title: h.Title, Subtitle: h.Subtitle}
	for _, k := range h.Legend {
		entry := key{Name: k.Name, Colour: strings.Replace(k.Colour, scene.Ink, "currentColor", 1), Opacity: k.Opacity}
		if k.Kind == scene.Line {
			entry.Line, entry.Dash = true, k.Dash
		} else if k.Kind != scene.Dots {
			k.Symbol = scene.Square
		}
		if k.Size > 0 || !entry.Line {
			entry.Symbol = strings.TrimPrefix(symbol(k.Symbol), "path://")
		}
		out.Legend = append(out.Legend, entry)
	}
	if s := h.Scale; s != nil {
		out.Scale = &scale{s.Label, [2]string{scene.Format(s.Min, 3), scene.Format(s.Max, 3)}, s.Stops}
	}
	return out
}

// Page makes a whole document of a fragment.
func Page(title, fragment string) string {
	return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>` + html.EscapeString(title) + "</title>\n<body>" + fragment + "</body>\n</html>\n"
}
