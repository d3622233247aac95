package mortality

import (
	"math"
	"slices"
	"testing"
)

var fives = []float64{10, 15, 20, 25, 30, math.Inf(1)}

func TestAGroupWithoutNeighboursTakesGrevillesSlope(t *testing.T) {
	for name, c := range map[string]struct {
		bounds, m []float64
		j         int
	}{
		"first":              {fives[1:], []float64{0.01, 0.5, 0.5, 0.5}, 0},
		"last, and closed":   {fives[:3], []float64{0.5, 0.01}, 1},
		"beside a rate of 0": {fives, []float64{0, 0.01, 0.5, 0.5, 0.5}, 1},
		"after single years": {[]float64{14, 15, 20, 25}, []float64{0.5, 0.01, 0.5}, 1},
	} {
		if got := (&Rule{}).YearsOfDying(c.bounds, c.m, c.j); math.Abs(got-(2.5+25.0/12*0.085)) > 1e-15 {
			t.Errorf("%s: a = %v", name, got)
		}
	}
}

// Whatever a is, and whether or not the formula fails, deaths over person-years give back the rate.
func TestRatesAreKept(t *testing.T) {
	for _, rule := range []Rule{{}, {Midpoint: true}, {Given: []float64{2, 2, math.NaN(), 2, 0}}} {
		for m := 0.001; m < 50; m *= 1.3 {
			q, lived := make([]float64, 5), make([]float64, 5)
			strained := rule.FromRates(q, lived, fives, slices.Repeat([]float64{m}, 5))
			for j := range 4 {
				if math.Abs(q[j]/lived[j]/m-1) > 1e-14 || lived[j] > 5 || lived[j] < 5*(1-q[j]) || q[j] > 1 || q[j] == 1 && !rule.Midpoint {
					t.Errorf("%+v, m = %v: q = %v, and %v years are lived", rule, m, q[j], lived[j])
				}
			}
			if m < 0.3 && strained != nil || m > 1.1 && len(strained) != 4 {
				t.Errorf("%+v, m = %v: the formula fails in groups %v", rule, m, strained)
			}
		}
	}
}
