package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/perron"
	"github.com/ergodic/ergodic/demog/internal/transient"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/lazy"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Transients is how far a population's size strays from steady growth on its way to stability. With Â = A/λ and
// shares k, it describes aₜ = ΣÂᵗk for t ≥ 1. Its bounds, over all censuses, are reached by a census of one group.
//
// It holds for reducible and periodic matrices too. Each search stops when no later step can go further.
type Transients struct {
	model  *Model
	from   provenance
	shares []float64 // nil for a model alone
	walk   lazy.Value[*transient.Walk]

	// Each search is made once.
	most, least, upper, lower lazy.Value[Extreme]
}

// An Extreme is the greatest or the least size, beside steady growth, and when it first comes.
type Extreme struct {
	Value float64
	Time  float64 // in years, or steps; +Inf if it is only approached
}

// String gives the size and its time.
func (e Extreme) String() string {
	return fmt.Sprintf("%.7g times steady growth, at time %.7g", e.Value, e.Time)
}

// Transients returns the bounds over all censuses.
func (m *Model) Transients() *Transients {
	return &Transients{model: m, from: m.provenance()}
}

// Transients returns the population's own, and their bounds. After [Population.Below] they are those of all its ages.
func (p *Population) Transients() *Transients {
	whole := p.wholeOrSelf()
	t := whole.model.Transients()
	t.from.desc = p.desc
	t.shares = linear.Shares(whole.x)
	return t
}

func (m *Model) stepBack(c []float64) []float64 {
	before := m.solver.StepBack(c)
	floats.Scale(1/m.lambda, before)
	return before
}

// walk returns the column sums of the powers of A/λ, or nil if some census outgrows λ for ever.
func (m *Model) walk() *transient.Walk {
	if m.solver.whyNoValue() == "" && !m.HasStable() {
		return nil
	}
	if m.HasStable() && m.Period() == 1 {
		limit := linear.Scaled(1/m.overlap(), m.v)
		return &transient.Walk{
			StepBack: m.stepBack,
			Cost:     m.solver.stepCost() + 8*float64(m.n) + 100,
			Limits:   [][]float64{limit},
			Fade:     func(gap []float64) { floats.AddScaled(gap, -floats.Dot(gap, m.w), limit) },
		}
	}
	if m.n > 400 {
		refuse("the transients of a matrix that never settles are limited to 400 groups")
	}
	return answer(transient.Dense(m.Matrix().Scale(1/m.lambda).dense, m.commonPeriod()))
}

// commonPeriod returns the least common multiple of the periods of all the components that grow as fast as λ.
func (m *Model) commonPeriod() int {
	a := m.solver.dense().RawMatrix().Data
	period := 1
	for _, class := range pattern.Classes(a, m.n) {
		own, err := perron.Solve(pattern.Block(a, m.n, class), len(class))
		if err != nil || own.Lambda <= m.lambda*(1-1e-9) {
			continue
		}
		cycle, _ := pattern.Cycle(a, m.n, class)
		period *= cycle / pattern.GCD(period, cycle)
		if period > 10_000 {
			refuse("the parts of the matrix have cycles that take too long to meet")
		}
	}
	return period
}

func (t *Transients) bounded() *transient.Walk {
	walk := t.walk.Get(t.model.walk)
	if walk == nil {
		refuse("some groups outgrow λ for ever, so the transients have no bounds")
	}
	return walk
}

func (t *Transients) own() func([]float64) float64 {
	if t.shares == nil {
		refuse("this needs a census; give one with With, or ask for the bounds")
	}
	return func(c []float64) float64 { return floats.Dot(c, t.shares) }
}

func (t *Transients) first() []float64 {
	return t.model.stepBack(linear.Ones(t.model.n))
}

// last returns the limit of the column sums, or their mean over a cycle.
func (t *Transients) last() []float64 {
	limits := t.bounded().Limits
	mean := make([]float64, t.model.n)
	for _, c := range limits {
		floats.AddScaled(mean, 1/float64(len(limits)), c)
	}
	return mean
}

func (t *Transients) extreme(of func([]float64) float64, sign float64) Extreme {
	e := answer(t.bounded().Extreme(of, sign))
	return Extreme{e.Value, e.Step * t.model.Ages().Width()}
}

// Reactivity returns the size after one step, relative to steady growth at λ.
func (t *Transients) Reactivity() float64 { return t.own()(t.first()) }

// Inertia returns the size in the long run, relative to a stable population of the same size now.
// For a periodic matrix it is the mean over a cycle.
func (t *Transients) Inertia() float64 { return t.own()(t.last()) }

// Amplification returns the highest size at any step after the census, relative to steady growth, even if that is below 1.
func (t *Transients) Amplification() Extreme {
	return t.most.Get(func() Extreme { return t.extreme(t.own(), 1) })
}

// Attenuation returns the lowest size at any step after the census, relative to steady growth, even if that is above 1.
func (t *Transients) Attenuation() Extreme {
	return t.least.Get(func() Extreme { return t.extreme(t.own(), -1) })
}

// ReactivityBounds returns the least and the greatest reactivity of any census.
func (t *Transients) ReactivityBounds() (lower, upper float64) {
	return floats.Min(t.first()), floats.Max(t.first())
}

// InertiaBounds returns the least and the greatest inertia of any census.
func (t *Transients) InertiaBounds() (lower, upper float64) {
	return floats.Min(t.last()), floats.Max(t.last())
}

// AmplificationBound returns the greatest amplification of any census.
func (t *Transients) AmplificationBound() Extreme {
	return t.upper.Get(func() Extreme { return t.extreme(floats.Max, 1) })
}

// AttenuationBound returns the greatest attenuation of any census. It is 0 if some group has no descendants.
func (t *Transients) AttenuationBound() Extreme {
	return t.lower.Get(func() Extreme { return t.extreme(floats.Min, -1) })
}

// Path returns, from step 0, the "Lowest" and "Highest" aₜ of any census, and the "Population"'s own if there is one.
func (t *Transients) Path(steps int) *display.Table {
	checkSteps(steps, t.model.n)
	c := linear.Ones(t.model.n)
	var own, low, high []float64
	for range steps + 1 {
		low = append(low, floats.Min(c))
		high = append(high, floats.Max(c))
		if t.shares != nil {
			own = append(own, t.own()(c))
		}
		c = t.model.stepBack(c)
	}
	ages := t.model.Ages()
	table := t.from.table("Transients").Index("Time ("+ages.timeUnit()+")", seq.Spaced(0, ages.Width(), steps+1)).Unit("Size over steady growth")
	if own != nil {
		table = table.Column("Population", own)
	}
	return ages.covering(table.Column("Lowest", low).Column("Highest", high))
}

// Table returns each measure, with its bounds over all censuses.
func (t *Transients) Table() *display.Table {
	all := t.from.notes().With(notes.Remarkf("Sizes are relative to steady growth at λ. The bounds hold for every census."))
	// try leaves the cells that f would have set empty, with the reason.
	try := func(f func()) {
		if why := attempt(f); why != "" {
			all = all.With(notes.Remarkf("Not all are defined, because %s.", why))
		}
	}
	const reactivity, inertia, amplification, amplificationTime, attenuation, attenuationTime = 0, 1, 2, 3, 4, 5
	emptyColumn := func() []float64 { return slices.Repeat([]float64{math.NaN()}, attenuationTime+1) }
	own := emptyColumn()
	lower := emptyColumn()
	upper := emptyColumn()

	unit := " (" + t.model.Ages().timeUnit() + ")"
	table := t.from.table("Transients").Significant(6).Blanks().Rows("Measure",
		"Reactivity, after one step", "Inertia, in the end",
		"Greatest amplification", "Time of amplification"+unit,
		"Greatest attenuation", "Time of attenuation"+unit)
	if t.shares != nil {
		own[reactivity] = t.Reactivity()
		try(func() { own[inertia] = t.Inertia() })
		try(func() { own[amplification], own[amplificationTime] = t.Amplification().parts() })
		try(func() { own[attenuation], own[attenuationTime] = t.Attenuation().parts() })
		table = table.Column("Population", own)
		all = all.With(neverAmplified(own[amplification])...).With(neverAttenuated(own[attenuation])...)
	}
	lower[reactivity], upper[reactivity] = t.ReactivityBounds()
	try(func() { lower[inertia], upper[inertia] = t.InertiaBounds() })
	try(func() { upper[amplification], upper[amplificationTime] = t.AmplificationBound().parts() })
	try(func() { lower[attenuation], lower[attenuationTime] = t.AttenuationBound().parts() })

	try(func() {
		if len(t.bounded().Limits) > 1 {
			all = all.With(notes.Remarkf("The size cycles for ever, and inertia is its mean over a cycle."))
		}
	})
	if slices.Contains(slices.Concat(own, lower, upper), math.Inf(1)) {
		all = all.With(notes.Remarkf("A time of Inf means that the value is approached, and never reached."))
	}
	return table.Column("Lower bound", lower).Column("Upper bound", upper).Annotate(all...)
}

func (e Extreme) parts() (value, time float64) { return e.Value, e.Time }

// neverAmplified explains a greatest amplification that is below 1.
func neverAmplified(greatest float64) notes.List {
	if greatest < 1-1e-9 {
		return notes.List{notes.Remarkf("The population never rises above steady growth, so it is not amplified: the greatest amplification is its highest size.")}
	}
	return nil
}

// neverAttenuated explains a greatest attenuation that is above 1.
func neverAttenuated(least float64) notes.List {
	if least > 1+1e-9 {
		return notes.List{notes.Remarkf("The population never falls below steady growth, so it is not attenuated: the greatest attenuation is its lowest size.")}
	}
	return nil
}

// Notes returns the assumptions behind the model, and warnings about it.
func (t *Transients) Notes() []string { return t.from.notes().Strings() }

// Show shows the table.
func (t *Transients) Show() { t.Table().Show() }

// String returns the table as aligned text.
func (t *Transients) String() string { return t.Table().String() }
