package plotting

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestChartsLabelThemselves(t *testing.T) {
	f := Lines(countries().Unit("Value")).still()
	same(t, "labels", []string{f.Title, f.Panels[0].X.Label, f.Panels[0].Y.Label}, "[Countries Country Value]")
	same(t, "legend", legend(f.Heading), "[NRR Entropy]")
	same(t, "categories", f.Panels[0].X.Categories, "[Togo Japan Austria]")

	f = Lines(series(1, 2)).still()
	same(t, "a lone column's label and legend", []any{f.Panels[0].Y.Label, f.Legend}, "[v []]")
}

func TestOverlaidTablesAreToldApart(t *testing.T) {
	table := func(title string) *display.Table { return display.NewTable(title).Column("v", []float64{1}) }
	same(t, "by title", legend(Lines(table("Togo"), table("Japan")).still().Heading), "[Togo Japan]")
	f := Lines(table("Value: Togo"), table("Value: Japan")).still()
	same(t, "by what differs", []any{f.Title, legend(f.Heading)}, "[Value [Togo Japan]]")
	same(t, "by number", legend(Lines(table(""), table("")).still().Heading), "[v v (2)]")
}

func TestRowsAreMatchedByLabel(t *testing.T) {
	other := display.NewTable("").Rows("Country", "Austria", "Peru", "Togo").Column("Other", []float64{1, 2, 3})
	p := Bars(countries(), other).first()
	same(t, "categories", p.X.Categories, "[Togo Japan Austria Peru]")
	same(t, "positions", p.Marks[2].X, "[2 3 0]")

	years := func(x ...float64) *display.Table { return display.NewTable("").Index("Year", x).Column("v", x) }
	same(t, "numbered rows", Bars(years(1990, 2000), years(1985, 2000)).first().X.Categories, "[1985 1990 2000]")
}

func TestGapsAreLeftAndNoted(t *testing.T) {
	f := Lines(series(1, 2, math.NaN(), 4, 0, -1, math.Inf(1), 8, 9)).LogY().still()
	same(t, "notes", f.Notes, "[Not drawn: 2 values of v (missing or infinite). Not drawn: 2 values of v (zero or negative, on a log axis).]")
	same(t, "stretches", f.Panels[0].Marks[0].Stretches(), "[[0 2] [3 4] [7 9]]")
	same(t, "the lone point's marker", f.Panels[0].Marks[1].Y, "[4]")
	same(t, "notes on a linear axis", Lines(series(1, 0, -1)).still().Notes, "[]")
	same(t, "note for a line", Lines(series(1, 2)).LogY().HLine(0, "zero").still().Notes, "[Not drawn: the line at 0 (zero), which is off the axis.]")
}

func TestBandBreaksAtAGap(t *testing.T) {
	table := series(1, 1, math.NaN(), 1, 1).Column("high", []float64{2, 3, 4, 5, 6})
	p := Band(table, "v", "high").first()
	same(t, "first polygon", [][]float64{p.Marks[0].X, p.Marks[0].Y}, "[[0 1 1 0 0] [1 1 3 2 1]]")
	same(t, "second polygon", [][]float64{p.Marks[1].X, p.Marks[1].Y}, "[[3 4 4 3 3] [1 1 6 5 1]]")
}

func TestHeatMap(t *testing.T) {
	f := HeatMap(series(-1, 1e-17, 12345.6)).still()
	same(t, "text", f.Panels[0].Marks[0].Text, "[−1 0 12,346]")
	same(t, "colour of 0 where signs differ", f.Scale.At(0), "#f7f7f7")
	same(t, "scale of positive values", HeatMap(series(1, 2)).still().Scale.Min, 0)
	if text := HeatMap(series(make([]float64, 100)...)).first().Marks[0].Text; text != nil {
		t.Error("numbers are printed in cells that have no room for them")
	}
}

func TestLinesOnRowsUseTheRowsNumbers(t *testing.T) {
	ages := display.NewTable("").Index("Age", []float64{0, 5, 10}).Column("v", []float64{1, 2, 3})
	same(t, "between two bars", Bars(ages).VLine(7.5, "").first().Marks[1].X, "[1.5 1.5]")
	same(t, "the second row", Bars(countries()).VLine(2, "").first().Marks[2].X, "[1 1]")
}

func TestDashed(t *testing.T) {
	marks := Lines(waves(0)).Dashed("Fast").first().Marks
	if marks[0].Dash == nil || marks[1].Dash != nil {
		t.Errorf("dashes are %v and %v, want only the first", marks[0].Dash, marks[1].Dash)
	}
}

func TestMethodsLeaveTheirChartAlone(t *testing.T) {
	for _, c := range []*Chart{Lines(waves(0)).HLine(1, ""), Panels(Lines(waves(0)), Lines(waves(1))), sliding()} {
		before := c.HTML()
		after := c.Title("a").Subtitle("b").Alt("c").XLabel("d").YLabel("e").LogX().LogY().XRange(2000, 2100).YRange(1, 9).
			Size(500, 300).Points().Dashed().HLine(2, "f").VLine(2050, "g").HTML()
		if c.HTML() != before || after == before {
			t.Errorf("%s: a method changed its receiver, or nothing", c.kind)
		}
	}
}

func TestAxesAreSharedAcrossFramesAndPanels(t *testing.T) {
	d := Slider("k", []float64{1, 100, 10}, func(k float64) *Chart { return Lines(series(-k, k)) }).Start(10).drawing()
	for _, f := range d.frames {
		same(t, "a frame's axis", []float64{f.Panels[0].Y.Min, f.Panels[0].Y.Max}, "[-108 108]")
	}
	same(t, "the still", []any{d.still.Subtitle, d.still.Panels[0].Marks[0].Y}, "[k = 10 [-10 10]]")

	both := Panels(Lines(series(-1, 1)), Lines(series(-100, 100)))
	same(t, "own axis", both.first().Y.Max, 1.08)
	same(t, "shared axis", both.SharedScale().first().Y.Max, 108)
	same(t, "shared colours", Panels(HeatMap(series(1)), HeatMap(series(5))).SharedScale().still().Scale.Max, 5)
	same(t, "shared legend", legend(Panels(Lines(waves(0)), Lines(waves(1))).still().Heading), "[Fast Slow]")
}

func TestYFitsWhatAnXRangeShows(t *testing.T) {
	same(t, "top", Lines(series(0, 1, 1000)).XRange(0, 1).first().Y.Max, 1.04)
}

func TestRoundingErrorIsNotMagnified(t *testing.T) {
	y := Lines(series(3, 3+4e-16, 3-4e-16)).first().Y
	same(t, "axis", []float64{y.Min, y.Max}, "[2.7 3.3]")
}

func TestRange(t *testing.T) {
	same(t, "tenths", Range(0, 0.7, 0.1), "[0 0.1 0.2 0.3 0.4 0.5 0.6 0.7]")
	same(t, "through zero", Range(0.3, -0.25, -0.1), "[0.3 0.2 0.1 0 -0.1 -0.2]")
	same(t, "thirds", Range(0, 1, 1.0/3), []float64{0, 1.0 / 3, 2.0 / 3, 1})
	same(t, "one value", Range(5, 5, 1), "[5]")
	same(t, "small", Range(1e-9, 3e-9, 1e-9), "[1e-09 2e-09 3e-09]")
}

func TestWrongArgumentsPanicWithASentence(t *testing.T) {
	line, frame := Lines(series(1, 2)), func(float64) *Chart { return Lines(series(1, 2)) }
	for want, call := range map[string]func(){
		"Lines needs a table":                 func() { Lines() },
		"given nil":                           func() { Bars((*display.Table)(nil)) },
		"finds no numbers":                    func() { Lines(display.NewTable("t").TextColumn("a", "b")) },
		`no column "NNR"; did you mean "NRR"`: func() { Scatter(countries(), "NNR", "Entropy") },
		"two different columns":               func() { Band(countries(), "NRR", "NRR") },
		"up to 40000 cells":                   func() { HeatMap(series(make([]float64, 40001)...)) },
		`no line named "w"`:                   func() { line.Dashed("w") },
		"has lines":                           func() { Bars(countries()).Points() },
		"the lower first":                     func() { line.YRange(2, 1) },
		"two finite numbers":                  func() { line.XRange(0, math.NaN()) },
		"must start above 0":                  func() { line.LogY().YRange(0, 1) },
		"needs a range above 0":               func() { line.YRange(0, 1).LogY() },
		"LogX needs":                          func() { Bars(countries()).LogX() },
		"lists rows":                          func() { Bars(countries()).XRange(0, 1) },
		"takes pixels":                        func() { line.Size(6, 4) },
		"made by Panels":                      func() { line.SharedScale() },
		"single charts":                       func() { Panels(sliding()) },
		"must come from":                      func() { new(Chart).Show() },
		"same kind of axis":                   func() { Panels(line, line.LogY()).SharedScale().HTML() },
		"made by Slider":                      func() { line.Start(1) },
		"the nearest is 2":                    func() { Slider("k", []float64{1, 2}, frame).Start(1.9) },
		"from 1 to 500":                       func() { Slider("k", nil, frame) },
		"no chart for k = 1":                  func() { Slider("k", []float64{1}, func(float64) *Chart { return nil }) },
		"has 2 panels":                        func() { Panels(line, line).Plot() },
		"other than 0":                        func() { Range(0, 1, 0) },
		"cannot go from":                      func() { Range(1, 0, 1) },
		"a million":                           func() { Range(0, 1e12, 1) },
	} {
		t.Run(want, func(t *testing.T) { panics(t, want, call) })
	}
}

func panics(t *testing.T, want string, call func()) {
	t.Helper()
	defer func() {
		if got := fmt.Sprint(recover()); !strings.HasPrefix(got, "plotting: ") || !strings.Contains(got, want) {
			t.Errorf("panic = %q, want one with %q", got, want)
		}
	}()
	call()
}

// Whatever the numbers, each one lies within its axis or is counted in a note,
// and the picture's coordinates are finite.
func TestAnyNumbersAreDrawnOrNoted(t *testing.T) {
	odd := []float64{0, 1, 1 + 1e-15, 1 + 1e-8, -1, 1e-310, 1e-300, 1e300, -1e300, math.MaxFloat64, math.NaN(), math.Inf(1), 1985}
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-10, 10), rapid.SampledFrom(odd))
	check := func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "rows")
		values := func(name string) []float64 { return rapid.SliceOfN(number, n, n).Draw(t, name) }
		table := series(values("v")...).Column("w", values("w"))
		c := []*Chart{Lines(table), Bars(table), Scatter(table, "v", "w"), Band(table, "v", "w"), HeatMap(table)}[rapid.IntRange(0, 4).Draw(t, "kind")]
		if c.panel.Y.Categories == nil && rapid.Bool().Draw(t, "log") {
			c = c.LogY()
		}
		d := c.drawing()
		p := d.still.Panels[0]
		for _, m := range p.Marks {
			for i := range m.X {
				within := func(v float64, a scene.Axis) bool { return a.Min <= v && v <= a.Max }
				if m.Gap(i) && d.still.Notes == nil || !m.Gap(i) && (!within(m.X[i], p.X) || !within(m.Y[i], p.Y)) {
					t.Fatalf("(%g, %g) is lost: axes %+v, %+v", m.X[i], m.Y[i], p.X, p.Y)
				}
			}
		}
		if svg := c.output(d).SVG; slices.ContainsFunc([]string{"NaN", "Inf"}, func(s string) bool { return strings.Contains(svg, s) }) {
			t.Fatalf("the picture has a coordinate that is not finite: %s", svg)
		}
	}
	seed(t)
	rapid.Check(t, check)
}

// seed fixes rapid's seed, unless the command line gives one.
func seed(t *testing.T) {
	if f := flag.Lookup("rapid.seed"); f.Value.String() == "0" {
		if err := f.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
}
