package demog

import (
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Model is a projection matrix: a non-negative square matrix that takes one
// census to the next.
type Model struct {
	info *info
	n    int

	// A Leslie model has b and s, with its corner in info.stay. Any other has
	// general. One whose open group gives birth has all three.
	b, s    []float64
	general *general

	lambda  float64
	w, v    []float64
	fertile int  // Leslie: the number of groups up to the last with φ > 0
	extreme bool // Leslie: some part of w or v is near the ends of floating point

	// What is computed on demand, once.
	rootsOnce, weightsOnce, maternityOnce sync.Once
	spectrum                              *spectrum
	f, u, phi                             []float64
}

// NewLeslie builds a Leslie model from its first row and its sub-diagonal.
// births[j] is the number of daughters in the first group a step later, for each
// woman in group j. survival[j] is the share of group j that reaches the next
// group, so there is one fewer of these. For a last group like 85+, add [WithOpenGroup].
func NewLeslie(births, survival []float64, options ...Option) (*Model, error) {
	return newLeslie(births, survival, noInfo.with(options...))
}

func newLeslie(births, survival []float64, in *info) (*Model, error) {
	if err := checkLeslie(births, survival, in); err != nil {
		return nil, err
	}
	n := len(births)
	all := make([]float64, 4*n)
	m := &Model{info: in, n: n, b: all[:n:n], s: all[n : 2*n-1 : 2*n-1], w: all[2*n : 3*n : 3*n], v: all[3*n:]}
	copy(m.b, births)
	copy(m.s, survival)
	for j, b := range births {
		if b > 0 {
			m.fertile = j + 1
		}
		if j < n-1 && survival[j] == 0 {
			break
		}
	}
	if m.fertile == 0 {
		return nil, m.barren()
	}
	var err error
	if in.stay > 0 && births[n-1] > 0 {
		err = m.solveGeneral(m.leslieMatrix(true), m.leslieMatrix(false))
	} else {
		err = m.solveLeslie()
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

func checkLeslie(births, survival []float64, in *info) error {
	n := len(births)
	switch {
	case n == 0:
		return problem("there are no birth rates")
	case n > maxLeslieSize:
		return problem("%d age groups are too many: the limit is %d", n, maxLeslieSize)
	case len(survival) == n:
		return problem("%d birth rates need %d survival rates, not %d; if the last is that of an open group, give it with WithOpenGroup", n, n-1, n)
	case len(survival) != n-1:
		return problem("%d birth rates need %d survival rates, not %d", n, n-1, len(survival))
	}
	if err := in.check(n); err != nil {
		return err
	}
	for j, b := range births {
		if !usable(b) {
			return problem("the birth rate %s (row 1, column %d) %s", in.ages(n).place(j), j+1, fault(b))
		}
		s := in.stay
		if j < n-1 {
			s = survival[j]
		}
		if !(s >= 0 && s <= 1) {
			why := fmt.Sprintf("is above 1 (%v)", s)
			if !usable(s) {
				why = fault(s)
			}
			return problem("survival %s (row %d, column %d) %s", in.ages(n).place(j), min(j+2, n), j+1, why)
		}
	}
	return nil
}

// barren explains why a Leslie model has no births.
func (m *Model) barren() error {
	first := slices.IndexFunc(m.b, func(b float64) bool { return b > 0 })
	if first < 0 {
		return problem("there is no fertile age: every birth rate is 0")
	}
	return problem("nobody lives to a fertile age: survival is 0 %s, and births begin %s",
		m.Ages().place(slices.Index(m.s, 0)), m.Ages().place(first))
}

// leslieMatrix writes out the whole matrix, or only its births.
func (m *Model) leslieMatrix(whole bool) *mat.Dense {
	a := mat.NewDense(m.n, m.n, nil)
	a.SetRow(0, m.b)
	if whole {
		for j, s := range m.s {
			a.Set(j+1, j, s)
		}
		a.Set(m.n-1, m.n-1, a.At(m.n-1, m.n-1)+m.info.stay)
	}
	return a
}

// ModelFromWeights builds the simplest model with a given stable net maternity f:
// nobody dies before the last age, and λ = 1. The weights must sum to 1.
func ModelFromWeights(weights []float64, options ...Option) (*Model, error) {
	m, err := NewLeslie(weights, slices.Repeat([]float64{1}, max(len(weights)-1, 0)), options...)
	if sum := floats.Sum(weights); err == nil && (sum < 1-1e-9 || sum > 1+1e-9) {
		return nil, problem("the weights must sum to 1, but sum to %v", sum)
	}
	return m, err
}

// Size returns the number of groups.
func (m *Model) Size() int { return m.n }

// Ages returns the groups.
func (m *Model) Ages() Ages { return m.info.ages(m.n) }

// Name returns the name given by [WithName].
func (m *Model) Name() string { return m.info.name }

// Source returns the source given by [WithSource].
func (m *Model) Source() string { return m.info.source }

// Named returns the model under another name.
func (m *Model) Named(name string) *Model {
	return &Model{
		info: m.info.with(WithName(name)), n: m.n, b: m.b, s: m.s, general: m.general,
		lambda: m.lambda, w: m.w, v: m.v, fertile: m.fertile, extreme: m.extreme,
	}
}

// IsLeslie reports whether the model is births and survival by age, with or without an open group.
func (m *Model) IsLeslie() bool { return m.b != nil }

func (m *Model) needLeslie(what string) {
	if !m.IsLeslie() {
		refuse("%s needs a Leslie matrix, and this matrix is not one", what)
	}
}

// needSchedule refuses a model in which childbearing has no last age.
func (m *Model) needSchedule(what string) {
	m.needLeslie(what)
	if m.general != nil {
		refuse("%s needs a last age of childbearing, but the open group gives birth", what)
	}
}

// Births returns the first row of a Leslie matrix.
func (m *Model) Births() Vector {
	m.needLeslie("a birth schedule")
	return m.vector("Births", "Daughters per woman per step", m.b)
}

// Survival returns the share of each group of a Leslie model that is alive a step
// later: the sub-diagonal and then the corner, which is 0 unless the last group is open.
func (m *Model) Survival() Vector {
	m.needLeslie("a survival schedule")
	return m.vector("Survival", "Share alive a step later", append(slices.Clone(m.s), m.info.stay))
}

// Matrix returns the projection matrix A.
func (m *Model) Matrix() Matrix {
	name := titled("Projection matrix", m.info.name)
	if m.general != nil {
		return Matrix{name, m.Ages(), m.general.a}
	}
	return Matrix{name, m.Ages(), m.leslieMatrix(true)}
}

// vector labels values of the first groups. It keeps the slice.
func (m *Model) vector(name, unit string, values []float64) Vector {
	return Vector{name, unit, m.info, m.Ages().first(len(values)), values}
}

// step sets next to factor·A·x.
func (m *Model) step(next, x []float64, factor float64) {
	if m.general != nil {
		for i := range next {
			next[i] = factor * floats.Dot(m.general.a.RawRowView(i), x)
		}
		return
	}
	last := m.n - 1
	births := m.b[last] * x[last]
	for j, s := range m.s {
		births += m.b[j] * x[j]
		next[j+1] = factor * s * x[j]
	}
	next[0] = factor * births
	next[last] += factor * m.info.stay * x[last]
}

// stepBack returns the row vector c times A.
func (m *Model) stepBack(c []float64) []float64 {
	if m.general != nil {
		before := make([]float64, m.n)
		for i := range c {
			floats.AddScaled(before, c[i], m.general.a.RawRowView(i))
		}
		return before
	}
	before := scaled(c[0], m.b)
	for j, s := range m.s {
		before[j] += s * c[j+1]
	}
	before[m.n-1] += m.info.stay * c[m.n-1]
	return before
}

// Notes returns the assumptions behind the model, and warnings about it.
func (m *Model) Notes() []string {
	notes := slices.Clone(m.info.notes)
	if why := m.whyNoStable(); why != "" {
		notes = append(notes, "Warning: "+why+".")
	} else if m.general == nil && m.info.stay > 0 && m.info.stay > m.lambda*m.roots().ratio {
		notes = append(notes, fmt.Sprintf("The damping ratio is that of the reproductive ages. The open group, which keeps %.4g of its members each step, settles more slowly.", m.info.stay))
	}
	if m.whyNoValue() == "" && m.Period() > 1 {
		notes = append(notes, fmt.Sprintf("The period is %d, so the age structure cycles for ever, and the stable structure is only its average.", m.Period()))
	}
	if m.extreme && (m.underflows() || floats.Max(m.v) > largest) {
		notes = append(notes, "Some stable shares or reproductive values are beyond the range of floating point, and are given as 0 or Inf.")
	}
	return notes
}
