package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Settling is how a population settles under constant immigration, when its own fertility is below replacement.
//
// Write a step as x′ = Ax + m. Every census then tends to the one stationary population x* = (I − A)⁻¹m
// (Espenshade, Bouvier and Arthur 1982). The gap x − x* moves by A alone, so the pace is set by λ, and not by the damping ratio.
type Settling struct {
	start, limit *People
}

// Settling holds the rates and the migrants of the coming step for ever. It panics unless λ is below 1 and there are migrants.
func (p *People) Settling() *Settling {
	start := *p
	if len(p.migrants) == 0 || p.migrants[0].Scale == 0 {
		refuse("a stationary population that migrants sustain needs migrants; give them with WithMigrants")
	}
	if p.migrants[0].of.hold != "" {
		refuse("a stationary population needs a constant number of migrants, and not those that hold %q", p.migrants[0].of.hold)
	}
	start.rates, start.migrants = p.rates[:1], p.migrants[:1]
	limit := start.described(start.desc.withScenario("stationary"))
	limit.counts = start.stationary(start.flow())
	return &Settling{&start, limit}
}

func (p *People) stationary(f cohort.Flow) cohort.BySex {
	m, n := p.rates[0].Women(), p.Ages().n
	if m.lambda > 1-1e-9 {
		refuse("fertility is not below replacement (λ = %.4f), so with migrants the population grows for ever, and has no stationary size", m.lambda)
	}
	x := p.stepRates(0).Stationary(f, m.NRR())
	capped := p.stepRates(0).Step(cohort.New(n), x, f).Short > 0
	least := min(floats.Min(x[0]), floats.Min(x[1]))
	if capped || !usable(least) || !usable(x.Total()) {
		refuse("these migrants sustain no stationary population: more would leave some ages than come to live there, or nobody dies")
	}
	return x
}

// Stationary returns x*: the size and ages that the rates and migrants sustain, whatever the census.
func (s *Settling) Stationary() *People { return s.limit }

// Distance returns Σ vⱼ|xⱼ − x*ⱼ| over the women, as a share of x*'s own reproductive value. Each step multiplies it by λ or less.
func (s *Settling) Distance() float64 { return s.distance(s.start) }

func (s *Settling) distance(p *People) (sum float64) {
	v := p.rates[0].Women().v
	star := s.limit.counts[0]
	for j, x := range p.counts[0] {
		sum += v[j] * math.Abs(x-star[j])
	}
	worth := floats.Dot(v, star)
	if worth == 0 {
		refuse("no migrant is a woman who can bear children, so the stationary population has no reproductive value")
	}
	return sum / worth
}

// Distances returns the "Distance" at each step, and its "Bound", the first distance times λᵗ.
func (s *Settling) Distances(steps int) *display.Table {
	f := s.start.Project(steps)
	lambda := s.start.rates[0].Women().lambda
	return f.table("Distance from the stationary population").Unit("Gap in reproductive value, over the stationary one").Column("Distance", f.each(s.distance)).
		Column("Bound", seq.Of(steps+1, func(t int) float64 { return s.Distance() * math.Pow(lambda, float64(t)) }))
}

// HalfLife returns ln 2 / |r|, in years. The distance halves at least this fast, and in the long run just so fast.
func (s *Settling) HalfLife() float64 { return -math.Ln2 / s.start.rates[0].Women().GrowthRate() }

// SteadyMigrants returns the constant net number of persons a year whose stationary population is as large as the present one.
// Their ages and sexes are those of the present migrants, or else as for [MigrantsPerYear]. It panics unless λ is below 1.
// For the number that holds the total in every step on the way, see [MigrantsToHold].
func (p *People) SteadyMigrants() float64 {
	open := p
	if len(p.migrants) == 0 {
		open = p.withMigrants(MigrantsPerYear(1))
	}
	f := open.migrants[0].Flow
	f.Scale = 1
	x := p.stationary(f)
	inStep := p.Total() / x.Total() * f.Shape.Total()
	return inStep * p.desc.unit.individuals() / p.Ages().width
}

// Table returns the stationary population's size and ages, and the pace.
func (s *Settling) Table() *display.Table {
	var names, units []string
	var values []float64
	all := s.start.notes().With(s.start.desc.unit.doubts()...) // its last row is in persons
	add := func(name, unit string, of func() float64) {
		value := math.NaN()
		if why := attempt(func() { value = of() }); why != "" {
			all = all.With(notes.Remarkf("%s: not defined, because %s.", name, why))
		}
		names = append(names, name)
		units = append(units, unit)
		values = append(values, value)
	}
	add("Total now", s.start.Unit(), s.start.Total)
	add("Stationary total", s.start.Unit(), s.limit.Total)
	add("Stationary median age", "years", s.limit.everyone().MedianAge)
	add("Stationary old-age dependency", "65 and over per person aged 15–64", func() float64 {
		_, oldAge := s.limit.everyone().Dependency()
		return oldAge
	})
	add("Distance now", "share of the stationary reproductive value", s.Distance)
	add("Half-life of that distance", "years, at most", s.HalfLife)
	add("Half-life of the waves", "years", s.start.rates[0].Women().HalfLife)
	add("Migrants that sustain the present total", "persons a year", s.start.SteadyMigrants)
	return s.start.provenance().table("Settling under constant rates and migrants").Annotate(all...).
		Rows("Measure", names...).Column("Value", values).TextColumn("Unit", units...).Significant(6)
}

// Show shows the table.
func (s *Settling) Show() { s.Table().Show() }

// String returns the table as aligned text.
func (s *Settling) String() string { return s.Table().String() }

// Notes returns the assumptions behind the people, their rates and their migrants, and warnings about them.
func (s *Settling) Notes() []string { return s.start.Notes() }
