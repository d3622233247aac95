package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/internal/seq"
)

// Regroup returns the Leslie model with age groups of another width, and steps to match. One width must be a whole multiple of the other.
//
// Wider groups have the rates of the stable population, so the growth rate r and the stable structure are kept
// exactly; the other roots are kept only roughly. The groups that are left over make
// the last group, which is narrower than the rest unless it is open.
//
// Narrower groups are estimated from the life table and the fertility rates, so a model that has none is refused. Each present group keeps its
// person-years and its births, and an open group stays as it is. Regroup(1) removes the bias that wide groups give the half-life.
func (m *Model) Regroup(width float64) *Model {
	if m.isSplitBy(width) {
		return m.split(m.splitting(width))
	}
	m.needLeslie("regrouping ages")
	m.needStable()
	if m.solver.firstUnderflow() < m.n {
		refuse("the rates are too extreme to regroup: some stable shares are too small for floating point")
	}
	k, groups := m.regrouping(width)
	if k == 1 {
		return m
	}
	// Follow the stable members of each wide group for k steps.
	b := make([]float64, groups)
	s := make([]float64, groups)
	for g := range groups {
		low, high := m.members(g, k, groups)
		x := make([]float64, m.n)
		next := make([]float64, m.n)
		copy(x[low:high], m.w[low:high])
		size := floats.Sum(x)
		if size == 0 {
			continue
		}
		for range k {
			m.solver.Step(next, x, 1)
			x, next = next, x
		}
		b[g] = floats.Sum(x[:k]) / size
		s[g] = min(1, floats.Sum(x[k:])/size)
	}
	desc := m.desc.edited(func(d *description) {
		d.width *= float64(k)
		d.labels, d.spans = nil, nil
		end := m.Ages().end(m.n - 1)
		if ages := d.ages(groups); d.hasWidth && !d.open && math.Abs(ages.end(groups-1)-end) > 1e-9 {
			d.spans = seq.Of(groups, ages.span)
			d.spans[groups-1].to = end
		}
	})
	wider := m.withRates(leslie.Rates{Births: b, Survival: s[:groups-1], Stay: s[groups-1]}, desc)
	wider.origin, wider.narrow = nil, m
	return wider
}

// isSplitBy reports whether a width is narrower than that of the groups.
func (m *Model) isSplitBy(width float64) bool { return width > 0 && width < m.Ages().Width()*(1-1e-9) }

// regrouping returns how many groups make a wide one, and how many wide ones there are.
func (m *Model) regrouping(width float64) (k, groups int) {
	h := m.Ages().Width()
	if m.Ages().start(m.n-1) != float64(m.n-1)*h {
		refuse("regrouping needs groups that follow one another from age 0, and these are %s", m.Ages().describe())
	}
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
