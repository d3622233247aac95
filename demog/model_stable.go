package demog

import (
	"math"

	"github.com/ergodic/ergodic/internal/seq"
)

// Lambda returns λ, the factor by which the population grows each step once its
// ages have settled. With an open group it is still the root of the reproductive
// ages, even if the open group shrinks more slowly.
func (m *Model) Lambda() float64 { return m.lambda }

// GrowthRate returns the intrinsic rate r = ln λ / h, per year.
func (m *Model) GrowthRate() float64 { return math.Log(m.lambda) / m.Ages().Width() }

// HasStable reports whether the model has one stable structure over all its
// groups. It has none if the open group outlasts the rest, or if separate parts of
// the matrix grow at the same rate. [Model.Notes] then says which.
func (m *Model) HasStable() bool { return m.solver.whyNoStable() == "" }

func (m *Model) needValue()  { need(m.solver.whyNoValue()) }
func (m *Model) needStable() { need(m.solver.whyNoStable()) }

// Stable returns the stable age structure w, which solves Aw = λw and sums to 1.
// It panics unless [Model.HasStable].
func (m *Model) Stable() Vector {
	m.needStable()
	return m.vector("Stable structure", m.Ages().shareUnit(), m.w)
}

// ReproductiveValue returns Fisher's v, which solves vᵀA = λvᵀ with v₁ = 1: what a
// member of each group adds to the distant future, in newborns. It is 0 past childbearing.
func (m *Model) ReproductiveValue() Vector {
	m.needValue()
	return m.vector("Reproductive value", "Reproductive value (first group = 1)", m.v)
}

func (m *Model) overlap() float64 {
	m.needValue()
	return overlap(m.v, m.w)
}

// Sensitivities returns ∂λ/∂aᵢⱼ = vᵢwⱼ/(v·w) for every entry, the zero ones included.
func (m *Model) Sensitivities() Matrix {
	m.needStable()
	vw := m.overlap()
	return m.matrixWith("Sensitivity of λ", func(i, j int) float64 { return m.v[i] * m.w[j] / vw })
}

// Elasticities returns (aᵢⱼ/λ) ∂λ/∂aᵢⱼ: the percent change in λ for a change of 1% in each entry. They sum to 1,
// and [Matrix.ByKind] sums them by the kind of entry.
func (m *Model) Elasticities() Matrix {
	a, vw := m.Matrix().dense, m.overlap()
	elasticities := m.matrixWith("Elasticity of λ", func(i, j int) float64 {
		return a.At(i, j) / m.lambda * m.v[i] * m.w[j] / vw
	})
	elasticities.elasticityOf = m.kinds(elasticities.dense)
	return elasticities
}

// slopes returns the sensitivities of λ, row by row. Unlike [Model.Sensitivities], it needs no stable structure past childbearing.
func (m *Model) slopes() []float64 {
	m.needValue()
	return sensitivities(m.v, m.w)
}

// sensitivities returns vᵢwⱼ/(v·w), row by row.
func sensitivities(v, w []float64) []float64 {
	n, vw := len(v), overlap(v, w)
	return seq.Of(n*n, func(k int) float64 { return v[k/n] * w[k%n] / vw })
}

// lastGroupWithValue returns the number of groups up to the last that has reproductive value.
func (m *Model) lastGroupWithValue() int {
	n := m.n
	for m.v[n-1] == 0 {
		n--
	}
	return n
}
