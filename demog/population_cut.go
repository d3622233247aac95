package demog

import (
	"github.com/ergodic/ergodic/internal/seq"
)

// Below returns the part of the population under an age: see [Model.Below].
func (p *Population) Below(age float64) *Population {
	m := p.model.Below(age)
	return p.part(m, p.x[:m.n])
}

// Reproductive returns the population without the ages past childbearing.
func (p *Population) Reproductive() *Population {
	core := p.model.solver.core()
	return p.part(p.model.Reproductive(), seq.Of(len(core), func(i int) float64 { return p.x[core[i]] }))
}

// part is changed for some of the groups. It remembers the whole, if that is known.
func (p *Population) part(m *Model, x []float64) *Population {
	c := p.changed(m, x)
	c.whole, c.whyNoWhole = p.whole, p.whyNoWhole
	if m.n < p.model.n && !p.model.Ages().partial {
		c.whole = p
	} else if m.n == p.model.n {
		c.men = p.men
	}
	return c
}
