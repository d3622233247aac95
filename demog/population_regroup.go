package demog

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/internal/seq"
)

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
	wider.desc = p.desc.edited(func(d *description) {
		d.year, d.width = p.Year(), m.desc.width
		d.hasYear = d.isDated() || d.hasYear && !p.projected
	})
	return wider
}
