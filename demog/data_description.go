package demog

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/notes"
)

// A description is what is known of some data besides its numbers. Values share one through
// a pointer, so it never changes: each method returns a new one.
type description struct {
	name, source string
	facts        []fact
	year         float64
	hasYear      bool

	// The groups.
	width    float64
	time     timeUnit // of the width
	hasWidth bool
	open     bool     // the last group has no upper age
	partial  bool     // older ages, or other groups, were left out
	stages   bool     // the matrix is not one of ages
	spans    []span   // nil unless the groups are irregular
	labels   []string // or nil

	// What is counted.
	whom whom
	unit countUnit

	notes notes.List
}

// undescribed is the description of data that came with no options.
var undescribed description

// A fact says whose data it is, such as the place or the species.
type fact struct{ key, value string }

// edited returns a copy after a change.
func (d *description) edited(change func(*description)) *description {
	c := *d
	change(&c)
	return &c
}

func (d *description) named(name string) *description {
	return d.edited(func(d *description) { d.name = name })
}

// noting adds notes.
func (d *description) noting(more ...notes.Note) *description {
	if len(more) == 0 {
		return d
	}
	return d.edited(func(d *description) { d.notes = d.notes.With(more...) })
}

// withScenario adds a what-if to the name, and to the fact "scenario".
func (d *description) withScenario(change string) *description {
	return d.edited(func(d *description) {
		if change != "" {
			d.setFact("scenario", joinNames(d.fact("scenario"), change))
		}
		d.name = joinNames(d.name, change)
	})
}

// withIdentityOf takes the name and the facts of another description.
func (d *description) withIdentityOf(other *description) *description {
	return d.edited(func(d *description) { d.name, d.facts = other.name, other.facts })
}

// withOnly describes some of the groups, and remembers that there were others.
func (d *description) withOnly(groups Ages) *description {
	return d.edited(func(d *description) {
		d.open = groups.open
		d.labels = groups.labels
		d.spans = groups.spans
		d.partial = true
	})
}

func (d *description) setWidth(years float64) { d.width, d.hasWidth = years, true }

func (d *description) setFact(key, value string) {
	others := slices.DeleteFunc(slices.Clone(d.facts), func(f fact) bool { return f.key == key })
	d.facts = append(others, fact{key, value})
}

// takeStepOf gives the description the length of a step that another has, with its unit.
func (d *description) takeStepOf(other *description) {
	d.width, d.hasWidth, d.time = other.width, other.hasWidth, other.time
}

func (d *description) hasStepOf(other *description) bool {
	return d.width == other.width && d.time == other.time
}

// isDated reports whether time is counted on from a calendar year, which steps in days or weeks are not.
func (d *description) isDated() bool { return d.hasYear && d.time == inYears }

// fact returns the value under a key, or "".
func (d *description) fact(key string) string {
	for _, f := range d.facts {
		if f.key == key {
			return f.value
		}
	}
	return ""
}

// statedNotes returns the notes that came with the data, and any doubt about its unit.
func (d *description) statedNotes() notes.List {
	if d.unit.suspect {
		return d.notes.With(d.unit.doubts()...)
	}
	return d.notes
}

// check returns an error if the description cannot be that of n groups.
func (d *description) check(n int) error {
	switch {
	case d.hasWidth && (!usable(d.width) || d.width == 0):
		return problem("the width of an age group must be a positive number of years, not %v", d.width)
	case math.IsNaN(d.year) || math.IsInf(d.year, 0):
		return problem("the year %s", fault(d.year))
	case d.labels != nil && len(d.labels) != n:
		return problem("there are %d labels for %d groups", len(d.labels), n)
	}
	return cmp.Or(d.time.check(), d.unit.check())
}

func (d *description) ages(n int) Ages {
	return Ages{
		n:       n,
		width:   d.width,
		time:    d.time,
		open:    d.open,
		partial: d.partial,
		stages:  d.stages,
		spans:   d.spans,
		labels:  d.labels,
	}
}

func joinNames(name, change string) string {
	if name == "" {
		return change
	}
	return name + ", " + change
}
