package demog

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// A Collection is many populations, each of which knows its place, year, region and source. The
// readers' EachYear and EachPlace make one from files, and [Collect] from populations that you have.
//
//	world.Year(2015).Region("Africa").ScaleFertility(0.8).Measures("momentum", "half_life")
//
// Its methods return new collections. What could not be read, or changed, stays listed in [Collection.LeftOut].
type Collection struct {
	members []subject
	left    []subject // each has whyLeftOut
	own     []measure
	notes   notes.List
}

// Collect gathers populations, or models. For a mixture, write Collect[demog.Member](…).
func Collect[T Member](members ...T) Collection {
	return Collection{members: seq.Of(len(members), func(i int) subject {
		s := members[i].subject()
		if s.desc == nil {
			refuse("member %d of the collection is missing (nil)", i+1)
		}
		return s
	})}
}

// Plus adds the members of other collections.
func (c Collection) Plus(others ...Collection) Collection {
	for _, o := range others {
		c = Collection{slices.Concat(c.members, o.members), slices.Concat(c.left, o.left), slices.Concat(c.own, o.own), c.notes.With(o.notes...)}
	}
	return c
}

// Note adds a note that its tables will carry. Text that starts with "Warning: " is a warning, which its members carry too.
func (c Collection) Note(note string) Collection {
	parsed := notes.Parse(note)
	c.notes = c.notes.With(parsed)
	if parsed.Severity == notes.Warning {
		c.members = seq.Of(c.Len(), func(i int) subject { return c.members[i].noting(parsed) })
	}
	return c
}

// A Gap is a population that is missing from a collection.
type Gap struct {
	Reason string
	About  []Option // which one it is: [WithName], [WithYear], [WithAbout]
}

// WithGaps adds to the list of [Collection.LeftOut]. A reader calls it.
func (c Collection) WithGaps(gaps ...Gap) Collection {
	c.left = slices.Concat(c.left, seq.Of(len(gaps), func(i int) subject {
		return leftOut(&applyOptions(&undescribed, gaps[i].About).description, gaps[i].Reason)
	}))
	return c
}

func leftOut(desc *description, reason string) subject {
	return subject{desc: desc, whyLeftOut: reason}
}

// Len returns the number of members.
func (c Collection) Len() int { return len(c.members) }

// At returns a population, counting from 0.
func (c Collection) At(i int) *Population {
	if i < 0 || i >= c.Len() {
		refuse("there is no member %d: Go counts these from 0 to %d", i, c.Len()-1)
	}
	if c.members[i].population == nil {
		refuse("%s is not a whole population, with counts and rates; use Models or Measures", c.name(i))
	}
	return c.members[i].population
}

// name returns a member's name, or else its place and year, or else its number.
func (c Collection) name(i int) string {
	s := c.members[i]
	if s.desc.name != "" {
		return s.desc.name
	}
	place := s.desc.fact("place")
	if place != "" && !math.IsNaN(s.year()) {
		return fmt.Sprint(place, " ", s.year())
	}
	return cmp.Or(place, fmt.Sprint("Population ", i+1))
}

// Populations returns all the members, which must have counts.
func (c Collection) Populations() []*Population { return seq.Of(c.Len(), c.At) }

// Models returns each member's model, as for [Study].
func (c Collection) Models() []*Model {
	return seq.Of(c.Len(), func(i int) *Model {
		if c.members[i].model == nil {
			refuse("%s has no matrix, which needs both mortality and fertility", c.name(i))
		}
		return c.members[i].model
	})
}

// People returns all the members, which must be of both sexes.
func (c Collection) People() []*People {
	return seq.Of(c.Len(), func(i int) *People { return c.members[i].needPeople() })
}

// MapPeople is [Collection.Map] for members of both sexes.
func (c Collection) MapPeople(change func(*People) *People) Collection {
	return c.change(func(s subject) (subject, bool) { return change(s.needPeople()).subject(), true })
}

// Rates returns each member's, for [People.Under]. The members must be of both sexes, and one step apart.
func (c Collection) Rates() []*VitalRates {
	all := c.People()
	return seq.Of(len(all), func(t int) *VitalRates {
		if t > 0 && math.Abs(all[t].Year()-all[t-1].Year()-all[t].Ages().width) > 1e-6 {
			refuse("changing rates must be one step of %v years apart, but %s follows %s", all[t].Ages().width, c.name(t), c.name(t-1))
		}
		return all[t].rates[0]
	})
}

// Names returns the members' names.
func (c Collection) Names() []string { return seq.Of(c.Len(), c.name) }

// Places returns each place once, in the order of the alphabet.
func (c Collection) Places() []string {
	places := slices.DeleteFunc(facts(c.members, "place"), func(place string) bool { return place == "" })
	slices.Sort(places)
	return slices.Compact(places)
}

func facts(members []subject, key string) []string {
	return seq.Of(len(members), func(i int) string { return members[i].desc.fact(key) })
}

// Find returns the one population of a place, or of a name.
func (c Collection) Find(name string) *Population {
	var found []int
	for i, s := range c.members {
		if strings.EqualFold(s.desc.fact("place"), name) || strings.EqualFold(c.name(i), name) {
			found = append(found, i)
		}
	}
	for _, s := range c.left {
		if found == nil && (strings.EqualFold(s.desc.fact("place"), name) || strings.EqualFold(s.desc.name, name)) {
			refuse("%s was left out: %s", s.desc.name, s.whyLeftOut)
		}
	}
	switch {
	case found == nil && len(c.Places()) > 0:
		refuse("the collection has no place %q; %s", name, spelling.Choices(name, c.Places()))
	case found == nil:
		refuse("the collection has no %q; %s", name, spelling.Choices(name, c.Names()))
	case len(found) > 1:
		refuse("the collection has %d populations of %s, such as %q and %q; choose one with Year, or by its whole name", len(found), name, c.name(found[0]), c.name(found[1]))
	}
	return c.At(found[0])
}

// keep chooses among the members, and among those left out.
func (c Collection) keep(wanted func(subject) bool) Collection {
	unwanted := func(s subject) bool { return !wanted(s) }
	c.members, c.left = slices.DeleteFunc(slices.Clone(c.members), unwanted), slices.DeleteFunc(slices.Clone(c.left), unwanted)
	return c
}

// Where keeps the members that have one of the values under a key of [WithAbout], in any letter case.
func (c Collection) Where(key string, values ...string) Collection {
	all := slices.Concat(c.members, c.left)
	if keys := factKeys(all); !slices.Contains(keys, key) {
		refuse("the collection does not know its members' %s; %s", key, spelling.Choices(key, keys))
	}
	if len(values) == 0 {
		refuse("name at least one %s", key)
	}
	known := facts(all, key)
	for _, value := range values {
		if !slices.ContainsFunc(known, func(own string) bool { return strings.EqualFold(own, value) }) {
			refuse("the collection has no %s %q; %s", key, value, spelling.Choices(value, known))
		}
	}
	return c.keep(func(s subject) bool {
		return slices.ContainsFunc(values, func(value string) bool { return strings.EqualFold(s.desc.fact(key), value) })
	})
}

func factKeys(members []subject) (keys []string) {
	for _, s := range members {
		for _, f := range s.desc.facts {
			if f.value != "" && !slices.Contains(keys, f.key) {
				keys = append(keys, f.key)
			}
		}
	}
	return keys
}

// Place keeps the populations of some places.
func (c Collection) Place(names ...string) Collection { return c.Where("place", names...) }

// Region keeps the populations of some regions.
func (c Collection) Region(names ...string) Collection { return c.Where("region", names...) }

// Year keeps the populations of some years. That of a period is its first.
func (c Collection) Year(year int, others ...int) Collection {
	years := append([]int{year}, others...)
	for _, y := range years {
		c.Between(y, y)
	}
	return c.keep(func(s subject) bool {
		return s.desc.hasYear && slices.ContainsFunc(years, func(y int) bool { return float64(y) == math.Floor(s.year()) }) || s.undatedGap()
	})
}

// Latest keeps each place's most recent population.
func (c Collection) Latest() Collection {
	last := map[string]float64{}
	for _, s := range slices.Concat(c.members, c.left) {
		if place := s.desc.fact("place"); s.year() > last[place] {
			last[place] = s.year()
		}
	}
	return c.keep(func(s subject) bool { return !(s.year() < last[s.desc.fact("place")]) })
}

// undatedGap reports a place that was left out in every year.
func (s subject) undatedGap() bool {
	return !s.desc.hasYear && s.model == nil && s.people == nil && s.parts.subject().desc == nil
}

// Between keeps the populations from one year to another, both included.
func (c Collection) Between(first, last int) Collection {
	within := func(s subject) bool { return s.year() >= float64(first) && s.year() < float64(last+1) }
	if all := slices.Concat(c.members, c.left); !slices.ContainsFunc(all, within) {
		years := slices.DeleteFunc(seq.Of(len(all), func(i int) float64 { return all[i].year() }), math.IsNaN)
		slices.Sort(years)
		refuse("the collection has no year %s; its years are %s", strings.TrimSuffix(fmt.Sprintf("%d to %d", first, last), fmt.Sprint(" to ", first)), abridged(slices.Compact(years)))
	}
	return c.keep(func(s subject) bool { return within(s) || s.undatedGap() })
}

func abridged(years []float64) string {
	if n := len(years); n > 6 {
		return fmt.Sprintf("%v, %v, … %v", years[0], years[1], years[n-1])
	}
	return cmp.Or(strings.Trim(fmt.Sprint(years), "[]"), "not known")
}

// Filter keeps the populations for which a function is true. One for which it has no answer is listed as left out.
func (c Collection) Filter(keep func(*Population) bool) Collection {
	return c.change(func(s subject) (subject, bool) { return s, keep(s.needPopulation()) })
}

// Map changes every population, as by a what-if or a projection. One that refuses the change is listed as left out.
//
//	world.Map(func(p *demog.Population) *demog.Population { return p.Project(10).Last() })
func (c Collection) Map(change func(*Population) *Population) Collection {
	return c.change(func(s subject) (subject, bool) { return change(s.needPopulation()).subject(), true })
}

func (c Collection) change(f func(subject) (after subject, kept bool)) Collection {
	before := c
	c.members, c.left = nil, slices.Clip(c.left)
	for i, s := range before.members {
		after, kept := s, false
		switch reason := attempt(func() { after, kept = f(s) }); {
		case reason != "":
			c.left = append(c.left, leftOut(s.desc.named(before.name(i)), reason))
		case after.desc == nil:
			refuse("the function gave no population (nil) for %s", before.name(i))
		case kept:
			c.members = append(c.members, after)
		}
	}
	if n := before.Len(); n > 0 && len(c.left) == len(before.left)+n { // the fault is in the question
		refuse("%s: %s", before.name(0), c.left[len(before.left)].whyLeftOut)
	}
	return c
}

// whatIf changes every member's rates.
func (c Collection) whatIf(change func(*Model) *Model, ofPeople func(*People) *People) Collection {
	return c.change(func(s subject) (subject, bool) {
		if s.people != nil {
			return ofPeople(s.people).subject(), true
		}
		if s.population == nil {
			return change(s.needModel()).subject(), true
		}
		return s.population.whatIf(change).subject(), true
	})
}

// ScaleFertility is [Population.ScaleFertility] for every member.
func (c Collection) ScaleFertility(factor float64) Collection {
	return c.whatIf(func(m *Model) *Model { return m.ScaleFertility(factor) }, func(p *People) *People { return p.ScaleFertility(factor) })
}

// ScaleMortality is [Population.ScaleMortality] for every member.
func (c Collection) ScaleMortality(factor float64) Collection {
	return c.whatIf(func(m *Model) *Model { return m.ScaleMortality(factor) }, func(p *People) *People { return p.ScaleMortality(factor) })
}

// AtReplacement is [Population.AtReplacement] for every member.
func (c Collection) AtReplacement() Collection {
	return c.whatIf((*Model).AtReplacement, (*People).AtReplacement)
}
