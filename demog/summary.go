package demog

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Summary is the main measures of a model or a population. Making one never
// panics: a measure that is infinite or undefined has its reason among the notes.
type Summary struct {
	of      subject
	entries []entry
}

func summarise(of subject) *Summary { return &Summary{of, takeAll(of, true)} }

// takeAll takes the measures of a summary's table, or else the others.
func takeAll(of subject, brief bool) (entries []entry) {
	for _, m := range allMeasures() {
		if m.brief == brief && !m.ofPeople && (!m.ofCounts || of.population != nil) {
			e := m.take(of)
			e.unit = cmp.Or(m.rowUnit, e.unit)
			if step := of.model.desc.width; m.perStep && step > 0 {
				e.unit = strings.Replace(e.unit, "per step", "per step of "+inYears(step), 1)
			}
			if m.key == "half_life" && of.model.fadesWithoutWaves() {
				e.label = "Half-life of the gap from stability"
			}
			entries = append(entries, e)
		}
	}
	return entries
}

// fadesWithoutWaves reports whether λ₂ is positive, so that the slowest part of a gap shrinks and never swings.
func (m *Model) fadesWithoutWaves() bool {
	if m.neverSettles() || m.secondRatio() == 0 {
		return false
	}
	second := m.Roots().values[1]
	return imag(second) == 0 && real(second) > 0
}

// Summary returns the model's growth and its speed of convergence.
func (m *Model) Summary() *Summary { return summarise(m.subject()) }

// Summary returns the model's measures, and how far the population is from stability.
func (p *Population) Summary() *Summary { return summarise(p.subject()) }

// Notes returns the assumptions and warnings, and the reason for each measure that is infinite or undefined.
func (s *Summary) Notes() []string {
	return s.notes(s.entries, entry.name).Strings()
}

// notes gives each reason once, after the names of all the entries that it explains.
func (s *Summary) notes(entries []entry, name func(entry) string) notes.List {
	all := s.of.notes()
	var reasons []string
	names := map[string][]string{}
	for _, e := range entries {
		if e.reason == "" {
			continue
		}
		reason := e.why()
		if names[reason] = append(names[reason], name(e)); !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
	}
	for _, reason := range reasons {
		all = all.With(notes.Remarkf("%s: %s.", strings.Join(names[reason], ", "), reason))
	}
	return all
}

func (e entry) name() string { return e.label }

// Table returns a row for each measure, with its "Value" and "Unit".
func (s *Summary) Table() *display.Table {
	n := len(s.entries)
	t := s.of.provenance().table("").Title(cmp.Or(s.of.desc.name, "Summary")).Significant(6).
		Rows("Measure", seq.Of(n, func(i int) string { return s.entries[i].label })...).
		Column("Value", seq.Of(n, func(i int) float64 { return s.entries[i].value })).
		TextColumn("Unit", seq.Of(n, func(i int) string { return s.entries[i].unit })...)
	return t.Annotate(s.notes(s.entries, entry.name)...)
}

// Compare sets the summaries of several populations side by side.
func Compare(populations ...*Population) *display.Table {
	if len(populations) == 0 {
		refuse("there are no populations to compare")
	}
	var first display.Data
	eachNotes := make([]notes.List, len(populations))
	t := display.NewTable("Populations compared").Significant(6)
	for i, p := range populations {
		name := cmp.Or(p.desc.name, fmt.Sprintf("Population %d", i+1))
		summary := p.Summary().Table().Data()
		if i == 0 {
			first, t = summary, t.Rows(summary.Header, summary.Labels...)
		}
		for row, unit := range summary.Columns[1].Text {
			if units := first.Columns[1].Text; unit != units[row] {
				units[row] = "differs between them"
			}
		}
		t = t.Column(name, summary.Columns[0].Values)
		eachNotes[i] = notes.List(summary.Annotations).Of(name)
	}
	t = t.Source(joinSources(seq.Of(len(populations), func(i int) string { return populations[i].desc.source })))
	return t.TextColumn("Unit", first.Columns[1].Text...).Annotate(onceIfOfAll(eachNotes)...).Annotate(Collect(populations...).unequalSteps()...)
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

// Show shows the summary.
func (s *Summary) Show() { s.Table().Show() }

// String returns the summary as aligned text.
func (s *Summary) String() string { return s.Table().String() }

// Table returns the model's summary as a table.
func (m *Model) Table() *display.Table { return m.Summary().Table() }

// Table returns the population's summary as a table. For its numbers by age, see [Population.Counts].
func (p *Population) Table() *display.Table { return p.Summary().Table() }

// Show shows the model's summary.
func (m *Model) Show() { m.Summary().Show() }

// Show shows the population's summary.
func (p *Population) Show() { p.Summary().Show() }

// String returns the model's summary as aligned text.
func (m *Model) String() string { return m.Summary().String() }

// String returns the population's summary as aligned text.
func (p *Population) String() string { return p.Summary().String() }

// MarshalJSON gives one object with every measure, the "ages", "stable" and
// "reproductive_value" by group, and a list of "notes". What is infinite or
// undefined is null, and a note names its key and the reason.
func (s *Summary) MarshalJSON() ([]byte, error) {
	m := s.of.model
	object := map[string]any{"name": s.of.desc.name, "source": m.desc.source, "ages": m.Ages().Labels(), "time_unit": m.Ages().timeUnit()}
	finite := func(x float64) any {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return nil
		}
		return x
	}
	entries := slices.Concat(s.entries, takeAll(s.of, false))
	for _, e := range entries {
		object[e.key] = finite(e.value)
	}
	vector := func(key string, of func() Vector) {
		object[key] = nil
		entries = append(entries, entry{key: key, reason: attempt(func() {
			x := of().values
			object[key] = seq.Of(len(x), func(j int) any { return finite(x[j]) })
		})})
	}
	vector("stable", m.Stable)
	vector("reproductive_value", m.ReproductiveValue)
	if m.desc.hasYear {
		object["year"] = m.desc.year
	}
	if p := s.of.population; p != nil {
		vector("population", p.Counts)
		if p.desc.hasYear {
			if object["year"] = finite(s.of.year()); object["year"] == nil {
				entries = append(entries, entry{key: "year", reason: "a step has no width in years"})
			}
		}
		if who := s.of.counted(); who != unstated {
			object["ages_counted"] = who.String()
		}
	}
	for _, key := range []string{"place", "region"} {
		if value := s.of.desc.fact(key); value != "" {
			object[key] = value
		}
	}
	object["notes"] = append([]string{}, s.notes(entries, func(e entry) string { return e.key }).Strings()...)
	return json.Marshal(object)
}
