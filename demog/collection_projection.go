package demog

import (
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// Using makes measures of your own known by their keys, for [Projection.Measures]. See [NewMeasure].
func (pr *Projection) Using(measures ...CustomMeasure) *Projection {
	c := *pr
	c.custom = withCustom(pr.custom, measures)
	return &c
}

// Measures returns a row for each step, and a column for each key of [Keys].
//
//	women.Project(20).Measures("total", "keyfitz_delta")
func (pr *Projection) Measures(keys ...string) *display.Table {
	c := collectSteps(seq.Of(len(pr.path), pr.At), pr.Years())
	c.custom = pr.custom
	c.notes = pr.provenance().warnings().With(pr.remarks...)
	desc := pr.At(0).desc
	return pr.ages().covering(c.Measures(keys...)).Title(titled(pr.titled(""), desc.name)).Label("year", desc.timeHeader(), "")
}

// Using makes measures of your own known by their keys, for [Future.Measures]. See [NewMeasure].
func (f *Future) Using(measures ...CustomMeasure) *Future {
	c := *f
	c.custom = withCustom(f.custom, measures)
	return &c
}

// Measures returns a row for each step, and a column for each key of [Keys].
//
//	future.Measures("median_age", "old_age_dependency")
func (f *Future) Measures(keys ...string) *display.Table {
	c := collectSteps(seq.Of(len(f.path), f.At), f.Years())
	c.custom = f.custom
	c.notes = f.At(0).warnings().With(f.ownNotes()...)
	desc := f.At(0).desc
	return c.Measures(keys...).Title(titled(f.titled(""), desc.name)).Label("year", desc.timeHeader(), "")
}

// collectSteps gathers the steps of one projection. Only their times tell them apart, and their notes are left to the whole.
func collectSteps[T Member](steps []T, times []float64) Collection {
	c := Collect(steps...)
	for t := range c.members {
		mb := &c.members[t]
		mb.year = times[t]
		mb.quiet = true
		mb.desc = mb.desc.edited(func(d *description) { d.facts = nil })
	}
	return c
}
