package demog

import (
	"github.com/ergodic/ergodic/demog/internal/pattern"
	"gonum.org/v1/gonum/mat"
)

// Below returns the Leslie model of the groups under an age. It refuses to drop
// a fertile age, so λ and the damping ratio stay as they are. Totals, shares and
// the distances that use all ages are then of these ages, and say so.
func (m *Model) Below(age float64) *Model {
	m.needLeslie("dropping the oldest ages")
	n := m.Ages().countBelow(age)
	if fertile := m.rates.LastFertile(); n < fertile {
		refuse("there are births %s, so the ages from %v cannot be dropped", m.Ages().place(fertile-1), age)
	}
	return m.youngest(n)
}

func (m *Model) youngest(n int) *Model {
	if n == m.n {
		return m
	}
	return Must(newLeslie(m.rates.Births[:n], m.rates.Survival[:n-1], m.info.with(withStay(0), only(m.Ages().first(n)))))
}

// only is the option for a model of some of the groups, which remembers that there were others.
func only(groups Ages) Option {
	groups.partial = true
	return groups.apply
}

// Reproductive returns the model without the ages past childbearing, which is how
// the papers take it. For a general matrix it keeps the groups that set λ.
func (m *Model) Reproductive() *Model {
	core := m.solver.core()
	if len(core) == m.n {
		return m
	}
	m.needValue()
	if m.IsLeslie() && core[0] == 0 {
		return m.youngest(len(core))
	}
	block := func(a []float64) *mat.Dense { return mat.NewDense(len(core), len(core), pattern.Block(a, m.n, core)) }
	groups := only(m.coreAges())
	options := []Option{m.sameInfo, withStay(0), groups}
	if births := m.solver.birthMatrix(); births != nil {
		options = append(options, WithBirthMatrix(block(births)))
	}
	return Must(NewModel(block(m.solver.dense().RawMatrix().Data), options...)).described(groups)
}

// Below returns the part of the population under an age: see [Model.Below].
func (p *Population) Below(age float64) *Population {
	m := p.model.Below(age)
	return p.part(m, p.x[:m.n])
}

// Reproductive returns the population without the ages past childbearing.
func (p *Population) Reproductive() *Population {
	core := p.model.solver.core()
	return p.part(p.model.Reproductive(), fill(len(core), func(i int) float64 { return p.x[core[i]] }))
}

// part is changed for some of the groups. It remembers the whole, if that is known.
func (p *Population) part(m *Model, x []float64) *Population {
	c := p.changed(m, x)
	if c.whole = p.whole; m.n < p.model.n && !p.model.Ages().partial {
		c.whole = p
	} else if m.n == p.model.n {
		c.men = p.men
	}
	return c
}
