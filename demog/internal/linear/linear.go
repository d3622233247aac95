// Package linear has the few operations on matrices and slices that gonum spells at length.
package linear

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/internal/seq"
)

// Apply returns the product of a square matrix and a vector.
func Apply(a *mat.Dense, x []float64) []float64 {
	return seq.Of(len(x), func(i int) float64 { return floats.Dot(a.RawRowView(i), x) })
}

// ColumnSums returns the sum of each column.
func ColumnSums(a *mat.Dense) []float64 {
	_, n := a.Dims()
	return seq.Of(n, func(j int) float64 { return mat.Sum(a.ColView(j)) })
}

// Scaled returns a new slice, factor·x.
func Scaled(factor float64, x []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), factor, x)
}

// Shares returns a new slice, x divided by its sum.
func Shares(x []float64) []float64 {
	sum := floats.Sum(x)
	return seq.Map(x, func(value float64) float64 { return value / sum })
}

// Ones returns n ones.
func Ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }
