package leastsquares

import (
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestRosenbrocksValley(t *testing.T) {
	x := Solve(2, 2, func(gaps, x []float64) {
		gaps[0] = 10 * (x[1] - x[0]*x[0])
		gaps[1] = 1 - x[0]
	})
	if !floats.EqualApprox(x, []float64{1, 1}, 1e-6) {
		t.Error(x)
	}
}

// Of all the points on the line x + 2y = 5, the nearest to 0 is (1, 2).
func TestWhatIsLeftOpenIsKeptSmall(t *testing.T) {
	x := Solve(2, 1, func(gaps, x []float64) { gaps[0] = x[0] + 2*x[1] - 5 })
	if !floats.EqualApprox(x, []float64{1, 2}, 1e-4) {
		t.Error(x)
	}
}
