package demog

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/bootstrap"
	"github.com/ergodic/ergodic/demog/internal/mortality"
)

// fromFates draws models from the numbers of individuals who were followed in each group.
func (m *Model) fromFates(counts []float64) func(rand.Source) *Model {
	survival := m.survivalMatrix()
	births := needBirths(m.solver)
	need(m.whyNotSurvival(survival))
	if j := slices.IndexFunc(counts, func(c float64) bool { return c < 1 }); j >= 0 {
		refuse("%v individuals were followed %s, so nothing says how sure its rates are", counts[j], m.Ages().place(j))
	}
	return func(source rand.Source) *Model {
		drawn, drawnBirths := bootstrap.FromFates(survival, births, counts, source)
		return m.withEntries(drawn, drawnBirths, m.desc)
	}
}

// fromExposures draws models from the person-years behind a life table and its fertility rates.
func (m *Model) fromExposures(years []float64) func(rand.Source) *Model {
	life, fertility, srb := m.schedules("an interval from counts")
	deathRates := life.Rates().values
	for j, exposure := range years {
		if exposure == 0 && fertility[j] > 0 {
			refuse("there are no person-years %s, so nothing says how sure its rates are", m.Ages().place(j))
		}
	}
	return func(source rand.Source) *Model {
		drawnLife := life.withColumns(life.ages, slices.Clone(life.q), slices.Clone(life.lived))
		drawnFertility := slices.Clone(fertility)
		for j, exposure := range years {
			factor := 1.0
			if deaths := exposure * deathRates[j]; deaths >= 1 { // at the oldest ages a rate may rest on less than one death
				factor = bootstrap.Count(deaths, source) / deaths
			}
			q, lived := mortality.ScaleForce(life.ages.bounds[j:], life.q[j:j+1], life.lived[j:j+1], factor)
			drawnLife.q[j], drawnLife.lived[j] = q[0], lived[0]
			if fertility[j] > 0 {
				drawnFertility[j] = bootstrap.Count(exposure*fertility[j], source) / exposure
			}
		}
		return Must(drawnLife.leslie(drawnFertility, srb, &settings{description: *m.desc})).youngest(m.n)
	}
}

// fromErrors draws models from a standard error for each entry.
func (m *Model) fromErrors(given mat.Matrix) func(rand.Source) *Model {
	dense, n := checkedMatrix(given)
	if n != m.n {
		refuse("the standard errors are %d × %d, but the matrix is %d × %d", n, n, m.n, m.n)
	}
	errors := dense.RawMatrix().Data
	a := m.solver.dense().RawMatrix().Data
	births := m.solver.birthMatrix()
	if births != nil {
		need(m.whyNotSurvival(m.survivalMatrix()))
	}
	for k, se := range errors {
		isChance := births != nil && births[k] == 0
		tooWide := isChance && se*se >= a[k]*(1-a[k])
		if se > 0 && (a[k] == 0 || tooWide) {
			refuse("row %d, column %d is %v, and so cannot have a standard error of %v", k/n+1, k%n+1, a[k], se)
		}
	}
	return func(source rand.Source) *Model {
		drawn, drawnBirths := bootstrap.FromErrors(a, births, errors, n, source)
		return m.withEntries(drawn, drawnBirths, m.desc)
	}
}
