package demog

import (
	"cmp"
	"encoding/json"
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
	of      member
	entries []entry
}

func summarise(of member) *Summary { return summariseAmong(of, of.model.hasWideYears()) }

// summariseAmong is summarise beside other members, of which some may have wide age groups, and so one more row.
func summariseAmong(of member, wideGroups bool) *Summary {
	inTable := func(m measure) bool { return m.inSummary && (wideGroups || !m.forWideGroups) }
	return &Summary{of, takeAll(of, inTable)}
}

// takeAll takes those of the measures that are wanted, and that the member has the data for.
func takeAll(of member, wanted func(measure) bool) (entries []entry) {
	for _, m := range allMeasures() {
		lacksData := m.needsPeople || m.needsCounts && of.population == nil
		if !wanted(m) || lacksData {
			continue
		}
		e := m.take(of)
		e.unit = cmp.Or(m.rowUnit, e.unit)
		if step := of.model.desc.width; m.perStep && step > 0 {
			e.unit = strings.Replace(e.unit, "per step", "per step of "+of.model.desc.time.duration(step), 1)
		}
		if m.key == "half_life" && of.model.fadesWithoutWaves() {
			e.label = "Half-life of the gap from stability"
		}
		entries = append(entries, e)
	}
	return entries
}

// Summary returns the model's growth and its speed of convergence.
func (m *Model) Summary() *Summary { return summarise(m.asMember()) }

// Summary returns the model's measures, and how far the population is from stability.
func (p *Population) Summary() *Summary { return summarise(p.asMember()) }

// Notes returns the assumptions and warnings, and the reason for each measure that is infinite or undefined.
func (s *Summary) Notes() []string {
	return s.notes(s.entries, entry.name).Strings()
}

// notes gives each reason once, after the names of all the entries that it explains.
func (s *Summary) notes(entries []entry, name func(entry) string) notes.List {
	all := s.of.notes().With(s.whichHalfLife()...)
	var reasons []string
	names := map[string][]string{}
	for _, e := range entries {
		if e.reason == "" {
			continue
		}
		reason := e.why()
		if names[reason] == nil {
			reasons = append(reasons, reason)
		}
		names[reason] = append(names[reason], name(e))
	}
	for _, reason := range reasons {
		all = all.With(notes.Captionf("%s: %s.", strings.Join(names[reason], ", "), reason))
	}
	return all
}

// whichHalfLife says which of the two to report, or warns that neither is sure, if the summary has a number for both.
func (s *Summary) whichHalfLife() notes.List {
	hasBoth := slices.ContainsFunc(s.entries, func(e entry) bool { return e.key == "half_life_single_years" && e.reason == "" })
	if !hasBoth || !s.of.model.hasWideYears() {
		return nil
	}
	if doubts := s.of.model.splitDoubts(); doubts != nil {
		return doubts
	}
	return notes.List{notes.Captionf("Report the half-life by single years. The other is that of the matrix, whose wide age groups make it too short.")}
}

func (e entry) name() string { return e.label }

// Table returns a row for each measure, with its "Value" and "Unit".
func (s *Summary) Table() *display.Table {
	return s.of.provenance().table("").
		Title(cmp.Or(s.of.provenance().title(""), "Summary")).
		Significant(6).
		Rows("Measure", seq.Map(s.entries, entry.name)...).
		Column("Value", seq.Map(s.entries, func(e entry) float64 { return e.value })).
		TextColumn("Unit", seq.Map(s.entries, func(e entry) string { return e.unit })...).
		Annotate(s.notes(s.entries, entry.name)...)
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
	m, p := s.of.model, s.of.population
	object := map[string]any{
		"name":      s.of.desc.name,
		"source":    m.desc.source,
		"ages":      m.Ages().Labels(),
		"time_unit": m.Ages().timeUnit(),
	}
	notInTable := func(m measure) bool {
		return !slices.ContainsFunc(s.entries, func(e entry) bool { return e.key == m.key })
	}
	entries := slices.Concat(s.entries, takeAll(s.of, notInTable))
	for _, e := range entries {
		object[e.key] = finiteOrNil(e.value)
	}

	addVector := func(key string, of func() Vector) {
		object[key] = nil
		reason := attempt(func() { object[key] = seq.Map(of().values, finiteOrNil) })
		entries = append(entries, entry{key: key, reason: reason})
	}
	addVector("stable", m.Stable)
	addVector("reproductive_value", m.ReproductiveValue)
	if p != nil {
		addVector("population", p.Counts)
	}

	if m.desc.hasYear {
		object["year"] = m.desc.year
	}
	if p != nil && p.desc.hasYear {
		object["year"] = finiteOrNil(s.of.year)
		if math.IsNaN(s.of.year) {
			entries = append(entries, entry{key: "year", reason: "a step has no width in years"})
		}
	}
	if who := s.of.counted(); p != nil && who != unstated {
		object["ages_counted"] = who.String()
	}
	for _, key := range []string{"place", "region"} {
		if value := s.of.desc.fact(key); value != "" {
			object[key] = value
		}
	}
	byKey := func(e entry) string { return e.key }
	object["notes"] = append([]string{}, s.notes(entries, byKey).Strings()...)
	return json.Marshal(object)
}

// finiteOrNil returns nil for a number that JSON cannot hold.
func finiteOrNil(x float64) any {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return x
}
