// Package pathsum splits the change in a function among its arguments, by the line integral of Horiuchi, Wilmoth and Pletcher (2008).
//
// Each argument goes from 0 to 1, and all go together. The part of argument i is ∫ ∂g/∂tᵢ dt, and the parts add up to g(1) − g(0).
package pathsum

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ergodic/ergodic/internal/parallel"
)

// A Jump is the error for a function that is not continuous along the line.
type Jump struct{ At, Size float64 }

func (j Jump) Error() string {
	return fmt.Sprintf("it jumps by %.4g at %.3g%% of the way", j.Size, 100*j.At)
}

// A Rough is the error for a function whose slopes do not add up to its change, however finely the line is cut.
type Rough struct{ At float64 }

func (r Rough) Error() string { return fmt.Sprintf("it is too rough at %.3g%% of the way", 100*r.At) }

const (
	nodes      = 5    // of Gauss and Legendre's rule, in each stretch
	mostCuts   = 120  // of one stretch into two
	narrowest  = 1e-9 // of a stretch
	accuracy   = 1e-7 // the share of the parts' total size that is sought
	acceptable = 1e-3 // and the share that may be left, as at an infinite slope
	rounding   = 1e-10
)

// Parts returns the part of each of n arguments. g must be finite, and is called from several goroutines at once.
//
// On each stretch of the line, the parts must add up to the change in g. The stretch where they miss by most is halved until they do,
// which closes in on any corner. What they still miss by, within the accuracy, is shared among them by their sizes.
func Parts(g func(t []float64) float64, n int) ([]float64, error) {
	l := line{g, n}
	start, middle, end := l.at(0), l.at(0.5), l.at(1)
	stretches := []stretch{l.integrate(0, 0.5, start, middle), l.integrate(0.5, 1, middle, end)}
	noise := rounding * max(math.Abs(start), math.Abs(end))
	byMiss := func(a, b stretch) int { return cmp.Compare(math.Abs(b.miss), math.Abs(a.miss)) }
	for cuts := 0; ; cuts++ {
		slices.SortStableFunc(stretches, byMiss)
		parts, missed := sum(stretches)
		size, worst := floats.Norm(parts, 1), stretches[0]
		canCut := cuts < mostCuts && worst.to-worst.from > narrowest
		switch {
		case missed <= accuracy*size+noise, !canCut && missed <= acceptable*size:
			return shareOut(parts, end-start, noise), nil
		case worst.to-worst.from <= narrowest:
			return nil, Jump{worst.from, worst.end - worst.start}
		case !canCut:
			return nil, Rough{worst.from}
		}
		half := (worst.from + worst.to) / 2
		value := l.at(half)
		stretches[0] = l.integrate(worst.from, half, worst.start, value)
		stretches = append(stretches, l.integrate(half, worst.to, value, worst.end))
	}
}

type line struct {
	g func(t []float64) float64
	n int
}

func (l line) at(t float64) float64 { return l.g(slices.Repeat([]float64{t}, l.n)) }

// A stretch is a piece of the line, with g at its ends.
type stretch struct {
	from, to   float64
	start, end float64
	parts      []float64
	miss       float64 // the change in g, less the sum of the parts
}

func (l line) integrate(from, to, start, end float64) stretch {
	places, weights := make([]float64, nodes), make([]float64, nodes)
	quad.Legendre{}.FixedLocations(places, weights, from, to)
	step := 1e-4 * (to - from) // which stays within the stretch, and so among rates that are possible
	s := stretch{from: from, to: to, start: start, end: end, parts: make([]float64, l.n)}
	parallel.Each(l.n, func(i int) {
		for k, place := range places {
			t := slices.Repeat([]float64{place}, l.n)
			t[i] = place + step
			above := l.g(t)
			t[i] = place - step
			s.parts[i] += weights[k] * (above - l.g(t)) / (2 * step)
		}
	})
	s.miss = end - start - floats.Sum(s.parts)
	return s
}

func sum(stretches []stretch) (parts []float64, missed float64) {
	parts = make([]float64, len(stretches[0].parts))
	for _, s := range stretches {
		floats.Add(parts, s.parts)
		missed += math.Abs(s.miss)
	}
	return parts, missed
}

// shareOut makes the parts add up to the whole. A part that is only rounding error becomes 0.
func shareOut(parts []float64, whole, noise float64) []float64 {
	for i, part := range parts {
		if math.Abs(part) <= noise {
			parts[i] = 0
		}
	}
	size, miss := floats.Norm(parts, 1), whole-floats.Sum(parts)
	for i, part := range parts {
		if part != 0 {
			parts[i] += miss * math.Abs(part) / size
		}
	}
	return parts
}
