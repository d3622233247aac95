package demog

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

func TestBadInputNamesTheEntry(t *testing.T) {
	nan, inf, half := math.NaN(), math.Inf(1), list(0.5, 0.5)
	m := leslieModel(list(1, 1, 0), half, WithWidth(5))
	fails(t, errOf(NewLeslie(list(0, nan, 2), half)), "row 1, column 2", "missing")
	fails(t, errOf(NewLeslie(list(-0.01, 1, 2), half, WithWidth(5))), "age 0–4", "negative (-0.01)")
	fails(t, errOf(NewLeslie(list(0, 1, inf), half)), "column 3", "infinite")
	fails(t, errOf(NewLeslie(list(0, 1, 2), list(0.5, 1.2))), "row 3, column 2", "above 1")
	fails(t, errOf(NewLeslie(list(0, 1, 2), list(nan, 1))), "row 2, column 1", "missing")
	fails(t, errOf(NewLeslie(list(0, 1, 0), half, WithOpenGroup(1.5))), "row 3, column 3", "above 1")
	fails(t, errOf(NewLeslie(list(0, 1, 2), list(0.5))), "need 2 survival rates, not 1")
	fails(t, errOf(NewLeslie(list(0, 1), half)), "WithOpenGroup")
	fails(t, errOf(NewLeslie(nil, nil)), "no birth rates")
	fails(t, errOf(NewLeslie(list(0, 0, 0), half)), "no fertile age")
	fails(t, errOf(NewLeslie(list(0, 0, 4.2), list(0.1, 0))), "nobody lives to a fertile age", "group 2")
	fails(t, errOf(NewLeslie(list(1), nil, WithWidth(-5))), "width")
	fails(t, errOf(NewLeslie(list(1), nil, WithLabels("a", "b"))), "2 labels for 1")
	fails(t, errOf(NewLeslie(list(1e-200), nil)), "too extreme")
	fails(t, errOf(NewLeslie(make([]float64, 5001), make([]float64, 5000))), "limit is 5000")
	fails(t, errOf(NewModel(nil)), "missing")
	fails(t, errOf(NewModel(&mat.Dense{})), "empty")
	fails(t, errOf(NewModel(mat.NewDense(2, 3, nil))), "square")
	fails(t, errOf(NewModel(square(1, 1, -1, 1))), "row 2, column 1", "negative")
	fails(t, errOf(NewModel(square(0, 0, 0, 1, 0, 0, 1, 1, 0))), "nobody lives to a fertile age")
	fails(t, errOf(NewModel(mat.NewDiagDense(1201, slices.Repeat(list(1), 1201)))), "limit is 1200")
	fails(t, errOf(NewModel(square(1, 1, 1, 1), WithBirthMatrix(square(0, 2, 0, 0)))), "row 1, column 2 of the birth matrix")
	fails(t, errOf(ModelFromWeights(list(0.5, 0.6))), "sum to 1")
	fails(t, errOf(m.With(list(1, 2))), "2 counts", "3 groups")
	fails(t, errOf(m.With(list(1, nan, 2))), "age 5–9", "missing")
	fails(t, errOf(m.With(list(0, 0, 0))), "empty")
	fails(t, errOf(m.With(list(0, 0, 7))), "past childbearing")
	fails(t, errOf(Must(NewModel(square(0.5, 0, 0.1, 0.3))).With(list(0, 1))), "never reaches the stable structure")
	fails(t, errOf(NewSequence(m, cohen().model)), "model 2", "0–14")
	fails(t, errOf(NewSmoothing(half, list(1))), "2 first values")
	fails(t, errOf(NewVector("Women", list(1, -1))), "Women in age group 2", "negative")
}

func TestWrongArgumentsPanicWithASentence(t *testing.T) {
	us, other := cohen(), census(leslieModel(list(1, 1, 1), list(1, 1), WithWidth(5)), 1, 1, 1)
	for want, call := range map[string]func(){
		"negative (-1)":          func() { us.Project(-1) },
		"the limit here is":      func() { us.Project(2_000_000) },
		"no step 3":              func() { us.Project(2).At(3) },
		"no year 1970":           func() { us.Project(2).InYear(1970) },
		"age groups differ":      func() { us.DistanceTo(other, Hilbert) },
		"different rates":        func() { us.DistanceTo(us.ScaleFertility(2), Absolute) },
		"stable equivalent only": func() { us.DistanceTo(us, Bounded) },
		"under changing rates": func() {
			us.ProjectThrough(us.model.Fluctuate(2, 0, 1)).DistancesTo(us.Project(2), Power(2))
		},
		"1 or more":         func() { Power(0.5) },
		"not convex":        func() { Convex("root", func(r float64) float64 { return math.Sqrt(math.Abs(r - 1)) }) },
		"must be 0":         func() { Convex("square", func(r float64) float64 { return r * r }) },
		`"ratio" is not`:    func() { ConvexPair("ratio", func(a, b float64) float64 { return math.Abs(a/b - 1) }) },
		"Ediev's form":      func() { Hilbert.Threshold(1) },
		"closed age groups": func() { us.Distance(Absolute.Older(1)) },
		"cannot be dropped": func() { us.Below(30) },
		"ends at age 20":    func() { us.OnlyAges(0, 20) },
		"whole multiple":    func() { us.Regroup(20) },
		"no fertile age":    func() { us.ScaleFertility(0) },
		"out of the model":  func() { us.model.ShiftFertility(1) },
		"exactly two":       func() { us.model.TwoAgePower(2) },
		"rows that sum":     func() { Dobrushin(us.model.Matrix()) },
		"too large":         func() { us.model.Matrix().Power(10_000) },
		"WithBirthMatrix":   func() { Must(NewModel(square(1, 2, 3, 4))).NRR() },
		"no fertility makes": func() {
			Must(NewModel(square(0.5, 0, 0.1, 1.2), WithBirthMatrix(square(0.25, 0, 0, 0)))).AtReplacement()
		},
		"not primitive": func() { leslieModel(list(1, 0), list(1)).FirstPositivePower() },
	} {
		mentions(t, attempt(call), want)
	}
}

func TestOpenGroupThatOutlastsTheRest(t *testing.T) {
	m := Must(NewModel(square(0.2, 0.3, 0, 0.9, 0, 0, 0, 0.9, 0.95)))
	near(t, "λ", m.Lambda(), (0.2+math.Sqrt(0.04+4*0.27))/2, 1e-15)
	if m.HasStable() {
		t.Error("there is no stable structure")
	}
	p := census(m, 1, 2, 3)
	near(t, "Kullback", p.Distance(Kullback), p.Reproductive().Distance(Kullback), 1e-14)
	object := decoded(t, p.Summary())
	for _, key := range []string{"stable", "keyfitz_delta", "cohen_d1", "cohen_d2", "hilbert"} {
		if value, present := object[key]; value != nil || !present {
			t.Errorf("%s = %v, want null", key, value)
		}
		mentions(t, fmt.Sprint(object["notes"]), key, "open group")
	}
}

func TestFertileOpenGroup(t *testing.T) {
	// λ² − λ − 0.25 = 0. A newborn has 0.5 + 0.5·1/(1 − 0.5) daughters, at a mean age of (0.5·1 + 1·3)/1.5.
	m := leslieModel(list(0.5, 1), list(0.5), WithOpenGroup(0.5))
	near(t, "λ", m.Lambda(), (1+math.Sqrt2)/2, 1e-14)
	near(t, "NRR", m.NRR(), 1.5, 1e-14)
	near(t, "cohort mean age", m.GenerationTime(CohortMeanAge), 3.5/1.5, 1e-14)
	near(t, "λ at replacement", m.AtReplacement().Lambda(), 1, 1e-14)
	near(t, "NRR of immortals", leslieModel(list(0.5, 1), list(0.5), WithOpenGroup(1)).NRR(), math.Inf(1), 0)
}

// No newborn reaches the open group, but it gives birth and shrinks most slowly, so it sets λ.
func TestReproductiveKeepsCountsWithTheirGroups(t *testing.T) {
	p := census(leslieModel(list(0.5, 0, 1), list(0.5, 0), WithOpenGroup(0.9)), 1, 2, 3).Reproductive()
	near(t, "λ", p.model.Lambda(), 0.9, 1e-15)
	nearAll(t, "counts", p.Counts().values, list(3), 0)
	mentions(t, p.Counts().String(), "3+")
}

func TestGeneralMatrices(t *testing.T) {
	m := Must(NewModel(square(1, 2, 3, 4)))
	lambda := (5 + math.Sqrt(33)) / 2
	near(t, "λ", m.Lambda(), lambda, 1e-14)
	near(t, "damping ratio", m.DampingRatio(), lambda/(lambda-5), 1e-13)
	nearAll(t, "v", m.ReproductiveValue().values, list(1, (lambda-1)/3), 1e-14)

	a := cohen().model.Matrix()
	transposed := Must(NewModel(a.T()))
	mentions(t, strings.Join(transposed.Notes(), " "), "transposed")
	nearAll(t, "w of the transpose", transposed.w, linear.Shares(cohen().model.v), 1e-13)
	mentions(t, strings.Join(Must(NewModel(a.Scale(2))).Notes(), " "), "survival rate above 1")

	near(t, "damping ratio at rank 1", Must(NewModel(cohen().model.CohenB())).DampingRatio(), math.Inf(1), 0)

	// Juveniles stay with chance 0.3 or mature with chance 0.5, and adults then breed for 5 steps.
	stages := square(0.3, 2, 0.5, 0.8)
	mentions(t, strings.Join(Must(NewModel(stages)).Notes(), " "), "first row is taken to be births")
	near(t, "NRR", Must(NewModel(stages, WithBirthMatrix(square(0, 2, 0, 0)))).NRR(), 0.5/0.7*5*2, 1e-14)

	// A source that feeds a faster sink has no stable share, but has value.
	fed := Must(NewModel(square(0.5, 0, 0, 0, 0, 1, 1, 2, 0)))
	nearAll(t, "w", fed.w, list(0, math.Sqrt2-1, 2-math.Sqrt2), 1e-14)
	near(t, "period", float64(fed.Period()), 2, 0)

	rivals := census(Must(NewModel(square(1, 0, 0, 0, 1, 0, 0, 0, 0.5))), 1, 2, 4)
	mentions(t, rivals.String(), "grow at the same rate")
	nearAll(t, "projection", rivals.Project(2).Last().Counts().values, list(1, 2, 1), 0)
}

func TestFertileAgesThatNoNewbornReaches(t *testing.T) {
	p := census(leslieModel(list(0.5, 1, 2), list(0.5, 0)), 2, 1, 1) // λ = 1, v = (1, 1, 2), x* = (10/3, 5/3, 0)
	nearAll(t, "x*", p.StableEquivalent().values, list(10.0/3, 5.0/3, 0), 1e-15)
	near(t, "Σv|x − x*|/V", p.Distance(Instability), (4.0/3+2.0/3+2)/5, 1e-14)
	near(t, "Kullback", p.Distance(Kullback), math.Inf(1), 0)
	neverRises(t, p.Project(5).Distances(Absolute, Bounded, BackwardKullback))
}

func TestAStablePopulationIsAtDistanceZero(t *testing.T) {
	for _, m := range []*Model{
		cohen().model, leslieModel(list(0, 0, 6), list(0.5, 1.0/3)), Must(NewModel(square(1, 2, 3, 4))),
		leslieModel(list(0, 1, 2, 0), list(0.9, 0.8, 0.7), WithOpenGroup(0.5)),
	} {
		p := census(m, m.Stable().Scale(12345).values...)
		all := p.Distances(KeyfitzDelta, CohenD1, CohenD2, Hilbert, Kullback, Absolute, Bounded, Exponential).Values("Distance")
		nearAll(t, "distances", append(all, p.TimeToConverge(1e-9)), make([]float64, 9), 0)
	}
}

func TestTimesInYears(t *testing.T) {
	m := leslieModel(list(0, 0, 8), list(1, 1), WithWidth(10)) // λ = 2, and every daughter is born at 30
	nearAll(t, "generation times", m.GenerationTimes().Values("years"), list(30, 30, 30), 1e-14)
	near(t, "r", m.GrowthRate(), math.Ln2/10, 1e-15)
	near(t, "wave length", m.WaveLength(), 30, 0)
	near(t, "half-life", m.HalfLife(), math.Inf(1), 0)
	stationary := leslieModel(list(0, 1, 2), list(0.5, 0.5), WithWidth(5)) // roots 1 and (−1 ± i)/2
	near(t, "T at λ = 1", stationary.GenerationTime(ReplacementTime), 12.5, 1e-14)
	near(t, "wave length", stationary.WaveLength(), 5*8.0/3, 1e-14)
	near(t, "half-life", stationary.HalfLife(), 10, 1e-14)
	nearAll(t, "years", cohen().Project(2).Last().Project(1).Years(), list(1995, 2010), 0)
}

func TestWhatIfs(t *testing.T) {
	p := cohen()
	near(t, "momentum", p.Momentum(), p.AtReplacement().Project(100).Last().Total()/p.Total(), 1e-12)
	near(t, "NRR", p.ScaleFertility(0.5).model.NRR(), 1.394575854152/2, 1e-14)
	nearAll(t, "survival", p.ScaleMortality(2).model.Survival().values, list(0.9924*0.9924, 0.9826*0.9826, 0), 1e-15)
	nearAll(t, "same stable", p.model.SameStable(list(0, 1, 5)).w, p.model.w, 1e-14)
	nearAll(t, "shifted", leslieModel(list(1, 2, 0), list(1, 1)).ShiftFertility(1).rates.Births, list(0, 1, 2), 0)
	nearAll(t, "a boom", p.ScaleAges(0, 15, 2).Counts().values, list(58826, 20886, 18040), 0)
	nearAll(t, "halfway", p.model.Toward(p.model.ScaleFertility(3), 3).At(1).rates.Births, linear.Scaled(2, p.model.rates.Births), 1e-15)
	lambdas := func(seed uint64) []float64 { return p.model.Fluctuate(5, 0.5, seed).Draw(9, seed).Table().Values("λ") }
	if !slices.Equal(lambdas(1), lambdas(1)) || slices.Equal(lambdas(1), lambdas(2)) {
		t.Error("the draws must depend on the seed, and on nothing else")
	}
}

func TestValuesAreImmutableAndShared(t *testing.T) {
	b, x := list(0.4271, 0.8498, 0.1273), list(29413, 20886, 18040)
	p := census(leslieModel(b, list(0.9924, 0.9826), WithWidth(15), WithYear(1965)), x...)
	b[0], x[0] = 9, 9
	p.model.Stable().Values()[0], p.Counts().Values()[0] = 9, 9
	p.model.Matrix().Dense().Set(0, 0, 9)
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			if got, want := p.String(), cohen().String(); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
	readers.Wait()
}

func TestCompareKeepsUnitsHonest(t *testing.T) {
	inSteps := census(leslieModel(list(0, 2), list(0.5)), 1, 1).Named("Cyclic")
	table := Compare(cohen(), inSteps)
	near(t, "the second λ", table.Values("Cyclic")[0], 1, 1e-15)
	data := table.Data()
	if unit := data.Columns[2].Text[slices.Index(data.Labels, "Wave length")]; unit != "differs between them" {
		t.Errorf("years beside steps are labelled %q", unit)
	}
	mentions(t, table.String(), "Population 1", "Cyclic: The period is 2")
}
