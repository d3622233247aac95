package demog

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Projection is a population at every step from its census on. [Population.Project] makes one.
//
// It has the same verbs as a [Future] of both sexes. At, Last and InYear give one step. Totals, Counts,
// Shares, Growth, Distances and Measures give a table with a row for each step, which is ready to chart.
type Projection struct {
	path     []Population
	changing *Sequence       // nil under constant rates
	remarks  notes.List      // for all its tables
	toYear   bool            // the user named its last year, which its titles then give
	custom   []CustomMeasure // the user's own
}

// Project runs the population forward under its own model.
func (p *Population) Project(steps int) *Projection {
	checkSteps(steps, p.model.n)
	return p.project(steps, func(int) *Model { return p.model })
}

// ProjectTo runs the population forward to a year, which must be a whole number of steps away.
func (p *Population) ProjectTo(year float64) *Projection {
	if !p.desc.hasWidth {
		refuse("a projection to a year needs the length of a step; give it with WithWidth")
	}
	if p.desc.time != inYears {
		refuse("a projection to a year needs steps in years, and these are in %s; give Project a number of steps", p.desc.time.plural())
	}
	projection := p.Project(stepsBetween(p.Year(), year, p.desc.width))
	projection.toYear = true
	return projection
}

func stepsBetween(from, to, width float64) int {
	steps := (to - from) / width
	switch {
	case !(steps >= 0 && steps <= maxSteps):
		refuse("steps of %v years from %v do not reach %v; ProjectTo takes a later year, and Project a number of steps", width, from, to)
	case math.Abs(steps-math.Round(steps)) > 1e-6:
		before := from + width*math.Floor(steps)
		refuse("steps of %v years from %v do not reach %v; the nearest years are %v and %v", width, from, to, before, before+width)
	}
	return int(math.Round(steps))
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
	projection := census.project(rates.Len(), func(t int) *Model {
		return rates.models[min(t, rates.Len()-1)].inheritAges(p.model)
	})
	projection.changing = rates
	return projection
}

// project takes each step under the model that modelAt gives for it.
func (p *Population) project(steps int, modelAt func(t int) *Model) *Projection {
	path := make([]Population, steps+1)
	first := &path[0]
	*first = *p
	first.men = nil // or the first step alone would be of both sexes
	first.projected = true
	first.model = modelAt(0)
	first.desc = p.desc.timedBy(first.model)
	if first.model != p.model {
		first.start, first.whole = nil, nil
	}
	census := cmp.Or(first.start, first)

	n := p.model.n
	counts := make([]float64, steps*n) // of all the steps, in one allocation
	for t := range steps {
		now := &path[t]
		next := counts[t*n : (t+1)*n : (t+1)*n]
		// Dividing by the power of two nearest to λ keeps the counts in range, and is exact.
		_, growth := math.Frexp(now.model.lambda)
		now.model.solver.Step(next, now.x, math.Ldexp(1, -growth))
		total := floats.Sum(next)
		if !usable(total) {
			refuse("the rates are too extreme: the population overflows within step %d", t+1)
		}
		if total == 0 {
			refuse("the population has died out at step %d", t+1)
		}
		rescaled := wide.Rescale(next)
		path[t+1] = Population{
			model:     modelAt(t + 1),
			desc:      first.desc,
			x:         next,
			exponent:  now.exponent + growth + rescaled,
			computed:  true,
			projected: true,
			elapsed:   now.elapsed + 1,
			start:     census,
		}
	}
	return &Projection{path: path}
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
	return from.table(pr.titled(title)).Annotate(pr.remarks...).Index(pr.At(0).desc.timeHeader(), pr.Years()).Unit(unit)
}

// titled adds to a title the year that the user asked for, since the population's name may have that of its census.
func (pr *Projection) titled(title string) string {
	if !pr.toYear {
		return title
	}
	return upTo(title, pr.Last().Year())
}

func upTo(title string, year float64) string {
	if title == "" {
		return fmt.Sprintf("Projection to %.7g", year)
	}
	return fmt.Sprintf("%s, projected to %.7g", title, year)
}

// timeHeader says what the times of a projection from this data are.
func (d *description) timeHeader() string {
	switch {
	case !d.hasWidth:
		return "Step"
	case !d.isDated():
		return d.time.heading() + " from the census"
	}
	return "Year"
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

// Ratios returns, at each step, each group's count over its count in the stable equivalent: see [Population.Ratios].
// Every ratio tends to 1.
func (pr *Projection) Ratios() *display.Table {
	return pr.byAge("Each age group over its stable equivalent", (*Population).Ratios)
}

// ValueShares returns, at each step, each age group's share of the population's reproductive value: see [Population.ValueShares].
func (pr *Projection) ValueShares() *display.Table {
	return pr.byAge("Reproductive value by age", (*Population).ValueShares)
}

// Totals returns the size of the population at each step.
func (pr *Projection) Totals() *display.Table {
	return pr.ages().covering(pr.table("Total population", pr.At(0).unit())).Column("Total", pr.each((*Population).Total))
}

// Growth returns the factor by which the total grew in the step that ends at each row. It tends to λ.
func (pr *Projection) Growth() *display.Table {
	unit := growthUnit(pr.Steps(), pr.provenance())
	factors := seq.Of(pr.Steps(), func(t int) float64 {
		now, next := &pr.path[t], &pr.path[t+1]
		return math.Ldexp(floats.Sum(next.x)/floats.Sum(now.x), next.exponent-now.exponent)
	})
	return pr.ages().covering(pr.table("Growth", unit)).Tail(pr.Steps()).Column("Growth", factors)
}

// growthUnit names the growth in a step. It refuses a projection of no steps.
func growthUnit(steps int, from provenance) string {
	if steps == 0 {
		refuse("growth needs a projection of one step or more")
	}
	if from.step > 0 {
		return "Growth factor per step of " + from.description().time.duration(from.step)
	}
	return "Growth factor per step"
}

// Table returns the counts by age, with the total.
func (pr *Projection) Table() *display.Table { return pr.Counts().Join(pr.Totals()) }

// Show shows the counts by age, with the total.
func (pr *Projection) Show() { pr.Table().Show() }

// String returns the counts as aligned text.
func (pr *Projection) String() string { return pr.Table().String() }
