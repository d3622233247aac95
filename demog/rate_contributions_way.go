package demog

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A way leads from a reference to a member, in parts that can each go their own share of it: 0 is the reference's value, and 1 the member's.
type way struct {
	rates  ratesBetween
	census *censusesBetween // the last part; nil if there is none
}

// ratesBetween is the parts of a way that are rates.
type ratesBetween interface {
	size() int
	model(t []float64) *Model
	label(parts []float64) *Contributions
}

func newWay(mb, reference member, withCensus bool) *way {
	w := &way{}
	if attempt(func() { w.rates = newSchedulesBetween(mb.model, reference.model) }) != "" {
		w.rates = newEntriesBetween(mb.model, reference.model)
	}
	if withCensus && mb.population != nil {
		w.census = newCensusesBetween(mb.population, reference.population)
	}
	return w
}

func (w *way) size() int {
	if w.census != nil {
		return w.rates.size() + 1
	}
	return w.rates.size()
}

func (w *way) at(t []float64) member {
	m := w.rates.model(t)
	if w.census == nil {
		return m.asMember()
	}
	return w.census.under(m, t[len(t)-1]).asMember()
}

func (w *way) label(parts []float64) *Contributions {
	c := w.rates.label(parts)
	if w.census != nil {
		c.census = &parts[len(parts)-1]
	}
	return c
}

// lacks says what a member has that the way leaves out.
func (w *way) lacks(mb member) string {
	_, byEntries := w.rates.(*entriesBetween)
	switch {
	case byEntries && mb.model.narrowest().origin != nil:
		return "a life table, which the two do not both have in these groups; compare models that come straight from life tables, or split the wider groups with Regroup"
	case w.census != nil && mb.population.men != nil && w.census.men[0] == nil:
		return "the men, whom only one of the two counts, or on ages beyond the groups that they share"
	}
	return "ages beyond the groups that the two share; read both from data that ends in the same open group"
}

// between returns the number at a share t of the way from a reference's value to another. It is exact at both ends.
func between(reference, mine, t float64) float64 {
	if reference == mine {
		return mine
	}
	return (1-t)*reference + t*mine
}

// entriesBetween has a part for each entry in which two matrices differ. Each pair holds the reference's first.
type entriesBetween struct {
	like            *Model // their mean, which is of the kind that suits both
	entries, births [2][]float64
	differing       []int
}

func newEntriesBetween(mine, reference *Model) *entriesBetween {
	e := &entriesBetween{like: plainMean(mine, reference)}
	for side, m := range []*Model{reference, mine} {
		e.entries[side] = m.solver.dense().RawMatrix().Data
		if mine.KnowsBirths() && reference.KnowsBirths() {
			e.births[side] = m.solver.birthMatrix()
		}
	}
	for k := range e.entries[0] {
		if e.entries[0][k] != e.entries[1][k] || e.births[0] != nil && e.births[0][k] != e.births[1][k] {
			e.differing = append(e.differing, k)
		}
	}
	const most = 1000
	if len(e.differing) > most {
		refuse("the two matrices differ in %d entries, and the limit is %d; for λ alone, use Contributions", len(e.differing), most)
	}
	return e
}

func (e *entriesBetween) size() int { return len(e.differing) }

func (e *entriesBetween) model(t []float64) *Model {
	entries, births := slices.Clone(e.entries[0]), slices.Clone(e.births[0])
	for i, k := range e.differing {
		entries[k] = between(e.entries[0][k], e.entries[1][k], t[i])
		if births != nil {
			births[k] = min(entries[k], between(e.births[0][k], e.births[1][k], t[i]))
		}
	}
	return e.like.withEntries(entries, births, e.like.desc)
}

func (e *entriesBetween) label(parts []float64) *Contributions {
	n := e.like.n
	terms := make([]float64, n*n)
	for i, k := range e.differing {
		terms[k] = parts[i]
	}
	return &Contributions{terms: Matrix{ages: e.like.Ages(), dense: mat.NewDense(n, n, terms)}}
}

// schedulesBetween has a part for the mortality of each age, and then one for the fertility of each age at which either has births.
// Each pair holds the reference's first.
type schedulesBetween struct {
	like              *Model
	ages              Ages // of both life tables, which may go on beyond the model's
	life              [2]*LifeTable
	births, daughters [2][]float64 // per woman per year
	fertile           []int
}

// newSchedulesBetween refuses unless both models have the life table and the fertility rates that they were built from.
func newSchedulesBetween(mine, reference *Model) *schedulesBetween {
	s := &schedulesBetween{like: mine}
	for side, m := range []*Model{reference, mine} {
		life, fertility, srb := m.schedules("")
		s.life[side] = life
		s.births[side] = fertility
		s.daughters[side] = seq.Map(fertility, func(f float64) float64 { return f / (1 + srb) })
	}
	s.shareAges()
	for j := range s.ages.n {
		if s.births[0][j] > 0 || s.births[1][j] > 0 {
			s.fertile = append(s.fertile, j)
		}
	}
	return s
}

// shareAges brings life tables that end at different ages to the groups of the shorter. Where both are open, the longer keeps its life expectancy.
func (s *schedulesBetween) shareAges() {
	short, long := 0, 1
	if s.life[1].ages.n < s.life[0].ages.n {
		short, long = 1, 0
	}
	s.ages = s.life[short].ages
	switch theirs := s.life[long].ages; {
	case s.ages.open && theirs.open:
		s.life[long] = Must(s.life[long].Regroup(s.ages.bounds[:s.ages.n]))
	case s.ages.open != theirs.open:
		s.ages = boundedAges(s.ages.bounds[:min(s.ages.closed(), theirs.closed())+1], s.ages.time)
	}
}

func (s *schedulesBetween) size() int { return s.ages.n + len(s.fertile) }

func (s *schedulesBetween) model(t []float64) *Model {
	n := s.ages.n
	life := s.life[1].withColumns(s.ages, make([]float64, n), make([]float64, n))
	for j := range n {
		life.q[j], life.lived[j] = s.mortalityAt(j, t[j])
	}

	// An age's fertility takes its share of girls with it. One sex ratio then gives the same daughters, and the same total fertility.
	daughters, births := make([]float64, n), 0.0
	for i, j := range s.fertile {
		daughters[j] = between(s.daughters[0][j], s.daughters[1][j], t[n+i])
		births += between(s.births[0][j], s.births[1][j], t[n+i])
	}
	birthsPerGirl := births / floats.Sum(daughters)
	floats.Scale(birthsPerGirl, daughters)
	return life.modelOf(daughters, birthsPerGirl-1, s.like.n, s.like.desc)
}

// mortalityAt returns the chance of dying in a group, and the years lived in it, where its death rate and its ax have gone a share t of the way.
func (s *schedulesBetween) mortalityAt(j int, t float64) (q, lived float64) {
	rate := between(s.life[0].q[j]/s.life[0].lived[j], s.life[1].q[j]/s.life[1].lived[j], t)
	if s.ages.open && j == s.ages.n-1 {
		return 1, 1 / rate
	}
	k := s.life[1].width(j)
	ax := between(s.life[0].yearsOfDying(j), s.life[1].yearsOfDying(j), t)
	q = min(1, k*rate/(1+(k-ax)*rate))
	return q, k*(1-q) + ax*q
}

// yearsOfDying returns ax, the years lived in a closed group by those who die in it.
func (t *LifeTable) yearsOfDying(j int) float64 {
	k := t.width(j)
	if t.q[j] == 0 {
		return k / 2
	}
	return (t.lived[j] - k*(1-t.q[j])) / t.q[j]
}

func (s *schedulesBetween) label(parts []float64) *Contributions {
	n := s.ages.n
	c := &Contributions{terms: Matrix{ages: s.ages}, mortality: parts[:n], fertility: make([]float64, n)}
	for i, j := range s.fertile {
		c.fertility[j] = parts[n+i]
	}
	if s.life[0].interpolated || s.life[1].interpolated {
		c.remarks = notes.List{notes.Remarkf("A life table has only Lx, so the parts of mortality may be shifted between neighbouring ages.")}
	}
	return c
}

// censusesBetween is the part of a way that is the census. Its shares and its total each go in a straight line,
// since a line between the counts would have the ages of the larger population nearly all the way.
type censusesBetween struct {
	women, men [2][]float64 // as shares of all the women
	total      [2]float64
}

func newCensusesBetween(mine, reference *Population) *censusesBetween {
	c := &censusesBetween{}
	for side, p := range []*Population{reference, mine} {
		c.total[side] = p.Total()
		c.women[side] = p.Shares().values
		if mine.men != nil && reference.men != nil {
			c.men[side] = seq.Map(p.men, func(men float64) float64 { return men / p.Total() })
		}
	}
	return c
}

func (c *censusesBetween) under(m *Model, t float64) *Population {
	total := between(c.total[0], c.total[1], t)
	counts := func(shares [2][]float64) []float64 {
		return seq.Of(m.n, func(j int) float64 { return total * between(shares[0][j], shares[1][j], t) })
	}
	p := Must(m.With(counts(c.women)))
	if c.men[0] != nil {
		p.men = counts(c.men)
	}
	return p
}
