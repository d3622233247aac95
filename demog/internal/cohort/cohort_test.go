package cohort

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// threeGroups has groups of ten years, in the second of which each woman has 0.1 births a year.
func threeGroups() *Rates {
	return &Rates{
		Survival:  BySex{{0.9, 0.8, 0.5}, {0.8, 0.7, 0.4}},
		Born:      [2]float64{0.5, 0.5},
		Infants:   [2]float64{1, 0.9},
		Fertility: []float64{0, 0.1, 0},
		Width:     10,
	}
}

func hundreds() BySex { return BySex{{100, 100, 100}, {100, 100, 100}} }

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestAStepByHand(t *testing.T) {
	next := New(3)
	events := threeGroups().Step(next, hundreds(), Flow{})
	// There are 100 mothers as the step begins and 90 as it ends, so 95 births.
	near(t, "women", next[0], []float64{47.5, 90, 130}, 1e-12)
	near(t, "men", next[1], []float64{42.75, 80, 110}, 1e-12)
	near(t, "births and deaths", []float64{events.Births, events.Deaths}, []float64{95, 194.75}, 1e-12)
}

func TestEmigrationIsCapped(t *testing.T) {
	leaving := Flow{Shape: BySex{{0, 0, 1}, {0, 0, 0}}, Scale: -200, AtEnd: true}
	next := New(3)
	events := threeGroups().Step(next, hundreds(), leaving)
	near(t, "those left, gone and lacking", []float64{next[0][2], events.Migrants, events.Short}, []float64{0, -130, 70}, 1e-12)
}

func TestTheStationaryPopulationIsWhereAnyCensusEnds(t *testing.T) {
	r := threeGroups()
	arriving := Flow{Shape: BySex{{1, 2, 0}, {1, 3, 1}}, Scale: 10}
	x, next := hundreds(), New(3)
	for range 300 {
		r.Step(next, x, arriving)
		x, next = next, x
	}
	const nrr = 0.9 * 0.1 * 10 * 0.5
	stationary := r.Stationary(arriving, nrr)
	near(t, "the counts", slices.Concat(stationary[:]...), slices.Concat(x[:]...), 1e-10)
}

func TestResidualMigrantsLeadToTheLaterCensus(t *testing.T) {
	rates := []*Rates{threeGroups(), threeGroups(), threeGroups()}
	later := BySex{{70, 60, 150}, {50, 20, 90}}
	x := hundreds()
	for step, migrants := range Residual(rates, x, later) {
		next := New(3)
		rates[step].Linear(next, x, Flow{Shape: migrants, Scale: 1, AtEnd: true})
		x = next
	}
	near(t, "the counts", slices.Concat(x[:]...), slices.Concat(later[:]...), 1e-10)
}

// The peak of the labour curve is at μ + ln(λ/α)/λ = 23.5, and the children's curve moves it a little earlier.
func TestMigrantsAreMostlyYoungAdults(t *testing.T) {
	schedule := StandardSchedule(100, 1)
	if peak := floats.MaxIdx(schedule); peak != 23 || math.Abs(floats.Sum(schedule)-1) > 1e-12 {
		t.Errorf("the peak is at %d, and the sum %v", peak, floats.Sum(schedule))
	}
}
