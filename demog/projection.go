package demog

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Projection is a population at every step from its census on.
type Projection struct {
	path     []Population
	changing *Sequence  // nil under constant rates
	remarks  notes.List // for all its tables
}

// Project runs the population forward under its own model.
func (p *Population) Project(steps int) *Projection {
	checkSteps(steps, p.model.n)
	return p.project(steps, func(int) *Model { return p.model })
}

// ProjectThrough runs the population forward under changing rates, one step for
// each model of the sequence. Each step's population has the model that acts on it next.
func (p *Population) ProjectThrough(rates *Sequence) *Projection {
	p.model.Ages().match(rates.models[0].Ages())
	checkSteps(rates.Len(), p.model.n)
	census := *p
	census.desc = p.desc.noting(rates.provenance().warnings()...)
	if p.computed {
		census.desc = census.desc.noting(p.model.warningsBeyond(rates.models[0]).Of("the earlier rates")...)
	}
	projection := census.project(rates.Len(), func(t int) *Model { return rates.models[min(t, rates.Len()-1)].inheritAges(p.model) })
	projection.changing = rates
	return projection
}

func (p *Population) project(steps int, modelAt func(t int) *Model) *Projection {
	n := p.model.n
	path, room := make([]Population, steps+1), make([]float64, steps*n)
	first := &path[0]
	*first = *p
	first.men = nil // or the first step alone would be of both sexes
	first.projected = true
	first.model = modelAt(0)
	first.desc = p.desc.timedBy(first.model)
	if first.model != p.model {
		first.start, first.whole = nil, nil
	}
	start := cmp.Or(first.start, first)
	for t := range steps {
		now, next := &path[t], room[t*n:(t+1)*n:(t+1)*n]
		_, growth := math.Frexp(now.model.lambda)
		now.model.solver.Step(next, now.x, math.Ldexp(1, -growth))
		if total := floats.Sum(next); !usable(total) {
			refuse("the rates are too extreme: the population overflows within step %d", t+1)
		} else if total == 0 {
			refuse("the population has died out at step %d", t+1)
		}
		path[t+1] = Population{
			model: modelAt(t + 1), desc: first.desc,
			x: next, exponent: now.exponent + growth + wide.Rescale(next),
			computed: true, projected: true, elapsed: now.elapsed + 1, start: start,
		}
	}
	return &Projection{path: path}
}

// stableBirths returns Ediev's b*: the first group of the stable equivalent at the census.
func (p *Population) stableBirths() float64 {
	census := cmp.Or(p.start, p)
	return math.Ldexp(census.equivalent()[census.model.solver.core()[0]], census.exponent)
}

// Steps returns the number of steps.
func (pr *Projection) Steps() int { return len(pr.path) - 1 }

// At returns the population after a number of steps. At(0) is the census.
func (pr *Projection) At(step int) *Population {
	if step < 0 || step > pr.Steps() {
		refuse("there is no step %d: this projection has steps 0 to %d", step, pr.Steps())
	}
	return &pr.path[step]
}

// Last returns the population at the end.
func (pr *Projection) Last() *Population { return pr.At(pr.Steps()) }

// InYear returns the population in one of the projection's years.
func (pr *Projection) InYear(year float64) *Population {
	for t := range pr.path {
		if math.Abs(pr.path[t].Year()-year) < 1e-6 {
			return &pr.path[t]
		}
	}
	if first := pr.At(0); first.desc.hasYear && first.desc.year == year && first.elapsed == 0 {
		return first // where steps have no width, the one year that is known
	}
	refuse("the projection has no year %v: it runs from %v to %v in steps of %v", year, pr.At(0).Year(), pr.Last().Year(), pr.ages().Width())
	return nil
}

// Years returns the year of every step: see [Population.Year].
func (pr *Projection) Years() []float64 { return pr.each((*Population).Year) }

func (pr *Projection) ages() Ages { return pr.path[0].model.Ages() }

func (pr *Projection) each(f func(*Population) float64) []float64 {
	return seq.Of(len(pr.path), func(t int) float64 { return f(&pr.path[t]) })
}

// table starts a table with a row for each step.
func (pr *Projection) table(title, unit string) *display.Table {
	return pr.tableFrom(pr.provenance(), title, unit)
}

func (pr *Projection) tableFrom(from provenance, title, unit string) *display.Table {
	header, desc := "Step", pr.path[0].desc
	if desc.hasWidth && desc.hasYear {
		header = "Year"
	} else if desc.hasWidth {
		header = "Years from the census"
	}
	return from.table(title).Annotate(pr.remarks...).Index(header, pr.Years()).Unit(unit)
}

// provenance is that of the first step, with the warnings that the last has gathered on the way.
func (pr *Projection) provenance() provenance {
	return pr.At(0).provenance().noting(pr.Last().desc.notes.Only(notes.Warning)...)
}

// Notes returns the assumptions behind the projection, and warnings about it.
func (pr *Projection) Notes() []string { return pr.provenance().notes().With(pr.remarks...).Strings() }

// byAge tabulates a vector over time, with a column for each group.
func (pr *Projection) byAge(title string, of func(*Population) Vector) *display.Table {
	first := of(pr.At(0))
	rows := seq.Of(len(pr.path), func(t int) []float64 { return of(&pr.path[t]).values })
	ages := first.ages
	for _, row := range rows { // under changing rates, the reproductive ages may change
		if len(row) > ages.n {
			ages = pr.ages().first(len(row))
		}
	}
	for t, row := range rows {
		rows[t] = append(row, make([]float64, ages.n-len(row))...)
	}
	return addByAge(pr.table(title, first.unit), ages, rows)
}

// Counts returns the number in each group at each step.
func (pr *Projection) Counts() *display.Table {
	return pr.byAge("Population by age", (*Population).Counts)
}

// Shares returns the age structure at each step.
func (pr *Projection) Shares() *display.Table { return pr.byAge("Age structure", (*Population).Shares) }

// Ratios returns ρ = x/x* at each step. This is Kim's process y, which [Model.KimF] moves.
func (pr *Projection) Ratios() *display.Table {
	return pr.byAge("Each age group over its stable equivalent", (*Population).Ratios)
}

// ValueShares returns the shares of reproductive value at each step. This is
// Kim's process z, which [Model.KimG] moves.
func (pr *Projection) ValueShares() *display.Table {
	return pr.byAge("Reproductive value by age", (*Population).ValueShares)
}

// Totals returns the size of the population at each step.
func (pr *Projection) Totals() *display.Table {
	return pr.ages().covering(pr.table("Total population", pr.At(0).unit())).Column("Total", pr.each((*Population).Total))
}

// Growth returns the factor by which the total grew in the step that ends at each row. It tends to λ.
func (pr *Projection) Growth() *display.Table {
	if pr.Steps() == 0 {
		refuse("growth needs a projection of one step or more")
	}
	unit := "Growth factor per step"
	if step := pr.provenance().step; step > 0 {
		unit += " of " + inYears(step)
	}
	return pr.ages().covering(pr.table("Growth", unit)).Tail(pr.Steps()).Column("Growth", seq.Of(pr.Steps(), func(t int) float64 {
		now, next := &pr.path[t], &pr.path[t+1]
		return math.Ldexp(floats.Sum(next.x)/floats.Sum(now.x), next.exponent-now.exponent)
	}))
}

// Table returns the counts by age, with the total.
func (pr *Projection) Table() *display.Table { return pr.Counts().Join(pr.Totals()) }

// Show shows the counts by age, with the total.
func (pr *Projection) Show() { pr.Table().Show() }

// String returns the counts as aligned text.
func (pr *Projection) String() string { return pr.Table().String() }

// Distances returns each distance from the stable equivalent at each step. Under
// changing rates, it is the distance from the stable equivalent of that step's own rates.
func (pr *Projection) Distances(distances ...Distance) *display.Table {
	return pr.addDistances(pr.table("Distance from stability", "Distance"), distances, func(d Distance) []float64 {
		return pr.each(func(p *Population) float64 { return p.Distance(d) })
	})
}

// DistancesTo returns each distance between two projections under the same rates,
// step by step. Under changing rates the ages are weighted by [Sequence.Potentials],
// and only the distances that then still fall are offered: [Instability] and the three Kullback distances, beside
// [Hilbert] and [KeyfitzDelta], which need no weights.
func (pr *Projection) DistancesTo(other *Projection, distances ...Distance) *display.Table {
	pr.needSameRates(other)
	var potentials [][]float64
	weighted := slices.ContainsFunc(distances, func(d Distance) bool { return d.pair == nil })
	if rates := cmp.Or(pr.changing, other.changing); rates != nil && weighted {
		potentials, _ = rates.potentials()
	}
	t := pr.tableFrom(pr.provenance().and(other.provenance()).unnamed(), "Distance between two populations", "Distance")
	return pr.addDistances(t, distances, func(d Distance) []float64 {
		return seq.Of(len(pr.path), func(t int) float64 {
			if potentials == nil {
				return d.between(&pr.path[t], &other.path[t])
			}
			return d.betweenWeighted(&pr.path[t], &other.path[t], potentials[t])
		})
	})
}

func (pr *Projection) needSameRates(other *Projection) {
	if pr.Steps() != other.Steps() {
		refuse("one projection has %d steps and the other %d", pr.Steps(), other.Steps())
	}
	for t := range pr.path {
		pr.path[t].model.needSame(other.path[t].model)
	}
}

// Changes returns each distance from the population to itself a number of steps
// later. With [Instability] this is Ediev's equation 31, and with a lag of 1 his equation 32.
func (pr *Projection) Changes(lag int, distances ...Distance) *display.Table {
	if lag < 1 || lag > pr.Steps() {
		refuse("the lag must be from 1 to %d steps, not %d", pr.Steps(), lag)
	}
	rows := len(pr.path) - lag
	return pr.addDistances(pr.table("Change in the age structure", "Distance").Head(rows), distances, func(d Distance) []float64 {
		return seq.Of(rows, func(t int) float64 {
			now := &pr.path[t]
			return d.between(now, pr.path[t+lag].Under(now.model))
		})
	})
}

func (pr *Projection) addDistances(t *display.Table, distances []Distance, column func(Distance) []float64) *display.Table {
	t = noteDistances(t, pr.ages(), distances)
	if len(distances) == 0 {
		refuse("name at least one distance, such as demog.Kullback")
	}
	for _, d := range distances {
		t = t.Column(d.name, column(d))
	}
	if len(distances) == 1 {
		return t.Unit(distances[0].name)
	}
	return t
}
