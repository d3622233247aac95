// Package leslie works on a Leslie matrix without writing it out. All but [Rates.Dense] takes O(n) steps.
package leslie

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Rates is the entries of a Leslie matrix.
type Rates struct {
	Births   []float64 // the first row
	Survival []float64 // the sub-diagonal
	Stay     float64   // the corner
}

// Recognise reads the rates off an n × n matrix whose entry (i, j) is a[i·down + j·across],
// if all its other entries are 0. Swapping the two strides tries the transpose.
func Recognise(a []float64, n, down, across int) (r Rates, shaped bool) {
	for i := 1; i < n; i++ {
		for j := range n {
			if a[i*down+j*across] != 0 && j != i-1 && (i < n-1 || j < i) {
				return r, false
			}
		}
	}
	r = Rates{Births: make([]float64, n), Survival: make([]float64, n-1)}
	for j := range n {
		r.Births[j] = a[j*across]
		if j > 0 {
			r.Survival[j-1], r.Stay = a[j*down+(j-1)*across], a[j*down+j*across]
		}
	}
	return r, true
}

// Dense writes out the matrix, row by row.
func (r *Rates) Dense() []float64 {
	n := len(r.Births)
	a := make([]float64, n*n)
	copy(a, r.Births)
	for j, s := range r.Survival {
		a[(j+1)*n+j] = s
	}
	a[n*n-1] += r.Stay
	return a
}

// LastFertile returns the number of groups up to the last in which a newborn can come to give birth.
func (r *Rates) LastFertile() int {
	last := 0
	for j, b := range r.Births {
		if b > 0 {
			last = j + 1
		}
		if j < len(r.Survival) && r.Survival[j] == 0 {
			break
		}
	}
	return last
}

// Step sets next to factor·A·x.
func (r *Rates) Step(next, x []float64, factor float64) {
	last := len(r.Survival)
	births := r.Births[last] * x[last]
	for j, s := range r.Survival {
		births += r.Births[j] * x[j]
		next[j+1] = factor * s * x[j]
	}
	next[0] = factor * births
	next[last] += factor * r.Stay * x[last]
}

// StepBack returns the row vector c times A.
func (r *Rates) StepBack(c []float64) []float64 {
	last := len(r.Survival)
	before := floats.ScaleTo(make([]float64, len(c)), c[0], r.Births)
	for j, s := range r.Survival {
		before[j] += s * c[j+1]
	}
	before[last] += r.Stay * c[last]
	return before
}

// Equal reports whether two matrices are the same.
func (r *Rates) Equal(other *Rates) bool {
	return slices.Equal(r.Births, other.Births) && slices.Equal(r.Survival, other.Survival) && r.Stay == other.Stay
}
