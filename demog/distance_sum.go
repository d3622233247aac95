package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// Distance returns one distance from the population to its stable equivalent.
func (p *Population) Distance(d Distance) float64 {
	if d.alone != nil {
		return d.alone(p)
	}
	return d.sum(p, nil)
}

// Distances sets several distances from the stable equivalent side by side.
func (p *Population) Distances(distances ...Distance) *display.Table {
	names := seq.Of(len(distances), func(i int) string { return distances[i].name })
	return noteDistances(p.provenance().table("Distance from stability"), p.model.Ages(), distances).Rows("Measure", names...).Significant(6).
		Column("Distance", seq.Of(len(distances), func(i int) float64 { return p.Distance(distances[i]) }))
}

// noteDistances adds the warnings of any weights. It also says which ages are covered, if some were left out and a distance would have used them.
func noteDistances(t *display.Table, ages Ages, distances []Distance) *display.Table {
	for _, d := range distances {
		t = t.Annotate(d.weightsFrom.warnings()...)
	}
	if slices.ContainsFunc(distances, func(d Distance) bool { return d.alone != nil }) {
		return ages.covering(t)
	}
	return t
}

// DistanceTo returns one distance between two populations with the same age
// groups. Except for [Hilbert] and [KeyfitzDelta], they must have the same rates too.
func (p *Population) DistanceTo(other *Population, d Distance) float64 {
	p.model.Ages().match(other.model.Ages())
	if d.pair == nil {
		p.model.needSame(other.model)
	}
	return d.between(p, other)
}

func (d Distance) between(p, q *Population) float64 {
	if d.pair != nil {
		return d.pair(p.x, q.x)
	}
	if !d.pairs {
		refuse("%q is a distance from the stable equivalent only, and not between two populations", d.name)
	}
	return d.sum(p, q)
}

// betweenWeighted compares the two populations' shares of total potential.
func (d Distance) betweenWeighted(p, q *Population, potentials []float64) float64 {
	if d.pair != nil {
		return d.pair(p.x, q.x)
	}
	if !d.homogeneous {
		refuse("%q has no meaning under changing rates: use Instability, a Kullback distance, Hilbert or KeyfitzDelta", d.name)
	}
	return d.sumOfShares(potentials, p.x, q.x)
}

// sumOfShares returns Σ d(cx/c·x, cy/c·y) for a homogeneous d, over the ages of c.
func (d Distance) sumOfShares(c, x, y []float64) float64 {
	cx := floats.Dot(c, x[:len(c)])
	cy := floats.Dot(c, y[:len(c)])
	if cx == 0 || cy == 0 {
		refuse("one of the populations has nobody at an age with potential")
	}
	sum := 0.0
	for j := range c {
		sum += d.term(c[j]*x[j]/cx, c[j]*y[j]/cy, 1)
	}
	return sum
}

// sum evaluates a distance of Ediev's form from p to q, or to p's stable equivalent if q is nil.
func (d Distance) sum(p, q *Population) float64 {
	if d.deviation == nil {
		refuse("this Distance is empty: use one such as demog.Kullback")
	}
	m := p.model
	groups, u := d.band(m)
	ratios := p.ratios(groups[len(groups)-1] + 1)
	others := seq.Of(len(ratios), func(int) float64 { return 1 })
	if q != nil {
		others = q.ratios(len(ratios))
	}
	unit := 1.0
	if d.inBirths {
		unit = p.stableBirths()
	}
	sum, mean := 0.0, floats.Sum(u)
	for i, j := range groups {
		if u[i] > 0 {
			sum += u[i] * d.term(ratios[j], others[j], unit)
		}
	}
	if d.weights == nil && d.older == 0 {
		sum += mean * d.outsiders(p, q, unit)
	}
	if math.IsNaN(sum) {
		refuse("the distance %q is not a number for this population", d.name)
	}
	if d.overMean {
		return sum / mean
	}
	return sum
}

// band returns the groups that the sum runs over, and their weights.
func (d Distance) band(m *Model) (groups []int, u []float64) {
	groups = m.solver.core()
	u = m.solver.potentials()
	if d.weights == nil && d.older == 0 {
		return groups, u
	}
	m.schedule("an older band, or other weights,")
	if d.weights != nil {
		for u = d.weights; u[len(u)-1] == 0; {
			u = u[:len(u)-1]
		}
		if len(u) <= m.n {
			d.weightAges.first(len(u)).match(m.Ages().first(len(u)))
		}
	}
	closed := 1
	for closed < m.n && m.rates.Survival[closed-1] > 0 && (closed < m.n-1 || m.rates.Stay == 0) {
		closed++
	}
	if d.older > closed-len(u) {
		refuse("%q needs %d closed age groups that people live to, but the model has %d", d.name, d.older+len(u), closed)
	}
	return seq.Of(len(u), func(j int) int { return j + d.older }), u
}

// term returns d at two ratios.
func (d Distance) term(a, b, unit float64) float64 {
	if a == b || (d.dropEmpty && (a == 0 || b == 0)) {
		return 0
	}
	a, b = a*unit, b*unit
	if d.threshold > 0 {
		excess := math.Copysign(max(0, math.Abs(a-b)-d.threshold), a-b)
		if excess == 0 {
			return 0
		}
		slope := 0.0
		if h := 1e-6 * b; d.ownSlope && h > 0 {
			slope = (d.deviation.at(b+h, b) - d.deviation.at(b-h, b)) / (2 * h)
		}
		return d.deviation.at(b+excess, b) - slope*excess
	}
	if d.weights != nil || d.older > 0 || d.dropEmpty {
		return d.deviation.at(a, b) + d.slope*(a-b)
	}
	return d.deviation.at(a, b)
}

// outsiders adds the groups that have reproductive value but no stable share, such
// as fertile ages that no newborn lives to. There u is 0 and ρ infinite, so the term
// is a limit: finite if d grows no faster than a straight line, and otherwise +Inf.
func (d Distance) outsiders(p, q *Population, unit float64) float64 {
	m, sum := p.model, 0.0
	for j := range m.n {
		isOutsider := m.w[j] == 0 && m.v[j] > 0 && !slices.Contains(m.solver.core(), j)
		hasMembers := p.x[j] > 0 || q != nil && q.x[j] > 0
		if !isOutsider || !hasMembers {
			continue
		}
		share := func(p *Population) float64 { return m.v[j] * p.x[j] / floats.Dot(m.v, p.x) }
		at := func(u float64) float64 {
			if q == nil {
				return u * d.term(share(p)/u, 1, unit)
			}
			return u * d.term(share(p)/u, share(q)/u, unit)
		}
		if near, nearer := at(1e-60), at(1e-120); math.Abs(nearer-near) <= 1e-9*math.Abs(near)+1e-40 {
			sum += nearer
		} else {
			return math.Inf(1)
		}
	}
	return sum
}
