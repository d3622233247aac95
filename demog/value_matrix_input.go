package demog

import "gonum.org/v1/gonum/mat"

// Rows is a matrix typed as rows of numbers. It serves wherever a gonum matrix does.
//
//	demog.NewModel(demog.Rows{
//		{0, 4},
//		{0.5, 0.8},
//	}, demog.WithLabels("young", "adult"))
type Rows [][]float64

// check refuses rows of different lengths.
func (r Rows) check(what string) error {
	for i, row := range r {
		if len(row) != len(r[0]) {
			return problem("row %d of %s has %d numbers, but row 1 has %d", i+1, what, len(row), len(r[0]))
		}
	}
	return nil
}

// Dims returns the numbers of rows and columns.
func (r Rows) Dims() (rows, columns int) {
	check(r.check("the matrix"))
	if len(r) == 0 {
		return 0, 0
	}
	return len(r), len(r[0])
}

// At returns an entry, counting rows and columns from 0.
func (r Rows) At(i, j int) float64 { return r[i][j] }

// T returns the transpose.
func (r Rows) T() mat.Matrix { return mat.Transpose{Matrix: r} }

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
	check(err)
	return mat.NewDense(n, n, entries), n
}
