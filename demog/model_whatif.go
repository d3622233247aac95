package demog

import (
	"fmt"
	"math"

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
	whole := m.solver.dense().RawMatrix().Data
	before := needBirths(m.solver)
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
	desc := m.desc.withScenario(fmt.Sprintf("mortality × %.4g", factor))
	last := m.n - 1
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

// ShiftFertilityYears moves all childbearing later by some years, or earlier if they are negative. It keeps the total fertility rate.
// The years need not be whole age groups. A model that has only its matrix has its first row moved, and a note says so.
func (m *Model) ShiftFertilityYears(years float64) *Model {
	m.schedule("shifting fertility")
	change := shiftName(years, m.Ages())
	var life *LifeTable
	var fertility []float64
	if attempt(func() { life, fertility, _ = m.schedules("") }) == "" {
		shifted := m.withFertility(shiftedSchedule(fertility, life.ages, years), m.desc.withScenario(change))
		shifted.origin.blurred = shifted.origin.blurred || math.Abs(math.Remainder(years/life.ages.width, 1)) > 1e-9
		return shifted
	}
	shifted := m.variant(change, shiftedSchedule(m.rates.Births, m.Ages(), years), m.rates.Survival)
	return shifted.described(shifted.desc.noting(notes.Remarkf("The fertility rates behind the matrix are not known, so its first row was shifted, and keeps its sum.")))
}

// withFertility builds the model again from its life table, with other fertility rates.
func (m *Model) withFertility(fertility []float64, desc *description) *Model {
	from, life := m.vitalRates("changing the fertility schedule")
	births, _ := life.leslieRates(fertility, from.srb)
	if floats.Sum(births[m.n:]) > 0 {
		refuse("there would be births beyond the model's groups, which are only %s; use the model with all its ages", m.Ages().extent())
	}
	changed := m.withRates(leslie.Rates{Births: births[:m.n], Survival: m.rates.Survival, Stay: m.rates.Stay}, desc)
	origin := *from
	origin.fertility = fertility
	changed.origin = &origin
	return changed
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
