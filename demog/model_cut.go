package demog

import (
	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/pattern"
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
	rates := leslie.Rates{Births: m.rates.Births[:n], Survival: m.rates.Survival[:n-1]}
	return m.withRates(rates, m.desc.withOnly(m.Ages().first(n)))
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
	entries := pattern.Block(m.solver.dense().RawMatrix().Data, m.n, core)
	births := m.solver.birthMatrix()
	if births != nil {
		births = pattern.Block(births, m.n, core)
	}
	// The groups that are left may be ages, though the others were not. They all lead to each other, so λ is the same either way.
	groups := m.coreAges()
	part := Must(recognise(entries, births, len(core), m.desc.withOnly(groups)))
	part.desc = part.desc.withOnly(groups)
	part.declaredBirths = births != nil
	return part
}
