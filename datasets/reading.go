package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// A Reading is what a [Source] took from its files, and what else they hold.
type Reading struct {
	Warnings []string `json:"warnings"`
	Taken    []Taken  `json:"taken"`
	Files    []File   `json:"files"`
	Problem  string   `json:"problem"` // why the files make no population, or ""
}

// Taken is one quantity that was read.
type Taken struct {
	Quantity string `json:"quantity"`
	File     string `json:"file"`
	Sheet    string `json:"sheet"`
	Column   string `json:"column"`
	Sex      string `json:"sex"`    // "" if the file does not say
	Period   string `json:"period"` // such as "1985" or "2015-2020"
	Cohort   string `json:"cohort"` // in its place, the years of birth
	Unit     string `json:"unit"`
	Ages     string `json:"ages"`
	Check    bool   `json:"check"` // the result was only held against it
}

// String says which column was read as the quantity.
func (t Taken) String() string {
	return fmt.Sprintf("%s, from the column %q of %s", t.Quantity, t.Column, t.File)
}

// File is one file, or one sheet of a workbook, as far as it could be read.
type File struct {
	Name      string   `json:"name"`
	Sheet     string   `json:"sheet"`
	Publisher string   `json:"publisher"` // "" if it was read by its headers alone
	Places    []string `json:"places"`
	Years     []string `json:"years"` // or cohorts; those of the chosen place
	Columns   []string `json:"columns"`
	Unused    []string `json:"unused"`
	Problem   string   `json:"problem"` // why it was not read whole, or ""

	years string
}

// Reading shows what is taken for each quantity, and which columns are left unused. It never
// fails: of files that cannot be read whole, it shows the places, years and columns, and the problem.
func (s Source) Reading() Reading {
	r := Reading{Warnings: []string{}, Taken: []Taken{}, Files: []File{}}
	taken, noted, err := s.takeAll()
	if err != nil {
		r.Problem = err.Error()
	}
	r.Warnings = append(r.Warnings, noted.Only(notes.Warning).Strings()...)
	for _, q := range taken {
		row := Taken{q.Quantity, q.Table.File, q.Table.Tab, q.Column, string(q.Sex), q.Table.Period.Label, "", q.Unit, q.Ages, q.Check}
		if q.Table.Cohort {
			row.Period, row.Cohort = "", row.Period
		}
		same := func(other Taken) bool {
			other.Unit = row.Unit
			return other == row
		}
		if !slices.ContainsFunc(r.Taken, same) {
			r.Taken = append(r.Taken, row)
		}
	}
	seen := s.read().Seen
	if s.births != nil {
		seen = slices.Concat(seen, s.births.read().Seen)
	}
	for _, t := range seen {
		r.Files = append(r.Files, describe(t, taken))
	}
	return r
}

// Show shows the [Source.Reading].
func (s Source) Show() { s.Reading().Show() }

// String returns the [Source.Reading] as aligned text.
func (s Source) String() string { return s.Reading().String() }

// takeAll builds the fullest result that the files allow, or else each of its parts. The error is the population's.
func (s Source) takeAll() (taken []vital.Taken, noted notes.List, lacking error) {
	try := func(result func(*vital.Set) error) error {
		set, err := s.set()
		if err != nil {
			return err
		}
		err = result(set)
		taken = append(taken, set.Taken()...)
		noted = noted.With(set.Notes()...)
		return err
	}
	if s.given.BothSexes {
		lacking = try(func(set *vital.Set) error { return second(set.People()) })
		if lacking != nil {
			_ = try(func(set *vital.Set) error { return second(set.Migrants()) })
		}
	} else if lacking = try(func(set *vital.Set) error { return second(set.Population()) }); lacking != nil && try(func(set *vital.Set) error { return second(set.Model()) }) != nil {
		_ = try(func(set *vital.Set) error { return errors.Join(second(set.LifeTable()), second(set.Fertility())) })
	}
	return taken, noted, lacking
}

func second[T any](_ T, err error) error { return err }

func describe(t *table.Table, taken []vital.Taken) File {
	f := File{t.File, t.Tab, t.Publisher, append([]string{}, t.Places...), append([]string{}, t.Years...), append([]string{}, t.Headers()...), []string{}, "", t.ListYears()}
	if t.Err != nil {
		f.Problem = t.Err.Error()
	}
	for _, header := range f.Columns {
		used := func(q vital.Taken) bool {
			return q.Table == t && (q.Column == header || t.Matrix != nil && slices.Contains(strings.Split(q.Column, ", "), header))
		}
		if t.Err == nil && !t.IsKey(header) && !slices.ContainsFunc(taken, used) {
			f.Unused = append(f.Unused, header)
		}
	}
	return f
}

const maxSheets = 3

// Table has a row for each quantity, and a note for each file.
func (r Reading) Table() *display.Table {
	t := display.NewTable("What was read")
	column := func(of func(Taken) string) (cells []string) {
		for _, q := range r.Taken {
			cells = append(cells, of(q))
		}
		return cells
	}
	if len(r.Taken) > 0 {
		t = t.Rows("Quantity", column(func(q Taken) string { return q.Quantity + map[bool]string{true: ", as a check"}[q.Check] })...)
	}
	for _, c := range []struct {
		name string
		of   func(Taken) string
	}{
		{"File", func(q Taken) string { return q.File }}, {"Sheet", func(q Taken) string { return q.Sheet }},
		{"Column", func(q Taken) string { return q.Column }}, {"Sex", func(q Taken) string { return cmp.Or(q.Sex, "not stated") }},
		{"Period", func(q Taken) string { return q.Period }}, {"Cohort", func(q Taken) string { return q.Cohort }},
		{"Unit", func(q Taken) string { return q.Unit }}, {"Ages", func(q Taken) string { return q.Ages }},
	} {
		if cells := column(c.of); strings.Join(cells, "") != "" {
			t = t.TextColumn(c.name, cells...)
		}
	}
	for _, warning := range r.Warnings {
		t = t.Note(warning)
	}
	others := 0 // a workbook may have a sheet for each of many years
	for _, f := range r.Files {
		used := slices.ContainsFunc(r.Taken, func(q Taken) bool { return q.File == f.Name && q.Sheet == f.Sheet })
		if used || f.Sheet == "" {
			t = t.Annotate(notes.Captionf("%s", f.sentence(used)))
		} else if len(r.Taken) == 0 && (len(f.Columns) > 0 || len(r.Files) < 4) {
			others++
			if others <= maxSheets {
				t = t.Annotate(notes.Captionf("%s", f.sentence(false)))
			}
		}
	}
	if others > maxSheets {
		t = t.Annotate(notes.Captionf("There are %d more sheets with tables.", others-maxSheets))
	}
	if len(r.Taken) == 0 && r.Problem != "" && !slices.ContainsFunc(r.Files, func(f File) bool { return f.Problem != "" }) {
		t = t.Annotate(notes.Captionf("Nothing was taken: %s.", r.Problem))
	}
	return t
}

// String says what the file holds.
func (f File) String() string { return f.sentence(false) }

func (f File) sentence(used bool) string {
	s := f.Name
	add := func(label, value string) {
		if value != "" {
			s += " " + label + ": " + strings.TrimSuffix(value, ".") + "."
		}
	}
	if f.Sheet != "" {
		s += fmt.Sprintf(", sheet %q", f.Sheet)
	}
	s += " (" + cmp.Or(f.Publisher, "no known publisher") + ")."
	if !used {
		add("Places", field.List(f.Places))
		add("Years", f.years)
		add("Columns", field.List(f.Columns))
		add("Not read", f.Problem)
		return s
	}
	add("Unused columns", cmp.Or(field.List(f.Unused), "none"))
	return s
}

// Show shows what was read.
func (r Reading) Show() { r.Table().Show() }

// String returns what was read as aligned text.
func (r Reading) String() string { return r.Table().String() }

// Notes returns the warnings, and a sentence on each file.
func (r Reading) Notes() []string { return r.Table().Notes() }
