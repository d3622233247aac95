// Package perron finds λ, w and v of any non-negative matrix, and its net reproduction
// rate, without its other roots. A matrix is n × n, row by row.
package perron

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/wide"
)

// tie is the relative gap within which two rates of growth count as the same.
const tie = 1e-12

// ErrDiesOut is the error of a matrix whose roots are all 0.
var ErrDiesOut = errors.New("nobody lives to a fertile age")

var errRange = errors.New("the rates are too extreme: the stable structure is beyond the range of floating point")

// Solution is the largest root of a matrix, and its vectors.
type Solution struct {
	Lambda float64
	W, V   []float64 // ΣW = 1, and V's first positive entry is 1; nil if there are rivals
	Core   []int     // the strongly connected component that sets λ
	Rivals bool      // another part of the matrix grows as fast
}

// Solve finds the root of each strongly connected component, and then the
// vectors of the largest. Their zeros are exact, and their small entries keep their digits.
func Solve(a []float64, n int) (Solution, error) {
	e := newElimination(n)
	s, pin, err := largestRoot(e, a, n)
	switch {
	case err != nil:
		return s, err
	case s.Lambda == 0:
		return s, fmt.Errorf("%w: no group leads back to itself, so any population dies out within %d steps", ErrDiesOut, n)
	case !(s.Lambda > 1e-150 && s.Lambda < 1e150):
		return s, errors.New("the rates are too extreme: λ is not between 1e-150 and 1e150")
	case s.Rivals:
		return s, nil
	}
	// If the core is the whole matrix, the search has left its vectors behind.
	if len(s.Core) < n || n == 1 {
		e.factor(a, n, pin, s.Lambda)
		e.vectors()
	}
	// A pivot near 0 is a part that would grow as fast without the pin, however weakly the two are linked.
	s.Rivals = slices.ContainsFunc(e.pivots[:n-1], func(d float64) bool { return d <= tie*s.Lambda })
	if s.Rivals {
		return s, nil
	}
	both := make([]float64, 2*n)
	s.W = e.unpin(both[:n:n], e.x)
	s.V = e.unpin(both[n:], e.y)
	if !inRange(s.W, a, n, 1) || !inRange(s.V, a, 1, n) {
		return s, errRange
	}
	sum := floats.Sum(s.W)
	first := s.V[slices.IndexFunc(s.V, func(v float64) bool { return v > 0 })]
	for j := range n {
		s.W[j], s.V[j] = s.W[j]/sum, s.V[j]/first
	}
	return s, nil
}

// largestRoot returns a solution without its vectors, and a group of the core in which much of v·w lies.
func largestRoot(e *elimination, a []float64, n int) (s Solution, pin int, err error) {
	second := 0.0
	for _, class := range pattern.Classes(a, n) {
		root, heavy := a[class[0]*(n+1)], 0
		if k := len(class); k > 1 {
			block := a
			if k < n {
				block = pattern.Block(a, n, class)
			}
			root, heavy, err = e.root(block, k)
			if err != nil {
				return s, 0, err
			}
		}
		second = max(second, min(root, s.Lambda))
		if root > s.Lambda {
			s.Lambda = root
			s.Core = class
			pin = class[heavy]
		}
	}
	s.Rivals = second > s.Lambda*(1-tie)
	return s, pin, nil
}

// inRange reports whether no entry of an eigenvector has overflowed or underflowed.
// The entry (i, j) of its matrix is a[i·down + j·across].
func inRange(x, a []float64, down, across int) bool {
	for i, entry := range x {
		if entry != 0 && !(entry > wide.Smallest && entry < wide.Largest) {
			return false
		}
		for j := 0; entry == 0 && j < len(x); j++ {
			if x[j] > 0 && a[i*down+j*across] > 0 {
				return false
			}
		}
	}
	return true
}
