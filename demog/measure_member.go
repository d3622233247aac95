package demog

import (
	"cmp"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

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

// A member is a [Member], as a measure sees it.
type member struct {
	desc       *description
	model      *Model             // or nil
	population *Population        // or nil
	people     *People            // or nil; the population is then its women
	parts      *Parts             // never nil; empty unless it has no matrix
	year       float64            // NaN if it is not known
	transients func() *Transients // which several measures share
	quiet      bool               // its notes are given elsewhere
	whyLeftOut string             // the reason, if it is missing from its collection
}

// noParts serves every member that has a matrix.
var noParts Parts

// memberOf starts a member of which only the description is known.
func memberOf(desc *description) member {
	s := member{desc: desc, parts: &noParts, year: math.NaN()}
	if desc != nil && desc.hasYear {
		s.year = desc.year
	}
	return s
}

func (m *Model) asMember() member {
	if m == nil {
		return member{}
	}
	s := memberOf(m.desc)
	s.model = m
	s.transients = sync.OnceValue(m.Transients)
	return s
}

func (p *Population) asMember() member {
	if p == nil {
		return member{}
	}
	s := memberOf(p.desc)
	s.model, s.population = p.model, p
	s.transients = sync.OnceValue(p.Transients)
	s.year += float64(p.elapsed) * p.desc.width
	if p.elapsed > 0 && !p.desc.hasWidth {
		s.year = math.NaN()
	}
	return s
}

func (p *People) asMember() member {
	if p == nil {
		return member{}
	}
	s := memberOf(p.desc)
	s.people = p
	s.year += float64(p.elapsed) * p.Ages().width
	// If the women have no model, or no future, needModel and needPopulation ask again, and refuse with the reason.
	attempt(func() {
		s.model = p.rates[0].Women()
		s.transients = s.model.Transients
		s.population = p.Women()
		s.transients = sync.OnceValue(s.population.Transients)
	})
	return s
}

func (s member) needPeople() *People {
	if s.people == nil {
		refuse("it needs the rates of both sexes; read the files with People, or with BothSexes before EachYear or EachPlace")
	}
	return s.people
}

func (p Parts) asMember() member {
	desc := cmp.Or(p.Census.from.desc, p.Fertility.from.desc)
	if desc == nil && p.LifeTable != nil {
		desc = p.LifeTable.desc
	}
	s := memberOf(desc)
	s.parts = &p
	return s
}

func (s member) needModel() *Model {
	if s.model == nil && s.people != nil {
		return s.people.rates[0].Women()
	}
	if s.model == nil {
		refuse("it needs both mortality and fertility")
	}
	return s.model
}

func (s member) needPopulation() *Population {
	if s.needModel(); s.population == nil && s.people != nil {
		return s.people.Women()
	}
	if s.population == nil {
		refuse("it needs counts as well as rates")
	}
	return s.population
}

func (s member) timeUnit() string {
	if s.model == nil {
		return "years"
	}
	return s.model.Ages().timeUnit()
}

// notes returns the assumptions behind it.
func (s member) notes() notes.List {
	switch {
	case s.people != nil:
		return s.people.notes()
	case s.population != nil:
		return s.population.notes()
	case s.model != nil:
		return s.model.notes()
	}
	all := s.parts.Census.from.notes().With(s.parts.Fertility.from.notes()...)
	if s.parts.LifeTable != nil {
		all = all.With(s.parts.LifeTable.notes()...)
	}
	return all
}

func (s member) provenance() provenance {
	switch {
	case s.people != nil:
		return s.people.provenance()
	case s.population != nil:
		return s.population.provenance()
	case s.model != nil:
		return s.model.provenance()
	}
	return provenance{desc: s.desc}.noting(s.notes()...)
}

// noting returns the member with one more note.
func (s member) noting(note notes.Note) member {
	switch {
	case s.people != nil:
		return s.people.noting(note).asMember()
	case s.population != nil:
		p := *s.population
		p.desc = p.desc.noting(note)
		p.model = p.model.described(p.model.desc.noting(note))
		return p.asMember()
	case s.model != nil:
		return s.model.described(s.desc.noting(note)).asMember()
	}
	return s // a collection hands out no parts
}

// census returns the counts by age, of both sexes if the men are known.
func (s member) census() Vector {
	switch {
	case s.people != nil:
		return s.people.everyone()
	case s.parts.Census.values != nil:
		return s.parts.Census
	case s.population == nil:
		refuse("it needs counts by age")
	case !s.model.IsLeslie():
		refuse("it needs groups that are ages, and the matrix is not a Leslie matrix")
	}
	return s.population.everyone()
}

// counted says whom census counts.
func (s member) counted() whom {
	switch {
	case s.people != nil && s.people.alone:
		return ofWomen
	case s.people != nil:
		return ofBoth
	case s.population != nil && cmp.Or(s.population.whole, s.population).men != nil:
		return ofBoth
	}
	return s.desc.whom
}

func (s member) total() float64 {
	if s.population == nil || s.people != nil {
		return s.census().Sum()
	}
	return s.population.Total()
}

func (s member) totalUnit() string {
	if s.people != nil {
		return s.people.Unit()
	}
	if s.model != nil && s.model.Ages().partial {
		return joinNames(s.desc.unit.text, s.model.Ages().extent())
	}
	return s.desc.unit.text
}

func (s member) totalFertility() float64 {
	f := s.parts.Fertility
	switch {
	case s.model != nil:
		return s.model.TotalFertility()
	case s.people != nil: // rates that make no model, as with no births, still have a total
		return floats.Sum(s.people.rates[0].step.Fertility) * s.people.Ages().width
	case f.values == nil || !f.ages.inYears():
		refuse("it needs fertility rates by age")
	}
	return f.Sum() * f.ages.Width()
}

func (s member) lifeExpectancy() float64 {
	switch {
	case s.model != nil:
		return s.model.LifeExpectancy()
	case s.people != nil:
		return s.people.rates[0].life[0].Expectancy(0)
	case s.parts.LifeTable == nil:
		refuse("it needs a life table")
	}
	return s.parts.LifeTable.Expectancy(0)
}

// lifeUnit says whose life expectancy it is.
func (s member) lifeUnit() string {
	life := s.parts.LifeTable
	if s.model != nil && s.model.origin != nil {
		life = s.model.origin.table
	}
	if s.people != nil {
		life = s.people.rates[0].life[0]
	}
	if life == nil {
		return s.timeUnit()
	}
	return "years, " + life.method.sex.whom().String()
}
