package demog

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/internal/seq"
)

// StableEquivalent returns the stable population that this one will in time be indistinguishable from.
// It has the stable age structure w, and the same total reproductive value as the census x: x* = w(v·x)/(v·w).
func (p *Population) StableEquivalent() Vector {
	p.model.needStable()
	return p.counted("Stable equivalent", p.equivalent())
}

// equivalent returns x* on the scale of x. If the model has no stable structure
// over all ages, its last entry means nothing.
func (p *Population) equivalent() []float64 {
	m := p.model
	vw := m.overlap()
	level := floats.Dot(m.v, p.x) / vw
	if !(level > wide.Smallest && level < wide.Largest) {
		refuse("the reproductive ages are too small a part of this population for floating point")
	}
	star := linear.Scaled(level, m.w)
	// A stable population is never stored exactly. Within rounding error it is its own equivalent.
	tolerance := (32 + 2*float64(m.n)) * wide.Epsilon
	for j, x := range p.x {
		if math.Abs(x-star[j]) > tolerance*star[j] && (j < m.n-1 || m.HasStable()) {
			return star
		}
	}
	return slices.Clone(p.x)
}

// AtStability returns the stable equivalent as a population, ready to project.
func (p *Population) AtStability() *Population {
	p.model.needStable()
	stable := p.changed(p.model, p.equivalent()).withScenario("stable equivalent")
	stable.computed = true
	return stable
}

// Ratios returns each age group's count over its count in the stable equivalent, ρⱼ = xⱼ/x*ⱼ.
// A ratio of 1.2 means that the group is a fifth larger than stability would have it. Kim calls this vector y.
func (p *Population) Ratios() Vector {
	p.model.needStable()
	return p.vector("Ratio ρ", ratioUnit, p.ratios(p.model.n))
}

const ratioUnit = "Ratio to the stable equivalent"

// ratios returns ρ = x/x* for the first n groups. A group that should be empty has 1 if it is, and +Inf if not.
func (p *Population) ratios(n int) []float64 {
	star := p.equivalent()
	p.needPrecise(n)
	return seq.Of(n, func(j int) float64 {
		if p.x[j] == star[j] {
			return 1
		}
		return p.x[j] / star[j]
	})
}

// needPrecise refuses if one of the first n groups has members but a stable share too small to divide by.
func (p *Population) needPrecise(n int) {
	m := p.model
	for j := m.solver.firstUnderflow(); j < n; j++ {
		if m.w[j] < wide.Smallest && p.x[j] > 1e-200 {
			refuse("the stable share %s is too small for floating point, so its ratio to the census is not known; drop the oldest ages with Below", m.Ages().place(j))
		}
	}
}

// AgeMomentum returns the inverse of [Population.Ratios], x*ⱼ/xⱼ. It is the factor by which each age group
// will grow in the long run, beyond the steady growth at λ. Kim calls it the age-specific momentum.
func (p *Population) AgeMomentum() Vector {
	rho := p.Ratios().values
	return p.vector("Age-specific momentum", "Stable equivalent over actual number", seq.Of(len(rho), func(j int) float64 { return 1 / rho[j] }))
}

// ValueShares returns each reproductive age's share of the population's total reproductive value, vⱼxⱼ/(v·x).
// That is the share of all distant descendants who will come from that age group. Kim calls this vector z.
func (p *Population) ValueShares() Vector {
	m := p.model
	m.overlap()
	z := linear.Shares(floats.MulTo(make([]float64, m.n), m.v, p.x))
	return p.vector("Share z", valueShareUnit, z[:m.lastGroupWithValue()])
}

// gap returns x − x* on the scale of x.
func (p *Population) gap() []float64 {
	p.model.needStable()
	star := p.equivalent()
	return floats.SubTo(star, p.x, star)
}

// stableBirths returns Ediev's b*: the first group of the stable equivalent at the census.
func (p *Population) stableBirths() float64 {
	census := cmp.Or(p.start, p)
	return math.Ldexp(census.equivalent()[census.model.solver.core()[0]], census.exponent)
}
