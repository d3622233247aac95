package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Below returns the Leslie model of the groups under an age. It refuses to drop
// a fertile age, so λ and the damping ratio stay as they are.
func (m *Model) Below(age float64) *Model {
	m.needLeslie("dropping the oldest ages")
	n := m.Ages().countBelow(age)
	if n < m.fertile {
		refuse("there are births %s, so the ages from %v cannot be dropped", m.Ages().place(m.fertile-1), age)
	}
	return m.youngest(n)
}

func (m *Model) youngest(n int) *Model {
	if n == m.n {
		return m
	}
	return Must(newLeslie(m.b[:n], m.s[:n-1], m.info.with(func(in *info) {
		in.open, in.stay, in.labels = false, 0, m.Ages().first(n).labels
	})))
}

// Reproductive returns the model without the ages past childbearing, which is how
// the papers take it. For a general matrix it keeps the groups that set λ.
func (m *Model) Reproductive() *Model {
	core := m.core()
	if len(core) == m.n {
		return m
	}
	if m.general == nil {
		return m.youngest(m.fertile)
	}
	m.needValue()
	options := []Option{m.sameInfo, func(in *info) { in.open, in.stay, in.labels = false, 0, m.Ages().pick(core).labels }}
	if m.general.births != nil {
		options = append(options, WithBirthMatrix(submatrix(m.general.births, core)))
	}
	return Must(NewModel(submatrix(m.general.a, core), options...))
}

// Below returns the part of the population under an age: see [Model.Below].
func (p *Population) Below(age float64) *Population {
	m := p.model.Below(age)
	return p.changed(m, p.x[:m.n])
}

// Reproductive returns the population without the ages past childbearing.
func (p *Population) Reproductive() *Population {
	core := p.model.core()
	return p.changed(p.model.Reproductive(), fill(len(core), func(i int) float64 { return p.x[core[i]] }))
}

// Regroup returns the Leslie model with wider age groups, and longer steps to
// match. The width must be a whole multiple of the present one. The rates are those
// of the stable population, so the growth rate r and the stable structure are kept
// exactly; the other roots are kept only roughly. If the last group is open, it
// takes in the groups that are left over.
func (m *Model) Regroup(width float64) *Model {
	m.needLeslie("regrouping ages")
	m.needStable()
	if m.underflows() {
		refuse("the rates are too extreme to regroup: some stable shares are too small for floating point")
	}
	k, groups := m.regrouping(width)
	if k == 1 {
		return m
	}
	// Follow the stable members of each wide group for k steps.
	b, s := make([]float64, groups), make([]float64, groups)
	for g := range groups {
		low, high := m.members(g, k, groups)
		x, next := make([]float64, m.n), make([]float64, m.n)
		copy(x[low:high], m.w[low:high])
		size := floats.Sum(x)
		if size == 0 {
			continue
		}
		for range k {
			m.step(next, x, 1)
			x, next = next, x
		}
		b[g], s[g] = floats.Sum(x[:k])/size, min(1, floats.Sum(x[k:])/size)
	}
	return Must(newLeslie(b, s[:groups-1], m.info.with(withStay(s[groups-1]), func(in *info) {
		in.width, in.labels = in.width*float64(k), nil
	})))
}

// regrouping returns how many groups make a wide one, and how many wide ones there are.
func (m *Model) regrouping(width float64) (k, groups int) {
	h := m.Ages().Width()
	multiple := math.Round(width / h)
	if !(multiple >= 1) || math.Abs(multiple*h-width) > 1e-9*width {
		refuse("groups of width %v cannot be made from groups of width %v: the new width must be a whole multiple", width, h)
	}
	if multiple > 1 && multiple >= float64(m.n) {
		refuse("a width of %v would leave only one age group", width)
	}
	k = int(multiple)
	return k, (m.n-1)/k + 1
}

func (m *Model) members(group, k, groups int) (low, high int) {
	if group == groups-1 {
		return group * k, m.n
	}
	return group * k, (group + 1) * k
}

// Regroup returns the population in wider age groups: see [Model.Regroup].
func (p *Population) Regroup(width float64) *Population {
	m := p.model.Regroup(width)
	k, groups := p.model.regrouping(width)
	wider := p.changed(m, fill(groups, func(g int) float64 {
		low, high := p.model.members(g, k, groups)
		return floats.Sum(p.x[low:high])
	}))
	wider.elapsed, wider.info = 0, p.info.with(func(in *info) {
		in.year, in.width = p.Year(), m.info.width
	})
	return wider
}
