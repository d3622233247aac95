package demog

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/mortality"
)

// gamma draws a number whose mean and variance are both that of a count: the Bayesian bootstrap of so many events.
func gamma(count float64, source rand.Source) float64 {
	if count <= 0 {
		return 0
	}
	return max(distuv.Gamma{Alpha: count, Beta: 1, Src: source}.Rand(), 1e-12*count)
}

func (m *Model) fromFates(counts []float64) func(rand.Source) *Model {
	u, f, n := m.survivalMatrix(), needBirths(m.solver), m.n
	need(m.whyNotSurvival(u))
	survive := linear.ColumnSums(mat.NewDense(n, n, u))
	if j := slices.IndexFunc(counts, func(c float64) bool { return c < 1 }); j >= 0 {
		refuse("%v individuals were followed %s, so nothing says how sure its rates are", counts[j], m.Ages().place(j))
	}
	return func(source rand.Source) *Model {
		whole, births := make([]float64, n*n), make([]float64, n*n)
		for j, count := range counts {
			total := gamma(count*(1-survive[j]), source)
			for k := j; k < n*n; k += n {
				whole[k] = gamma(count*u[k], source)
				total += whole[k]
			}
			for k := j; k < n*n; k += n {
				births[k] = gamma(count*f[k], source) / count
				whole[k] = whole[k]/total + births[k]
			}
		}
		return m.withEntries(whole, births, m.desc)
	}
}

func (m *Model) fromExposures(years []float64) func(rand.Source) *Model {
	life, fertility, srb := m.schedules("an interval from counts")
	rates := life.Rates().values
	for j, exposure := range years {
		if exposure == 0 && fertility[j] > 0 {
			refuse("there are no person-years %s, so nothing says how sure its rates are", m.Ages().place(j))
		}
	}
	factor := func(expected float64, source rand.Source) float64 {
		if expected < 1 { // at the oldest ages, where a rate rests on less than one death
			return 1
		}
		return gamma(expected, source) / expected
	}
	return func(source rand.Source) *Model {
		table, f := &LifeTable{desc: life.desc, method: life.method, ages: life.ages, q: slices.Clone(life.q), lived: slices.Clone(life.lived)}, slices.Clone(fertility)
		for j, exposure := range years {
			q, lived := mortality.ScaleForce(life.ages.bounds[j:], life.q[j:j+1], life.lived[j:j+1], factor(exposure*rates[j], source))
			if table.q[j], table.lived[j] = q[0], lived[0]; f[j] > 0 {
				f[j] = gamma(exposure*f[j], source) / exposure
			}
		}
		return Must(table.leslie(f, srb, &settings{description: *m.desc})).youngest(m.n)
	}
}

func (m *Model) fromErrors(given mat.Matrix) func(rand.Source) *Model {
	errors, n := checkedMatrix(given)
	if n != m.n {
		refuse("the standard errors are %d × %d, but the matrix is %d × %d", n, n, m.n, m.n)
	}
	a, f, se := m.solver.dense().RawMatrix().Data, m.solver.birthMatrix(), errors.RawMatrix().Data
	if f != nil {
		need(m.whyNotSurvival(m.survivalMatrix()))
	}
	survival := func(k int) bool { return f != nil && f[k] == 0 }
	for k, e := range se {
		if e > 0 && (a[k] == 0 || survival(k) && e*e >= a[k]*(1-a[k])) {
			refuse("row %d, column %d is %v, and so cannot have a standard error of %v", k/n+1, k%n+1, a[k], e)
		}
	}
	return func(source rand.Source) *Model {
		whole, births, survive := slices.Clone(a), slices.Clone(f), make([]float64, n)
		for k, e := range se {
			if size := a[k]*(1-a[k])/(e*e) - 1; e > 0 && survival(k) {
				lived := gamma(size*a[k], source)
				whole[k] = lived / (lived + gamma(size*(1-a[k]), source))
			} else if shape := a[k] * a[k] / (e * e); e > 0 {
				whole[k] *= gamma(shape, source) / shape
			}
			if f != nil && a[k] > 0 {
				births[k] = whole[k] * min(1, f[k]/a[k])
				survive[k%n] += whole[k] - births[k]
			}
		}
		for k := range whole { // no more than all survive
			if survive[k%n] > 1 {
				whole[k] = births[k] + (whole[k]-births[k])/survive[k%n]
			}
		}
		return m.withEntries(whole, births, m.desc)
	}
}
