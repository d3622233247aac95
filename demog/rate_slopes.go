package demog

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/slope"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
)

// maxDifferenced is the most groups for which every entry is differenced.
const maxDifferenced = 150

// Sensitivity returns the slope of a measure by the rate, at its present value. It refuses where the measure has a corner or a jump.
// At the edge of what is possible, such as an entry of 0, it is the slope on the one side that there is.
func (v Variation[T]) Sensitivity(key string) float64 {
	mb := v.subject.asMember()
	m := smoothMeasure(key, v.custom, mb)
	if exact, ok := exactSlopes[key]; ok && v.rate.isOfMatrix() {
		slopes, part := exact(mb.model), v.rate.partOf(mb.model)
		sum := 0.0
		for i := range part.others {
			sum += slopes.At(i, part.column) * (part.births[i] + part.others[i])
		}
		return sum
	}
	scale := 1.0
	if v.rate.isOfMatrix() {
		scale = entryScale(v.value)
	}
	measured := v.measured(m)
	if math.IsNaN(measured(v.value)) {
		m.of(v.At(v.value).asMember()) // which gives the reason
	}
	found, err := slope.At(measured, v.value, scale)
	if err != nil {
		refuse("%s has no slope by %s at %.6g: %v", key, v.rate.inSentence(), v.value, err)
	}
	return found
}

// Elasticity returns the percent change in a measure for a change of 1% in the rate.
func (v Variation[T]) Elasticity(key string) float64 {
	if v.rate.kind == fertilityTiming {
		refuse("a shift of childbearing is now 0, so it has no percent change; use Sensitivity")
	}
	found := v.Sensitivity(key)
	return found * v.value / nonZero(key, lookUp(key, v.custom).of(v.At(v.value).asMember()))
}

func nonZero(key string, value float64) float64 {
	if math.Abs(value) < 1e-12 {
		refuse("%s is 0, so it has no percent change; use its sensitivity", key)
	}
	return value
}

// entryScale is the size of a large change in an entry. It has a floor, so that the steps from a tiny entry stay clear of rounding error.
func entryScale(entry float64) float64 { return max(entry, 0.01) }

// smoothMeasure finds a measure, and refuses one that can have no slope here.
func smoothMeasure(key string, custom []CustomMeasure, mb member) measure {
	m := lookUp(key, custom)
	if m.inSteps {
		refuse("%s moves in whole steps, so it has no slope; tabulate it with Vary and Over", key)
	}
	if e := m.take(mb); e.reason != "" {
		refuse("%s has no slope here: it is %s", key, e.why())
	}
	return m
}

// exactSlopes has the derivatives by every entry, for the measures that have a formula for them.
var exactSlopes = map[string]func(*Model) *mat.Dense{
	"lambda": func(m *Model) *mat.Dense { return mat.NewDense(m.n, m.n, m.slopes()) },
	"growth_rate": func(m *Model) *mat.Dense { // r = ln λ / h
		return mat.NewDense(m.n, m.n, linear.Scaled(1/(m.lambda*m.Ages().Width()), m.slopes()))
	},
	"damping_ratio": func(m *Model) *mat.Dense { return m.DampingSensitivities().dense },
	"half_life": func(m *Model) *mat.Dense { // h·ln 2 / ln ρ
		ratio := m.DampingRatio()
		return m.DampingSensitivities().Scale(-m.HalfLife() / (ratio * math.Log(ratio))).dense
	},
}

// SensitivityOf returns the derivative of a measure by each entry of the matrix, the zero ones included, with all other entries held.
// Those of λ, r, the damping ratio and the half-life are exact. The others are finite differences, good to about six digits.
//
// It refuses if the measure has a corner at an entry above 0. Where it has no slope at an entry of 0, that cell is NaN, with a note.
func (m *Model) SensitivityOf(key string) Matrix { return m.asMember().sensitivities(key, true) }

// SensitivityOf is [Model.SensitivityOf], for the measures that need a census too, such as "inertia" and "momentum".
func (p *Population) SensitivityOf(key string) Matrix { return p.asMember().sensitivities(key, true) }

// ElasticityOf returns the percent change in a measure for a change of 1% in each entry. [Matrix.ByKind] sums them.
func (m *Model) ElasticityOf(key string) Matrix { return m.asMember().elasticities(key) }

// ElasticityOf is [Model.ElasticityOf], for the measures that need a census too.
func (p *Population) ElasticityOf(key string) Matrix { return p.asMember().elasticities(key) }

func (mb member) elasticities(key string) Matrix {
	m, a := lookUp(key, nil), mb.sensitivities(key, false)
	a.dense.MulElem(a.dense, mb.model.solver.dense())
	value := nonZero(key, m.of(mb))
	a.dense.Scale(1/value, a.dense)
	a.name = a.from.title("Elasticity of " + key)
	a.elasticityOf = mb.model.kinds(a.dense)

	// A measure such as the NRR does not treat the births and the survival in one entry alike.
	n := mb.model.n
	for k, ofBirths := range mb.model.solver.birthMatrix() {
		if ofBirths == 0 || ofBirths >= mb.model.solver.dense().At(k/n, k%n) || exactSlopes[key] != nil {
			continue
		}
		entry := mb.model.entryRate(k/n, k%n)
		found, err := mb.slopeBy(m, func(model *Model) matrixPart { return entry.partOf(model).onlyBirths() })
		if err != nil {
			refuse("%s has no slope by the births in %s: %v", key, entry.inSentence(), err)
		}
		a.elasticityOf.ofBirths[k] = found * ofBirths / value
	}
	return a
}

func (m *Model) entryRate(row, column int) Rate {
	return Entry(m.Ages().label(column), m.Ages().label(row))
}

// sensitivities differentiates a measure by the entries above 0, and perhaps by those of 0 too.
func (mb member) sensitivities(key string, atZeros bool) Matrix {
	m, model := smoothMeasure(key, nil, mb), mb.model
	a := Matrix{from: mb.provenance(), ages: model.Ages()}
	a.name = a.from.title("Sensitivity of " + key)
	if exact, ok := exactSlopes[key]; ok {
		if atZeros {
			model.needStable()
		}
		a.dense = exact(model)
		return a
	}
	n := model.n
	if n > maxDifferenced {
		refuse("the sensitivities of %s are limited to %d groups; for one rate, use Vary", key, maxDifferenced)
	}

	slopes := make([]float64, n*n)
	errs := make([]error, n*n)
	step := progress(fmt.Sprintf("Changing %d entries", n*n), n*n)
	parallel.Each(n*n, func(k int) {
		defer step()
		part := model.entryPart(k/n, k%n)
		if part.value == 0 && !atZeros {
			return
		}
		entry := model.entryRate(k/n, k%n)
		slopes[k], errs[k] = mb.slopeBy(m, entry.partOf)
		if errs[k] == nil {
			return
		}
		slopes[k] = math.NaN()
		if part.value > 0 {
			refuse("%s has no slope by %s: %v", key, entry.inSentence(), errs[k])
		}
	})
	if lacking := slices.DeleteFunc(errs, func(err error) bool { return err == nil }); len(lacking) > 0 {
		a.remarks = a.remarks.With(notes.Remarkf("%d entries of 0 have no slope. For the first of them, %v.", len(lacking), lacking[0]))
	}
	a.dense = mat.NewDense(n, n, slopes)
	return a
}

// slopeBy differentiates a measure by one entry. With all others held, survival in its column may pass 1 by a hair.
func (mb member) slopeBy(m measure, partOf func(*Model) matrixPart) (float64, error) {
	part := partOf(mb.model)
	reason := ""
	measured := func(value float64) float64 {
		if value < 0 {
			return math.NaN()
		}
		change := func(model *Model) *Model {
			if model.n != mb.model.n { // the whole population, of which this is a part
				return partOf(model).setIn(model, value, model.desc)
			}
			return part.setIn(model, value, model.desc)
		}
		result := math.NaN()
		reason = cmp.Or(attempt(func() { result = m.of(mb.changed(change, nil)) }), reason)
		return result
	}
	found, err := slope.At(measured, part.value, entryScale(part.value))
	if errors.Is(err, slope.ErrIsolated) && reason != "" {
		return 0, fmt.Errorf("once that changes, %s", reason)
	}
	return found, err
}
