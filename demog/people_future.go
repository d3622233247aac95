package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Future is [People] at every step from their census on. [People.Project] makes one.
// It has the same verbs as a [Projection] of women, and [Future.Balance] for its births, deaths and migrants.
type Future struct {
	toYear bool // the user named its last year, which its titles then give
	path   []People
	events []cohort.Events // of each step
	custom []CustomMeasure // the user's own
}

// stepRates returns the rates of a step to come.
func (p *People) stepRates(t int) *cohort.Rates {
	r := &p.rates[min(t, len(p.rates)-1)].step
	if p.alone {
		girls := *r
		girls.Born[1] = 0
		return &girls
	}
	return r
}

// advance returns the people a step later, whose counts it writes into room.
func (p *People) advance(room cohort.BySex) (People, cohort.Events) {
	events := p.stepRates(0).Step(room, p.counts, p.flow())
	next := *p
	next.counts = room
	next.elapsed++
	if len(p.rates) > 1 {
		next.rates = p.rates[1:]
	}
	if len(p.migrants) > 1 {
		next.migrants = p.migrants[1:]
	}
	return next, events
}

// Project runs the people forward by a number of steps, each as long as an age group is wide. It is the cohort-component method.
func (p *People) Project(steps int) *Future {
	n := p.Ages().n
	checkSteps(steps, 2*n)
	f := &Future{path: make([]People, steps+1), events: make([]cohort.Events, steps)}
	f.path[0] = *p
	for t, room := range cohort.NewSeries(steps, n) {
		f.path[t+1], f.events[t] = f.path[t].advance(room)
		if !usable(f.path[t+1].Total()) {
			refuse("the population overflows within step %d", t+1)
		}
	}
	f.passOnWarnings()
	return f
}

// passOnWarnings gives each later step the warnings of all that led to it, since it keeps only the rates and migrants still to come.
func (f *Future) passOnWarnings() {
	desc := f.At(0).desc.noting(f.At(0).warnings()...)
	capped, firstCapped := f.cappedEmigrants()
	for t := range f.events {
		if t == firstCapped && capped.Severity == notes.Warning {
			desc = desc.noting(capped)
		}
		f.path[t+1].desc = desc
		f.path[t+1].migrantsChecked = true
	}
}

// cappedEmigrants describes those who would have left an age that had too few, and returns the first step that has any, or −1.
func (f *Future) cappedEmigrants() (note notes.Note, first int) {
	first = slices.IndexFunc(f.events, func(e cohort.Events) bool { return e.Short > 0 })
	if first < 0 {
		return note, first
	}
	short, moved := 0.0, 0.0
	for _, e := range f.events {
		short += e.Short
		moved += math.Abs(e.Migrants)
	}
	decimals := max(0, min(6, 2-int(math.Log10(short))))
	text := fmt.Sprintf("%v, more would emigrate from some ages than live there. Only those who do are taken, which is %.*f %s fewer in all.",
		f.At(first).Year(), decimals, short, f.At(0).Unit())
	if short > 0.001*moved {
		return notes.Warningf("from %s", text), first
	}
	return notes.Remarkf("From %s", text), first
}

// ProjectTo runs the people forward to a year, which must be a whole number of steps away.
func (p *People) ProjectTo(year float64) *Future {
	future := p.Project(stepsBetween(p.Year(), year, p.Ages().width))
	future.toYear = true
	return future
}

// crudeRates returns the births and the deaths per person per year, in the step that begins now.
func (p *People) crudeRates() (births, deaths float64) {
	step := p.Project(1)
	lived := personYears(p.Total(), step.Last().Total(), p.Ages().width)
	return step.events[0].Births / lived, step.events[0].Deaths / lived
}

// Steps returns the number of steps.
func (f *Future) Steps() int { return len(f.events) }

// At returns the people after a number of steps. At(0) is the census.
func (f *Future) At(step int) *People {
	if step < 0 || step > f.Steps() {
		refuse("there is no step %d: this projection has steps 0 to %d", step, f.Steps())
	}
	return &f.path[step]
}

// Last returns the people at the end.
func (f *Future) Last() *People { return f.At(f.Steps()) }

// Years returns the year of every step.
func (f *Future) Years() []float64 { return f.each((*People).Year) }

func (f *Future) each(of func(*People) float64) []float64 {
	return seq.Of(len(f.path), func(t int) float64 { return of(&f.path[t]) })
}

// InYear returns the people in one of the projection's years.
func (f *Future) InYear(year float64) *People {
	t := slices.IndexFunc(f.Years(), func(own float64) bool { return math.Abs(own-year) < 1e-6 })
	if t < 0 {
		refuse("the projection has no year %v: it runs from %v to %v in steps of %v", year, f.At(0).Year(), f.Last().Year(), f.At(0).Ages().width)
	}
	return f.At(t)
}

// Notes returns the assumptions, and says where emigrants were capped.
func (f *Future) Notes() []string { return f.At(0).notes().With(f.ownNotes()...).Strings() }

// ownNotes returns the assumptions of the projection itself, which all its tables show.
func (f *Future) ownNotes() notes.List {
	own := notes.List{f.At(0).describeMigrants()}
	if capped, first := f.cappedEmigrants(); first >= 0 {
		own = append(own, capped)
	}
	if given := len(f.At(0).rates); given > 1 && given < f.Steps() {
		own = append(own, notes.Remarkf("From %v the rates stay as they last were.", f.At(given).Year()))
	}
	return own
}

func (f *Future) table(title string) *display.Table { return f.tableFrom(f.At(0).provenance(), title) }

func (f *Future) tableFrom(from provenance, title string) *display.Table {
	start := f.At(0)
	header := "Years from the census"
	if start.desc.hasYear {
		header = "Year"
	}
	return from.table(f.titled(title)).Annotate(f.ownNotes()...).Index(header, f.Years()).Unit("Number (" + start.Unit() + ")")
}

// titled is [Projection.titled].
func (f *Future) titled(title string) string {
	if !f.toYear {
		return title
	}
	return upTo(title, f.Last().Year())
}

// Totals returns the "Women", "Men" and "Total" at each step.
func (f *Future) Totals() *display.Table {
	const title = "Total population"
	totals := f.each((*People).Total)
	if f.At(0).alone {
		return f.table(title).Column("Total", totals)
	}
	women := f.each(func(p *People) float64 { return floats.Sum(p.counts[0]) })
	men := f.each(func(p *People) float64 { return floats.Sum(p.counts[1]) })
	return f.tableFrom(f.At(0).provenance().bySex(), title).Column("Women", women).Column("Men", men).Column("Total", totals)
}

// Balance returns, for the step that begins at each row, "Start" + "Births" − "Deaths" + "Net migrants" = "End".
func (f *Future) Balance() *display.Table {
	n := f.Steps()
	if n == 0 {
		refuse("a balance needs a projection of one step or more")
	}
	totals := f.each((*People).Total)
	return f.table("Births, deaths and migrants in each step").Head(n).
		Column("Start", totals[:n]).
		Column("Births", seq.Map(f.events, func(e cohort.Events) float64 { return e.Births })).
		Column("Deaths", seq.Map(f.events, func(e cohort.Events) float64 { return e.Deaths })).
		Column("Net migrants", seq.Map(f.events, func(e cohort.Events) float64 { return e.Migrants })).
		Column("End", totals[1:])
}

// Counts returns the number in each age group at each step, of both sexes together.
func (f *Future) Counts() *display.Table {
	rows := seq.Map(f.path, func(p People) []float64 { return p.counts.Both() })
	return addByAge(f.table("Population by age"), f.At(0).Ages(), rows)
}

// Shares returns the age structure at each step, of both sexes together.
func (f *Future) Shares() *display.Table {
	ages := f.At(0).Ages()
	rows := seq.Map(f.path, func(p People) []float64 { return linear.Shares(p.counts.Both()) })
	return addByAge(f.table("Age structure").Unit(ages.shareUnit()), ages, rows)
}

// Growth returns the factor by which the total grew in the step that ends at each row.
func (f *Future) Growth() *display.Table {
	unit := growthUnit(f.Steps(), f.At(0).provenance())
	factors := seq.Of(f.Steps(), func(t int) float64 { return f.At(t+1).Total() / f.At(t).Total() })
	return f.table("Growth").Unit(unit).Tail(f.Steps()).Column("Growth", factors)
}

// Distances returns, at each step, each distance from the women to the stable population of that step's rates.
// It is short for Women().Distances. With migrants the distances need not fall.
func (f *Future) Distances(distances ...Distance) *display.Table {
	return f.Women().Distances(distances...)
}

// Women returns the women's path, migrants included.
func (f *Future) Women() *Projection {
	path := seq.Map(f.path, func(p People) Population { return *p.Women() })
	pr := &Projection{path: path, remarks: f.ownNotes(), custom: f.custom}
	for t := range f.Steps() {
		pr.path[t+1].start = pr.At(0)
	}
	if len(f.At(0).rates) > 1 && f.Steps() > 0 {
		pr.changing = &Sequence{seq.Of(f.Steps(), func(t int) *Model { return pr.path[t].model })}
	}
	return pr
}

// Table returns the [Future.Totals].
func (f *Future) Table() *display.Table { return f.Totals() }

// Show shows the totals.
func (f *Future) Show() { f.Table().Show() }

// String returns the totals as aligned text.
func (f *Future) String() string { return f.Table().String() }
