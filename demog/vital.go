package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// TotalFertility returns the children, of both sexes, of a woman who lives through all the ages of childbearing.
// The model must come from a [LifeTable] and fertility rates, and may have had either scaled.
func (m *Model) TotalFertility() float64 {
	life, fertility, srb := m.schedules("total fertility")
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

// LifeExpectancy returns the years that a newborn can expect to live, from the model's [LifeTable] at its present mortality.
// For a matrix that was given with its births, it is [Lifetimes.Expectancy].
func (m *Model) LifeExpectancy() float64 {
	if m.declaredBirths || !m.IsLeslie() {
		return m.Lifetimes().Expectancy()
	}
	_, life := m.vitalRates("life expectancy")
	return life.Expectancy(0)
}

// vitalRates returns what the model was built from, and the life table as it is after any scaling.
func (m *Model) vitalRates(what string) (*origin, *LifeTable) {
	from := m.origin
	if !m.IsLeslie() || !from.describes(m.rates) {
		refuse("%s needs the life table and fertility rates behind the matrix, which this model does not have", what)
	}
	if from.mortality == 1 {
		return from, from.table
	}
	return from, from.table.scaled(from.mortality)
}

// MedianAge returns the age that half of these counts are under, interpolated within its group.
func (v Vector) MedianAge() float64 {
	v.needAllAges("the median age")
	left := v.Sum() / 2
	for j, x := range v.values {
		switch {
		case x < left || x == 0:
			left -= x
		case v.ages.open && j == v.Len()-1:
			refuse("half of the population is in the open group, so the median age is not known")
		default:
			return v.ages.start(j) + left/x*(v.ages.end(j)-v.ages.start(j))
		}
	}
	refuse("there is nobody, so there is no median age")
	return 0
}

// Dependency returns the number under 15, and the number of 65 and over, for each one aged 15 to 64.
func (v Vector) Dependency() (child, oldAge float64) {
	v.needAllAges("a dependency ratio")
	low, high := v.ages.between(15, 65)
	working := floats.Sum(v.values[low:high])
	if working == 0 {
		refuse("nobody is aged 15 to 64")
	}
	return floats.Sum(v.values[:low]) / working, floats.Sum(v.values[high:]) / working
}

func (v Vector) needAllAges(what string) {
	switch a := v.ages; {
	case !a.inYears() || a.areStages():
		refuse("%s needs groups that are ages in years", what)
	case a.partial:
		refuse("%s needs every age, and there are only %s", what, a.extent())
	}
}

// WithMen records the men who live beside these women, in the same groups and unit. They take no part in the
// model. The measures that are by custom of both sexes, such as "median_age", count them until the counts change.
func (p *Population) WithMen(counts []float64) (*Population, error) {
	if len(counts) != p.model.n {
		return nil, problem("there are %d counts of men, but the model has %d groups", len(counts), p.model.n)
	}
	c := *p
	c.men = slices.Clone(counts)
	return &c, checkByAge("the count of men", counts, p.model.Ages())
}

// everyone returns the counts at all ages, and of both sexes, as far as they are known.
func (p *Population) everyone() Vector {
	if whole := p.wholeOrSelf(); whole != p {
		return whole.everyone()
	}
	counts := p.Counts()
	if p.men != nil {
		floats.Add(counts.values, p.men)
	}
	return counts
}
