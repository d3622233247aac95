package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// variant builds a Leslie model like m, with other births and survival, whose name says what was changed.
func (m *Model) variant(change string, births, survival []float64) *Model {
	return m.withRates(leslie.Rates{Births: births, Survival: survival, Stay: m.rates.Stay}, m.desc.withScenario(change))
}

// withScenario returns the population with a change to its counts in its name.
func (p *Population) withScenario(change string) *Population {
	c := *p
	c.desc = p.desc.withScenario(change)
	return &c
}

// ScaleFertility multiplies all births by a factor.
func (m *Model) ScaleFertility(factor float64) *Model {
	checkFactor("the factor on fertility", factor)
	return m.scaleBirths(factor, fmt.Sprintf("fertility × %.4g", factor))
}

// AtReplacement divides all births by the NRR, so that λ = 1.
func (m *Model) AtReplacement() *Model {
	nrr := m.NRR()
	if !usable(nrr) || nrr < wide.Smallest {
		refuse("the NRR is %v, so fertility cannot be scaled to replacement", nrr)
	}
	replaced := m.scaleBirths(1/nrr, "at replacement")
	if replaced.lambda > 1+1e-9 {
		refuse("some groups grow by survival alone, by %.4g a step, so no fertility makes λ = 1", replaced.lambda)
	}
	return replaced
}

func (m *Model) scaleBirths(factor float64, change string) *Model {
	if m.IsLeslie() {
		return m.variant(change, linear.Scaled(factor, m.rates.Births), m.rates.Survival)
	}
	whole, before := m.solver.dense().RawMatrix().Data, needBirths(m.solver)
	births := linear.Scaled(factor, before)
	a := seq.Of(len(whole), func(k int) float64 { return max(0, whole[k]-before[k]) + births[k] })
	return m.withEntries(a, births, m.desc.withScenario(change))
}

// ScaleMortality multiplies the death rates by a factor. A model from a [LifeTable] becomes
// that of the scaled rates, the infants' included. In any other, each survival rate is raised
// to that power, and a note says that the first row, which holds the deaths of infants, is as it was.
func (m *Model) ScaleMortality(factor float64) *Model {
	m.needLeslie("scaling mortality")
	checkFactor("the factor on mortality", factor)
	desc, last := m.desc.withScenario(fmt.Sprintf("mortality × %.4g", factor)), m.n-1
	if m.origin.describes(m.rates) {
		b, s, from := m.origin.scaleMortality(m.rates, factor)
		if !from.table.ruled {
			desc = desc.noting(notes.Remarkf("The life table has person-years and no death rates, so it was the force of mortality that was scaled, the infants' included."))
		}
		changed := m.withRates(leslie.Rates{Births: b, Survival: s[:last], Stay: s[last]}, desc)
		changed.origin = from
		return changed
	}
	s := m.Survival().values
	for j := range s {
		if s[j] > 0 {
			s[j] = math.Pow(s[j], factor)
		}
	}
	desc = desc.noting(notes.Remarkf("Mortality was scaled in the survival rates only. The deaths of infants before their first census are part of the first row, which is as it was; to scale those too, build the model from a life table."))
	return m.withRates(leslie.Rates{Births: m.rates.Births, Survival: s[:last], Stay: s[last]}, desc)
}

// ShiftFertility moves all childbearing later by a number of age groups, or earlier if that is negative.
func (m *Model) ShiftFertility(groups int) *Model {
	m.schedule("shifting fertility")
	b := make([]float64, m.n)
	for j, births := range m.rates.Births {
		if births == 0 {
			continue
		}
		if groups < -j || groups >= m.n-j {
			refuse("shifting fertility by %d groups would move the births %s out of the model", groups, m.Ages().place(j))
		}
		b[j+groups] = births
	}
	return m.variant(fmt.Sprintf("fertility shifted by %+.4g %s", float64(groups)*m.Ages().Width(), m.Ages().timeUnit()), b, m.rates.Survival)
}

// ReplaceBirths returns the Leslie model with another first row.
func (m *Model) ReplaceBirths(births []float64) *Model {
	m.needLeslie("replacing the births")
	if len(births) != m.n {
		refuse("there are %d birth rates, but the model has %d groups", len(births), m.n)
	}
	return m.variant("other births", births, m.rates.Survival)
}

// ReplaceSurvival returns the Leslie model with another sub-diagonal.
func (m *Model) ReplaceSurvival(survival []float64) *Model {
	m.needLeslie("replacing survival")
	return m.variant("other survival", m.rates.Births, survival)
}

// SameStable returns the model whose births have the given shape, at the one level
// that keeps Σbⱼwⱼ, and so λ and the stable structure, as they are. By corollary
// 3.3 of Golubitsky, Keeler and Rothschild, ages can settle under any mix of such models.
func (m *Model) SameStable(shape []float64) *Model {
	m.needStable()
	other := m.ReplaceBirths(shape)
	return m.variant("same stable structure", linear.Scaled(floats.Dot(m.rates.Births, m.w)/floats.Dot(other.rates.Births, m.w), other.rates.Births), m.rates.Survival)
}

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

// warningsBeyond returns the warnings that another model does not have.
func (m *Model) warningsBeyond(other *Model) notes.List {
	theirs := other.warnings()
	return slices.DeleteFunc(m.warnings(), func(warning notes.Note) bool { return slices.Contains(theirs, warning) })
}

// inheritAges returns the model with what another knows of their groups, and it does not.
func (m *Model) inheritAges(other *Model) *Model {
	own, known := m.desc, other.desc
	learnsWidth := !own.hasWidth && known.hasWidth
	learnsLabels := own.labels == nil && known.labels != nil
	learnsPartial := !own.partial && known.partial
	if !learnsWidth && !learnsLabels && !learnsPartial {
		return m
	}
	return m.described(own.edited(func(d *description) {
		if learnsWidth {
			d.setWidth(known.width)
			d.spans = known.spans
		}
		if learnsLabels {
			d.labels = known.labels
		}
		if learnsPartial {
			d.partial = true
		}
	}))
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
