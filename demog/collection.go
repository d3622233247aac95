package demog

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Collection is many populations, each of which knows its place, year, region and source. The
// readers' EachYear and EachPlace make one from files, and [Collect] from populations that you have.
//
//	world.Year(2015).Region("Africa").ScaleFertility(0.8).Measures("momentum", "half_life")
//
// Its methods return new collections. What could not be read, or changed, stays listed in [Collection.LeftOut].
type Collection struct {
	members []member
	left    []member        // each has whyLeftOut
	custom  []CustomMeasure // the user's own
	notes   notes.List
}

// Collect gathers populations, or models. For a mixture, write Collect[demog.Member](…).
func Collect[T Member](members ...T) Collection {
	var c Collection
	c.members = seq.Map(members, T.asMember)
	for i, mb := range c.members {
		if mb.desc == nil {
			refuse("member %d of the collection is missing (nil)", i+1)
		}
	}
	return c
}

// Plus adds the members of other collections.
func (c Collection) Plus(others ...Collection) Collection {
	for _, other := range others {
		c.members = slices.Concat(c.members, other.members)
		c.left = slices.Concat(c.left, other.left)
		c.custom = slices.Concat(c.custom, other.custom)
		c.notes = c.notes.With(other.notes...)
	}
	return c
}

// Using makes measures of your own known by their keys, for [Collection.Measures] and [Collection.Study]. See [NewMeasure].
func (c Collection) Using(measures ...CustomMeasure) Collection {
	c.custom = withCustom(c.custom, measures, factKeys(c.members)...)
	return c
}

// Note adds a note that its tables will carry. Text that starts with "Warning: " is a warning, which its members carry too.
func (c Collection) Note(note string) Collection {
	parsed := notes.Parse(note)
	c.notes = c.notes.With(parsed)
	if parsed.Severity == notes.Warning {
		c.members = seq.Of(c.Len(), func(i int) member { return c.members[i].noting(parsed) })
	}
	return c
}

// A Gap is a population that is missing from a collection.
type Gap struct {
	Reason string
	About  []Option // which one it is: [WithName], [WithYear], [WithAbout]
}

// String says which population is missing, and why.
func (g Gap) String() string {
	return cmp.Or(applyOptions(&undescribed, g.About).name, "A population") + " is left out: " + g.Reason
}

// WithGaps adds to the list of [Collection.LeftOut]. A reader calls it.
func (c Collection) WithGaps(gaps ...Gap) Collection {
	c.left = slices.Concat(c.left, seq.Of(len(gaps), func(i int) member {
		return leftOut(&applyOptions(&undescribed, gaps[i].About).description, gaps[i].Reason)
	}))
	return c
}

func leftOut(desc *description, reason string) member {
	mb := memberOf(desc)
	mb.whyLeftOut = reason
	return mb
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
	mb := c.members[i]
	if mb.desc.name != "" {
		return mb.desc.name
	}
	place := mb.desc.fact("place")
	if place != "" && !math.IsNaN(mb.year) {
		return fmt.Sprint(place, " ", mb.year)
	}
	return cmp.Or(place, fmt.Sprint("Population ", i+1))
}

// Populations returns all the members, which must have counts.
func (c Collection) Populations() []*Population { return seq.Of(c.Len(), c.At) }

// Models returns each member's model.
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
	return seq.Map(c.members, member.needPeople)
}

// Rates returns each member's, for [People.Under]. The members must be of both sexes, and one step apart.
func (c Collection) Rates() []*VitalRates {
	all := c.People()
	for t := 1; t < len(all); t++ {
		width := all[t].Ages().width
		elapsed := all[t].Year() - all[t-1].Year()
		if math.Abs(elapsed-width) > 1e-6 {
			refuse("changing rates must be one step of %v years apart, but %s follows %s", width, c.name(t), c.name(t-1))
		}
	}
	return seq.Map(all, func(p *People) *VitalRates { return p.rates[0] })
}

// Names returns the members' names.
func (c Collection) Names() []string { return seq.Of(c.Len(), c.name) }

// Places returns each place once, in the order of the alphabet.
func (c Collection) Places() []string {
	places := slices.DeleteFunc(facts(c.members, "place"), func(place string) bool { return place == "" })
	slices.Sort(places)
	return slices.Compact(places)
}

func facts(members []member, key string) []string {
	return seq.Map(members, func(mb member) string { return mb.desc.fact(key) })
}

func factKeys(members []member) (keys []string) {
	for _, mb := range members {
		for _, f := range mb.desc.facts {
			if f.value != "" && !slices.Contains(keys, f.key) {
				keys = append(keys, f.key)
			}
		}
	}
	return keys
}
