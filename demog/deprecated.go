package demog

import (
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// This file holds the names that earlier releases offered and that now have a better form. Each keeps working.

// Compare sets the summaries of several populations side by side.
//
// Deprecated: Use Collect(populations...).Summary().
func Compare(populations ...*Population) *display.Table { return Collect(populations...).Summary() }

// Study is Kim's empirical study on some models.
//
// Deprecated: Use Collect(models...).Study(), which takes the keys of any measures.
func Study(models []*Model, measures ...Measure) *StudyResult {
	return StudyOf(len(models), func(i int) *Model { return models[i] }, measures...)
}

// KimMeasures returns the candidates of Kim's study.
//
// Deprecated: [Collection.Study] takes them when it is given no keys.
func KimMeasures() []Measure {
	return seq.Map(kimCandidates(), func(candidate measure) Measure {
		return Measure{Name: candidate.key, Of: func(m *Model) float64 { return candidate.of(m.asMember()) }}
	})
}

// Models returns the model of each population.
//
// Deprecated: Use Collect(populations...).Models().
func Models(populations []*Population) []*Model { return seq.Map(populations, (*Population).Model) }

// WithMeasure adds a measure of your own.
//
// Deprecated: Use Using(NewMeasure(key, of)).
func (c Collection) WithMeasure(key string, of func(*Population) float64) Collection {
	return c.Using(NewMeasure(key, of))
}

// WithModelMeasure adds a measure of your own that needs no counts.
//
// Deprecated: Use Using(NewMeasure(key, of)).
func (c Collection) WithModelMeasure(key string, of func(*Model) float64) Collection {
	return c.Using(NewMeasure(key, of))
}

// IntervalOf returns the interval of a measure of your own.
//
// Deprecated: Use Using(NewMeasure(name, of)).Intervals(name).
func (u *Uncertainty) IntervalOf(name string, of func(*Model) float64) *display.Table {
	return u.table([]measure{{key: name, unit: fixed(""), of: ofModel(of)}})
}

// Draw picks one of the models at random for each step.
//
// Deprecated: Use [Sequence.Sample], which names its numbers.
func (q *Sequence) Draw(steps int, seed uint64) *Sequence {
	return q.Sample(Random{Steps: steps, Seed: seed})
}

// Fluctuate draws a Leslie model for each step, with random fertility.
//
// Deprecated: Use [Model.VaryFertility], which names its numbers.
func (m *Model) Fluctuate(steps int, spread float64, seed uint64) *Sequence {
	return m.VaryFertility(spread, Random{Steps: steps, Seed: seed})
}

// Project follows some counts along many random paths.
//
// Deprecated: Use [Environment.ProjectPaths], which names its numbers.
func (e *Environment) Project(counts []float64, steps, paths int, seed uint64) *Paths {
	return e.paths(counts, Random{Steps: steps, Paths: paths, Seed: seed})
}

// Growth estimates the stochastic growth rate.
//
// Deprecated: Use Simulate(Random{Steps: steps, Seed: seed}).Growth().
func (e *Environment) Growth(steps int, seed uint64) Estimate {
	return e.Simulate(Random{Steps: steps, Seed: seed}).Growth()
}

// Forgetting estimates the rate of forgetting.
//
// Deprecated: Use Simulate(Random{Steps: steps, Seed: seed}).Forgetting().
func (e *Environment) Forgetting(steps int, seed uint64) Estimate {
	return e.Simulate(Random{Steps: steps, Seed: seed}).Forgetting()
}

// Elasticities estimates the stochastic elasticities.
//
// Deprecated: Use Simulate(Random{Steps: steps, Seed: seed}).Elasticities().
func (e *Environment) Elasticities(steps int, seed uint64) Matrix {
	return e.Simulate(Random{Steps: steps, Seed: seed}).Elasticities()
}

// Summary sets the simulated rates beside the mean matrix's.
//
// Deprecated: Use Simulate(Random{Steps: steps, Seed: seed}).Table().
func (e *Environment) Summary(steps int, seed uint64) *display.Table {
	return e.Simulate(Random{Steps: steps, Seed: seed}).Table()
}

// ShiftFertility moves all childbearing later by a number of age groups, or earlier if that is negative.
//
// Deprecated: Use [Model.ShiftFertilityYears], which populations and people have too, and which keeps the total fertility rate.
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
	return m.variant(shiftName(float64(groups)*m.Ages().Width(), m.Ages()), b, m.rates.Survival)
}
