package demog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
)

// A provenance is what a result rests on. Every result has one, and every table starts from one,
// which gives it its source, its warnings, the length of a step and whom it counts.
type provenance struct {
	desc    *description // nil in a zero value, such as Vector{}
	model   noteSource   // or nil
	elapsed int          // the steps by which it has been projected from its census
	step    float64      // in the unit of its description; 0 if that is not known, or the result has no steps
}

// A noteSource is a model. Its own notes cost time to find, so they are found only when they are asked for.
type noteSource interface {
	notes() notes.List
	warnings() notes.List
}

func (p provenance) description() *description { return cmp.Or(p.desc, &undescribed) }

// notes returns all the assumptions and warnings.
func (p provenance) notes() notes.List {
	if p.model == nil {
		return p.description().statedNotes()
	}
	return p.model.notes().With(p.warnings()...)
}

// warnings returns those of the data, and those of the model.
func (p provenance) warnings() notes.List {
	warnings := p.description().statedNotes().Only(notes.Warning)
	if p.model == nil {
		return warnings
	}
	for _, warning := range p.model.warnings() {
		// The data may have the same warning already, with the name of the model that it came from.
		if !slices.ContainsFunc(warnings, func(known notes.Note) bool { return known.Text == warning.Text }) {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// noting returns the provenance with more notes.
func (p provenance) noting(more ...notes.Note) provenance {
	p.desc = p.description().noting(more...)
	return p
}

// unnamed returns the provenance for a result whose title does not name the data.
func (p provenance) unnamed() provenance {
	p.desc = p.description().named("")
	return p
}

// bySex returns the provenance for a table whose headings say whom each column counts.
func (p provenance) bySex() provenance {
	p.desc = p.description().edited(func(d *description) { d.whom = unstated })
	return p
}

// and returns the provenance of a result that rests on another as well.
func (p provenance) and(other provenance) provenance {
	if p == other {
		return p
	}
	if p.step != other.step || p.description().time != other.description().time {
		p.step, p.elapsed = 0, 0
	}
	theirs := other.description()
	p.desc = p.description().edited(func(d *description) {
		d.notes = d.notes.With(other.warnings()...)
		d.source = joinSources([]string{d.source, theirs.source})
		if d.whom != theirs.whom {
			d.whom = unstated
		}
	})
	return p
}

// provenanceOfAll returns the provenance of a result that rests on n things alike. It has no name, and each warning says whose it is.
func provenanceOfAll(n int, noun string, of func(i int) provenance) provenance {
	first := of(0)
	all := provenance{desc: &description{whom: first.description().whom, time: first.description().time}, step: first.step}
	var sources []string
	var warnings []notes.List
	seen := map[provenance]bool{}
	for i := range n {
		p := of(i)
		if seen[p] {
			continue
		}
		seen[p] = true
		d := p.description()
		if d.whom != all.desc.whom {
			all.desc.whom = unstated
		}
		if p.step != all.step || d.time != all.desc.time {
			all.step = 0
		}
		sources = append(sources, d.source)
		warnings = append(warnings, p.warnings().Of(cmp.Or(d.name, fmt.Sprint(noun, " ", i+1))))
	}
	all.desc.source = joinSources(sources)
	all.desc.notes = notes.Summarise(warnings, nil)
	return all
}

// warningsOfTable returns those of a table that a result is computed from.
func warningsOfTable(t display.Tabular) notes.List {
	return notes.List(t.Table().Data().Annotations).Only(notes.Warning)
}

// onRows returns the notes of each row of a table, ready for Annotate.
func onRows(rows []notes.List) []notes.Note {
	var all []notes.Note
	for i, own := range rows {
		for _, note := range own {
			note.Row = i + 1
			all = append(all, note)
		}
	}
	return all
}

// joinSources names each source once, and only a few of many.
func joinSources(sources []string) string {
	sources = slices.Compact(slices.Sorted(slices.Values(sources)))
	sources = slices.DeleteFunc(sources, func(source string) bool { return source == "" })
	if len(sources) == 2 && strings.Contains(sources[0], sources[1]) { // one is a list already
		return sources[0]
	}
	if len(sources) > 6 {
		sources = append(sources[:3], fmt.Sprintf("and %d more", len(sources)-3))
	}
	return strings.Join(sources, "; ")
}

// basis says whom the result counts and how long a step is, as far as those are known.
func (p provenance) basis(severity notes.Severity) notes.List {
	var parts []string
	if whom := p.description().whom; whom != unstated {
		parts = append(parts, whom.only())
	}
	if p.step > 0 {
		parts = append(parts, "a step is "+p.description().time.duration(p.step))
	}
	if parts == nil {
		return nil
	}
	text := strings.Join(parts, "; ") + "."
	return notes.List{{Text: strings.ToUpper(text[:1]) + text[1:], Severity: severity}}
}

// title puts the name of the data after a title.
func (p provenance) title(title string) string {
	name := p.description().name
	if p.elapsed > 0 && name != "" {
		name += ", " + p.when()
	}
	return titled(title, name)
}

// when says how far the result has been projected.
func (p provenance) when() string {
	d, passed := p.description(), float64(p.elapsed)*p.step
	switch {
	case p.step == 0:
		return fmt.Sprint("at step ", p.elapsed)
	case d.isDated():
		return fmt.Sprintf("projected to %.7g", d.year+passed)
	}
	return "after " + d.time.duration(passed)
}

// table starts a table of the result. Its title is followed by the name of the data.
func (p provenance) table(title string) *display.Table { return p.start(title, notes.Remark) }

// stepTable is table for numbers that mean nothing without the length of a step, which its charts then say too.
func (p provenance) stepTable(title string) *display.Table { return p.start(title, notes.Caption) }

func (p provenance) start(title string, basis notes.Severity) *display.Table {
	t := display.NewTable(p.title(title)).Source(p.description().source)
	return t.Annotate(p.caveats()...).Annotate(p.basis(basis)...)
}

// caveats returns the notes that every table of the result must have: its warnings, and captions such as that its ages are estimated.
func (p provenance) caveats() notes.List {
	return p.warnings().With(p.description().notes.Only(notes.Caption)...)
}

// titled puts the name of a model or population after a title.
func titled(title, name string) string {
	if name == "" || title == "" {
		return title + name
	}
	return title + ": " + name
}
