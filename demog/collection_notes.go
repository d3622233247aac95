package demog

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
)

// annotated gives a table with a row for each member the collection's notes and sources, and each row its own notes.
func (c Collection) annotated(t *display.Table, rowNotes []notes.List) *display.Table {
	return t.Source(joinSources(c.sources())).Annotate(c.ownNotes()...).Annotate(onRows(rowNotes)...)
}

// ownNotes returns the notes on the collection as a whole, with a warning if some members were left out.
func (c Collection) ownNotes() notes.List {
	if len(c.left) == 0 {
		return c.notes
	}
	first := c.left[0]
	return c.notes.With(notes.Warningf("%d of %d are left out; LeftOut() lists them with their reasons. The first is %s: %s.",
		len(c.left), len(c.left)+c.Len(), first.desc.name, strings.TrimSuffix(first.whyLeftOut, ".")))
}

// commonUnit returns the unit of a measure's column, or a warning if the members differ in theirs.
func (c Collection) commonUnit(m measure, column []entry) (string, notes.List) {
	var units, examples []string
	for i, e := range column {
		if !math.IsNaN(e.value) && !slices.Contains(units, e.unit) {
			units = append(units, e.unit)
			examples = append(examples, fmt.Sprintf("%q for %s", e.unit, c.name(i)))
		}
	}
	if len(units) < 2 {
		return strings.Join(units, ""), nil
	}
	warning := notes.Warningf("%s is not in one unit. It is in %s.", m.name(), strings.Join(examples[:min(len(examples), 4)], ", and in "))
	return "units differ", notes.List{warning}
}

// unequalSteps returns a warning if the members' steps differ in length.
func (c Collection) unequalSteps() notes.List {
	first := slices.IndexFunc(c.members, func(mb member) bool { return mb.model != nil })
	for i, mb := range c.members {
		if mb.model != nil && !mb.model.desc.hasStepOf(c.members[first].model.desc) {
			return notes.List{notes.Warningf("a step is not equally long in all, as between %s and %s, so measures per step are not comparable.", c.name(first), c.name(i))}
		}
	}
	return nil
}
