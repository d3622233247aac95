package demog

import (
	"slices"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// NewModel builds a model from any non-negative square matrix, as [Rows] or from gonum, whose entry (i, j)
// is what one member of group j adds to group i a step later. A Leslie matrix is
// recognised, and then behaves exactly as one from [NewLeslie]. A [Matrix] keeps the
// names of its stages, but not the width of a step, which its powers and products do not share.
func NewModel(a mat.Matrix, options ...Option) (*Model, error) {
	in := noInfo.with(options...)
	entries, n, err := checkedCopy("the matrix", a)
	if err != nil {
		return nil, err
	}
	if names := namesOf(a); in.labels == nil && names != nil {
		in = in.with(WithLabels(names...))
	}
	if err := in.check(n); err != nil {
		return nil, err
	}
	var births []float64
	if in.firstRowBirths && in.births != nil {
		return nil, problem("give either WithBirthMatrix or WithFirstRowBirths, and not both")
	}
	if in.firstRowBirths {
		births, in = firstRow(entries[:n]), in.with(func(in *info) { in.firstRowBirths, in.staged = false, true })
	}
	if in.births != nil {
		if births, err = checkedBirths(entries, n, in.births); err != nil {
			return nil, err
		}
		in = in.with(WithBirthMatrix(nil), func(in *info) { in.staged = true })
	}
	r, shaped := leslie.Recognise(entries, n, n, 1)
	probabilities := shaped && r.Stay <= 1 && (n == 1 || floats.Max(r.Survival) <= 1)
	switch _, transposed := leslie.Recognise(entries, n, 1, n); {
	case probabilities && (births == nil || slices.Equal(births, firstRow(r.Births))):
		if births == nil && r.Births[0] > 0 {
			in = in.with(WithNote("The whole first row is taken to be births. If its first entry is those who stay in the first stage, the NRR, generation times, lifetimes and momentum need a birth matrix."))
		}
		if r.Stay > 0 && r.LastFertile() == 0 { // no newborn gives birth, and the last stage sets λ
			return newStages(entries, firstRow(r.Births), n, in, nil)
		}
		if r.Stay > 0 || in.open {
			in = in.with(WithOpenGroup(r.Stay))
		}
		return newLeslie(r.Births, r.Survival, in)
	case shaped && !probabilities && n > 2:
		in = in.with(WithNote("Warning: the matrix has the shape of a Leslie matrix, but a survival rate above 1. It was analysed as a general matrix."))
	case transposed && !shaped:
		in = in.with(WithNote("Warning: this looks like a transposed Leslie matrix, with births in the first column instead of the first row. It was analysed as given."))
	}
	return newStages(entries, births, n, in, nil)
}

// namesOf returns the names that a [Matrix], or its transpose, has for its groups.
func namesOf(a mat.Matrix) []string {
	switch a := a.(type) {
	case Matrix:
		return a.ages.labels
	case *Matrix:
		return a.ages.labels
	case mat.Transpose:
		return namesOf(a.Matrix)
	}
	return nil
}

// checkedCopy returns the entries of a non-negative square matrix, row by row, and its size.
func checkedCopy(what string, a mat.Matrix) ([]float64, int, error) {
	if dense, ok := a.(*mat.Dense); a == nil || (ok && dense == nil) {
		return nil, 0, problem("%s is missing (nil)", what)
	}
	if rows, typed := a.(Rows); typed && rows.check(what) != nil {
		return nil, 0, rows.check(what)
	}
	n, columns := a.Dims()
	switch {
	case n == 0 || columns == 0:
		return nil, 0, problem("%s is empty", what)
	case n != columns:
		return nil, 0, problem("%s must be square, but has %d rows and %d columns", what, n, columns)
	case n > maxLeslieSize:
		return nil, 0, problem("%s has %d rows: the limit is %d for a Leslie matrix and %d for any other", what, n, maxLeslieSize, maxGeneralSize)
	}
	entries := mat.DenseCopyOf(a).RawMatrix().Data
	for k, x := range entries {
		if !usable(x) {
			return nil, 0, problem("row %d, column %d of %s %s", k/n+1, k%n+1, what, fault(x))
		}
	}
	return entries, n, nil
}

// checkedMatrix is checkedCopy for an argument, which panics if it is wrong.
func checkedMatrix(a mat.Matrix) (*mat.Dense, int) {
	entries, n, err := checkedCopy("the matrix", a)
	if err != nil {
		panic(err)
	}
	return mat.NewDense(n, n, entries), n
}

func checkedBirths(whole []float64, n int, given mat.Matrix) ([]float64, error) {
	births, size, err := checkedCopy("the birth matrix", given)
	if err != nil {
		return nil, err
	}
	if size != n {
		return nil, problem("the birth matrix has %d rows, but the matrix has %d", size, n)
	}
	for k, x := range births {
		if x > whole[k]*(1+1e-9) {
			return nil, problem("row %d, column %d of the birth matrix (%v) is more than the whole matrix has there (%v)", k/n+1, k%n+1, x, whole[k])
		}
	}
	return births, nil
}
