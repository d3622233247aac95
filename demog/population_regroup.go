package demog

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/split"
	"github.com/ergodic/ergodic/internal/seq"
)

// Regroup returns the population in wider or narrower age groups: see [Model.Regroup].
// A group that is split keeps its count, which is spread along a smooth curve that follows the life table.
func (p *Population) Regroup(width float64) *Population {
	if p.model.isSplitBy(width) {
		return p.split(width)
	}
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

func (p *Population) split(width float64) *Population {
	m, k := p.model.Regroup(width), p.model.splitting(width)
	ages := p.model.Ages()
	if m.n != ages.splitInto(k) {
		refuse("these groups were joined from narrower ones, and the last is not like the others; regroup the population that they came from")
	}
	closed := ages.closed()
	alive := m.Survivorship().values
	spread := func(x []float64) []float64 { return append(split.Shaped(x[:closed], alive, k), x[closed:]...) }
	narrow := p.changed(m, spread(p.x))
	if p.men != nil {
		narrow.men = spread(p.men)
	}
	narrow.whyNoWhole = p.whyNoWhole
	if p.whole != nil {
		narrow.whyNoWhole = attempt(func() { narrow.whole = p.whole.split(width) })
	}
	narrow.elapsed = k * p.elapsed
	narrow.desc = p.desc.noting(p.model.splitNote(width)).edited(func(d *description) {
		d.takeStepOf(m.desc)
		d.labels, d.spans = nil, nil
	})
	return narrow
}
