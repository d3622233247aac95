package demog

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/countries"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// Find returns the one population of a place, or of a name.
func (c Collection) Find(name string) *Population {
	meant := placeMeant(name, slices.Concat(facts(c.members, "place"), c.Names(), facts(c.left, "place"),
		seq.Map(c.left, func(mb member) string { return mb.desc.name })))
	answers := func(mb member, ownName string) bool {
		return slices.Contains(meant, mb.desc.fact("place")) || slices.Contains(meant, ownName)
	}
	var found []int
	for i, mb := range c.members {
		if answers(mb, c.name(i)) {
			found = append(found, i)
		}
	}
	if len(found) == 1 {
		return c.At(found[0])
	}
	if len(found) > 1 {
		refuse("the collection has %d populations of %s, such as %q and %q; choose one with Year, or by its whole name",
			len(found), name, c.name(found[0]), c.name(found[1]))
	}
	for _, mb := range c.left {
		if answers(mb, mb.desc.name) {
			refuse("%s was left out: %s", mb.desc.name, mb.whyLeftOut)
		}
	}
	if places := c.Places(); len(places) > 0 {
		refuse("the collection has no place %q; %s", name, spelling.Choices(name, places))
	}
	refuse("the collection has no %q; %s", name, spelling.Choices(name, c.Names()))
	return nil
}

// placeMeant returns those of some names that a place's name means: as it is written, in another letter case, or as another name of the same country.
func placeMeant(name string, names []string) []string {
	for _, spelt := range append([]string{name}, countries.OtherNames(name)...) {
		if meant := spelling.InAnyCase(spelt, names); meant != nil {
			return meant
		}
	}
	return nil
}

// Where keeps the members that have one of the values under a key of [WithAbout]: as it is written, or failing that in another letter case.
func (c Collection) Where(key string, values ...string) Collection {
	all := slices.Concat(c.members, c.left)
	if keys := factKeys(all); !slices.Contains(keys, key) {
		refuse("the collection does not know its members' %s; %s", key, spelling.Choices(key, keys))
	}
	if len(values) == 0 {
		refuse("name at least one %s", key)
	}
	known := facts(all, key)
	var wanted []string
	for _, value := range values {
		meant := spelling.InAnyCase(value, known)
		if key == "place" {
			meant = placeMeant(value, known)
		}
		if meant == nil {
			refuse("the collection has no %s %q; %s", key, value, spelling.Choices(value, known))
		}
		wanted = append(wanted, meant...)
	}
	return c.keep(func(mb member) bool { return slices.Contains(wanted, mb.desc.fact(key)) })
}

// keep chooses among the members, and among those left out.
func (c Collection) keep(wanted func(member) bool) Collection {
	unwanted := func(mb member) bool { return !wanted(mb) }
	c.members = slices.DeleteFunc(slices.Clone(c.members), unwanted)
	c.left = slices.DeleteFunc(slices.Clone(c.left), unwanted)
	return c
}

// Place keeps the populations of some places.
func (c Collection) Place(names ...string) Collection { return c.Where("place", names...) }

// Region keeps the populations of some regions.
func (c Collection) Region(names ...string) Collection { return c.Where("region", names...) }

// Year keeps the populations of some years. That of a period is its first.
func (c Collection) Year(year int, others ...int) Collection {
	years := append([]int{year}, others...)
	for _, y := range years {
		c.needYears(y, y)
	}
	return c.keep(func(mb member) bool {
		wanted := slices.ContainsFunc(years, func(y int) bool { return mb.isOf(y, y) })
		return wanted || mb.undatedGap()
	})
}

// Between keeps the populations from one year to another, both included.
func (c Collection) Between(first, last int) Collection {
	c.needYears(first, last)
	return c.keep(func(mb member) bool { return mb.isOf(first, last) || mb.undatedGap() })
}

// Latest keeps each place's most recent population.
func (c Collection) Latest() Collection {
	last := map[string]float64{}
	for _, mb := range slices.Concat(c.members, c.left) {
		if place := mb.desc.fact("place"); mb.year > last[place] {
			last[place] = mb.year
		}
	}
	return c.keep(func(mb member) bool { return !(mb.year < last[mb.desc.fact("place")]) })
}

// isOf reports whether the member is of a year from first to last.
func (mb member) isOf(first, last int) bool {
	return mb.year >= float64(first) && mb.year < float64(last+1)
}

// needYears refuses if nothing in the collection, or left out of it, is of a year from first to last.
func (c Collection) needYears(first, last int) {
	var years []float64
	for _, mb := range slices.Concat(c.members, c.left) {
		if mb.isOf(first, last) {
			return
		}
		if !math.IsNaN(mb.year) {
			years = append(years, mb.year)
		}
	}
	wanted := fmt.Sprint(first)
	if last != first {
		wanted += fmt.Sprint(" to ", last)
	}
	slices.Sort(years)
	refuse("the collection has no year %s; its years are %s", wanted, abridged(slices.Compact(years)))
}

func abridged(years []float64) string {
	if n := len(years); n > 6 {
		return fmt.Sprintf("%v, %v, … %v", years[0], years[1], years[n-1])
	}
	return cmp.Or(strings.Trim(fmt.Sprint(years), "[]"), "not known")
}

// undatedGap reports a place that was left out in every year.
func (mb member) undatedGap() bool {
	return !mb.desc.hasYear && mb.model == nil && mb.people == nil && mb.parts.asMember().desc == nil
}

// Filter keeps the populations for which a function is true. One for which it has no answer is listed as left out.
func (c Collection) Filter(keep func(*Population) bool) Collection {
	return c.change(func(mb member) (member, bool) { return mb, keep(mb.needPopulation()) })
}
