package demog

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Under returns the same census under another model with the same groups. What only
// one of the two knows of the groups, such as their width in years, then holds for both.
func (p *Population) Under(m *Model) *Population {
	p.model.Ages().match(m.Ages())
	c := p.changed(m.inheritAges(p.model), p.x)
	c.men = p.men
	if p.computed && m != p.model { // the counts rest on the model that they are leaving
		c.desc = c.desc.noting(p.model.warningsBeyond(m).Of("the earlier rates")...)
	}
	return c
}

// withScenario returns the population with a change to its counts in its name.
func (p *Population) withScenario(change string) *Population {
	c := *p
	c.desc = p.desc.withScenario(change)
	return &c
}

// whatIf is Under for a variant of the population's own model, whose change goes into the name.
func (p *Population) whatIf(change func(*Model) *Model) *Population {
	m := change(p.model.described(p.model.desc.withIdentityOf(p.desc)))
	c := p.Under(m)
	c.desc = c.desc.withIdentityOf(m.desc)
	c.whyNoWhole = p.whyNoWhole
	if p.whole != nil {
		c.whyNoWhole = attempt(func() { c.whole = p.whole.whatIf(change) })
	}
	return c
}

// ScaleFertility returns the same census under [Model.ScaleFertility].
func (p *Population) ScaleFertility(factor float64) *Population {
	return p.whatIf(func(m *Model) *Model { return m.ScaleFertility(factor) })
}

// ScaleMortality returns the same census under [Model.ScaleMortality].
func (p *Population) ScaleMortality(factor float64) *Population {
	return p.whatIf(func(m *Model) *Model { return m.ScaleMortality(factor) })
}

// ShiftFertilityYears returns the same census under [Model.ShiftFertilityYears].
func (p *Population) ShiftFertilityYears(years float64) *Population {
	return p.whatIf(func(m *Model) *Model { return m.ShiftFertilityYears(years) })
}

// AtReplacement returns the same census under [Model.AtReplacement].
func (p *Population) AtReplacement() *Population { return p.whatIf((*Model).AtReplacement) }

// ScaleAges multiplies the counts from one age up to, but not including, another.
// ScaleAges(0, 10, 1.5) is a baby boom. The upper age may be math.Inf(1).
func (p *Population) ScaleAges(from, to, factor float64) *Population {
	checkFactor("the factor on the counts", factor)
	low, high := p.model.Ages().between(from, to)
	x := slices.Clone(p.x)
	floats.Scale(factor, x[low:high])
	return p.changed(p.model, x).withScenario(fmt.Sprintf("ages %v to %v × %.4g", from, to, factor))
}

// OnlyAges keeps the people from one age up to, but not including, another, and empties the other groups.
func (p *Population) OnlyAges(from, to float64) *Population {
	low, high := p.model.Ages().between(from, to)
	x := make([]float64, len(p.x))
	copy(x[low:high], p.x[low:high])
	return p.changed(p.model, x).withScenario(fmt.Sprintf("only ages %v to %v", from, to))
}
