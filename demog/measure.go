package demog

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// A measure is one number about a member, with the one key that it has everywhere:
// in collections, projections, intervals, studies, saved tables and JSON. They are listed in measure_keys.go.
type measure struct {
	key   string
	label string // heads a column; if it is "", the key does
	unit  unit
	of    func(member) float64

	inSummary     bool   // it is among the rows of a summary's table
	row, rowUnit  string // its wording there, where that differs
	ifInfinite    string // why it would be
	needsCounts   bool   // a model alone does not have it
	needsPeople   bool   // only people of both sexes have it
	perStep       bool   // it depends on the length of a step
	inSteps       bool   // it moves in whole steps, and so has no slope
	forWideGroups bool   // a summary has it only if the age groups are wider than a year
	addsUp        bool   // its sum over several populations means something
	countsMen     bool   // it counts the men too, where they are known

	// caveat returns what a reader must know about a value, if anything. It may be nil.
	caveat func(mb member, value float64) notes.List
}

func (m measure) name() string { return cmp.Or(m.label, m.key) }

// A unit may depend on the member.
type unit func(member) string

func fixed(name string) unit { return func(member) string { return name } }

func perTime(mb member) string { return "per " + strings.TrimSuffix(mb.timeUnit(), "s") }

func ofModel(f func(*Model) float64) func(member) float64 {
	return func(mb member) float64 { return f(mb.needModel()) }
}

func ofPopulation(f func(*Population) float64) func(member) float64 {
	return func(mb member) float64 { return f(mb.needPopulation()) }
}

func ofPeople(f func(*People) float64) func(member) float64 {
	return func(mb member) float64 { return f(mb.needPeople()) }
}

func (m measure) in(name string) measure {
	m.unit = fixed(name)
	return m
}

func keysOf(all []measure) []string {
	return seq.Map(all, func(m measure) string { return m.key })
}

// lookUp finds a measure by its key, among the library's and some of the user's own.
func lookUp(key string, custom []CustomMeasure) measure {
	hasKey := func(m measure) bool { return m.key == key }
	for _, list := range [][]measure{allMeasures(), seq.Map(custom, CustomMeasure.measure)} {
		if i := slices.IndexFunc(list, hasKey); i >= 0 {
			return list[i]
		}
	}
	if slices.Contains([]string{"ages", "stable", "reproductive_value", "population"}, key) {
		refuse("%q has a value for each age, and a measure is one number; the size of a population is \"total\"", key)
	}
	keys := slices.Concat(Keys(), customKeys(custom))
	hint := spelling.Hint(key, keys)
	if meant, ok := otherNames[strings.ToLower(key)]; ok {
		hint = spelling.DidYouMean(meant)
	}
	refuse("there is no measure %q; %sdemog.Keys() lists all %d", key, hint, len(Keys()))
	return measure{}
}

// otherNames are the usual symbols for some keys, which no spelling is near.
var otherNames = map[string]string{
	"r":               "growth_rate",
	"λ":               "lambda",
	"r0":              "nrr",
	"e0":              "life_expectancy",
	"generation_time": "replacement_time",
	"total_fertility": "tfr",
}

// An entry is a measure's result for one member.
type entry struct {
	key, label, unit string
	value            float64 // NaN if undefined
	reason           string  // why it is undefined or infinite
	notes            notes.List
}

// take computes the measure. It never panics with a refusal, whose reason goes into the entry.
func (m measure) take(mb member) entry {
	e := entry{key: m.key, label: cmp.Or(m.row, m.label), unit: m.unit(mb), value: math.NaN()}
	e.reason = attempt(func() { e.value = m.of(mb) })
	refused := e.reason != ""
	switch {
	case refused && mb.model != nil && e.reason == mb.model.solver.whyNoStable(): // a warning gives the cause at length
		e.reason = "there is no single stable structure over all groups"
	case refused:
	case math.IsInf(e.value, 0):
		e.reason = cmp.Or(m.ifInfinite, "it is beyond the range of floating point")
	case math.IsNaN(e.value):
		e.reason = "the result is not a number"
	case m.caveat != nil:
		e.notes = m.caveat(mb, e.value)
	}
	return e
}

// why explains a value that is undefined or infinite.
func (e entry) why() string {
	if math.IsInf(e.value, 0) {
		return "infinite, because " + e.reason
	}
	return "not defined, because " + e.reason
}

// notesBeside returns what a member's row of some measures must say: its own notes, whom and what step it is of, and any note on a cell.
func (mb member) notesBeside(wanted []measure, row []entry) notes.List {
	var all notes.List
	if !mb.quiet {
		all = mb.notesAmongMany()
	}
	severity := notes.Remark
	for k, m := range wanted {
		if m.perStep {
			severity = notes.Caption
		}
		if row[k].reason != "" {
			all = all.With(notes.Note{Text: row[k].why() + ".", Column: m.key})
		}
		for _, note := range row[k].notes {
			note.Column = m.key
			all = all.With(note)
		}
	}
	from := mb.provenance()
	countsMen := slices.ContainsFunc(wanted, func(m measure) bool { return m.countsMen })
	mixed := countsMen && mb.counted() != from.description().whom
	if mixed {
		from = from.bySex()
	}
	return all.With(from.basis(severity)...)
}

// notesAmongMany returns a member's notes for a table of many. What its matrix implies, such as a cycle,
// is needed to read its row. How its data was read, and who migrates, is background there.
func (mb member) notesAmongMany() notes.List {
	var ofMatrix notes.List
	if mb.model != nil {
		ofMatrix = slices.DeleteFunc(slices.Clone(mb.model.notes()), func(note notes.Note) bool { return slices.Contains(mb.model.desc.notes, note) })
	}
	return seq.Map(mb.notes(), func(note notes.Note) notes.Note {
		if note.Severity == notes.Remark && !slices.Contains(ofMatrix, note) {
			note.Severity = notes.Detail
		}
		return note
	})
}

// Measure returns one measure by its key, such as "half_life". [Keys] lists them. It panics if the measure is not defined here.
func (m *Model) Measure(key string) float64 { return lookUp(key, nil).of(m.asMember()) }

// Measure returns one measure by its key, such as "half_life". [Keys] lists them. It panics if the measure is not defined here.
func (p *Population) Measure(key string) float64 { return lookUp(key, nil).of(p.asMember()) }

// Measure returns one measure by its key, such as "half_life". [Keys] lists them. It panics if the measure is not defined here.
func (p *People) Measure(key string) float64 { return lookUp(key, nil).of(p.asMember()) }
