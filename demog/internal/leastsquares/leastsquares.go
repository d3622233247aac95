// Package leastsquares solves small nonlinear least-squares problems that may have many solutions.
package leastsquares

import (
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Solve returns the n numbers x that bring m gaps nearest to 0, starting from x = 0.
//
// It is the Gauss–Newton method with Tikhonov regularisation: the sum of squares includes (penalty·x)², which
// settles whatever the gaps leave open in favour of a small x. The penalty falls tenfold at each stage, from 0.1 to 1e-9.
func Solve(n, m int, gapsAt func(gaps, x []float64)) []float64 {
	const stepsPerStage = 30
	x := make([]float64, n)
	r := make([]float64, m+n)
	jacobian := mat.NewDense(m+n, n, nil)
	for penalty := 1e-1; penalty > 5e-10; penalty /= 10 {
		residuals := func(r, x []float64) {
			gapsAt(r[:m], x)
			floats.ScaleTo(r[m:], penalty, x)
		}
		for range stepsPerStage {
			residuals(r, x)
			fd.Jacobian(jacobian, residuals, x, &fd.JacobianSettings{OriginValue: r})
			var step mat.VecDense
			if err := step.SolveVec(jacobian, mat.NewVecDense(m+n, r)); err != nil {
				break
			}
			if !backtrack(x, step.RawVector().Data, r, residuals) {
				break
			}
		}
	}
	return x
}

// backtrack moves x against a step, which it halves until the residuals r shrink. It reports whether they shrank by much.
func backtrack(x, step, r []float64, residuals func(r, x []float64)) bool {
	before := floats.Norm(r, 2)
	next := make([]float64, len(x))
	for size := min(1, 1/floats.Norm(step, math.Inf(1))); size > 1e-4; size /= 2 {
		floats.AddScaledTo(next, x, -size, step)
		residuals(r, next)
		if after := floats.Norm(r, 2); after < before {
			copy(x, next)
			return after < (1-1e-4)*before
		}
	}
	return false
}
