package pathsum

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestPartsAreTheIntegralsOfTheSlopes(t *testing.T) {
	for name, c := range map[string]struct {
		g    func(t []float64) float64
		want []float64
	}{
		"x²y gives ∫2t² and ∫t²":     {func(t []float64) float64 { return t[0] * t[0] * t[1] }, []float64{2. / 3, 1. / 3}},
		"an argument with no effect": {func(t []float64) float64 { return math.Exp(t[0]) }, []float64{math.E - 1, 0}},
		"a corner at 0.3":            {func(t []float64) float64 { return max(t[0], 0.6-t[1]) }, []float64{0.7, -0.3}},
	} {
		if got, err := Parts(c.g, 2); err != nil || !floats.EqualApprox(got, c.want, 1e-6) {
			t.Errorf("%s: got %v and %v, want %v", name, got, err, c.want)
		}
	}
}

func TestAJumpIsFound(t *testing.T) {
	_, err := Parts(func(t []float64) float64 { return t[1] + 2*math.Floor(t[0]+0.63) }, 2)
	if jump, ok := errors.AsType[Jump](err); !ok || math.Abs(jump.At-0.37) > 1e-6 || math.Abs(jump.Size-2) > 1e-6 {
		t.Errorf("got %v, want a jump of 2 at 0.37", err)
	}
}
