package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// TotalFertility returns the children, of both sexes, of a woman who lives through all the ages of childbearing.
// The model must come from a [LifeTable] and fertility rates, and may have had either scaled.
func (m *Model) TotalFertility() float64 {
	life, fertility, srb := m.narrowest().schedules("total fertility")
	if srb == 0 {
		refuse("the rates count daughters only, and total fertility counts sons too")
	}
	return life.ages.width * floats.Sum(fertility)
}

// schedules returns the life table and the fertility rates that the model now has.
func (m *Model) schedules(what string) (life *LifeTable, fertility []float64, srb float64) {
	from, life := m.vitalRates(what)
	built, _ := life.leslieRates(from.fertility, from.srb)
	factor := floats.Sum(m.rates.Births) / floats.Sum(built)
	for j, b := range m.rates.Births {
		if math.Abs(b-factor*built[j]) > 1e-9*b {
			refuse("the births were changed in the matrix, so the fertility rates behind them are not known")
		}
	}
	return life, linear.Scaled(factor, from.fertility), from.srb
}

// vitalRates returns what the model was built from, and the life table as it is after any scaling.
func (m *Model) vitalRates(what string) (*origin, *LifeTable) {
	from := m.origin
	if !m.IsLeslie() || !from.describes(m.rates) {
		refuse("%s needs the life table and fertility rates behind the matrix, which this model does not have, or lost when its matrix was changed", what)
	}
	if from.mortality == 1 {
		return from, from.table
	}
	return from, from.table.scaled(from.mortality)
}
