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
var ErrSlow = errors.New("the gap from steady growth fades too slowly to prove that no later step goes further")

// Extreme returns the supremum, or for a sign of −1 the infimum, of of(cₜ) over t ≥ 1. of must be a mean of the
// entries, or their largest or smallest: it then moves by no more than they do.
func (w *Walk) Extreme(of func(c []float64) float64, sign float64) (Extreme, error) {
	s := w.newSearch(func(c []float64) float64 { return sign * of(c) })
	for spent := 0.0; spent < budget; {
		spent += s.advance()
		if best, proved := s.verdict(sign < 0); proved {
			return Extreme{sign * best.Value, best.Step}, nil
		}
	}
	return Extreme{}, ErrSlow
}

const (
	budget = 4e8   // the multiplications to spend on one search
	exact  = 1e-13 // values that are relatively closer than this are the same
)

// A search looks for the supremum of a convex function of cₜ.
type search struct {
	*Walk
	of      func(c []float64) float64
	limit   float64 // the highest value that the function tends to
	largest float64 // the largest entry of any limit, and at least 1

	t     int
	gap   []float64
	c     []float64 // room for cₜ
	value float64   // at t
	top   float64   // no column sum so far is larger

	best Extreme
	gain float64 // by how much a step last raised the best value

	leaps *leaper // nil until the search has proved slow
}

func (w *Walk) newSearch(of func(c []float64) float64) *search {
	n := len(w.Limits[0])
	s := &search{Walk: w, of: of, limit: math.Inf(-1), largest: 1, gap: make([]float64, n), c: make([]float64, n)}
	for _, c := range w.Limits {
		s.limit = max(s.limit, of(c))
		s.largest = max(s.largest, floats.Max(c))
	}
	for j := range s.gap {
		s.gap[j] = 1 - w.Limits[0][j]
	}
	s.top = s.largest
	s.best = Extreme{Value: math.Inf(-1)}
	return s
}

// step returns the gap a step later.
func (w *Walk) step(gap []float64) []float64 {
	next := w.StepBack(gap)
	w.Fade(next)
	return next
}

// valueAt returns the function at step t, given that step's gap. It leaves cₜ in s.c.
func (s *search) valueAt(t int, gap []float64) float64 {
	for j, lasting := range s.Limits[t%len(s.Limits)] {
		s.c[j] = max(0, lasting+gap[j])
	}
	return s.of(s.c)
}

// advance moves on by a step, or by a leap where one is safe, and returns what that cost.
func (s *search) advance() (cost float64) {
	steps, gap, cost := s.leap()
	if steps == 0 {
		steps, gap = 1, s.step(s.gap)
	}
	s.t, s.gap = s.t+steps, gap
	s.value = s.valueAt(s.t, gap)
	s.top = max(s.top, floats.Max(s.c))
	if s.t == 1 || s.value > s.best.Value+exact*math.Abs(s.best.Value) {
		s.gain = (s.value - s.best.Value) / float64(steps)
		s.best = Extreme{s.value, float64(s.t)}
	}
	return cost + s.Cost
}

// verdict returns the supremum, if no later step can change it. A negated series is one that is never above 0.
func (s *search) verdict(negated bool) (best Extreme, proved bool) {
	size := floats.Norm(s.gap, math.Inf(1))
	later := size * max(s.top, s.largest/(1-size)) // no later value is further than this from a limit

	// A best value that is no more than its limit, and came in ever smaller gains, is only approached.
	margin := 1e-9 * math.Abs(s.best.Value)
	reached := s.best.Value > s.limit+margin || s.best.Value >= s.limit-margin && s.gain > margin
	faded := size < 1 && later <= exact*max(math.Abs(s.limit), math.Abs(s.best.Value))
	switch {
	case s.t < len(s.Limits):
		return s.best, false
	case negated && s.best.Value == 0, reached && size < 1 && s.best.Value >= s.limit+later:
		return s.best, true
	case negated && s.limit == 0 && s.t > len(s.gap): // what has not died out by now never quite does
		return Extreme{0, math.Inf(1)}, true
	case faded && !reached:
		return Extreme{max(s.best.Value, s.limit), math.Inf(1)}, true
	}
	return s.best, faded
}

// Dense returns the walk of any matrix Â whose largest root is 1, given a multiple of its period. The limit of its
// powers is found by squaring. It returns nil if they grow without bound.
func Dense(a *mat.Dense, period int) (*Walk, error) {
	n, _ := a.Dims()
	var power, next mat.Dense
	power.Pow(a, period)
	for round := 0; ; round++ {
		next.Mul(&power, &power)
		size := mat.Norm(&power, 1)
		change := floats.Distance(next.RawMatrix().Data, power.RawMatrix().Data, math.Inf(1))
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
