package demog_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

// These tests are about which part of a matrix, and which step, a rate stands for.

func rosettePlant() *demog.Model {
	rows := demog.Rows{{0, 0, 3}, {0.1, 0.4, 0.1}, {0, 0.3, 0.7}}
	return demog.Must(demog.NewModel(rows, demog.WithLabels("s", "r", "f"), demog.WithFirstRowBirths()))
}

func isAbout(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-5) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func mentions(t *testing.T, notes []string, want string) {
	t.Helper()
	if all := strings.Join(notes, " "); !strings.Contains(all, want) {
		t.Errorf("%q is not in: %s", want, all)
	}
}

// A seed spends one step as a seed, and 0.1 × 0.3 / (0.6 × 0.3 − 0.1 × 0.3) = 0.2 steps in flower.
func TestAnEntryOfZeroInARowOfBirthsIsBirths(t *testing.T) {
	plant := rosettePlant()
	isAbout(t, "the NRR with seeds that seed", plant.Vary(demog.Entry("s", "s")).At(0.2).NRR(), 0.2+3*0.2)
	isAbout(t, "its sensitivity", plant.SensitivityOf("nrr").At(0, 0), 1)
	seeds := demog.Entry("f", "s")
	isAbout(t, "the NRR with births put back", plant.Vary(seeds).At(0).Vary(seeds).At(5).NRR(), 5*0.2)
}

// The NRR is proportional to the births, so their elasticities sum to 1.
func TestTheBirthsInAMixedEntryHaveTheirOwnElasticity(t *testing.T) {
	mixed := demog.Must(demog.NewModel(demog.Rows{{0.5, 2}, {0.3, 0.8}}, demog.WithBirthMatrix(demog.Rows{{0.2, 2}, {0, 0.1}})))
	isAbout(t, "the elasticity to births", mixed.ElasticityOf("nrr").ByKind().Values("Elasticity")[0], 1)

	assumed := demog.Must(demog.NewModel(demog.Rows{{0.3, 2}, {0.4, 0.8}}))
	mentions(t, assumed.Elasticities().ByKind().Notes(), "first row is taken to be births")
	mentions(t, assumed.Vary(demog.FertilityLevel).Over([]float64{1, 2}, "nrr").Notes(), "first row is taken to be births")
}

func TestAGridIsTheSameInEitherOrder(t *testing.T) {
	plant, austria := rosettePlant(), datasets.Austria1985().Model()
	for _, c := range []struct {
		model   *demog.Model
		a, b    demog.Rate
		x, y    float64
		refused bool
	}{
		{plant, demog.Entry("r", "f"), demog.Entry("r", "r"), 0.8, 0.1, false},
		{plant, demog.FertilityLevel, demog.SurvivalIn("f"), 2, 0.5, false},
		{austria, demog.FertilityTiming, demog.SurvivalIn("20–24"), 3, 0.5, false},
		{plant, demog.FertilityLevel, demog.Entry("f", "s"), 2, 3, true},
		{plant, demog.SurvivalIn("s"), demog.Entry("s", "f"), 0.5, 0.1, true},
		{austria, demog.MortalityLevel, demog.SurvivalIn("20–24"), 2, 0.5, true},
	} {
		var one, other float64
		first := demog.Try(func() {
			one = c.model.Vary(c.a).Grid([]float64{c.x}, c.b, []float64{c.y}, "lambda").Values("lambda")[0]
		})
		second := demog.Try(func() {
			other = c.model.Vary(c.b).Grid([]float64{c.y}, c.a, []float64{c.x}, "lambda").Values("lambda")[0]
		})
		if (first != nil) != c.refused || (second != nil) != c.refused || one != other {
			t.Errorf("%v and %v give %v (%v), and in the other order %v (%v)", c.a, c.b, one, first, other, second)
		}
	}
}

func TestAMeanAgeKeepsItsPathOverTheSteps(t *testing.T) {
	sweden := datasets.Sweden1993People()
	later := sweden.Toward(sweden.ShiftFertilityYears(5), 3).Vary(demog.FertilityMean).At(27)
	if last := later.Project(3).Last().Vary(demog.FertilityMean).Value(); math.Abs(last-32) > 0.05 { // the groups move it a little
		t.Errorf("the last step's mean is %v, want 32", last)
	}
	mentions(t, sweden.Vary(demog.FertilitySpread).At(1).Notes(), "Warning: a spread of 1 years")
}

func TestInterpolatedDeathRatesHaveAWarning(t *testing.T) {
	mentions(t, demog.Collect(datasets.Togo1960()).ByAge("mx").Notes(), "lx, mx and qx are interpolated")
}
