package demog

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// BirthMatrix returns the part of the matrix that is births. It panics if that is not known.
func (m *Model) BirthMatrix() Matrix {
	return m.matrixOf("Births", m.Ages(), mat.NewDense(m.n, m.n, needBirths(m.solver)))
}

// KnowsBirths reports whether the model has a [Model.BirthMatrix].
func (m *Model) KnowsBirths() bool { return m.IsLeslie() || m.solver.birthMatrix() != nil }

// kinds shares each of the elasticities of the entries between births and survival, in proportion to those.
func (m *Model) kinds(elasticities mat.Matrix) *entryKinds {
	ofBirths := slices.Clone(m.solver.birthMatrix())
	whole := m.solver.dense().RawMatrix().Data
	for k, births := range ofBirths {
		if births > 0 {
			ofBirths[k] = min(1, births/whole[k]) * elasticities.At(k/m.n, k%m.n)
		}
	}
	return &entryKinds{ofBirths, m.assumedBirths()}
}

// assumedBirths returns the note that the first row was taken to be births, if the model has it.
func (m *Model) assumedBirths() notes.List {
	if slices.Contains(m.desc.notes, firstRowNote) {
		return notes.List{firstRowNote}
	}
	return nil
}

// survivalMatrix returns U, row by row.
func (m *Model) survivalMatrix() []float64 {
	whole := m.solver.dense().RawMatrix().Data
	births := needBirths(m.solver)
	return seq.Of(len(whole), func(k int) float64 { return max(0, whole[k]-births[k]) })
}

// whyNotSurvival explains a U that is not chances, or is "".
func (m *Model) whyNotSurvival(u []float64) string {
	for j := range m.n {
		if sum := mat.Sum(mat.NewDense(m.n, m.n, u).ColView(j)); sum > 1+1e-7 {
			return fmt.Sprintf("survival %s adds up to %.6g, which is above 1; some of that column may be births or clones", m.Ages().place(j), sum)
		}
	}
	return ""
}

// needBirths returns the part of a matrix that is births, or refuses if that is not known.
func needBirths(s solver) []float64 {
	births := s.birthMatrix()
	if births == nil {
		refuse("the matrix is not a Leslie matrix, so which of its entries are births is not known (give them with WithBirthMatrix or WithFirstRowBirths or, for a file, with BirthMatrix or FirstRowIsBirths: --birth-matrix or --first-row-births)")
	}
	return births
}

// firstRow returns the square matrix that is 0 below its first row.
func firstRow(b []float64) []float64 {
	return append(slices.Clone(b), make([]float64, len(b)*(len(b)-1))...)
}
