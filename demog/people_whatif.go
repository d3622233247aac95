package demog

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/seq"
)

// Under returns the same people, with their own migrants, under other rates: one for each step, and the last from then on.
//
//	niger.Under(norway.Rates()...)
func (p *People) Under(rates ...*VitalRates) *People {
	c := p.under(rates...)
	if theirs := rates[0].desc.name; rates[0] != p.rates[0] {
		c.desc = p.desc.named(joinNames(p.desc.name, "rates of "+cmp.Or(theirs, "others")))
	}
	return c
}

// under is Under with the same name.
func (p *People) under(rates ...*VitalRates) *People {
	if len(rates) == 0 || slices.Contains(rates, nil) {
		refuse("Under needs the rates of at least one step")
	}
	c, ages := *p, p.Ages()
	c.rates = seq.Of(len(rates), func(t int) *VitalRates { return rates[t].on(ages) })
	return &c
}

// Toward moves every rate in a straight line from the present one to that of other people. The first step has the present rates, and the last theirs, which then hold.
func (p *People) Toward(target *People, steps int) *People {
	checkSteps(steps, 20*p.Ages().n)
	if steps < 2 {
		refuse("a transition needs at least 2 steps, not %d", steps)
	}
	if target == nil {
		refuse("the people to move toward are missing (nil)")
	}
	to := target.rates[0].on(p.Ages())
	mixed := seq.Of(steps, func(t int) *VitalRates { return p.rates[0].mix(to, float64(t)/float64(steps-1)) })
	return p.under(mixed...).Named(joinNames(p.desc.name, fmt.Sprintf("toward %s in %d steps", cmp.Or(target.desc.name, "other rates"), steps)))
}

func (p *People) whatIf(change string, f func(*VitalRates) ([2]*LifeTable, []float64)) *People {
	return p.under(seq.Of(len(p.rates), func(t int) *VitalRates {
		life, fertility := f(p.rates[t])
		return p.rates[t].changed(change, life, fertility)
	})...).described(p.desc.withScenario(change))
}

// ScaleFertility multiplies the fertility of every step by a factor.
func (p *People) ScaleFertility(factor float64) *People {
	checkFactor("the factor on fertility", factor)
	return p.whatIf(fmt.Sprintf("fertility × %.4g", factor), func(r *VitalRates) ([2]*LifeTable, []float64) {
		return r.life, linear.Scaled(factor, r.step.Fertility)
	})
}

// ScaleMortality multiplies the death rates of both sexes, in every step, by a factor.
func (p *People) ScaleMortality(factor float64) *People {
	checkFactor("the factor on mortality", factor)
	return p.whatIf(fmt.Sprintf("mortality × %.4g", factor), func(r *VitalRates) ([2]*LifeTable, []float64) {
		return [2]*LifeTable{r.life[0].scaled(factor), r.life[1].scaled(factor)}, r.step.Fertility
	})
}

// ShiftFertilityYears moves the childbearing of every step later by some years, and keeps each total fertility rate.
func (p *People) ShiftFertilityYears(years float64) *People {
	return p.whatIf(shiftName(years, p.Ages()), func(r *VitalRates) ([2]*LifeTable, []float64) {
		return r.life, shiftedSchedule(r.step.Fertility, r.ages, years)
	})
}

// AtReplacement scales the fertility of every step so that its NRR is 1.
func (p *People) AtReplacement() *People {
	return p.whatIf("at replacement", func(r *VitalRates) ([2]*LifeTable, []float64) {
		return r.life, linear.Scaled(1/r.Women().NRR(), r.step.Fertility)
	})
}

// ScaleAges multiplies the counts of both sexes from one age up to, but not including, another.
func (p *People) ScaleAges(from, to, factor float64) *People {
	checkFactor("the factor on the counts", factor)
	low, high := p.Ages().between(from, to)
	women := slices.Clone(p.counts[0])
	men := slices.Clone(p.counts[1])
	floats.Scale(factor, women[low:high])
	floats.Scale(factor, men[low:high])
	return p.WithCounts(women, men).described(p.desc.withScenario(fmt.Sprintf("ages %v to %v × %.4g", from, to, factor)))
}
