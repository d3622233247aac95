package demog

import (
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Summary sets the summaries of a few populations side by side, with a column for each. For many, use [Collection.Measures].
func (c Collection) Summary() *display.Table {
	if c.Len() == 0 {
		refuse("there are no populations to compare")
	}
	populations := c.Populations()
	wideGroups := slices.ContainsFunc(populations, func(p *Population) bool { return p.model.hasWideYears() })
	summaries := seq.Map(populations, func(p *Population) display.Data { return summariseAmong(p.asMember(), wideGroups).Table().Data() })
	t := display.NewTable("Populations compared").Significant(6).Rows(summaries[0].Header, summaries[0].Labels...)
	units := summaries[0].Columns[1].Text
	var eachNotes []notes.List
	for i, summary := range summaries {
		t = t.Column(c.name(i), summary.Columns[0].Values)
		for row, unit := range summary.Columns[1].Text {
			if unit != units[row] {
				units[row] = "differs between them"
			}
		}
		eachNotes = append(eachNotes, notes.List(summary.Annotations).Of(c.name(i)))
	}
	t = c.annotated(t.TextColumn("Unit", units...), nil)
	return t.Annotate(onceIfOfAll(eachNotes)...).Annotate(c.unequalSteps()...)
}

// onceIfOfAll joins some lists of notes. A note that every list has is given once, with no subject.
func onceIfOfAll(lists []notes.List) notes.List {
	var all notes.List
	for _, note := range slices.Concat(lists...) {
		lacksIt := func(list notes.List) bool {
			return !slices.ContainsFunc(list, func(other notes.Note) bool { return other.Text == note.Text })
		}
		if !slices.ContainsFunc(lists, lacksIt) {
			note.Subject = ""
		}
		all = all.With(note)
	}
	return all
}
