package demog

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"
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
	info       *info
	model      *Model      // or nil
	population *Population // or nil
	people     *People     // or nil; the population is then its women
	parts      Parts
	transients func() *Transients // which several measures share
	quiet      bool               // its notes are given elsewhere
}

func (m *Model) subject() subject {
	if m == nil {
		return subject{}
	}
	return subject{info: m.info, model: m, transients: sync.OnceValue(m.Transients)}
}

func (p *Population) subject() subject {
	if p == nil {
		return subject{}
	}
	return subject{info: p.info, model: p.model, population: p, transients: sync.OnceValue(p.Transients)}
}

func (p *People) subject() subject {
	if p == nil {
		return subject{}
	}
	s := subject{info: p.info, people: p}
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
	s := subject{info: cmp.Or(p.Census.info, p.Fertility.info), parts: p}
	if p.LifeTable != nil {
		s.info = cmp.Or(s.info, p.LifeTable.info)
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
	case !s.info.hasYear || p != nil && p.elapsed > 0 && !p.info.hasWidth:
		return math.NaN()
	case s.people != nil:
		return s.people.Year()
	case p != nil:
		return p.info.year + float64(p.elapsed)*p.info.width
	}
	return s.info.year
}

func (s subject) timeUnit() string {
	if s.model == nil {
		return "years"
	}
	return s.model.Ages().timeUnit()
}

// notes returns the assumptions behind it.
func (s subject) notes() []string {
	switch {
	case s.quiet:
		return nil
	case s.people != nil:
		return s.people.Notes()
	case s.population != nil:
		return append(s.model.Notes(), s.population.coverage()...)
	case s.model != nil:
		return s.model.Notes()
	}
	notes := slices.Concat(s.parts.Census.Notes(), s.parts.Fertility.Notes())
	if s.parts.LifeTable != nil {
		notes = append(notes, s.parts.LifeTable.Notes()...)
	}
	return notes
}

// census returns the counts by age, of both sexes if the men are known.
func (s subject) census() Vector {
	switch {
	case s.people != nil:
		return s.people.everyone()
	case s.parts.Census.info != nil:
		return s.parts.Census
	case s.population == nil:
		refuse("it needs counts by age")
	case !s.model.IsLeslie():
		refuse("it needs groups that are ages, and the matrix is not a Leslie matrix")
	}
	return s.population.everyone()
}

// counted says whom census counts, or is "".
func (s subject) counted() string {
	p := s.population
	switch {
	case s.people != nil && !s.people.alone, p != nil && cmp.Or(p.whole, p).men != nil || strings.HasSuffix(s.info.unit, "people"):
		return "both sexes"
	case strings.HasSuffix(s.info.unit, "women"):
		return "women"
	case strings.HasSuffix(s.info.unit, "men"):
		return "men"
	}
	return ""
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
		return joinNames(s.info.unit, s.model.Ages().extent())
	}
	return s.info.unit
}

func (s subject) totalFertility() float64 {
	f := s.parts.Fertility
	switch {
	case s.model != nil:
		return s.model.TotalFertility()
	case f.info == nil || !f.ages.inYears():
		refuse("it needs fertility rates by age")
	}
	return f.Sum() * f.ages.Width()
}

func (s subject) lifeExpectancy() float64 {
	switch {
	case s.model != nil:
		return s.model.LifeExpectancy()
	case s.parts.LifeTable == nil:
		refuse("it needs a life table")
	}
	return s.parts.LifeTable.Expectancy(0)
}

// lifeUnit says whose life expectancy it is.
func (s subject) lifeUnit() string {
	life := s.parts.LifeTable
	if s.model != nil && s.model.info.origin != nil {
		life = s.model.info.origin.table
	}
	if life == nil {
		return s.timeUnit()
	}
	return "years, " + [...]string{Female: "women", Male: "men", Both: "both sexes"}[min(max(life.info.sex, Female), Both)]
}
