package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Matrix is a square gonum [mat.Matrix] that knows its name and its groups. Its
// arithmetic returns new matrices, so a formula is one expression.
type Matrix struct {
	name  string
	from  provenance
	ages  Ages
	dense *mat.Dense

	// births is the part of a projection matrix that is births, row by row, or nil if that is not known.
	// It may stop short, as it does after the first row of a Leslie matrix: the other entries are then 0.
	births []float64

	// ofStages says that it comes from a model whose births are known not to be those of a Leslie matrix.
	ofStages bool

	elasticityOf *entryKinds // nil unless it is a matrix of elasticities
	remarks      notes.List  // on its own entries
}

func denseWith(n int, entry func(i, j int) float64) *mat.Dense {
	return mat.NewDense(n, n, seq.Of(n*n, func(k int) float64 { return entry(k/n, k%n) }))
}

// birthEntries returns a copy of the births with all their entries, or nil.
func (a Matrix) birthEntries() []float64 {
	if a.births == nil {
		return nil
	}
	entries := make([]float64, a.ages.n*a.ages.n)
	copy(entries, a.births)
	return entries
}

// Dims returns the numbers of rows and columns.
func (a Matrix) Dims() (rows, columns int) { return a.ages.n, a.ages.n }

// At returns an entry, counting rows and columns from 0.
func (a Matrix) At(i, j int) float64 {
	if min(i, j) < 0 || max(i, j) >= a.ages.n {
		refuse("there is no entry (%d, %d): Go counts these rows and columns from 0 to %d", i, j, a.ages.n-1)
	}
	return a.dense.At(i, j)
}

// T returns the transpose.
func (a Matrix) T() mat.Matrix { return mat.Transpose{Matrix: a} }

// Dense returns a copy for gonum to work on.
func (a Matrix) Dense() *mat.Dense { return mat.DenseCopyOf(a.dense) }

// Named returns the matrix under another title.
func (a Matrix) Named(name string) Matrix {
	a.name = name
	return a
}

// combine applies one of gonum's operations to a and another matrix.
func (a Matrix) combine(name string, given mat.Matrix, operation func(*mat.Dense, mat.Matrix, mat.Matrix)) Matrix {
	b := given
	if labelled, ok := b.(Matrix); ok {
		a.ages.match(labelled.ages)
		b = labelled.dense
	}
	if other, ok := asMatrix(given); ok {
		a.from = a.from.and(other.from)
		a.ofStages = a.ofStages || other.ofStages
	}
	if rows, columns := b.Dims(); rows != a.ages.n || columns != a.ages.n {
		refuse("one matrix is %d × %d and the other %d × %d", a.ages.n, a.ages.n, rows, columns)
	}
	var result mat.Dense
	operation(&result, a.dense, b)
	return a.result(name, &result)
}

func (a Matrix) result(name string, dense *mat.Dense) Matrix {
	for _, x := range dense.RawMatrix().Data {
		if !usable(math.Abs(x)) {
			refuse("the result has entries that are too large or not numbers; for a long run, scale the matrix by 1/λ first")
		}
	}
	return Matrix{name: name, from: a.from, ages: a.ages, dense: dense, ofStages: a.ofStages}
}

// Plus returns a + b.
func (a Matrix) Plus(b mat.Matrix) Matrix {
	sum := a.combine("Sum", b, (*mat.Dense).Add)
	sum.births = a.birthsPlus(1, b)
	return sum
}

// birthsPlus returns the births of a + factor·b, or nil if those of either are not known.
func (a Matrix) birthsPlus(factor float64, b mat.Matrix) []float64 {
	other, _ := asMatrix(b)
	if a.births == nil || other.births == nil {
		return nil
	}
	births := a.birthEntries()
	floats.AddScaled(births, factor, other.birthEntries())
	return births
}

// Minus returns a − b.
func (a Matrix) Minus(b mat.Matrix) Matrix {
	difference := a.combine("Difference", b, (*mat.Dense).Sub)
	difference.births = a.birthsPlus(-1, b)
	return difference
}

// Times returns the matrix product ab, which R writes a %*% b.
func (a Matrix) Times(b mat.Matrix) Matrix {
	product := a.combine("Product", b, (*mat.Dense).Mul)
	product.from.step = 0 // it spans several
	return product
}

// Scale returns the matrix multiplied by a number.
func (a Matrix) Scale(factor float64) Matrix {
	var result mat.Dense
	result.Scale(factor, a.dense)
	multiple := a.result("Scaled matrix", &result)
	if a.births != nil {
		multiple.births = linear.Scaled(factor, a.births)
	}
	return multiple
}

// Power returns the matrix multiplied by itself t times. Power(0) is the identity.
func (a Matrix) Power(t int) Matrix {
	checkSteps(t, 1)
	var result mat.Dense
	result.Pow(a.dense, t)
	power := a.result("Matrix power", &result)
	power.from.step = 0 // it spans several
	return power
}

// Apply returns the product with a vector.
func (a Matrix) Apply(x Vector) Vector {
	a.ages.match(x.ages)
	x.values = linear.Apply(a.dense, x.values)
	x.name = "Product"
	x.from = x.from.and(a.from)
	return x
}

// Trace returns the sum of the diagonal.
func (a Matrix) Trace() float64 { return a.dense.Trace() }

// Row returns row i, counting from 0.
func (a Matrix) Row(i int) Vector {
	return a.vector("Row", func(j int) float64 { return a.At(i, j) })
}

// RowSums returns the sum of each row.
func (a Matrix) RowSums() Vector {
	return a.vector("Row sum", func(i int) float64 { return mat.Sum(a.dense.RowView(i)) })
}

// ColumnSums returns the sum of each column.
func (a Matrix) ColumnSums() Vector {
	return a.vector("Column sum", func(j int) float64 { return mat.Sum(a.dense.ColView(j)) })
}

func (a Matrix) vector(name string, value func(int) float64) Vector {
	return newVector(name, "", a.from.unnamed(), a.ages, seq.Of(a.ages.n, value))
}

// Table returns the matrix as a table, which can be exported or charted.
func (a Matrix) Table() *display.Table {
	t := a.from.table("").Title(a.name).Rows(a.ages.Header(), a.ages.Labels()...)
	t = addByAge(t, a.ages, seq.Of(a.ages.n, a.dense.RawRowView)).Annotate(a.remarks...)
	// One number of decimals for all the columns, unless it would hide an entry.
	for _, x := range a.dense.RawMatrix().Data {
		if size := math.Abs(x); size > 1e-14 && size < 1e-4 {
			return t.Significant(4)
		}
	}
	return t.Digits(4)
}

// Show shows the matrix.
func (a Matrix) Show() { a.Table().Show() }

// String returns the matrix as aligned text.
func (a Matrix) String() string { return a.Table().String() }

// Notes returns the assumptions behind the matrix, and warnings about it.
func (a Matrix) Notes() []string { return a.from.notes().With(a.remarks...).Strings() }

// asMatrix returns what a [Matrix], or its transpose, knows besides its entries. For any other it returns a zero Matrix.
func asMatrix(a mat.Matrix) (own Matrix, ok bool) {
	switch a := a.(type) {
	case Matrix:
		return a, true
	case *Matrix:
		return *a, true
	case mat.Transpose:
		own, ok = asMatrix(a.Matrix)
		own.births = nil
	}
	return own, ok
}
