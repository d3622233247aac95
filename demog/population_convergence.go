package demog

import (
	"math"
)

// TimeToConverge returns the years until every age group is within a share of its
// stable equivalent (0.01 is 1%). The largest such gap never grows, so the
// population stays that close ever after. It is +Inf if a larger cycle persists.
func (p *Population) TimeToConverge(within float64) float64 {
	if !(within >= 1e-12) || math.IsInf(within, 1) {
		refuse("the tolerance must be a finite share of 1e-12 or more, such as 0.01, not %v", within)
	}
	m := p.model
	gap := p.gap()
	p.needPrecise(m.n)
	return m.Ages().Width() * answer(m.process().StepsUntil(gap, p.equivalent(), within))
}
