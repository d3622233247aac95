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

// Contributions splits a difference in a measure, or the variance of λ, among the rates: a life table response experiment.
// The rates are the entries of the matrix, or else the fertility and the mortality of each age.
type Contributions struct {
	terms                Matrix    // it has no entries if the parts are by age
	fertility, mortality []float64 // by age, or nil
	census               *float64  // or nil

	actual  float64
	unit    string
	remarks notes.List
	sums    string // sets the sum of terms that are only approximate beside the whole, under their table
}

// Contributions says why this model's λ differs from a reference's. The terms are (A − A₀)∘S, with the sensitivities S taken midway.
// For any measure, and for parts that add up exactly, see [Model.ContributionsOf].
func (m *Model) Contributions(reference *Model) *Contributions {
	middle := plainMean(m, reference)
	terms := m.Matrix().Minus(reference.Matrix()).dense.RawMatrix().Data
	floats.Mul(terms, middle.slopes())
	name := "Contributions to the difference in λ" + against(m.desc, reference.desc)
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
	sums := fmt.Sprintf("The terms add up to %.6g, and %s %.6g.", floats.Sum(terms), what, actual)
	return &Contributions{terms: matrix, actual: actual, sums: sums}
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

// Matrix returns each entry's term, as for a heat map. It refuses parts that are by age.
func (c *Contributions) Matrix() Matrix {
	if c.terms.dense == nil {
		refuse("these parts are the fertility and the mortality of each age, and no entries of a matrix; use Table")
	}
	return c.terms
}

// Sum returns the sum of the terms. It equals [Contributions.Actual] for [Model.ContributionsOf], and is otherwise close to it.
func (c *Contributions) Sum() float64 {
	sum := floats.Sum(c.fertility) + floats.Sum(c.mortality)
	if c.terms.dense != nil {
		sum += mat.Sum(c.terms.dense)
	}
	if c.census != nil {
		sum += *c.census
	}
	return sum
}

// byKind says, in a sentence, how much all the fertility, all the mortality and the census give. It is "" for entries alone.
func (c *Contributions) byKind() string {
	switch {
	case c.fertility != nil && c.census != nil:
		return fmt.Sprintf(" Fertility gives %.5g, mortality %.5g and the census %.5g.", floats.Sum(c.fertility), floats.Sum(c.mortality), *c.census)
	case c.fertility != nil:
		return fmt.Sprintf(" Fertility gives %.5g, and mortality %.5g.", floats.Sum(c.fertility), floats.Sum(c.mortality))
	case c.census != nil:
		return fmt.Sprintf(" The entries give %.5g, and the census %.5g.", mat.Sum(c.terms.dense), *c.census)
	}
	return ""
}

// Actual returns the difference, or the variance, itself.
func (c *Contributions) Actual() float64 { return c.actual }

// Table returns the "Contribution" of each entry that has one, the largest in size first. Parts by age have a row for
// each age up to the last that matters, and the columns "Fertility" and "Mortality". A census has a last row.
func (c *Contributions) Table() *display.Table {
	t := c.terms.from.stepTable(c.terms.name).Unit(c.unit).Annotate(c.remarks...)
	if c.sums != "" {
		t = t.Note(c.sums)
	}
	if c.terms.dense == nil {
		return c.byAge(t)
	}
	return c.byEntry(t)
}

func (c *Contributions) byEntry(t *display.Table) *display.Table {
	terms, ages := c.terms.dense.RawMatrix().Data, c.terms.ages
	order := slices.DeleteFunc(seq.Indices(len(terms)), func(k int) bool { return terms[k] == 0 })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(terms[b]), math.Abs(terms[a])) })
	labels := seq.Map(order, func(k int) string { return ages.label(k%ages.n) + " → " + ages.label(k/ages.n) })
	values := rowset.Pick(terms, order)
	if c.census != nil {
		labels = append(labels, "Census")
		values = append(values, *c.census)
	}
	return t.Rows("From → to", labels...).Column("Contribution", values)
}

func (c *Contributions) byAge(t *display.Table) *display.Table {
	n := len(c.mortality)
	for n > 1 && c.fertility[n-1] == 0 && c.mortality[n-1] == 0 {
		n--
	}
	ages, fertility, mortality := c.terms.ages.first(n), slices.Clip(c.fertility[:n]), slices.Clip(c.mortality[:n])
	if c.census == nil {
		return ages.rows(t).Column("Fertility", fertility).Column("Mortality", mortality)
	}
	return t.Rows(ages.Header(), append(ages.Labels(), "Census")...).
		Column("Fertility", append(fertility, 0)).
		Column("Mortality", append(mortality, 0)).
		Column("Census", append(make([]float64, n), *c.census))
}

// Show shows the table.
func (c *Contributions) Show() { c.Table().Show() }

// String returns the table as aligned text.
func (c *Contributions) String() string { return c.Table().String() }

// Notes returns the warnings about the models, and the notes on the terms.
func (c *Contributions) Notes() []string { return c.terms.from.notes().With(c.remarks...).Strings() }

// against names two things that are compared, after a colon, if both have names.
func against(mine, theirs *description) string {
	if mine.name == "" || theirs.name == "" {
		return ""
	}
	return fmt.Sprintf(": %s against %s", mine.name, theirs.name)
}
