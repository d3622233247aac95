package demog_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/seq"
)

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

func refusedWith(t *testing.T, phrase string, f func()) {
	t.Helper()
	if err := demog.Try(f); err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("got %v, want a refusal with %q", err, phrase)
	}
}

// The values are those of popdemo's tfs_inertia and tfa_inertia, and of Rage's perturb_trans, for the census 1, 2, …, n.
func TestRatesAgreeWithPopdemoAndRage(t *testing.T) {
	for _, c := range []struct {
		model                                  *demog.Model
		slope, lambda, inertia, solved, second float64
		kinds                                  []float64
	}{
		{datasets.Loggerhead(), 195.258864, 0.98086916, 111.403085, 0.94624169, 0.231689, []float64{0.051002, 0.667411, 0.281587, 0}},
		{datasets.Tortoise(), 8.888685, 0.97902609, 4.402684, 0.99130877, 0.106165, []float64{0.043334, 0.698706, 0.257960, 0}},
	} {
		n, stages := c.model.Size(), c.model.Ages().Labels()
		p := demog.Must(c.model.With(seq.Spaced(1, 1, n)))
		last := p.Vary(demog.Entry(stages[n-1], stages[n-1]))
		within(t, "the slope of inertia", last.Sensitivity("inertia"), c.slope, 5e-7)
		within(t, "the same among all entries", p.SensitivityOf("inertia").At(n-1, n-1), c.slope, 5e-7)
		raised := last.Over([]float64{last.Value() + 0.1}, "lambda", "inertia")
		within(t, "λ", raised.Values("lambda")[0], c.lambda, 5e-9)
		within(t, "inertia", raised.Values("inertia")[0], c.inertia, 5e-7)
		within(t, "the entry for λ = 1", last.Solve("lambda", 1), c.solved, 5e-9)
		within(t, "the elasticity to survival", c.model.Vary(demog.SurvivalIn(stages[1])).Elasticity("lambda"), c.second, 5e-7)
		for k, want := range c.kinds {
			within(t, "by kind", c.model.Elasticities().ByKind().Values("Elasticity")[k], want, 5e-7)
			within(t, "by kind and key", p.ElasticityOf("lambda").ByKind().Values("Elasticity")[k], want, 5e-7)
		}
	}
}

// A measure of one's own is differenced, so it checks the formulas, and they it.
func TestExactSlopesAreThoseOfDifferences(t *testing.T) {
	for _, m := range []*demog.Model{datasets.Loggerhead(), datasets.Austria1985().Model()} {
		stages := m.Ages().Labels()
		for _, rate := range []demog.Rate{demog.SurvivalIn(stages[4]), demog.Entry(stages[5], stages[0]), demog.Entry(stages[2], stages[2])} {
			for _, key := range []string{"lambda", "growth_rate", "damping_ratio", "half_life"} {
				if m.IsLeslie() && rate == demog.Entry(stages[2], stages[2]) && key != "lambda" {
					continue // it is then no Leslie matrix, and its open group counts among the waves
				}
				v := m.Vary(rate).Using(demog.NewMeasure("own", func(m *demog.Model) float64 { return m.Measure(key) }))
				exact := v.Sensitivity(key)
				within(t, rate.String()+", "+key, v.Sensitivity("own"), exact, 1e-6*max(1, math.Abs(exact)))
			}
		}
	}
}

func TestRatesByHand(t *testing.T) {
	// NRR = b₁ + s·b₂ = 0.5 + 0.5·3, and λ² = b₁λ + s·b₂.
	m := demog.Must(demog.NewLeslie([]float64{0.5, 3}, []float64{0.5}))
	nrr := m.SensitivityOf("nrr")
	for k, want := range []float64{1, 0.5, 3, 1.5} { // a corner c gives s·b₂/(1 − c)
		within(t, "the slope of the NRR", nrr.At(k/2, k%2), want, 1e-7)
	}
	within(t, "the elasticity to births", m.ElasticityOf("nrr").ByKind().Values("Elasticity")[0], 1, 1e-8)
	within(t, "fertility for λ = 1", m.Vary(demog.FertilityLevel).Solve("lambda", 1), 0.5, 1e-12)
	within(t, "survival for λ = 2", m.Vary(demog.SurvivalIn("1")).Solve("lambda", 2), 1, 1e-12)
	within(t, "mortality for an NRR of 1.25", m.Vary(demog.MortalityLevel).Solve("nrr", 1.25), 2, 1e-12)

	grid := m.Vary(demog.Entry("1", "1")).Grid([]float64{0, 1}, demog.Entry("2", "1"), []float64{2, 4, 6}, "nrr")
	if got := strings.ReplaceAll(grid.Wide("entry_2", "nrr").Digits(1).Markdown(), " ", ""); !strings.Contains(got, "|0|1.0|2.0|3.0|\n|1|2.0|3.0|4.0|") {
		t.Errorf("the grid is\n%s", got)
	}
}

func TestQuestionsWithNoAnswerAreRefused(t *testing.T) {
	turtle := datasets.Loggerhead()
	stages := turtle.Ages().Labels()
	eggs := turtle.Vary(demog.SurvivalIn(stages[0]))
	austria := datasets.Austria1985()
	for phrase, f := range map[string]func(){
		"would then be above 1":              func() { eggs.At(1.01) },
		"with survival in":                   func() { eggs.Over([]float64{0.5, 1.5}, "lambda") },
		"the most that it can be is 0.9514":  func() { turtle.Vary(demog.Entry(stages[1], stages[1])).At(0.96) },
		"as the rate goes from 0 to 1, the":  func() { eggs.Solve("lambda", 1) },
		"is negative":                        func() { eggs.At(-1) },
		"did you mean":                       func() { turtle.Vary(demog.SurvivalIn(stages[0][1:])) },
		"needs a Leslie matrix":              func() { turtle.Vary(demog.MortalityLevel) },
		"changes the other":                  func() { eggs.Grid([]float64{0.5}, demog.Entry(stages[0], stages[1]), []float64{0.5}, "lambda") },
		"it needs counts":                    func() { eggs.Over([]float64{0.5}, "momentum") },
		"several values":                     func() { austria.Vary(demog.FertilityLevel).Solve("keyfitz_delta", 20) },
		"whatever the survival in":           func() { austria.Vary(demog.SurvivalIn("70-74")).Solve("lambda", 1) },
		"it has a corner there":              func() { austria.AtStability().Vary(demog.FertilityLevel).Sensitivity("keyfitz_delta") },
		"has no slope by the entry":          func() { demog.Must(turtle.With(turtle.Stable().Values())).SensitivityOf("cohen_d1") },
		"moves in whole steps":               func() { austria.SensitivityOf("time_to_converge") },
		"once that changes, the births":      func() { austria.SensitivityOf("tfr") },
		"only elasticities":                  func() { turtle.Sensitivities().ByKind() },
		"and no matrix":                      func() { datasets.Sweden1993People().Vary(demog.SurvivalIn("0-4")) },
		"past the closed groups":             func() { austria.ShiftFertilityYears(50) },
		"beyond the model's groups":          func() { austria.Below(50).ShiftFertilityYears(5) },
		"the spread of childbearing must be": func() { demog.GammaFertility(austria.Model().Ages(), 2, 20, 9) },
	} {
		refusedWith(t, phrase, f)
	}

	level := austria.Vary(demog.FertilityLevel)
	low, high := level.Between(0.1, 1.2).Solve("keyfitz_delta", 20), level.Between(1.2, 5).Solve("keyfitz_delta", 20)
	within(t, "the lower answer", austria.ScaleFertility(low).KeyfitzDelta(), 20, 1e-9)
	within(t, "the higher answer", austria.ScaleFertility(high).KeyfitzDelta(), 20, 1e-9)
}

func TestChildbearingMovesAndKeepsItsTotal(t *testing.T) {
	people := datasets.Sweden1993People()
	women := people.Women()
	tfr := women.Measure("tfr")
	mean := women.Vary(demog.FertilityMean).Value()
	for _, years := range []float64{-2, 1.5, 5} {
		for _, shifted := range []*demog.Population{women.ShiftFertilityYears(years), people.ShiftFertilityYears(years).Women(), women.ScaleMortality(0.5).ShiftFertilityYears(years)} {
			within(t, "the TFR", shifted.Measure("tfr"), tfr, 1e-12)
			within(t, "the mean age", shifted.Vary(demog.FertilityMean).Value(), mean+years, 1e-9)
		}
		within(t, "λ of people and of women", people.ShiftFertilityYears(years).Measure("lambda"), women.ShiftFertilityYears(years).Measure("lambda"), 1e-12)
	}

	gamma := people.Vary(demog.FertilitySpread).At(7)
	within(t, "the TFR", gamma.Measure("tfr"), tfr, 1e-12)
	within(t, "the mean", gamma.Vary(demog.FertilityMean).Value(), mean, 0.02)
	within(t, "the spread", gamma.Vary(demog.FertilitySpread).Value(), 7, 0.02)

	mortality := people.Vary(demog.MortalityLevel)
	within(t, "life expectancy", mortality.At(mortality.Solve("life_expectancy", 92)).Measure("life_expectancy"), 92, 1e-9)
}

func TestACollectionByAge(t *testing.T) {
	austria := datasets.Austria1985()
	later := austria.Project(2).Last()
	table := demog.Collect(austria, later).ByAge("ratios")
	within(t, "a ratio", table.Values("1995")[3], later.Ratios().At(3), 0)
	if data := table.Data(); data.Across != "Year" || data.Labels[17] != "85+" {
		t.Errorf("the table is\n%v", table)
	}
	cut := demog.Collect(austria.Named("All"), austria.Below(50).Named("Young")).ByAgeFunc((*demog.Population).Counts)
	if young := cut.Values("Young"); young[9] != austria.Counts().At(9) || !math.IsNaN(young[10]) {
		t.Errorf("the table is\n%v", cut)
	}
	refusedWith(t, "the same groups", func() { demog.Collect(austria, datasets.US1965()).ByAge("stable") })
}
