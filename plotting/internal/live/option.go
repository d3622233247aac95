package live

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ergodic/ergodic/internal/echarts"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// ECharts returns a figure's first panel as a go-echarts chart that stands
// alone, with ECharts' own title and legend.
func ECharts(f scene.Figure) *charts.Line {
	panel := f.Panels[0]
	frame := f.Panels[0].Frame(f.Width, f.PanelHeight)
	const headroom = 76
	frame.Top += headroom
	chart := charts.NewLine()
	chart.SetGlobalOptions(charts.WithInitializationOpts(opts.Initialization{
		PageTitle: f.Title, AssetsHost: echarts.Folder,
		Width: pixels(f.Width) + "px", Height: pixels(f.PanelHeight+headroom) + "px",
	}))
	// go-echarts writes text into a script unescaped, and makes code of what
	// follows __f__. An invisible word joiner keeps both as text.
	defuse := strings.NewReplacer("<", "<\u2060", "__f", "__\u2060f").Replace
	b := builder{panel: panel, ink: scene.Ink, text: defuse}
	b.fill(chart, frame, f.Heading)
	chart.SetXAxis(chart.XAxisList[0].Data)
	names := []string{}
	for _, key := range f.Legend {
		names = append(names, defuse(key.Name))
	}
	chart.Legend = opts.Legend{Show: opts.Bool(true), Type: "scroll", Left: "0", Top: "48", Data: names}
	for _, edit := range panel.EditECharts {
		edit(chart)
	}
	return chart
}

// A builder turns a panel into go-echarts options.
type builder struct {
	panel scene.Panel
	ink   string              // the colour of text
	text  func(string) string // is applied to all of the user's text
}

func (b builder) fill(chart *charts.Line, f scene.Frame, h scene.Heading) {
	p := b.panel
	chart.Title = opts.Title{Title: b.text(h.Title), Subtitle: b.text(h.Subtitle)}
	chart.Animation = opts.Bool(false)
	chart.GridList = []opts.Grid{{Left: pixels(f.Left), Right: pixels(f.Right), Top: pixels(f.Top), Bottom: pixels(f.Bottom)}}
	chart.Tooltip = opts.Tooltip{Show: opts.Bool(true), Trigger: "item"}
	if p.Hover != scene.AtMark {
		chart.Tooltip = opts.Tooltip{Show: opts.Bool(true), Trigger: "axis", AxisPointer: &opts.AxisPointer{Axis: string(p.Hover)}}
	}
	chart.XAxisList = b.axes(p.X, f.XLabel, f.XDepth+6)
	if f.Slanted {
		chart.XAxisList[0].AxisLabel.Rotate = scene.Slant
	}
	chart.YAxisList = nil
	for _, a := range b.axes(p.Y, f.YLabel, f.YDepth+6) {
		chart.YAxisList = append(chart.YAxisList, opts.YAxis{
			Show: a.Show, Type: a.Type, Name: a.Name, NameLocation: a.NameLocation, NameGap: a.NameGap,
			Inverse: a.Inverse, Data: a.Data, Min: a.Min, Max: a.Max,
			SplitLine: a.SplitLine, AxisLabel: a.AxisLabel, AxisLine: a.AxisLine, AxisPointer: a.AxisPointer,
		})
	}
	for i, m := range p.Marks {
		chart.MultiSeries = append(chart.MultiSeries, b.series(i, m))
	}
	if s := p.Colours; s != nil {
		single := func(v float64) float32 { return float32(min(max(v, -math.MaxFloat32), math.MaxFloat32)) }
		chart.VisualMapList = []opts.VisualMap{{
			Show: opts.Bool(false), Min: single(s.Place(s.Min)), Max: single(s.Place(s.Max)),
			InRange: &opts.VisualMapInRange{Color: append([]string(nil), s.Stops...)},
		}}
	}
}

// axes returns an axis and, for categories, a hidden numeric twin on which
// guides can fall between them.
func (b builder) axes(a scene.Axis, label string, gap float64) []opts.XAxis {
	axis := opts.XAxis{
		Show: opts.Bool(!a.Hidden), Type: "value", Min: a.Min, Max: a.Max,
		Name: b.text(label), NameLocation: "middle", NameGap: int(gap),
		SplitLine: &opts.SplitLine{Show: opts.Bool(a.Grid), LineStyle: &opts.LineStyle{Color: "#80808033"}},
		AxisLine:  &opts.AxisLine{Show: opts.Bool(true), OnZero: opts.Bool(false), LineStyle: &opts.LineStyle{Color: scene.Grey}},
		AxisLabel: &opts.AxisLabel{Color: b.ink, HideOverlap: opts.Bool(true)},
	}
	if a.Reverse {
		axis.Inverse = opts.Bool(true)
	}
	if a.Log {
		axis.Type = "log"
	}
	if a.Categories == nil { // The ends are seldom round numbers.
		axis.AxisLabel.ShowMinLabel = opts.Bool(a.Min == 0)
		axis.AxisLabel.ShowMaxLabel = opts.Bool(a.Max == 0)
		return []opts.XAxis{axis}
	}
	twin := opts.XAxis{Show: opts.Bool(false), Type: "value", Min: a.Min, Max: a.Max, Inverse: axis.Inverse, AxisPointer: &opts.AxisPointer{Show: opts.Bool(false)}}
	names := make([]string, len(a.Categories))
	for i, name := range a.Categories {
		names[i] = b.text(name)
	}
	axis.Type = "category"
	axis.Data = names
	axis.Min = nil
	axis.Max = nil
	return []opts.XAxis{axis, twin}
}

func seriesID(i int) string { return "mark" + strconv.Itoa(i) }

func (b builder) series(i int, m scene.Mark) charts.SingleSeries {
	s := charts.SingleSeries{Id: seriesID(i), Name: b.text(m.Name), Data: b.data(m)}
	colour := m.Colour
	if colour == scene.Ink {
		colour = b.ink
	}
	s.ItemStyle = &opts.ItemStyle{Color: colour, Opacity: opts.Float(float32(m.Opacity))}
	if m.Guide && b.panel.X.Categories != nil {
		s.XAxisIndex = 1
	}
	if m.Guide && b.panel.Y.Categories != nil {
		s.YAxisIndex = 1
	}
	switch m.Kind {
	case scene.Line:
		s.Type = "line"
		s.ShowSymbol = opts.Bool(m.Size > 0)
		s.Symbol = symbol(m.Symbol)
		s.SymbolSize = max(m.Size, 6)
		s.LineStyle = &opts.LineStyle{Width: float32(m.Width), Opacity: s.ItemStyle.Opacity}
		if m.Dash != nil {
			s.LineStyle.Type = "dashed"
		}
	case scene.Area: // ECharts fills from a line to the axis, so a closed line fills its inside.
		s.Type, s.Symbol = "line", "none"
		s.LineStyle = &opts.LineStyle{Opacity: opts.Float(0)}
		s.AreaStyle = &opts.AreaStyle{Opacity: s.ItemStyle.Opacity, Origin: "start"}
	case scene.Dots:
		s.Type = "scatter"
		s.Symbol = symbol(m.Symbol)
		s.SymbolSize = m.Size
	case scene.Columns, scene.Rows:
		s.Type = "bar"
		s.BarGap = "0%"
		s.BarCategoryGap = fmt.Sprintf("%.0f%%", 100-100*b.panel.BarWidth())
		if b.panel.Overlaid {
			s.BarGap = "-100%"
		}
		if b.panel.Stacked {
			s.Stack = "parts"
		}
	case scene.Cells:
		s.Type, s.ItemStyle = "heatmap", nil
	}
	if m.Text != nil {
		s.Label = &opts.Label{Show: opts.Bool(true), Position: "inside", Formatter: "{b}", FontSize: scene.TextSize}
	}
	return s
}

// data returns a mark's points, each [x, y] or [x, y, z], with null in gaps.
func (b builder) data(m scene.Mark) []any {
	columns := [][]any{rounded(m.X), rounded(m.Y)}
	if m.Z != nil {
		columns = append(columns, rounded(m.Z))
	}
	if scale := b.panel.Colours; m.Z != nil && scale.Log { // ECharts colours by the last number, and only evenly
		columns = append(columns, rounded(seq.Map(m.Z, scale.Place)))
	}
	data := make([]any, len(m.X))
	for i := range data {
		var point []any
		for _, column := range columns {
			point = append(point, column[i])
		}
		data[i] = point
		if m.Text != nil {
			ink := strings.Replace(m.InkAt(i, b.panel.Colours), scene.Ink, b.ink, 1)
			data[i] = map[string]any{"value": point, "name": b.text(m.Text[i]), "label": opts.Label{Color: ink}}
		}
	}
	return data
}

// rounded keeps six digits, and more where the values differ only in later ones.
// Whole numbers are kept whole.
func rounded(values []float64) []any {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if !math.IsNaN(v) {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	digits := 6
	if hi > lo {
		digits += int(min(max(math.Log10(max(-lo, hi)/(hi-lo))-1, 0), 7))
	}
	out := make([]any, len(values))
	for i, v := range values {
		switch size := math.Abs(v); {
		case math.IsNaN(v):
		case size >= 1e6 && size < 1e12:
			out[i] = scene.Round(v, max(digits, int(math.Log10(size))+1))
		default:
			out[i] = scene.Round(v, digits)
		}
	}
	return out
}

func symbol(s scene.Symbol) string {
	corners := s.Corners()
	if corners == nil {
		return "circle"
	}
	var points []string
	for _, c := range corners {
		points = append(points, fmt.Sprintf("%g %g", 6+10*c[0], 6-10*c[1]))
	}
	return "path://M" + strings.Join(points, "L") + "z"
}

func pixels(v float64) string { return strconv.Itoa(int(math.Round(v))) }
