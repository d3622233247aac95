package plotting

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

func TestStackedBarsBeginWhereTheLastEnded(t *testing.T) {
	wide := display.NewTable("").Rows("place", "A", "B").Column("young", []float64{3, 1}).Column("net", []float64{-2, math.NaN()}).Column("old", []float64{4, 5})
	long := wide.Gather("part", "n", "young", "net", "old")
	for name, c := range map[string]struct {
		chart *Chart
		bases string
	}{
		"wide":       {Bars(wide).Stacked(), "[[0 0] [0 0] [3 1]]"},
		"horizontal": {Bars(wide).Horizontal().Stacked(), "[[0 0] [0 0] [3 1]]"},
		"long":       {Bars(long).ColourBy("part").Stacked(), "[[0 0] [0 0] [4 5]]"}, // net, old, young
	} {
		p := c.chart.first()
		values, rows := p.Y, p.X
		if name == "horizontal" {
			values, rows = p.X, p.Y
		}
		if got := fmt.Sprint(p.Bases()); got != c.bases || values.Max < 7 || values.Min > -2 || !slices.Equal(rows.Categories, []string{"A", "B"}) {
			t.Errorf("%s: bases %s, axis %v to %v, rows %q", name, got, values.Min, values.Max, rows.Categories)
		}
		if stack := c.chart.ECharts().MultiSeries[2].Stack; stack == "" {
			t.Errorf("%s: ECharts does not stack it", name)
		}
	}
	if text := Bars(wide.Rename("Total=old")).Stacked().String(); !strings.Contains(text, `Warning: "Total" is stacked`) {
		t.Error(text)
	}
	if refusal.Catch(func() { Bars(wide.Label("old", "", "kg").Label("net", "", "m")).Stacked() }) == nil || refusal.Catch(func() { Bars(wide).Stacked().LogY() }) == nil {
		t.Error("different units, and a log axis, must be refused")
	}
}

func TestOneLargeRatioDoesNotBlankAHeatMap(t *testing.T) {
	ratios := seq.Of(200, func(i int) float64 { return math.Exp(0.3 * math.Sin(float64(i))) })
	ratios[7] = 14
	chart := HeatMap(display.NewTable("").Column("ratio", ratios))
	scale := chart.first().Colours
	if !scale.Log || scale.At(1) != "#f7f7f7" || scale.Max > 1.5 || !strings.Contains(chart.String(), "Beyond the ends of the colours: 1 value, from 14") {
		t.Errorf("%+v\n%s", scale, chart)
	}
	if even := HeatMap(display.NewTable("").Column("x", seq.Spaced(1, 1, 200))).first().Colours; even.Log {
		t.Error("evenly spread values are on a log scale")
	}
}

func TestLongNamesAreWhole(t *testing.T) {
	names := append(seq.Of(11, func(i int) string { return fmt.Sprint("Place ", i) }), "China, Taiwan Province of China", "Democratic People's Republic of Korea")
	bars := Bars(display.NewTable("").Rows("", names...).Column("x", seq.Spaced(1, 1, len(names))))
	for _, chart := range []*Chart{bars, bars.Horizontal()} {
		f := chart.still()
		frame := f.Panels[0].Frame(f.Width-20, f.PanelHeight)
		if slices.ContainsFunc(slices.Concat(frame.X, frame.Y), func(tick scene.Tick) bool { return strings.Contains(tick.Label, "…") }) {
			t.Errorf("a name is cut: %v %v", frame.X, frame.Y)
		}
	}
}
