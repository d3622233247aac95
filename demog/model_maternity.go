package demog

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// Survivorship returns pⱼ = s₁…sⱼ₋₁, the share of the first group that reaches each group.
func (m *Model) Survivorship() Vector {
	m.needLeslie("survivorship")
	p := append([]float64{1}, floats.CumProd(make([]float64, m.n-1), m.rates.Survival)...)
	return m.vector("Survivorship", "Share of the first group still alive", p)
}

// NetMaternity returns φⱼ = pⱼbⱼ up to the last fertile age: the daughters that a
// girl can expect to bear at each age.
func (m *Model) NetMaternity() Vector {
	return m.vector("Net maternity φ", "Daughters per girl", m.schedule("net maternity").maternity())
}

// StableNetMaternity returns the share of a stable population's births that each age bears, fⱼ = φⱼλ⁻ʲ, where φ is
// [Model.NetMaternity]. These shares alone decide the speed of convergence. Kim calls them f, Arthur ψ, and Ediev Δ.
func (m *Model) StableNetMaternity() Vector {
	return m.vector("Stable net maternity f", "Share of births", m.schedule("stable net maternity").weights())
}

// Potentials returns, for each reproductive age, the part of a newborn's contribution to the distant future that is
// still ahead: uⱼ = fⱼ + … + fₙ, where f is [Model.StableNetMaternity]. It starts at 1, and falls to 0 after childbearing.
// Ediev calls it the demographic potential. For a matrix of stages it is vⱼwⱼ, scaled to start at 1.
func (m *Model) Potentials() Vector {
	return m.coreVector("Potential u", "Potential (first group = 1)", m.solver.potentials())
}

func (m *Model) coreVector(name, unit string, values []float64) Vector {
	return newVector(name, unit, m.provenance(), m.coreAges(), values)
}

func (m *Model) coreAges() Ages {
	return m.Ages().pick(m.solver.core())
}

// StableValueShares returns how reproductive value is shared among the ages of the stable population.
// It is [Model.Potentials] over their sum, and it is what [Population.ValueShares] tends to.
func (m *Model) StableValueShares() Vector {
	return m.coreVector("Stable share u/μ", valueShareUnit, linear.Shares(m.solver.potentials()))
}

const valueShareUnit = "Share of reproductive value"

// Entropy returns H = −Σ fⱼ ln fⱼ / μ, in nats a step. It measures how widely
// births are spread over ages, and the larger it is the faster the ages tend to
// settle. For a general matrix it is the entropy rate of [Model.KimF], which is the same thing.
func (m *Model) Entropy() float64 { return m.solver.entropy() }
