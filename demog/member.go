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
	subject() subject
}

// Parts is whatever is known of a population that has no matrix. Any of them may be left out.
type Parts struct {
	Census    Vector
	LifeTable *LifeTable
	Fertility Vector // births of both sexes per woman per year
}

// A subject is a member, as a measure sees it.
type subject struct {
	desc       *description
	model      *Model      // or nil
	population *Population // or nil
	people     *People     // or nil; the population is then its women
	parts      Parts
	transients func() *Transients // which several measures share
	quiet      bool               // its notes are given elsewhere
	whyLeftOut string             // the reason, if it is missing from its collection
}

func (m *Model) subject() subject {
	if m == nil {
		return subject{}
	}
	return subject{desc: m.desc, model: m, transients: sync.OnceValue(m.Transients)}
}

func (p *Population) subject() subject {
	if p == nil {
		return subject{}
	}
	return subject{desc: p.desc, model: p.model, population: p, transients: sync.OnceValue(p.Transients)}
}

func (p *People) subject() subject {
	if p == nil {
		return subject{}
	}
	s := subject{desc: p.desc, people: p}
	// If the women have no model, or no future, needModel and needPopulation ask again, and refuse with the reason.
	attempt(func() {
		s.model = p.rates[0].Women()
		s.transients = s.model.Transients
		s.population = p.Women()
		s.transients = sync.OnceValue(s.population.Transients)
	})
	return s
}

func (s subject) needPeople() *People {
	if s.people == nil {
		refuse("it needs the rates of both sexes; read the files with People, or with BothSexes before EachYear or EachPlace")
	}
	return s.people
}

func (p Parts) subject() subject {
	s := subject{desc: cmp.Or(p.Census.from.desc, p.Fertility.from.desc), parts: p}
	if p.LifeTable != nil {
		s.desc = cmp.Or(s.desc, p.LifeTable.desc)
	}
	return s
}

func (s subject) needModel() *Model {
	if s.model == nil && s.people != nil {
		return s.people.rates[0].Women()
	}
	if s.model == nil {
		refuse("it needs both mortality and fertility")
	}
	return s.model
}

func (s subject) needPopulation() *Population {
	if s.needModel(); s.population == nil && s.people != nil {
		return s.people.Women()
	}
	if s.population == nil {
		refuse("it needs counts as well as rates")
	}
	return s.population
}

// year is NaN if it is not known.
func (s subject) year() float64 {
	p := s.population
	switch {
	case !s.desc.hasYear || p != nil && p.elapsed > 0 && !p.desc.hasWidth:
		return math.NaN()
	case s.people != nil:
		return s.people.Year()
	case p != nil:
		return p.desc.year + float64(p.elapsed)*p.desc.width
	}
	return s.desc.year
}

func (s subject) timeUnit() string {
	if s.model == nil {
		return "years"
	}
	return s.model.Ages().timeUnit()
}

// notes returns the assumptions behind it.
func (s subject) notes() notes.List {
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

func (s subject) provenance() provenance {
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
func (s subject) noting(note notes.Note) subject {
	switch {
	case s.people != nil:
		return s.people.noting(note).subject()
	case s.population != nil:
		p := *s.population
		p.desc = p.desc.noting(note)
		p.model = p.model.described(p.model.desc.noting(note))
		return p.subject()
	case s.model != nil:
		return s.model.described(s.desc.noting(note)).subject()
	}
	return s // a collection hands out no parts
}

// census returns the counts by age, of both sexes if the men are known.
func (s subject) census() Vector {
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
func (s subject) counted() whom {
	switch p := s.population; {
	case s.people != nil && s.people.alone:
		return ofWomen
	case s.people != nil, p != nil && cmp.Or(p.whole, p).men != nil:
		return ofBoth
	}
	return s.desc.whom
}

func (s subject) total() float64 {
	if s.population == nil || s.people != nil {
		return s.census().Sum()
	}
	return s.population.Total()
}

func (s subject) totalUnit() string {
	if s.people != nil {
		return s.people.Unit()
	}
	if s.model != nil && s.model.Ages().partial {
		return joinNames(s.desc.unit.text, s.model.Ages().extent())
	}
	return s.desc.unit.text
}

func (s subject) totalFertility() float64 {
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

func (s subject) lifeExpectancy() float64 {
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
func (s subject) lifeUnit() string {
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
