package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// crudeRates returns the births and the deaths per person per year, in the step that begins at the census.
func (p *Population) crudeRates() (births, deaths float64) {
	p = p.wholeOrSelf()
	m := p.model
	if ages := m.Ages(); ages.partial {
		refuse("a crude rate needs every age, and there are only %s", ages.extent())
	}
	next := make([]float64, m.n)
	m.solver.Step(next, p.x, 1)
	before, after := floats.Sum(p.x), floats.Sum(next)
	born := p.newborns() / m.shareOfNewbornsCounted()
	lived := personYears(before, after, m.Ages().Width())
	return born / lived, (before + born - after) / lived
}

// newborns returns those who are born in the next step and are alive at its end, on the scale of x.
func (p *Population) newborns() (sum float64) {
	m := p.model
	if m.IsLeslie() {
		return floats.Dot(m.rates.Births, p.x)
	}
	for k, births := range needBirths(m.solver) {
		sum += births * p.x[k%m.n]
	}
	return sum
}

// knowsInfantDeaths reports whether the model has a life table, which says how many newborns die before they are first counted.
func (m *Model) knowsInfantDeaths() bool {
	m = m.narrowest()
	return m.IsLeslie() && m.origin.describes(m.rates)
}

// shareOfNewbornsCounted returns the share of a step's births that live to its end, or 1 if that is not known.
func (m *Model) shareOfNewbornsCounted() float64 {
	if !m.knowsInfantDeaths() {
		return 1
	}
	_, life := m.narrowest().vitalRates("")
	width := m.Ages().Width()
	firstGroups := life.PersonYears().values[:int(math.Round(width/life.width(0)))]
	return floats.Sum(firstGroups) / width
}

// personYears returns those lived in a step by a population that grows at a steady rate from one total to another.
// With these, the birth rate less the death rate is the growth rate exactly, which the mean of the two totals would only come near.
func personYears(before, after, width float64) float64 {
	if after == before {
		return width * before
	}
	return width * (after - before) / math.Log1p((after-before)/before)
}
