package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Survivorship returns pⱼ = s₁…sⱼ₋₁, the share of the first group that reaches each group.
func (m *Model) Survivorship() Vector {
	m.needLeslie("survivorship")
	p := append([]float64{1}, floats.CumProd(make([]float64, m.n-1), m.s)...)
	return m.vector("Survivorship", "Share of the first group still alive", p)
}

// NetMaternity returns φⱼ = pⱼbⱼ up to the last fertile age: the daughters that a
// girl can expect to bear at each age.
func (m *Model) NetMaternity() Vector {
	m.needSchedule("net maternity")
	return m.vector("Net maternity φ", "Daughters per girl", narrow(m.wideWeights(1)))
}

// StableNetMaternity returns fⱼ = φⱼλ⁻ʲ up to the last fertile age: the share of a
// stable population's births that each age bears. These are Kim's f, Arthur's
// weights ψ and Ediev's Δ, and they alone decide the speed of convergence.
func (m *Model) StableNetMaternity() Vector {
	m.needSchedule("stable net maternity")
	return m.vector("Stable net maternity f", "Share of births", m.weights())
}

func (m *Model) weights() []float64 {
	if m.extreme {
		return narrow(m.wideWeights(1 / m.lambda))
	}
	scale := 1 / (m.lambda * m.w[0])
	return fill(m.fertile, func(j int) float64 { return m.w[j] * scale * m.b[j] })
}

func narrow(x []wide) []float64 { return fill(len(x), func(j int) float64 { return x[j].float() }) }

// Potentials returns Ediev's uⱼ = fⱼ + … + fₙ over the reproductive ages: the part
// of a newborn's contribution to the future that is still ahead at each age. For
// a general matrix it is vⱼwⱼ, scaled to start at 1.
func (m *Model) Potentials() Vector {
	return m.coreVector("Potential u", "Potential (first group = 1)", m.potentials())
}

// potentials has one entry for each core group.
func (m *Model) potentials() []float64 {
	if m.general == nil {
		u := m.weights()
		for j := len(u) - 2; j > 0; j-- {
			u[j] += u[j+1]
		}
		u[0] = 1
		return u
	}
	m.needValue()
	core := m.general.core
	return fill(len(core), func(i int) float64 { return m.v[core[i]] / m.v[core[0]] * m.w[core[i]] / m.w[core[0]] })
}

func (m *Model) coreVector(name, unit string, values []float64) Vector {
	ages := m.Ages().first(len(values))
	if m.general != nil {
		ages = m.Ages().pick(m.general.core)
	}
	return Vector{name, unit, m.info, ages, values}
}

// StableValueShares returns uⱼ/μ: how reproductive value is shared among the ages
// of the stable population. Both of Kim's processes end there.
func (m *Model) StableValueShares() Vector {
	return m.coreVector("Stable share u/μ", valueShareUnit, shares(m.potentials()))
}

const valueShareUnit = "Share of reproductive value"

// Entropy returns H = −Σ fⱼ ln fⱼ / μ, in nats a step. It measures how widely
// births are spread over ages, and the larger it is the faster the ages tend to
// settle. For a general matrix it is the entropy rate of [Model.KimF], which is the same thing.
func (m *Model) Entropy() float64 {
	if m.general == nil {
		f, mean := m.weights(), 0.0
		for j := range f {
			mean += float64(j+1) * f[j]
		}
		return entropy(f) / mean
	}
	f, h := m.KimF().dense, 0.0
	for i, share := range shares(m.potentials()) {
		h += share * entropy(f.RawRowView(i))
	}
	return h
}

func entropy(p []float64) float64 {
	// The largest term is taken from the others, since ln p loses its digits near 1.
	top := slices.Index(p, slices.Max(p))
	h, rest := 0.0, 0.0
	for j, x := range p {
		if x > 0 && j != top {
			h, rest = h-x*math.Log(x), rest+x
		}
	}
	return h - (1-rest)*math.Log1p(-rest)
}
