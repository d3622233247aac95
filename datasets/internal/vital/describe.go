package vital

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/notes"
)

func (s *Set) name() string {
	name := s.place
	if name == "" {
		name = s.tables[0].Stem
	}
	year := strings.TrimRight(s.period.Label, "+-")
	if s.cohort {
		year = "cohort " + year
	}
	if s.place == "" && strings.Contains(name, year) {
		return name
	}
	return strings.TrimSpace(name + " " + year)
}

// Identity returns the options that say which population it is.
func (s *Set) Identity() []demog.Option {
	facts := map[string]string{"place": s.place}
	for _, t := range s.tables {
		for _, f := range t.Facts {
			facts[f.Header] = cmp.Or(facts[f.Header], f.Value)
		}
	}
	if s.given.Locate != nil && s.codes != nil {
		maps.Copy(facts, s.given.Locate(s.codes))
		facts["place"] = cmp.Or(facts["place"], s.place)
	}
	name := s.name()
	if s.given.Projected {
		name += ", projected"
	}
	if s.given.BySpecies || facts["matrix"] != "" {
		name = facts["matrix"]
		if facts["species"] != "" {
			name = facts["species"] + " (" + name + ")"
		}
	}
	options := []demog.Option{demog.WithName(name)}
	if s.cohort {
		facts["cohort"] = s.period.Label
	} else if s.period.First != 0 {
		options = append(options, demog.WithYear(float64(s.period.First)))
	}
	for _, key := range []string{"species", "place", "cohort", "matrix", "subregion", "region", "country_code"} {
		if facts[key] != "" {
			options = append(options, demog.WithAbout(key, facts[key]))
		}
	}
	return options
}

// options describes the result. It comes last, when all the notes are in.
func (s *Set) options(more ...demog.Option) []demog.Option {
	var publishers []string
	for _, t := range s.tables {
		if t.Publisher != "" && !slices.Contains(publishers, t.Publisher) {
			publishers = append(publishers, t.Publisher)
		}
	}
	source := s.files()
	if publishers != nil {
		source = strings.Join(publishers, "; ") + " (" + source + ")"
	}
	var options []demog.Option
	if s.tables[0].Name != table.Pasted {
		options = append(options, demog.WithSource(cmp.Or(s.given.Source, source)))
	}
	options = append(options, s.Identity()...)
	for _, n := range s.Notes() {
		if n.Severity == notes.Warning {
			options = append(options, demog.WithWarning(n.Text))
		} else {
			options = append(options, demog.WithNote(n.Text))
		}
	}
	return append(options, more...)
}

// inTime returns the option that gives the unit of time, for a result whose groups have a width.
func (s *Set) inTime() demog.Option { return demog.WithTimeUnit(s.timeUnit) }

// withWidth returns the options that give the length of a step.
func (s *Set) withWidth(width float64) []demog.Option {
	return []demog.Option{demog.WithWidth(width), s.inTime()}
}

// Notes returns the assumptions and warnings so far, as sentences.
func (s *Set) Notes() notes.List {
	var sentences notes.List
	for _, n := range s.notes {
		n.Text = strings.TrimPrefix(n.Text, table.Pasted+": ")
		startsWithFile := slices.ContainsFunc(s.tables, func(t *table.Table) bool { return t.Name != table.Pasted && strings.HasPrefix(n.Text, t.Name) })
		if n.Severity != notes.Warning && !startsWithFile {
			n.Text = capitalised(n.Text)
		}
		n.Text = strings.TrimSuffix(n.Text, ".") + "."
		sentences = sentences.With(n)
	}
	return sentences
}

// keepNotesOf makes the notes of a life table part of the result.
func (s *Set) keepNotesOf(life *demog.LifeTable) {
	for _, line := range life.Notes() {
		s.notes = append(s.notes, notes.Parse(line))
	}
}

func capitalised(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	return string(unicode.ToUpper(first)) + s[size:]
}
