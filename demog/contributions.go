package demog

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/display"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Contributions splits a difference in λ, or its variance, among the entries of the matrix: a life table response experiment.
type Contributions struct {
	terms  Matrix
	actual float64
	what   string
	notes  []string
}

// sameGroups returns the first model with all that the others know of their groups, or an error if those differ.
func sameGroups(models []*Model) (*Model, error) {
	var known *Model
	for i, m := range models {
		if m == nil {
			return nil, problem("model %d is missing (nil)", i+1)
		}
		if known = cmp.Or(known, m); known.Ages().differ(m.Ages()) {
			return nil, problem("the stages differ: model %d has %d groups, %s, but those before it have %d, %s", i+1, m.n, m.Ages().describe(), known.n, known.Ages().describe())
		}
		known = known.over(m)
	}
	return known, nil
}

// sameStages is the option of a model with the same groups as m, and nothing else of it.
func (m *Model) sameStages(in *info) {
	in.width, in.hasWidth, in.labels, in.spans, in.closedEnd = m.info.width, m.info.hasWidth, m.info.labels, m.info.spans, m.info.closedEnd
}

func entriesOf(models []*Model) [][]float64 {
	return fill(len(models), func(k int) []float64 { return models[k].solver.dense().RawMatrix().Data })
}

// meanModel returns the model of the weighted mean of some matrices.
func meanModel(matrices [][]float64, weights []float64, options ...Option) (*Model, error) {
	sum := make([]float64, len(matrices[0]))
	for k, a := range matrices {
		floats.AddScaled(sum, weights[k], a)
	}
	n := int(math.Sqrt(float64(len(sum))))
	return NewModel(mat.NewDense(n, n, sum), append(options, WithName("Mean matrix"))...)
}

// plainMean is the mean of models that count alike.
func plainMean(models ...*Model) *Model {
	known := Must(sameGroups(models))
	return Must(meanModel(entriesOf(models), slices.Repeat([]float64{1 / float64(len(models))}, len(models)), known.sameStages))
}

// slopes returns the sensitivities of λ, row by row. Unlike [Model.Sensitivities], it needs no stable structure past childbearing.
func (m *Model) slopes() []float64 {
	vw := m.overlap()
	return fill(m.n*m.n, func(k int) float64 { return m.v[k/m.n] * m.w[k%m.n] / vw })
}

// Contributions says why this model's λ differs from a reference's. The terms are (A − A₀)∘S, with the sensitivities S taken midway.
func (m *Model) Contributions(reference *Model) *Contributions {
	middle := plainMean(m, reference)
	terms := m.Matrix().Minus(reference.Matrix()).dense
	floats.Mul(terms.RawMatrix().Data, middle.slopes())
	name := "Contributions to the difference in λ"
	if m.info.name != "" && reference.info.name != "" {
		name += ": " + m.info.name + " against " + reference.info.name
	}
	return &Contributions{Matrix{name, middle.Ages(), terms}, m.lambda - reference.lambda, "λ differs by", warningsOf(m, reference)}
}

// VarianceContributions says why λ varies among some models. The variance is close to sᵀCs, with s the sensitivities at the mean matrix
// and C the covariance of the entries, with the divisor n − 1. An entry's term is its row of that sum, so covariances are shared.
func VarianceContributions(models ...*Model) *Contributions {
	k := float64(len(models))
	if k < 2 {
		refuse("a variance needs at least two models")
	}
	mean := plainMean(models...)
	terms := varianceTerms(entriesOf(models), mean, slices.Repeat([]float64{1 / (k - 1)}, len(models)))
	return &Contributions{Matrix{"Contributions to the variance of λ", mean.Ages(), mat.NewDense(mean.n, mean.n, terms)},
		stat.Variance(fill(len(models), func(i int) float64 { return models[i].lambda }), nil), "the variance of λ is", warningsOf(models...)}
}

// varianceTerms returns s∘(Cs), without forming C.
func varianceTerms(matrices [][]float64, mean *Model, weights []float64) []float64 {
	s, centre, terms := mean.slopes(), mean.solver.dense().RawMatrix().Data, make([]float64, mean.n*mean.n)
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
	order := slices.DeleteFunc(fill(len(terms), func(k int) int { return k }), func(k int) bool { return terms[k] == 0 })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(terms[b]), math.Abs(terms[a])) })
	note := fmt.Sprintf("The terms add up to %.6g, and %s %.6g.", c.Sum(), c.what, c.actual)
	if math.Abs(c.Sum()-c.actual) > 0.1*floats.Norm(terms, 1)+1e-12 {
		note = "Warning: the models are too far apart for these terms to be trusted. " + note
	}
	return noted(display.NewTable(c.terms.name), c.notes).Rows("From → to", fill(len(order), func(i int) string { return ages.label(order[i]%ages.n) + " → " + ages.label(order[i]/ages.n) })...).
		Column("Contribution", fill(len(order), func(i int) float64 { return terms[order[i]] })).Note(note)
}

// Show shows the table.
func (c *Contributions) Show() { c.Table().Show() }

// String returns the table as aligned text.
func (c *Contributions) String() string { return c.Table().String() }
