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
