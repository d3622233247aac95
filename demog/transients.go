package demog

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/perron"
	"github.com/ergodic/ergodic/demog/internal/transient"
	"github.com/ergodic/ergodic/display"
	"gonum.org/v1/gonum/floats"
)

// Transients is how far a population's size strays from steady growth on its way to stability. With Â = A/λ and
// shares k, it describes aₜ = ΣÂᵗk for t ≥ 1. Its bounds, over all censuses, are reached by a census of one group.
//
// It holds for reducible and periodic matrices too. Each search stops when no later step can go further.
type Transients struct {
	model  *Model
	name   string
	shares []float64 // nil for a model alone
	walk   func() *transient.Walk

	// Each search is made once.
	most, least, upper, lower func() Extreme
}

// An Extreme is the greatest or the least size, beside steady growth, and when it first comes.
type Extreme struct {
	Value float64
	Time  float64 // in years, or steps; +Inf if it is only approached
}

// Transients returns the bounds over all censuses.
func (m *Model) Transients() *Transients {
	t := &Transients{model: m, name: m.info.name, walk: sync.OnceValue(m.walk)}
	t.most, t.least = sync.OnceValue(func() Extreme { return t.extreme(t.own(), 1) }), sync.OnceValue(func() Extreme { return t.extreme(t.own(), -1) })
	t.upper, t.lower = sync.OnceValue(func() Extreme { return t.extreme(floats.Max, 1) }), sync.OnceValue(func() Extreme { return t.extreme(floats.Min, -1) })
	return t
}

// Transients returns the population's own, and their bounds. After [Population.Below] they are those of all its ages.
func (p *Population) Transients() *Transients {
	whole := cmp.Or(p.whole, p)
	t := whole.model.Transients()
	t.name, t.shares = p.info.name, shares(whole.x)
	return t
}

func (m *Model) stepBack(c []float64) []float64 {
	before := m.solver.StepBack(c)
	floats.Scale(1/m.lambda, before)
	return before
}

// walk is nil if some census outgrows λ for ever.
func (m *Model) walk() *transient.Walk {
	switch {
	case m.solver.whyNoValue() == "" && !m.HasStable():
		return nil
	case m.HasStable() && m.Period() == 1:
		limit := scaled(1/m.overlap(), m.v)
		return &transient.Walk{StepBack: m.stepBack, Cost: m.solver.stepCost() + 8*float64(m.n) + 100, Limits: [][]float64{limit},
			Fade: func(gap []float64) { floats.AddScaled(gap, -floats.Dot(gap, m.w), limit) }}
	case m.n > 400:
		refuse("the transients of a matrix that never settles are limited to 400 groups")
	}
	a, period := m.solver.dense().RawMatrix().Data, 1
	for _, class := range pattern.Classes(a, m.n) {
		if own, err := perron.Solve(pattern.Block(a, m.n, class), len(class)); err == nil && own.Lambda > m.lambda*(1-1e-9) {
			cycle, _ := pattern.Cycle(a, m.n, class)
			if period *= cycle / pattern.GCD(period, cycle); period > 10_000 {
				refuse("the parts of the matrix have cycles that take too long to meet")
			}
		}
	}
	return answer(transient.Dense(m.Matrix().Scale(1/m.lambda).dense, period))
}

func (t *Transients) bounded() *transient.Walk {
	if t.walk() == nil {
		refuse("some groups outgrow λ for ever, so the transients have no bounds")
	}
	return t.walk()
}

func (t *Transients) own() func([]float64) float64 {
	if t.shares == nil {
		refuse("this needs a census; give one with With, or ask for the bounds")
	}
	return func(c []float64) float64 { return floats.Dot(c, t.shares) }
}

func (t *Transients) first() []float64 {
	return t.model.stepBack(slices.Repeat([]float64{1}, t.model.n))
}

// last returns the limit of the column sums, or their mean over a cycle.
func (t *Transients) last() []float64 {
	limits, mean := t.bounded().Limits, make([]float64, t.model.n)
	for _, c := range limits {
		floats.AddScaled(mean, 1/float64(len(limits)), c)
	}
	return mean
}

func (t *Transients) extreme(of func([]float64) float64, sign float64) Extreme {
	e := answer(t.bounded().Extreme(of, sign))
	return Extreme{e.Value, e.Step * t.model.Ages().Width()}
}

// Reactivity returns a₁, the size after one step.
func (t *Transients) Reactivity() float64 { return t.own()(t.first()) }

// Inertia returns the limit of aₜ, which is Σx*/Σx. For a periodic matrix it is the mean over a cycle.
func (t *Transients) Inertia() float64 { return t.own()(t.last()) }

// Amplification returns the supremum of aₜ, even if that is below 1.
func (t *Transients) Amplification() Extreme { return t.most() }

// Attenuation returns the infimum of aₜ, even if that is above 1.
func (t *Transients) Attenuation() Extreme { return t.least() }

// ReactivityBounds returns the least and the greatest reactivity of any census.
func (t *Transients) ReactivityBounds() (lower, upper float64) {
	return floats.Min(t.first()), floats.Max(t.first())
}

// InertiaBounds returns the least and the greatest inertia of any census.
func (t *Transients) InertiaBounds() (lower, upper float64) {
	return floats.Min(t.last()), floats.Max(t.last())
}

// AmplificationBound returns the greatest amplification of any census.
func (t *Transients) AmplificationBound() Extreme { return t.upper() }

// AttenuationBound returns the greatest attenuation of any census. It is 0 if some group has no descendants.
func (t *Transients) AttenuationBound() Extreme { return t.lower() }

// Path returns, from step 0, the "Lowest" and "Highest" aₜ of any census, and the "Population"'s own if there is one.
func (t *Transients) Path(steps int) *display.Table {
	checkSteps(steps, t.model.n)
	c := slices.Repeat([]float64{1}, t.model.n)
	var own, low, high []float64
	for range steps + 1 {
		if low, high = append(low, floats.Min(c)), append(high, floats.Max(c)); t.shares != nil {
			own = append(own, t.own()(c))
		}
		c = t.model.stepBack(c)
	}
	ages := t.model.Ages()
	table := display.NewTable(titled("Transients", t.name)).Index("Time ("+ages.timeUnit()+")", scaled(ages.Width(), counting(0, steps+1))).Unit("Size over steady growth")
	if own != nil {
		table = table.Column("Population", own)
	}
	return ages.covering(table.Column("Lowest", low).Column("Highest", high))
}

// Table returns each measure, with its bounds over all censuses.
func (t *Transients) Table() *display.Table {
	notes := append(t.model.Notes(), "Sizes are relative to steady growth at λ. The bounds hold for every census.")
	column := func(cells ...func() float64) []float64 {
		return fill(len(cells), func(i int) float64 {
			value := math.NaN()
			if cells[i] == nil {
				return value
			}
			if why := attempt(func() { value = cells[i]() }); why != "" && !slices.Contains(notes, "Not all are defined, because "+why+".") {
				notes = append(notes, "Not all are defined, because "+why+".")
			}
			return value
		})
	}
	both := func(e func() Extreme) (value, time func() float64) {
		return func() float64 { return e().Value }, func() float64 { return e().Time }
	}
	unit := " (" + t.model.Ages().timeUnit() + ")"
	table := display.NewTable(titled("Transients", t.name)).Significant(6).Blanks().
		Rows("Measure", "Reactivity, after one step", "Inertia, in the end", "Greatest amplification", "Time of amplification"+unit, "Greatest attenuation", "Time of attenuation"+unit)
	if t.shares != nil {
		most, mostAt := both(t.Amplification)
		least, leastAt := both(t.Attenuation)
		table = table.Column("Population", column(t.Reactivity, t.Inertia, most, mostAt, least, leastAt))
	}
	most, mostAt := both(t.AmplificationBound)
	least, leastAt := both(t.AttenuationBound)
	table = table.Column("Lower bound", column(func() float64 { return floats.Min(t.first()) }, func() float64 { return floats.Min(t.last()) }, nil, nil, least, leastAt)).
		Column("Upper bound", column(func() float64 { return floats.Max(t.first()) }, func() float64 { return floats.Max(t.last()) }, most, mostAt, nil, nil))
	if attempt(func() { t.bounded() }) == "" && len(t.bounded().Limits) > 1 {
		notes = append(notes, "The size cycles for ever, and inertia is its mean over a cycle.")
	}
	if slices.ContainsFunc(table.Data().Columns, func(c display.Column) bool { return slices.Contains(c.Values, math.Inf(1)) }) {
		notes = append(notes, "A time of Inf means that the value is approached, and never reached.")
	}
	return noted(table, notes)
}

// Show shows the table.
func (t *Transients) Show() { t.Table().Show() }

// String returns the table as aligned text.
func (t *Transients) String() string { return t.Table().String() }
