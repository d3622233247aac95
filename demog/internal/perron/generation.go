package perron

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/wide"
)

// Generation describes the step from one generation to the next, F(I − U)⁻¹, for a
// matrix that is split into births F and the rest, U.
type Generation struct {
	NRR     float64 // its largest root: +Inf if some parents never die, and 0 if no line goes on
	Class   []int   // the strongly connected component that sets it; nil if it is 0
	MeanAge float64 // of a cohort's childbearing there, in steps; NaN if there is no one such cohort
	Stay    float64 // the largest root of U there
}

// NextGeneration takes the largest root over the whole matrix. A line of descent stays within
// one strongly connected component, or leaves it for good, so each set is solved alone.
func NextGeneration(a, births []float64, n int) (Generation, error) {
	best := Generation{MeanAge: math.NaN()}
	second := 0.0
	for _, class := range pattern.Classes(a, n) {
		g, err := within(pattern.Block(a, n, class), pattern.Block(births, n, class), len(class))
		if err != nil {
			return g, err
		}
		second = max(second, min(g.NRR, best.NRR))
		if g.NRR > best.NRR {
			best, best.Class = g, class
		}
	}
	if second > best.NRR*(1-tie) {
		best.MeanAge = math.NaN()
	}
	return best, nil
}

// within solves one set. It turns u, which comes as the whole matrix, into U.
func within(u, f []float64, n int) (g Generation, err error) {
	var newborn []int
	noise := tie // of U's root; subtracting large births adds to it
	for k, births := range f {
		u[k] = max(0, u[k]-births)
		if u[k] > 0 {
			noise = max(noise, 4*wide.Epsilon*births)
		}
		if births > 0 && !slices.Contains(newborn, k/n) {
			newborn = append(newborn, k/n)
		}
	}
	if newborn == nil {
		return g, nil
	}
	e := newElimination(n)
	survival, _, err := largestRoot(e, u, n)
	g.Stay = survival.Lambda
	if err != nil || g.Stay >= 1-noise {
		g.NRR, g.MeanAge = math.Inf(1), math.Inf(1)
		return g, err
	}
	e.factor(u, n, n-1, 1)
	// live replaces a cohort by the steps that it spends in each group, and returns its offspring.
	live := func(cohort []float64) []float64 {
		e.solve(cohort)
		offspring := make([]float64, len(newborn))
		for i, kind := range newborn {
			offspring[i] = floats.Dot(f[kind*n:(kind+1)*n], cohort)
		}
		return offspring
	}
	kinds := len(newborn)
	cohort := make([]float64, n)
	next := make([]float64, kinds*kinds)
	for j, kind := range newborn {
		clear(cohort)
		cohort[kind] = 1
		for i, offspring := range live(cohort) {
			next[i*kinds+j] = offspring
		}
	}
	s, err := Solve(next, kinds)
	g.NRR, g.MeanAge = s.Lambda, math.NaN()
	if err != nil || s.Rivals {
		return g, err
	}
	// Σ j·Uʲ⁻¹ is (I − U)⁻², so living twice weighs each birth by the parent's age.
	clear(cohort)
	for j, kind := range newborn {
		cohort[kind] = s.W[j]
	}
	born := floats.Dot(s.V, live(cohort))
	g.MeanAge = floats.Dot(s.V, live(cohort)) / born
	return g, nil
}
