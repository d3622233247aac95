package plotting

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog"
)

// twoAges has λ² = λ + 2, so its roots are 2 and −1, and its stable ages are as 4 to 1.
func twoAges(options ...demog.Option) *demog.Model {
	return demog.Must(demog.NewLeslie([]float64{1, 4}, []float64{0.5}, options...))
}

func people(m *demog.Model) *demog.Population { return demog.Must(m.With([]float64{1, 3})) }

func singleYears() *demog.Population {
	births, counts := make([]float64, 111), make([]float64, 111)
	for age := range counts {
		counts[age] = (1.3 + 0.3*math.Sin(float64(age)/4)) * float64(111-age)
		if age >= 20 && age < 40 {
			births[age] = 0.08
		}
	}
	return demog.Must(demog.Must(demog.NewLeslie(births, slices.Repeat([]float64{0.99}, 110), demog.WithWidth(1))).With(counts))
}

// graph is that of births at ages 2 and 4, whose odd and even cohorts never meet.
func graph() demog.Dependence {
	model := demog.Must(demog.NewLeslie([]float64{0, 0.5, 0, 0.5}, []float64{1, 1, 1}))
	return demog.Must(model.With([]float64{1, 2, 3, 4})).Smoothing().Dependence(4)
}

func rounded(values []float64) (out []float64) {
	for _, v := range values {
		out = append(out, math.Round(v*1e9)/1e9)
	}
	return out
}

func TestPyramid(t *testing.T) {
	p := people(twoAges(demog.WithWidth(20), demog.WithName("Utopia 1900"), demog.WithYear(1900)))
	f := Pyramid(p).HLine(20, "").still()
	marks := f.Panels[0].Marks
	same(t, "title", f.Title, "Utopia 1900")
	same(t, "ages", f.Panels[0].Y.Categories, "[0–19 20–39]")
	same(t, "bars", rounded(marks[0].X), "[25 75]")
	same(t, "outline", [][]float64{rounded(marks[1].X), marks[1].Y}, "[[80 80 20 20] [-0.5 0.5 0.5 1.5]]")
	same(t, "age 20, between the bars", marks[3].Y, "[0.5 0.5]")
	same(t, "a later title", Pyramid(p.Project(2).At(2)).still().Title, "Utopia 1900, in 1940")
}

func TestPyramidWithoutAStableStructure(t *testing.T) {
	f := Pyramid(people(demog.Must(demog.NewModel(mat.NewDense(2, 2, []float64{1, 0, 0, 1}))))).still()
	if len(f.Panels[0].Marks) != 1 || len(f.Warnings) != 1 || len(f.Notes) != 1 || !strings.Contains(f.Notes[0], "No outline") {
		t.Errorf("%d marks and notes %q, want the bars, a warning and a note", len(f.Panels[0].Marks), f.Notes)
	}
}

func TestRoots(t *testing.T) {
	f := Roots(twoAges()).still()
	dots := f.Panels[0].Marks[2]
	same(t, "circles", legend(f.Heading), "[λ = 2 |λ₂| = 1]")
	same(t, "roots", [][]float64{rounded(dots.X), dots.Y}, "[[2 -1] [0 0]]")
	same(t, "legend of two", legend(Roots(twoAges(demog.WithName("A")), twoAges()).still().Heading), "[A Model 2]")
}

func TestDependence(t *testing.T) {
	var nodes [][]float64
	for _, m := range Dependence(graph()).first().Marks {
		if !m.Guide {
			nodes = append(nodes, m.X)
		}
	}
	same(t, "first and later values of each class", nodes, "[[-4 -2] [0 2 4] [-3 -1] [1 3]]")

	ticks, _ := Dependence(graph()).first().X.Ticks(700, true)
	same(t, "ticks, one for each time", len(ticks), 9)

	broken := graph()
	broken.Edges = append(broken.Edges, [2]int{0, 99})
	panics(t, "time 99", func() { Dependence(broken) })
	panics(t, "from 1 to 200 times", func() { Dependence(demog.Dependence{}) })
	panics(t, "given nil", func() { Pyramid(nil) })
	panics(t, "none of them nil", func() { Roots(twoAges(), nil) })
}

func TestBrowserDrawsEveryKind(t *testing.T) {
	b := newTab(t)
	page := []string{ownCopy}
	for _, c := range []*Chart{
		Roots(twoAges()), Pyramid(singleYears()), Dependence(graph()), HeatMap(twoAges().Matrix()), Scatter(cloud(), "x", "y"),
		Slider("Step", Range(0, 3, 1), func(v float64) *Chart {
			p := people(twoAges()).Project(3).At(int(v))
			return Panels(Pyramid(p), Bars(p.Counts()).LogY())
		}),
	} {
		page = append(page, c.HTML())
	}
	b.open(page...)
	b.until("live() == %d && pictures() == 0", len(page)-1)
	b.until(`((r) => r.width > 200 && Math.abs(r.width - r.height) < 1)(one('[role=img] path[stroke="#0072b2"]').getBBox())`)
	b.hover(-1, 0)
	b.until("tip() == %q", "Root 2, modulus 1\nReal part: −1\nImaginary part: 0")

	b.open(ownCopy, Pyramid(people(twoAges(demog.WithWidth(20)))).HTML())
	b.until("live() == 1")
	b.hover(50, 1)
	b.until("tip() == %q", "Age (years): 20–39\n● Population: 75\n● Stable: 20")

	b.open(ownCopy, Dependence(graph()).HTML())
	b.until("live() == 1")
	b.hover(2, 0)
	b.until("tip() == %q", "Draws on 2 first values\nTime (steps): 2")
}

func TestPyramidBySex(t *testing.T) {
	rates := demog.Must(demog.VitalRatesFromDeathRates([]float64{0, 20, 40}, []float64{0, 0, 0.1}, []float64{0, 0, 0.1}, []float64{0, 0.1, 0}, 1))
	now := demog.Must(rates.With([]float64{60, 40, 20}, []float64{50, 20, 10}))
	p := PyramidBySex(now, now.ScaleAges(0, 20, 0)).first()
	same(t, "bars", drawn(p)[:2], []string{"Men[-25 -10 -5] [0 1 2]", "Women[30 20 10] [0 1 2]"})
	same(t, "the outline's men", rounded(p.Marks[3].X[1:]), rounded([]float64{-200.0 / 9, -100.0 / 9}))
	ticks, _ := p.X.Ticks(600, true)
	same(t, "a mirrored axis", []any{p.X.Min, ticks[0].Label}, []any{-p.X.Max, ticks[len(ticks)-1].Label})
	same(t, "counts", drawn(PyramidOfCounts(now).first())[0], "Men[-50 -20 -10] [0 1 2]")
}
