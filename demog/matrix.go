package demog

import (
	"math"

	"github.com/ergodic/ergodic/display"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Matrix is a square gonum [mat.Matrix] that knows its name and its groups. Its
// arithmetic returns new matrices, so a formula is one expression.
type Matrix struct {
	name  string
	ages  Ages
	dense *mat.Dense
}

func newMatrix(name string, ages Ages, entry func(i, j int) float64) Matrix {
	n := ages.n
	return Matrix{name, ages, mat.NewDense(n, n, fill(n*n, func(k int) float64 { return entry(k/n, k%n) }))}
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

// combine applies one of gonum's operations to a and b.
func (a Matrix) combine(name string, b mat.Matrix, operation func(*mat.Dense, mat.Matrix, mat.Matrix)) Matrix {
	if labelled, ok := b.(Matrix); ok {
		a.ages.match(labelled.ages)
		b = labelled.dense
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
	return Matrix{name, a.ages, dense}
}

// Plus returns a + b.
func (a Matrix) Plus(b mat.Matrix) Matrix { return a.combine("Sum", b, (*mat.Dense).Add) }

// Minus returns a − b.
func (a Matrix) Minus(b mat.Matrix) Matrix { return a.combine("Difference", b, (*mat.Dense).Sub) }

// Times returns the matrix product ab, which R writes a %*% b.
func (a Matrix) Times(b mat.Matrix) Matrix { return a.combine("Product", b, (*mat.Dense).Mul) }

// Scale returns the matrix multiplied by a number.
func (a Matrix) Scale(factor float64) Matrix {
	var result mat.Dense
	result.Scale(factor, a.dense)
	return a.result("Scaled matrix", &result)
}

// Power returns the matrix multiplied by itself t times. Power(0) is the identity.
func (a Matrix) Power(t int) Matrix {
	checkSteps(t, 1)
	var result mat.Dense
	result.Pow(a.dense, t)
	return a.result("Matrix power", &result)
}

// Apply returns the product with a vector.
func (a Matrix) Apply(x Vector) Vector {
	a.ages.match(x.ages)
	x.values = multiply(a.dense, x.values)
	x.name = "Product"
	return x
}

func multiply(a *mat.Dense, x []float64) []float64 {
	return fill(len(x), func(i int) float64 { return floats.Dot(a.RawRowView(i), x) })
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
	return Vector{name: name, info: &noInfo, ages: a.ages, values: fill(a.ages.n, value)}
}

// Table returns the matrix as a table, which can be exported or charted.
func (a Matrix) Table() *display.Table {
	t := display.NewTable(a.name).Rows(a.ages.Header(), a.ages.Labels()...)
	t = addByAge(t, a.ages, fill(a.ages.n, a.dense.RawRowView))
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
