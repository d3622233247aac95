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
	m.maternityOnce.Do(func() { m.phi = narrow(m.wideWeights(1)) })
	return m.vector("Net maternity φ", "Daughters per girl", m.phi)
}

// StableNetMaternity returns fⱼ = φⱼλ⁻ʲ up to the last fertile age: the share of a
// stable population's births that each age bears. These are Kim's f, Arthur's
// weights ψ and Ediev's Δ, and they alone decide the speed of convergence.
func (m *Model) StableNetMaternity() Vector {
	m.needSchedule("stable net maternity")
	return m.vector("Stable net maternity f", "Share of births", m.weights())
}

// weights returns f, and sets u beside it. Neither may be changed.
func (m *Model) weights() []float64 {
	m.weightsOnce.Do(func() {
		both := make([]float64, 2*m.fertile)
		f, u := both[:m.fertile:m.fertile], both[m.fertile:]
		if m.extreme {
			copy(f, narrow(m.wideWeights(1/m.lambda)))
		} else {
			scale := 1 / (m.lambda * m.w[0])
			for j := range f {
				f[j] = m.w[j] * scale * m.b[j]
			}
		}
		tail := 0.0
		for j := len(f) - 1; j > 0; j-- {
			tail += f[j]
			u[j] = tail
		}
		u[0] = 1
		m.f, m.u = f, u
	})
	return m.f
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
		m.weights()
		return m.u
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
