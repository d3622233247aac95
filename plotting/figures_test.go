package plotting

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

func markNamed(t *testing.T, p scene.Panel, name string) scene.Mark {
	t.Helper()
	i := slices.IndexFunc(p.Marks, func(m scene.Mark) bool { return m.Name == name })
	if i < 0 {
		t.Fatalf("there is no mark %q", name)
	}
	return p.Marks[i]
}

func TestABinHoldsItsLowerLimit(t *testing.T) {
	f := Histogram(series(0.1, 0.19, 0.3, 0.3, 0.4, math.NaN(), -0.05), "v").BinWidth(0.1).still()
	tops := markNamed(t, f.Panels[0], "Count")
	same(t, "counts", tops.Y, "[1 0 2 0 2 1]")
	same(t, "a bin", tops.Labels[4], "0.3 to under 0.4")
	same(t, "notes", f.Notes, "[Not drawn: 1 value (missing or infinite).]")
	same(t, "one value", markNamed(t, Histogram(series(7, 7), "v").first(), "Count").Y, "[2]")
}

func TestABoxHasTheQuartilesAndWhiskers(t *testing.T) {
	// The quartiles of 1, …, 8 and 30 are the third, fifth and seventh. The whiskers may reach 7 + 1.5 × 4.
	p := BoxPlot(series(30, 1, 2, 3, 4, 5, 6, 7, 8), "v", "").first()
	same(t, "box", p.Marks[0].Y, "[3 3 7 7 3]")
	same(t, "whiskers", p.Marks[1].Y[5:], "[NaN 1 3 NaN 7 8 NaN]")
	same(t, "median", markNamed(t, p, "Median").Y, "[5]")
	same(t, "points", markNamed(t, p, "Beyond the whiskers").Y, "[30]")

	p = BoxPlot(series(1, 10, 3, 20).TextColumn("group", "a", "b", "a", "b"), "v", "group").first()
	same(t, "groups", []any{p.X.Categories, markNamed(t, p, "Median").Y}, "[[a b] [2 15]]")
}

// Anscombe (1973) prints the line 3 + 0.5x, the standard error 0.118 and R² = 0.667 for his first set.
func TestFitLineOnAnscombesData(t *testing.T) {
	x := []float64{10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5}
	y := []float64{8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68}
	const want = "slope 0.5001 (standard error 0.118), intercept 3, R² 0.667, from 11 points."
	table := display.NewTable("").Column("x", x).Column("y", y).Column("power", seq.Map(x, func(v float64) float64 { return math.Pow(10, v) }))
	for _, chart := range []*Chart{Scatter(table, "x", "y").FitLine(), Scatter(table, "power", "y").FitLine().LogX()} {
		f := chart.still()
		if !strings.HasSuffix(f.Notes[0], want) {
			t.Errorf("got %q, want %q", f.Notes, want)
		}
		// His residual sum of squares is 13.75, x̄ = 9 and Σ(x − x̄)² = 110. Student's t for 9 degrees of freedom is 2.262.
		low := 5 - 2.262*math.Sqrt(13.75/9*(1.0/11+25.0/110))
		if got := f.Panels[0].Marks[0].Y[0]; math.Abs(got-low) > 0.002 {
			t.Errorf("at x = 4 the band starts from %v, want %v", got, low)
		}
	}
	same(t, "too few", Scatter(table.Head(2), "x", "y").FitLine().still().Notes, "[No line is fitted: that needs three points, and two different values across.]")
}

func TestAScatterPlotNamesTheColumnThatIsMissing(t *testing.T) {
	table := series(1, 2, math.NaN()).Column("gdp", []float64{math.NaN(), 5, 6})
	same(t, "notes", Scatter(table, "gdp", "v").still().Notes, "[Not drawn: 2 values of gdp, v (missing or infinite).]")
}

func TestChosenColoursAndGrey(t *testing.T) {
	colours := func(c *Chart) []string {
		return seq.Map(c.first().Marks, func(m scene.Mark) string { return m.Colour })
	}
	same(t, "chosen", colours(Lines(waves(0)).Colours("FireBrick", "#0000FF")), "[#b22222 #0000ff]")
	for _, chart := range []*Chart{Lines(waves(0)), Bars(countries())} {
		greys := colours(chart.Greyscale())
		for _, c := range greys {
			if c[1:3] != c[3:5] || c[1:3] != c[5:] {
				t.Errorf("%s is not a grey", c)
			}
		}
		if greys[0] == greys[1] {
			t.Errorf("two series are both %s", greys[0])
		}
	}
}

func TestANarrowFigureStacksItsPanelsInLine(t *testing.T) {
	three := Lines(datasets.SwedenSince1900().Measures("tfr", "half_life", "kullback")).YLabels("a", "b", "c")
	same(t, "columns", []int{three.still().Columns, three.Size(336, 480).Columns(2).still().Columns}, "[3 2]")
	f := three.Size(336, 480).still()
	same(t, "columns when narrow", f.Columns, 1)
	same(t, "titles", seq.Map(f.Panels, func(p scene.Panel) string { return p.Y.Label }), "[a b c]")
	frames := f.Frames(336, 140)
	same(t, "the left margin of short and of long tick labels", frames[0].Left, frames[2].Left)
}

func TestTheColoursOfALexisSurface(t *testing.T) {
	ages := display.NewTable("").Index("Age", []float64{0, 5}).Column("1990", []float64{0.2, 1}).Column("2000", []float64{1.1, 1.4})
	f := HeatMap(ages).ColourCentre(1).ColourRange(0.5, 2).HideNumbers().still()
	same(t, "age runs downward", f.Panels[0].Y.Reverse, false)
	same(t, "scale", []any{f.Scale.Min, f.Scale.At(1), f.Scale.Max}, "[0.5 #f7f7f7 2]")
	same(t, "numbers", f.Panels[0].Marks[0].Text, "[]")
	same(t, "notes", f.Notes, "[Beyond the ends of the colours: 1 value, from 0.2 to 0.2.]")
}

func TestPyramidsOfCountsShareAScale(t *testing.T) {
	sweden := datasets.Sweden1993People()
	both := Panels(PyramidOfCounts(sweden), PyramidOfCounts(sweden.ScaleAges(0, math.Inf(1), 2)))
	shared, separate := both.still().Panels, both.SeparateScales().still().Panels
	same(t, "shared", shared[0].X.Max, shared[1].X.Max)
	if separate[0].X.Max >= separate[1].X.Max {
		t.Errorf("separate scales end at %v and %v", separate[0].X.Max, separate[1].X.Max)
	}
}

func TestFiguresRefuseWithTheCause(t *testing.T) {
	for want, draw := range map[string]func() *Chart{
		`did you mean "firebrick"`:           func() *Chart { return Lines(waves(0)).Colours("firebrik") },
		"Colours has 1, but the chart has 2": func() *Chart { return Lines(waves(0)).Colours("red") },
		"needs a chart made by Scatter":      func() *Chart { return Lines(waves(0)).FitLine() },
		"needs a chart made by HeatMap":      func() *Chart { return Lines(waves(0)).ColourCentre(1) },
		"the limit of 1000 bins":             func() *Chart { return Histogram(series(0, 1e6), "v").BinWidth(1) },
		"no finite number":                   func() *Chart { return BoxPlot(series(math.NaN()), "v", "") },
	} {
		if err := demog.Try(func() { draw().still() }); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
