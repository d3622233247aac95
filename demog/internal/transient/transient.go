// Package transient finds how far a population strays from steady growth, and stops by proof.
//
// With Â = A/λ, let cₜ be the column sums of Âᵗ, and gₜ their gap from what they tend to. Then gₜ₊ₛ = gₜÂˢ, so no
// entry of a later gap is more than ‖gₜ‖·M, where M is the largest column sum of any power. M is itself at most the
// largest seen so far, or the largest limit over 1 − ‖gₜ‖. Once that cannot beat the best value so far, the search ends.
package transient

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Walk is the column sums of a matrix's powers.
type Walk struct {
	StepBack func(c []float64) []float64 // returns the row vector c times Â
	Cost     float64                     // the multiplications in that

	// Limits are what cₜ tends to, by t modulo the period. Fade takes out of a gap any part that would last.
	Limits [][]float64
	Fade   func(gap []float64)
}

// An Extreme is the supremum or the infimum of a series from step 1 on.
type Extreme struct {
	Value float64
	Step  float64 // the first that reaches it, or +Inf if it is only approached
}

// ErrSlow is the error for a series whose extreme cannot be proved in reasonable time.
var ErrSlow = errors.New("the waves fade too slowly to prove that no later step goes further")

// Extreme returns the supremum, or for a sign of −1 the infimum, of of(cₜ) over t ≥ 1. of must be a mean of the
// entries, or their largest or smallest: it then moves by no more than they do.
func (w *Walk) Extreme(of func(c []float64) float64, sign float64) (Extreme, error) {
	const exact = 1e-13
	n := len(w.Limits[0])
	limit, largest := math.Inf(-1), 1.0
	for _, c := range w.Limits {
		limit, largest = max(limit, sign*of(c)), max(largest, floats.Max(c))
	}
	gap, c := make([]float64, n), make([]float64, n)
	for j := range gap {
		gap[j] = 1 - w.Limits[0][j]
	}
	best, gain, top := Extreme{math.Inf(-1), 0}, 0.0, largest
	for t := 1; float64(t)*w.Cost < 4e8; t++ {
		gap = w.StepBack(gap)
		w.Fade(gap)
		for j, lasting := range w.Limits[t%len(w.Limits)] {
			c[j] = max(0, lasting+gap[j])
		}
		if value := sign * of(c); t == 1 || value > best.Value+exact*math.Abs(best.Value) {
			best, gain = Extreme{value, float64(t)}, value-best.Value
		}
		size := floats.Norm(gap, math.Inf(1))
		top = max(top, floats.Max(c))
		later := size * max(top, largest/(1-size)) // no later value is further than this from a limit
		// A best value that is no more than its limit, and came in ever smaller gains, is only approached.
		margin := 1e-9 * math.Abs(best.Value)
		reached := best.Value > limit+margin || best.Value >= limit-margin && gain > margin
		switch {
		case t < len(w.Limits):
		case sign < 0 && best.Value == 0, reached && size < 1 && best.Value >= limit+later:
			return Extreme{sign * best.Value, best.Step}, nil
		case sign < 0 && limit == 0 && t > n: // what has not died out by now never quite does
			return Extreme{0, math.Inf(1)}, nil
		case size < 1 && later <= exact*max(math.Abs(limit), math.Abs(best.Value)):
			if !reached {
				best = Extreme{max(best.Value, limit), math.Inf(1)}
			}
			return Extreme{sign * best.Value, best.Step}, nil
		}
	}
	return Extreme{}, ErrSlow
}

// Dense returns the walk of any matrix Â whose largest root is 1, given a multiple of its period. The limit of its
// powers is found by squaring. It returns nil if they grow without bound.
func Dense(a *mat.Dense, period int) (*Walk, error) {
	n, _ := a.Dims()
	var power, next mat.Dense
	power.Pow(a, period)
	for round := 0; ; round++ {
		next.Mul(&power, &power)
		size, change := mat.Norm(&power, 1), floats.Distance(next.RawMatrix().Data, power.RawMatrix().Data, math.Inf(1))
		if change <= 1e-9*size { // what fades is squared too, and so is gone
			break
		}
		if round == 26 && mat.Norm(&next, 1) > 1.9*size {
			return nil, nil
		} else if round == 26 {
			return nil, ErrSlow
		}
		power.Copy(&next)
	}
	times := func(c []float64, m *mat.Dense) []float64 {
		product := mat.NewVecDense(n, nil)
		product.MulVec(m.T(), mat.NewVecDense(n, c))
		return product.RawVector().Data
	}
	w := &Walk{Cost: float64(n*n/2 + 8*n + 100), Limits: [][]float64{times(slices.Repeat([]float64{1}, n), &next)},
		StepBack: func(c []float64) []float64 { return times(c, a) },
		Fade:     func(gap []float64) { floats.Sub(gap, times(gap, &next)) },
	}
	for len(w.Limits) < period {
		w.Limits = append(w.Limits, w.StepBack(w.Limits[len(w.Limits)-1]))
	}
	return w, nil
}
