package demog

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Uncertainty gives an interval for any measure, by a parametric bootstrap: it draws many models that the data would also allow.
// [Model.Uncertainty] and [Population.Uncertainty] make one. A census is held as it is.
type Uncertainty struct {
	of     member
	from   Evidence
	note   string // how the models are drawn
	draws  int
	seed   uint64
	level  float64
	custom []CustomMeasure // the user's own
}

// Evidence says how well a model's rates are known: see [FromCounts] and [FromErrors].
type Evidence struct {
	counts   []float64
	errors   mat.Matrix
	warnings notes.List
}

// String says what the evidence is.
func (e Evidence) String() string {
	if e.errors != nil {
		return "evidence from the standard error of each entry"
	}
	return fmt.Sprintf("evidence from the counts %v", e.counts)
}

// FromCounts gives the counts behind the rates, one for each group. For a matrix that knows its births, they are the individuals
// followed for one step. For a model from a life table, they are the person-years of women. With none, a population's own census stands in.
//
// Fates are taken to be multinomial, and births and deaths to be Poisson's. What was never observed is never drawn.
func FromCounts(counts ...float64) Evidence { return Evidence{counts: slices.Clone(counts)} }

// FromErrors gives a standard error for each entry of the matrix, and 0 for one that is sure. The entries are drawn independently:
// survival from a beta distribution, if the births are known, and the others from a gamma.
func FromErrors(errors mat.Matrix) Evidence {
	checked, _ := checkedMatrix(errors)
	own, _ := asMatrix(errors)
	return Evidence{errors: checked, warnings: own.from.warnings()}
}

// Uncertainty prepares intervals, of 95% and from 2,000 draws with the seed 1 unless you say otherwise.
func (m *Model) Uncertainty(from Evidence) *Uncertainty { return newUncertainty(m.asMember(), from) }

// Uncertainty is [Model.Uncertainty] for the measures of this census.
func (p *Population) Uncertainty(from Evidence) *Uncertainty {
	if from.counts != nil || from.errors != nil {
		return newUncertainty(p.asMember(), from)
	}
	from.counts = linear.Scaled(p.desc.unit.individuals(), p.Counts().values)
	from.warnings = p.desc.unit.doubts()
	return newUncertainty(p.asMember(), from)
}

func newUncertainty(of member, from Evidence) *Uncertainty {
	u := &Uncertainty{of: of, from: from, draws: 2000, seed: 1, level: 0.95}
	m := of.model
	if from.errors != nil {
		u.drawer() // which refuses what it cannot draw from
		u.note = "The entries are drawn independently, with their standard errors."
		return u
	}
	if len(from.counts) != m.n {
		refuse("there are %d counts behind the rates, but the model has %d groups", len(from.counts), m.n)
	}
	check(checkByAge("the count behind the rates", from.counts, m.Ages()))
	u.drawer()
	total := floats.Sum(from.counts)
	if m.hasSchedules() {
		u.note = fmt.Sprintf("The births and deaths are drawn as those of %.0f person-years of women.", total)
	} else {
		u.note = fmt.Sprintf("The fates and births are drawn as those of %.0f individuals, followed for a step.", total)
	}
	return u
}

// hasSchedules reports whether the model still is what its life table and fertility rates make it.
func (m *Model) hasSchedules() bool { return m.IsLeslie() && m.origin.describes(m.rates) }

// drawer returns the function that draws one model.
func (u *Uncertainty) drawer() func(rand.Source) *Model {
	m := u.of.model
	switch {
	case u.from.errors != nil:
		return m.fromErrors(u.from.errors)
	case m.hasSchedules():
		return m.fromExposures(u.from.counts)
	}
	return m.fromFates(u.from.counts)
}

// Draws sets how many models are drawn: from 100 to 1,000,000.
func (u *Uncertainty) Draws(n int) *Uncertainty {
	if n < 100 || n > 1_000_000 {
		refuse("an interval takes from 100 to 1000000 draws, not %d", n)
	}
	c := *u
	c.draws = n
	return &c
}

// Seed chooses other draws. A seed gives the same result on any number of cores.
func (u *Uncertainty) Seed(seed uint64) *Uncertainty {
	c := *u
	c.seed = seed
	return &c
}

// Level sets the share of the draws that an interval holds, such as 0.9.
func (u *Uncertainty) Level(level float64) *Uncertainty {
	if !(level > 0 && level < 1) {
		refuse("the level is a share between 0 and 1, such as 0.95, not %v", level)
	}
	c := *u
	c.level = level
	return &c
}

// Intervals returns a row for each key of [Keys]: its "Estimate", "Standard error", and the percentiles "Low" and "High".
func (u *Uncertainty) Intervals(keys ...string) *display.Table {
	if len(keys) == 0 {
		refuse("name at least one measure, such as \"lambda\"")
	}
	return u.table(seq.Map(keys, func(key string) measure { return lookUp(key, u.custom) }))
}

// Using makes measures of your own known by their keys, for [Uncertainty.Intervals]. See [NewMeasure].
func (u *Uncertainty) Using(measures ...CustomMeasure) *Uncertainty {
	c := *u
	c.custom = withCustom(u.custom, measures)
	return &c
}

func (u *Uncertainty) table(wanted []measure) *display.Table {
	step := progress("Drawing models", u.draws)
	draw := u.drawer()
	samples := sampleAll(wanted, u.draws, func(i int) member {
		defer step()
		return u.drawMember(draw, i)
	})
	rows := seq.Of(len(wanted), func(k int) Estimate { return u.interval(wanted[k], samples[k]) })
	t := u.of.provenance().table(fmt.Sprintf("%.4g%% intervals", 100*u.level)).Annotate(u.from.warnings...)
	return estimates(t, rows...).
		Significant(5).
		Annotate(u.of.notes()...).
		Note(fmt.Sprintf("%s There are %d draws, with the seed %d.", u.note, u.draws, u.seed))
}

// drawMember returns draw number i, under which any census is as it was.
func (u *Uncertainty) drawMember(draw func(rand.Source) *Model, i int) member {
	source := random.Source(u.seed, i)
	m := draw(&source)
	if u.of.population != nil {
		return u.of.population.Under(m).asMember()
	}
	return m.asMember()
}

func (u *Uncertainty) interval(m measure, drawn *sample) Estimate {
	own := m.take(u.of)
	e := emptyEstimate(display.Column{Label: m.name(), Unit: own.unit}.Heading())
	e.Value = own.value
	values := slices.DeleteFunc(drawn.values, math.IsNaN)
	switch lacking := u.draws - len(values); {
	case math.IsNaN(own.value):
		e.remark = notes.Remarkf("%s: %s.", m.name(), own.why())
		return e
	case lacking > u.draws/50:
		e.remark = notes.Remarkf("%s has no interval, because it is not defined in %d of the draws. In the first of them, %s.", m.name(), lacking, drawn.reason)
		return e
	case lacking > 0:
		e.remark = notes.Remarkf("%s is not defined in %d of the draws, which are left out. In the first of them, %s.", m.name(), lacking, drawn.reason)
	}
	slices.Sort(values)
	e.Low = stat.Quantile((1-u.level)/2, stat.Empirical, values, nil)
	e.High = stat.Quantile((1+u.level)/2, stat.Empirical, values, nil)
	e.Error = math.Inf(1)
	if !math.IsInf(values[len(values)-1], 1) {
		e.Error = stat.StdDev(values, nil)
	}
	return e
}

// Table returns the intervals of λ, the NRR, the damping ratio and the half-life.
func (u *Uncertainty) Table() *display.Table {
	return u.Intervals("lambda", "nrr", "damping_ratio", "half_life")
}

// Show shows the table.
func (u *Uncertainty) Show() { u.Table().Show() }

// String returns the table as aligned text.
func (u *Uncertainty) String() string { return u.Table().String() }

// Notes returns the assumptions behind the model and the draws, and warnings about them.
func (u *Uncertainty) Notes() []string {
	return u.of.notes().With(u.from.warnings...).With(notes.Note{Text: u.note}).Strings()
}
