package demog

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// general is what is known of a matrix that takes the dense path.
type general struct {
	a, births *mat.Dense // births is nil if unknown
	roots     []complex128
	core      []int // the groups that feed each other and set λ
	phase     []int // their places in the cycle
	period    int
	rivals    bool // another such set has the same λ
}

// NewModel builds a model from any non-negative square matrix, whose entry (i, j)
// is what one member of group j adds to group i a step later. A Leslie matrix is
// recognised, and then behaves exactly as one from [NewLeslie].
func NewModel(a mat.Matrix, options ...Option) (*Model, error) {
	in := noInfo.with(options...)
	dense, err := checkedCopy("the matrix", a)
	if err != nil {
		return nil, err
	}
	n, _ := dense.Dims()
	if err := in.check(n); err != nil {
		return nil, err
	}
	var births *mat.Dense
	if in.births != nil {
		if births, err = checkedBirths(dense, in.births); err != nil {
			return nil, err
		}
		in = in.with(WithBirthMatrix(nil))
	}
	b, s, stay, shaped := leslieParts(dense)
	probabilities := stay <= 1 && (n == 1 || floats.Max(s) <= 1)
	switch _, _, _, transposed := leslieParts(dense.T()); {
	case shaped && probabilities && (births == nil || onlyFirstRow(births, b)):
		if stay > 0 || in.open {
			in = in.with(WithOpenGroup(stay))
		}
		if births == nil && stay > 0 && b[0] > 0 && b[n-1] > 0 { // as in many stage matrices
			in = in.with(WithNote("The whole first row is taken to be births. If its first entry is those who stay in the first stage, the NRR, generation times and momentum need a birth matrix."))
		}
		return newLeslie(b, s, in)
	case shaped && !probabilities && n > 2:
		in = in.with(WithNote("Warning: the matrix has the shape of a Leslie matrix, but a survival rate above 1. It was analysed as a general matrix."))
	case transposed && !shaped:
		in = in.with(WithNote("Warning: this looks like a transposed Leslie matrix, with births in the first column instead of the first row. It was analysed as given."))
	}
	m := &Model{info: in, n: n}
	if err := m.solveGeneral(dense, births); err != nil {
		return nil, err
	}
	return m, nil
}

func checkedCopy(what string, a mat.Matrix) (*mat.Dense, error) {
	if dense, ok := a.(*mat.Dense); a == nil || (ok && dense == nil) {
		return nil, problem("%s is missing (nil)", what)
	}
	rows, columns := a.Dims()
	switch {
	case rows == 0 || columns == 0:
		return nil, problem("%s is empty", what)
	case rows != columns:
		return nil, problem("%s must be square, but has %d rows and %d columns", what, rows, columns)
	case rows > maxLeslieSize:
		return nil, problem("%s has %d rows: the limit is %d for a Leslie matrix and %d for any other", what, rows, maxLeslieSize, maxGeneralSize)
	}
	dense := mat.DenseCopyOf(a)
	for k, x := range dense.RawMatrix().Data {
		if !usable(x) {
			return nil, problem("row %d, column %d of %s %s", k/rows+1, k%rows+1, what, fault(x))
		}
	}
	return dense, nil
}

func checkedBirths(a *mat.Dense, given mat.Matrix) (*mat.Dense, error) {
	births, err := checkedCopy("the birth matrix", given)
	if err != nil {
		return nil, err
	}
	n, _ := a.Dims()
	if size, _ := births.Dims(); size != n {
		return nil, problem("the birth matrix has %d rows, but the matrix has %d", size, n)
	}
	whole := a.RawMatrix().Data
	for k, x := range births.RawMatrix().Data {
		if x > whole[k]*(1+1e-9) {
			return nil, problem("row %d, column %d of the birth matrix (%v) is more than the whole matrix has there (%v)", k/n+1, k%n+1, x, whole[k])
		}
	}
	return births, nil
}

// leslieParts reads the first row, sub-diagonal and corner, and reports whether all else is 0.
func leslieParts(a mat.Matrix) (b, s []float64, stay float64, shaped bool) {
	n, _ := a.Dims()
	shaped = true
	for i := 1; i < n && shaped; i++ {
		for j := range n {
			shaped = shaped && (a.At(i, j) == 0 || j == i-1 || (i == n-1 && j == i))
		}
	}
	if n > 1 {
		stay = a.At(n-1, n-1)
	}
	return mat.Row(nil, 0, a), fill(n-1, func(j int) float64 { return a.At(j+1, j) }), stay, shaped
}

func onlyFirstRow(births *mat.Dense, b []float64) bool {
	return slices.Equal(births.RawRowView(0), b) && floats.Sum(births.RawMatrix().Data[len(b):]) == 0
}

// solveGeneral splits the groups into sets that feed each other, as the pattern of
// zeros decides, and finds the roots of each set. That keeps the zeros of w and v exact.
func (m *Model) solveGeneral(a, births *mat.Dense) error {
	if m.n > maxGeneralSize {
		return problem("the matrix has %d rows: the limit is %d, unless it is a Leslie matrix with a last age of childbearing", m.n, maxGeneralSize)
	}
	g := &general{a: a, births: births}
	forward, backward := newGraph(a), newGraph(a.T())
	var radii []float64
	for _, class := range classes(forward, backward) {
		roots, err := eigenvalues(submatrix(a, class))
		if err != nil {
			return err
		}
		radius := 0.0
		for _, z := range roots {
			radius = max(radius, cmplx.Abs(z))
		}
		for i, z := range roots {
			if cmplx.Abs(z) < 4*float64(len(class))*epsilon*radius { // rounding error
				roots[i] = 0
			}
		}
		if radius > m.lambda {
			m.lambda, g.core = radius, class
		}
		g.roots, radii = append(g.roots, roots...), append(radii, radius)
	}
	if m.lambda == 0 {
		return problem("nobody lives to a fertile age: no group leads back to itself, so any population dies out within %d steps", m.n)
	}
	if !(m.lambda > 1e-150 && m.lambda < 1e150) {
		return problem("the rates are too extreme: λ is not between 1e-150 and 1e150")
	}
	g.rivals = floats.Count(func(r float64) bool { return r > m.lambda*(1-1e-12) }, radii) > 1
	g.period, g.phase = forward.cycle(g.core)
	m.general = g
	if g.rivals {
		return nil
	}
	pin, err := heaviest(a, g.core)
	if err != nil {
		return err
	}
	if m.w, err = eigenvector(a, m.lambda, pin, forward); err != nil {
		return err
	}
	if m.v, err = eigenvector(a.T(), m.lambda, pin, backward); err != nil {
		return err
	}
	first := slices.IndexFunc(m.v, func(v float64) bool { return v > 0 })
	m.w, m.v = shares(m.w), scaled(1/m.v[first], m.v)
	m.v[first] = 1
	if first > 0 {
		m.info = m.info.with(WithNote(fmt.Sprintf("The first group has no reproductive value, so the value is set to 1 %s.", m.Ages().place(first))))
	}
	return nil
}

func submatrix(a mat.Matrix, groups []int) *mat.Dense {
	k := len(groups)
	return mat.NewDense(k, k, fill(k*k, func(i int) float64 { return a.At(groups[i/k], groups[i%k]) }))
}

const noEigen refusal = "the eigenvalue solver did not converge on this matrix"

func eigenvalues(a *mat.Dense) ([]complex128, error) {
	var eigen mat.Eigen
	if !eigen.Factorize(a, mat.EigenNone) {
		return nil, noEigen
	}
	return eigen.Values(nil), nil
}

// heaviest returns the core group with the largest vⱼwⱼ. Fixing the eigenvectors
// there leaves the best-conditioned equations for the other groups.
func heaviest(a *mat.Dense, core []int) (int, error) {
	var eigen mat.Eigen
	if !eigen.Factorize(submatrix(a, core), mat.EigenBoth) {
		return 0, noEigen
	}
	var left, right mat.CDense
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)
	roots := eigen.Values(nil)
	k := floats.MaxIdx(fill(len(roots), func(i int) float64 { return real(roots[i]) }))
	return core[floats.MaxIdx(fill(len(core), func(i int) float64 { return cmplx.Abs(left.At(i, k) * right.At(i, k)) }))], nil
}

// eigenvector solves Ax = λx with x = 1 at pin and 0 wherever pin does not lead.
// The equations form an M-matrix, which elimination solves without pivoting and
// without cancellation off the diagonal, so small entries keep their digits.
func eigenvector(a mat.Matrix, lambda float64, pin int, g graph) ([]float64, error) {
	var rest []int
	for i, depth := range g.depths(pin) {
		if depth > 0 {
			rest = append(rest, i)
		}
	}
	k := len(rest)
	rows := fill(k, func(i int) []float64 {
		return append(fill(k, func(j int) float64 { return a.At(rest[i], rest[j]) }), a.At(rest[i], pin))
	})
	for p, row := range rows {
		pivot := lambda - row[p]
		if !(pivot > 0) {
			return nil, problem("the stable structure cannot be computed: two parts of the matrix grow at almost the same rate")
		}
		floats.Scale(1/pivot, row[p+1:])
		for _, below := range rows[p+1:] {
			if below[p] != 0 {
				floats.AddScaled(below[p+1:], below[p], row[p+1:])
			}
		}
	}
	solution := append(make([]float64, k), 1)
	x := make([]float64, len(g))
	x[pin] = 1
	for p := k - 1; p >= 0; p-- {
		solution[p] = floats.Dot(rows[p][p+1:], solution[p+1:])
		x[rest[p]] = solution[p]
	}
	if sum := floats.Sum(x); math.IsNaN(sum) || sum > largest || floats.Min(solution) < smallest {
		return nil, problem("the rates are too extreme: the stable structure is beyond the range of floating point")
	}
	return x, nil
}
