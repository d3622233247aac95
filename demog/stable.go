package demog

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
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
func (m *Model) HasStable() bool {
	if m.general != nil {
		return !m.general.rivals
	}
	return m.info.stay == 0 || m.openFactor() > 0
}

func (m *Model) whyNoValue() string {
	if m.general != nil && m.general.rivals {
		return "separate parts of the matrix grow at the same rate, so it has no single stable structure or reproductive value"
	}
	return ""
}

func (m *Model) whyNoStable() string {
	if m.general != nil || m.HasStable() {
		return m.whyNoValue()
	}
	return fmt.Sprintf("the open group keeps %.4g of its members each step, which is no less than λ = %.4g, so it comes to outnumber all other ages and there is no stable structure over all ages (the younger ages still settle among themselves)", m.info.stay, m.lambda)
}

func (m *Model) needValue() {
	if why := m.whyNoValue(); why != "" {
		refuse("%s", why)
	}
}

func (m *Model) needStable() {
	if !m.HasStable() {
		refuse("%s", m.whyNoStable())
	}
}

// Stable returns the stable age structure w, which solves Aw = λw and sums to 1.
// It panics unless [Model.HasStable].
func (m *Model) Stable() Vector {
	m.needStable()
	return m.vector("Stable structure", shareUnit, m.w)
}

// ReproductiveValue returns Fisher's v, which solves vᵀA = λvᵀ with v₁ = 1: what a
// member of each group adds to the distant future, in newborns. It is 0 past childbearing.
func (m *Model) ReproductiveValue() Vector {
	if m.general != nil {
		m.needValue()
	}
	return m.vector("Reproductive value", "Reproductive value (first group = 1)", m.v)
}

// overlap returns v·w, the divisor of every projection onto the stable structure.
func (m *Model) overlap() float64 {
	m.needValue()
	vw := floats.Dot(m.v, m.w)
	if !(vw > smallest && vw < largest) {
		refuse("the rates are too extreme for this: the stable shares or reproductive values are beyond the range of floating point")
	}
	return vw
}

// Sensitivities returns ∂λ/∂aᵢⱼ = vᵢwⱼ/(v·w) for every entry, the zero ones included.
func (m *Model) Sensitivities() Matrix {
	m.needStable()
	vw := m.overlap()
	return newMatrix(titled("Sensitivity of λ", m.info.name), m.Ages(), func(i, j int) float64 { return m.v[i] * m.w[j] / vw })
}

// Elasticities returns (aᵢⱼ/λ) ∂λ/∂aᵢⱼ: the percent change in λ for a change of 1% in each entry. They sum to 1.
func (m *Model) Elasticities() Matrix {
	a, vw := m.Matrix().dense, m.overlap()
	return newMatrix(titled("Elasticity of λ", m.info.name), m.Ages(), func(i, j int) float64 {
		return a.At(i, j) / m.lambda * m.v[i] * m.w[j] / vw
	})
}
