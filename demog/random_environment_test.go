package demog

import (
	"math"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/internal/seq"
)

func threeStages(b, s float64) *Model {
	return Must(NewModel(Rows{{0.1, b, 2 * b}, {s, 0.2, 0}, {0, 0.4, 0.5}}, WithFirstRowBirths()))
}

func holds(t *testing.T, e Estimate, want float64) {
	t.Helper()
	if math.Abs(e.Value-want) > 2*(e.High-e.Value)+1e-12 || e.High-e.Low > 0.02 {
		t.Errorf("%+v is not %v", e, want)
	}
}

func TestExactEnvironments(t *testing.T) {
	a, b, c := threeStages(1, 0.3), threeStages(3, 0.1), threeStages(0.2, 0.9)
	one := Must(NewEnvironment([]*Model{a}))
	holds(t, one.Growth(5000, 1), math.Log(a.Lambda()))
	holds(t, one.Forgetting(50_000, 1), math.Log(a.DampingRatio()))
	nearAll(t, "elasticities", entries(one.Elasticities(5000, 1)), entries(a.Elasticities()), 1e-9)
	withOldAges := somePeople().Women().Model()
	holds(t, Must(NewEnvironment([]*Model{withOldAges})).Forgetting(100_000, 1), math.Log(withOldAges.DampingRatio()))

	multiples := Must(NewEnvironment([]*Model{a, Must(NewModel(a.Matrix().Scale(4)))}, 0.75, 0.25))
	holds(t, multiples.Growth(100_000, 1), math.Log(a.Lambda())+math.Log(4)/4)
	holds(t, multiples.Forgetting(50_000, 1), math.Log(a.DampingRatio()))

	cycle := Must(NewMarkovEnvironment([]*Model{a, b, c}, Rows{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}))
	product := func(scale float64) *Model {
		each := seq.Of(3, func(k int) *mat.Dense { return []*Model{a, b, c}[k].Matrix().Dense() })
		for _, m := range each {
			m.Set(1, 0, scale*m.At(1, 0))
		}
		var p mat.Dense
		p.Product(each[2], each[1], each[0])
		return Must(NewModel(&p))
	}
	holds(t, cycle.Growth(100_000, 1), math.Log(product(1).Lambda())/3)
	holds(t, cycle.Forgetting(100_000, 1), math.Log(product(1).DampingRatio())/3)
	near(t, "an elasticity", cycle.Elasticities(64*3000, 1).At(1, 0), math.Log(product(1+1e-6).Lambda()/product(1-1e-6).Lambda())/6e-6, 1e-7)
}

func scalar(lambda float64) *Model { return Must(NewModel(Rows{{lambda}})) }

func TestTheGrowthIntervalIsHonestUnderLongRuns(t *testing.T) {
	sticky := Must(NewMarkovEnvironment([]*Model{scalar(2), scalar(0.25)}, Rows{{0.99, 0.01}, {0.03, 0.97}}))
	covered := 0
	for seed := range uint64(400) {
		if g, truth := sticky.Growth(6400, seed), 0.75*math.Log(2)+0.25*math.Log(0.25); g.Low <= truth && truth <= g.High {
			covered++
		}
	}
	if covered < 368 || covered > 392 { // 95%, within 2.75 standard errors
		t.Errorf("%d of 400 intervals hold the truth", covered)
	}
}

func TestPathsOfACoin(t *testing.T) {
	paths := Must(NewEnvironment([]*Model{scalar(2), scalar(0.5)})).Project(list(8), 40, 20_000, 1)
	// A fair walk first stands at −2 after two steps with the chance ¼, and after four with ⅛.
	nearAll(t, "falling below 3", paths.ChanceBelow(3).Values("Chance")[:5], list(0, 0, 0.25, 0.25, 0.375), 0.01)
	nearAll(t, "quantiles", list(paths.Quantiles().Values("50%")[40], paths.Quantiles(0.1).Values("10%")[2]), list(8, 2), 1e-12)
	last := paths.Totals(3).Values("Path 3")
	near(t, "a step", math.Abs(math.Log2(last[40]/last[39])), 1, 1e-12)
}

func TestASeedGivesOneResultOnAnyCores(t *testing.T) {
	m := threeStages(1, 0.3)
	e := Must(NewEnvironment([]*Model{m, threeStages(3, 0.1)}))
	on := func(cores int, seed uint64) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return e.Summary(5000, seed).CSV() + e.Elasticities(5000, seed).Table().CSV() + e.Project(list(1, 2, 3), 20, 600, seed).Table().CSV() +
			m.Uncertainty(FromCounts(50, 50, 50)).Draws(200).Seed(seed).Table().CSV()
	}
	if on(1, 7) != on(5, 7) || on(1, 7) == on(1, 8) {
		t.Error("the result must depend on the seed, and on nothing else")
	}
}

func TestMemoryDoesNotGrowWithTheSteps(t *testing.T) {
	e := Must(NewEnvironment([]*Model{threeStages(1, 0.3), threeStages(3, 0.1)}))
	used := func(steps int) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		e.Summary(steps, 1)
		e.Elasticities(steps, 1)
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	if short, long := used(10_000), used(1_000_000); long > 1.2*short {
		t.Errorf("%v bytes, and then %v", short, long)
	}
}

func TestEnvironmentsRefuse(t *testing.T) {
	two := []*Model{threeStages(1, 0.3), threeStages(3, 0.1)}
	fails(t, errOf(NewEnvironment(two, 0.5, 0.4)), "must sum to 1, but sum to 0.9")
	fails(t, errOf(NewEnvironment(two, 1.5, -0.5)), "number 2 is negative")
	fails(t, errOf(NewEnvironment([]Rows{})), "at least one")
	fails(t, errOf(NewEnvironment(append(two, scalar(1)))), "the stages differ: model 3")
	fails(t, errOf(NewMarkovEnvironment(two, Rows{{0.9, 0.5}, {0.1, 0.5}})), "transpose")
	fails(t, errOf(NewMarkovEnvironment(two, Rows{{1, 0}, {0.5, 0.5}})), "never lead")
	mentions(t, attempt(func() { Must(NewEnvironment(two)).Growth(1<<50, 1) }), "steps, not 1125899906842624")
	mentions(t, attempt(func() { Must(NewEnvironment(two)).Project(list(1, 1, 1), 1e5, 1e5, 1) }), "too many draws")
	apart := []*Model{Must(NewModel(Rows{{1, 0}, {0, 0}})), Must(NewModel(Rows{{0, 0}, {0, 2}}))}
	mentions(t, attempt(func() { Must(NewEnvironment(apart)).Growth(1000, 1) }), "nobody alive")
}

func TestAYearInWhichNobodyBreeds(t *testing.T) {
	good, barren := Rows{{0, 4, 2}, {0.5, 0, 0}, {0, 0.5, 0}}, Rows{{0, 0, 0}, {0.8, 0, 0}, {0, 0.5, 0}}
	// Two good years and then a barren one take (a, b, c) to (0, 1.6a + 0.8b, b + c/2), whose largest root is 0.8.
	cycle := Must(NewMarkovEnvironment([]Rows{good, good, barren}, Rows{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}))
	holds(t, cycle.Growth(192_000, 1), math.Log(0.8)/3)
	if got := cycle.Table().Values("λ"); got[2] != 0 || math.Abs(got[0]*got[0]*got[0]-2*got[0]-0.5) > 1e-12 {
		t.Errorf("the λ are %v", got)
	}
	// Three barren years leave nobody: one path in eight.
	gone := Must(NewEnvironment([]Rows{good, barren})).Project(list(8, 8, 8), 3, 20_000, 1).ChanceBelow(1e-9)
	if math.Abs(gone.Values("Chance")[3]-0.125) > 0.01 {
		t.Error(gone)
	}
	fails(t, errOf(NewEnvironment([]Rows{good, {{1}}})), "the stages differ: matrix 2")
	fails(t, errOf(NewEnvironment([]Rows{{{1}}, {{-1}}})), "of matrix 2 is negative")
}

func TestAModelsWarningReachesItsResults(t *testing.T) {
	sound, doubtful := threeStages(1, 0.3), threeStages(1, 1.3)
	mentions(t, doubtful.Transients().String(), "Warning: survival")
	mentions(t, sound.Contributions(doubtful).String(), "Warning: for model 2: survival")
	mentions(t, Must(NewEnvironment([]*Model{sound, doubtful})).Summary(1000, 1).String(), "Warning: for model 2: survival")
}

func TestElasticitiesSayWhenTheyAreInDoubt(t *testing.T) {
	shown := func(a Rows) string { return Must(NewEnvironment([]Rows{a})).Elasticities(1000, 1).String() }
	mentions(t, shown(Rows{{1, 1e-7}, {1e-7, 0.99995}}), "in doubt")
	if got := shown(Rows{{0.1, 2}, {0.5, 0.5}}); strings.Contains(got, "Warning") {
		t.Error(got)
	}
}
