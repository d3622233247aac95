package lifecycle

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// The young stay with a chance of 0.5, and mature with one of 0.25. Adults survive with a chance of 0.8.
var twoStages = []float64{0.5, 0, 0.25, 0.8}

func TestTimesByHand(t *testing.T) {
	f, err := NewFundamental(twoStages, 2)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the visits of a newborn", f.Visits([]float64{1, 0}), []float64{2, 2.5}, 1e-12)
	mean, square := f.Moments()
	near(t, "the means", mean, []float64{4.5, 5}, 1e-12)
	near(t, "an adult's variance, p/(1 − p)²", []float64{square[1] - 25}, []float64{20}, 1e-12)
}

func TestOnlyThoseWhoReachAnImmortalStageLiveForEver(t *testing.T) {
	f, err := NewFundamental([]float64{0.5, 0, 0, 0.25, 1, 0, 0, 0, 0.75}, 3)
	if err != nil {
		t.Fatal(err)
	}
	if mean, _ := f.Moments(); !math.IsInf(mean[0], 1) || !math.IsInf(mean[1], 1) || math.Abs(mean[2]-4) > 1e-12 {
		t.Error(mean)
	}
}

// Half mature, after two steps on average. The first step as an adult is the third.
func TestFirstPassage(t *testing.T) {
	chance, steps, err := FirstPassage(twoStages, []float64{1, 0}, []bool{false, true})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the chance and the steps", []float64{chance, steps}, []float64{0.5, 3}, 1e-12)
}
