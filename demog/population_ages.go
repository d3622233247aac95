package demog

import (
	"gonum.org/v1/gonum/floats"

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

// Regroup returns the population in wider age groups: see [Model.Regroup].
func (p *Population) Regroup(width float64) *Population {
	m := p.model.Regroup(width)
	k, groups := p.model.regrouping(width)
	joined := func(x []float64) []float64 {
		return seq.Of(groups, func(g int) float64 {
			low, high := p.model.members(g, k, groups)
			return floats.Sum(x[low:high])
		})
	}
	wider := p.changed(m, joined(p.x))
	if p.men != nil {
		wider.men = joined(p.men)
	}
	wider.whole, wider.whyNoWhole = p.whole, p.whyNoWhole
	wider.elapsed = 0
	wider.desc = p.desc.edited(func(d *description) { d.year, d.width = p.Year(), m.desc.width })
	return wider
}
