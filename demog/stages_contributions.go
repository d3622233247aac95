package demog

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Contributions splits a difference in λ, or its variance, among the entries of the matrix: a life table response experiment.
type Contributions struct {
	terms  Matrix
	actual float64
	what   string
}

// Contributions says why this model's λ differs from a reference's. The terms are (A − A₀)∘S, with the sensitivities S taken midway.
func (m *Model) Contributions(reference *Model) *Contributions {
	middle := plainMean(m, reference)
	terms := m.Matrix().Minus(reference.Matrix()).dense.RawMatrix().Data
	floats.Mul(terms, middle.slopes())
	name := "Contributions to the difference in λ"
	if m.desc.name != "" && reference.desc.name != "" {
		name += ": " + m.desc.name + " against " + reference.desc.name
	}
	return newContributions(middle, name, terms, m.lambda-reference.lambda, "λ differs by")
}

// VarianceContributions says why λ varies among some models. The variance is close to sᵀCs, with s the sensitivities at the mean matrix
// and C the covariance of the entries, with the divisor n − 1. An entry's term is its row of that sum, so covariances are shared.
func VarianceContributions(models ...*Model) *Contributions {
	k := float64(len(models))
	if k < 2 {
		refuse("a variance needs at least two models")
	}
	mean := plainMean(models...)
	weights := slices.Repeat([]float64{1 / (k - 1)}, len(models))
	terms := varianceTerms(entriesOf(models), mean.solver.dense().RawMatrix().Data, mean.slopes(), weights)
	lambdas := seq.Of(len(models), func(i int) float64 { return models[i].lambda })
	return newContributions(mean, "Contributions to the variance of λ", terms, stat.Variance(lambdas, nil), "the variance of λ is")
}

// newContributions labels the terms that were found at a mean model, and warns if they are far from adding up to the actual value.
func newContributions(mean *Model, name string, terms []float64, actual float64, what string) *Contributions {
	from := provenance{desc: mean.desc, step: mean.desc.width}.unnamed()
	if math.Abs(floats.Sum(terms)-actual) > 0.1*floats.Norm(terms, 1)+1e-12 {
		from = from.noting(notes.Warningf("the models are too far apart for these terms to be trusted. They add up to %.6g, but %s %.6g.", floats.Sum(terms), what, actual))
	}
	matrix := Matrix{name: name, from: from, ages: mean.Ages(), dense: mat.NewDense(mean.n, mean.n, terms)}
	return &Contributions{terms: matrix, actual: actual, what: what}
}

// varianceTerms returns s∘(Cs), where C is the covariance of some matrices about their centre. It does not form C.
func varianceTerms(matrices [][]float64, centre, s, weights []float64) []float64 {
	terms := make([]float64, len(s))
	for k, a := range matrices {
		effect := floats.SubTo(make([]float64, len(s)), a, centre)
		floats.Mul(effect, s)
		floats.AddScaled(terms, weights[k]*floats.Sum(effect), effect)
	}
	return terms
}

// Matrix returns each entry's term, as for a heat map.
func (c *Contributions) Matrix() Matrix { return c.terms }

// Sum returns the sum of the terms, which is close to [Contributions.Actual].
func (c *Contributions) Sum() float64 { return mat.Sum(c.terms.dense) }

// Actual returns the difference, or the variance, itself.
func (c *Contributions) Actual() float64 { return c.actual }

// Table returns the "Contribution" of each entry that has one, the largest in size first.
func (c *Contributions) Table() *display.Table {
	terms, ages := c.terms.dense.RawMatrix().Data, c.terms.ages
	order := slices.DeleteFunc(seq.Indices(len(terms)), func(k int) bool { return terms[k] == 0 })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(terms[b]), math.Abs(terms[a])) })
	note := fmt.Sprintf("The terms add up to %.6g, and %s %.6g.", c.Sum(), c.what, c.actual)
	labels := seq.Map(order, func(k int) string { return ages.label(k%ages.n) + " → " + ages.label(k/ages.n) })
	t := c.terms.from.stepTable(c.terms.name).Rows("From → to", labels...)
	return t.Column("Contribution", rowset.Pick(terms, order)).Note(note)
}

// Show shows the table.
func (c *Contributions) Show() { c.Table().Show() }

// String returns the table as aligned text.
func (c *Contributions) String() string { return c.Table().String() }

// Notes returns the warnings about the models, and about the terms.
func (c *Contributions) Notes() []string { return c.terms.Notes() }
