package demog

import (
	"cmp"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/internal/lazy"
	"github.com/ergodic/ergodic/internal/notes"
)

// A Member is what a [Collection] holds: a [Population], [People], a [Model] that has no counts, or [Parts].
type Member interface {
	asMember() member
}

// Parts is whatever is known of a population that has no matrix. Any of them may be left out.
type Parts struct {
	Census    Vector
	LifeTable *LifeTable
	Fertility Vector // births of both sexes per woman per year
}

// String lists the parts that are known.
func (p Parts) String() string {
	var has []string
	if p.Census.values != nil {
		has = append(has, "a census")
	}
	if p.LifeTable != nil {
		has = append(has, "a life table")
	}
	if p.Fertility.values != nil {
		has = append(has, "fertility")
	}
	return "parts of a population: " + cmp.Or(strings.Join(has, ", "), "none")
}

// A member is a [Member], as a measure sees it.
type member struct {
	desc       *description
	model      *Model                   // or nil
	population *Population              // or nil
	people     *People                  // or nil; the population is then its women
	parts      *Parts                   // never nil; empty unless it has no matrix
	year       float64                  // NaN if it is not known
	transients *lazy.Value[*Transients] // which several measures share
	quiet      bool                     // its notes are given elsewhere
	whyLeftOut string                   // the reason, if it is missing from its collection
}

// noParts serves every member that has a matrix.
var noParts Parts

// memberOf starts a member of which only the description is known.
func memberOf(desc *description) member {
	mb := member{desc: desc, parts: &noParts, year: math.NaN(), transients: new(lazy.Value[*Transients])}
	if desc != nil && desc.hasYear {
		mb.year = desc.year
	}
	return mb
}

func (m *Model) asMember() member {
	if m == nil {
		return member{}
	}
	mb := memberOf(m.desc)
	mb.model = m
	return mb
}

func (p *Population) asMember() member {
	if p == nil {
		return member{}
	}
	mb := memberOf(p.desc)
	mb.model, mb.population = p.model, p
	mb.year += float64(p.elapsed) * p.desc.width
	if p.elapsed > 0 && !p.model.Ages().areYears() {
		mb.year = math.NaN()
	}
	return mb
}

func (p *People) asMember() member {
	if p == nil {
		return member{}
	}
	mb := memberOf(p.desc)
	mb.people = p
	mb.year += float64(p.elapsed) * p.Ages().width
	// If the women have no model, or no future, needModel and needPopulation ask again, and refuse with the reason.
	attempt(func() {
		mb.model = p.rates[0].Women()
		mb.population = p.Women()
	})
	return mb
}

// sharedTransients returns those of the population, or else of the model.
func (mb member) sharedTransients() *Transients {
	if mb.population != nil {
		return mb.transients.Get(mb.population.Transients)
	}
	return mb.transients.Get(mb.needModel().Transients)
}

func (mb member) needPeople() *People {
	if mb.people == nil {
		refuse("it needs the rates of both sexes; read the files with People, or with BothSexes before EachYear or EachPlace")
	}
	return mb.people
}

func (p Parts) asMember() member {
	desc := cmp.Or(p.Census.from.desc, p.Fertility.from.desc)
	if desc == nil && p.LifeTable != nil {
		desc = p.LifeTable.desc
	}
	mb := memberOf(desc)
	mb.parts = &p
	return mb
}

func (mb member) needModel() *Model {
	if mb.model == nil && mb.people != nil {
		return mb.people.rates[0].Women()
	}
	if mb.model == nil {
		refuse("it needs both mortality and fertility")
	}
	return mb.model
}

func (mb member) needPopulation() *Population {
	mb.needModel()
	if mb.population == nil && mb.people != nil {
		return mb.people.Women()
	}
	if mb.population == nil {
		refuse("it needs counts as well as rates")
	}
	return mb.population
}

func (mb member) timeUnit() string {
	if mb.model == nil {
		return mb.desc.time.plural()
	}
	return mb.model.Ages().timeUnit()
}

// notes returns the assumptions behind it.
func (mb member) notes() notes.List {
	switch {
	case mb.people != nil:
		return mb.people.notes()
	case mb.population != nil:
		return mb.population.notes()
	case mb.model != nil:
		return mb.model.notes()
	}
	all := mb.parts.Census.from.notes().With(mb.parts.Fertility.from.notes()...)
	if mb.parts.LifeTable != nil {
		all = all.With(mb.parts.LifeTable.notes()...)
	}
	return all
}

func (mb member) provenance() provenance {
	switch {
	case mb.people != nil:
		return mb.people.provenance()
	case mb.population != nil:
		return mb.population.provenance()
	case mb.model != nil:
		return mb.model.provenance()
	}
	return provenance{desc: mb.desc}.noting(mb.notes()...)
}

// noting returns the member with one more note.
func (mb member) noting(note notes.Note) member {
	switch {
	case mb.people != nil:
		return mb.people.noting(note).asMember()
	case mb.population != nil:
		p := *mb.population
		p.desc = p.desc.noting(note)
		p.model = p.model.described(p.model.desc.noting(note))
		return p.asMember()
	case mb.model != nil:
		return mb.model.described(mb.desc.noting(note)).asMember()
	}
	return mb // a collection hands out no parts
}

// census returns the counts by age, of both sexes if the men are known.
func (mb member) census() Vector {
	switch {
	case mb.people != nil:
		return mb.people.everyone()
	case mb.parts.Census.values != nil:
		return mb.parts.Census
	case mb.population == nil:
		refuse("it needs counts by age")
	case !mb.model.IsLeslie():
		refuse("it needs groups that are ages, and the matrix is not a Leslie matrix")
	}
	return mb.population.everyone()
}

// counted says whom census counts.
func (mb member) counted() whom {
	switch {
	case mb.people != nil && mb.people.alone:
		return ofWomen
	case mb.people != nil:
		return ofBoth
	case mb.population != nil && cmp.Or(mb.population.whole, mb.population).men != nil:
		return ofBoth
	}
	return mb.desc.whom
}

func (mb member) total() float64 {
	if mb.population == nil || mb.people != nil {
		return mb.census().Sum()
	}
	return mb.population.Total()
}

func (mb member) totalUnit() string {
	if mb.people != nil {
		return mb.people.Unit()
	}
	if mb.model != nil && mb.model.Ages().partial {
		return joinNames(mb.desc.unit.text, mb.model.Ages().extent())
	}
	return mb.desc.unit.text
}

func (mb member) totalFertility() float64 {
	f := mb.parts.Fertility
	switch {
	case mb.model != nil:
		return mb.model.TotalFertility()
	case mb.people != nil: // rates that make no model, as with no births, still have a total
		return floats.Sum(mb.people.rates[0].step.Fertility) * mb.people.Ages().width
	case f.values == nil || !f.ages.timed():
		refuse("it needs fertility rates by age")
	}
	return f.Sum() * f.ages.Width()
}

func (mb member) lifeExpectancy() float64 {
	switch {
	case mb.model != nil:
		return mb.model.LifeExpectancy()
	case mb.people != nil:
		return mb.people.rates[0].life[0].Expectancy(0)
	case mb.parts.LifeTable == nil:
		refuse("it needs a life table")
	}
	return mb.parts.LifeTable.Expectancy(0)
}

// lifeUnit says whose life expectancy it is.
func (mb member) lifeUnit() string {
	life := mb.parts.LifeTable
	if mb.model != nil && mb.model.narrowest().origin != nil {
		life = mb.model.narrowest().origin.table
	}
	if mb.people != nil {
		life = mb.people.rates[0].life[0]
	}
	if life == nil {
		return mb.timeUnit()
	}
	return life.ages.timeUnit() + ", " + life.method.sex.whom().String()
}
