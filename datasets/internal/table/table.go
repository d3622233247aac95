// Package table reads the rows of a sheet, keeps those of the chosen place and year, and
// gives its columns back as series by age. Package publisher says what the columns are.
// A sheet with no table is read as a square matrix.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/grid"
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/matrix"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/publisher"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// A Place is a name, followed by its codes.
type Place []string

// Is reports whether one of the names is a name or code of the place.
func (p Place) Is(names ...string) bool {
	return slices.ContainsFunc(p, func(own string) bool {
		own = field.Fold(own)
		return own != "" && slices.ContainsFunc(names, func(name string) bool { return field.Fold(name) == own })
	})
}

// A Table is the chosen part of one file or sheet.
type Table struct {
	Name      string // of the file and the sheet, for messages
	File      string
	Stem      string // the file's name without its extension
	Tab       string // the sheet, in a workbook
	Publisher string
	Place     Place        // nil if the file does not say
	Period    field.Period // zero if the file does not say
	TimeUnit  string       // of its ages, such as "days"; "" if it does not say
	Cohort    bool         // the period is one of birth
	Summed    bool         // events and exposures are totals over the period
	ByNames   bool         // the user made it, so nothing is inferred from the shape of its values
	Notes     []notes.Note
	Facts     []layout.Pair  // what else its rows say of themselves, such as the region
	Follows   bool           // among many populations, it is not this table that tells one from the next
	Matrix    *matrix.Matrix // set if the file holds a matrix and no series

	Places, Years []string // all that it has; the years are those of the chosen place
	PassedOver    []int    // the chosen years that it has, but does not supply
	FemalesEmpty  bool     // there is a column for females with nothing in it

	// Err says why it could not be read whole. What is above is then known as far as it was read.
	Err error

	path       string
	address    string                  // what In would name it by; "" if it is read alone
	sheet      *text.Sheet             // its first lines, if it is a file
	separator  text.Separator          // in the file
	numeric    []int                   // the columns that were numbers already
	units      map[int]meaning.Meaning // those that the columns of a table carried with them
	uncomputed string                  // says which columns have formulas with no values, or is ""
	layout     *layout.Layout
	choice     Choice
	renamed    []layout.Pair // the choices that found a column
	rows       []text.Row
	marks      field.Marks // of all the numbers kept
	columns    []*Column
	about      topics       // what a sheet of many populations is about
	byPlace    []*placeRows // its rows by place, if they are for many populations
}

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, notes.Remarkf("%s: %s", t.Name, fmt.Sprintf(format, args...)))
}

// When names the period or the cohort, or is "".
func (t *Table) When() string {
	if t.Cohort {
		return strings.TrimSpace("cohort " + t.Period.Label)
	}
	return t.Period.Label
}

// HasAges reports whether it is a table by age, and not a matrix or a single number.
func (t *Table) HasAges() bool {
	return t.Matrix == nil && t.layout != nil && (t.layout.Age >= 0 || t.layout.Wide())
}

// InYears reports whether its ages are in years, so that they may be those of people.
func (t *Table) InYears() bool { return t.TimeUnit == "" || t.TimeUnit == "years" }

// PlaceChosen reports whether the user chose its place.
func (t *Table) PlaceChosen() bool { return t.choice.Places != nil }

// YearChosen reports whether the user chose its year.
func (t *Table) YearChosen() bool { return t.choice.Years != nil }

// stemOf returns a file's name without its folder and extensions.
func stemOf(path string) string {
	name := filepath.Base(path)
	for meaning.Among(".gz .bz2 .xz .zip .csv .tsv .txt .xlsx .dat .rds .rda .rdata", strings.ToLower(filepath.Ext(name))) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return name
}

// errAside marks a sheet that is read only on request.
var errAside = errors.New("it is not the main sheet")

// read reads one sheet of the file with the given path.
func read(s *source, path string, c Choice, joined bool) *Table {
	t := &Table{Name: filepath.Base(path), File: filepath.Base(path), Stem: stemOf(path), Tab: s.Tab, path: path, choice: c}
	if s.tidied != nil {
		t.Name, t.File, t.Stem = path, path, ""
		t.ByNames = true
		t.numeric = s.tidied.numeric()
		t.units = s.tidied.units()
	} else if path == Pasted {
		t.Stem = ""
	} else {
		t.sheet = s.Sheet
	}
	if s.Tab != "" {
		t.Name += fmt.Sprintf(", sheet %q", s.Tab)
	}
	if s.Tab != "" && c.Sheet == "" {
		t.address = s.Tab
	} else if joined {
		t.address = t.File
	}
	t.Err = t.readSheet(s)
	for _, n := range s.Notes {
		t.note("%s", n)
	}
	for _, n := range s.Known {
		n.Text = t.Name + ": " + n.Text
		t.Notes = append(t.Notes, n)
	}
	warnings, _ := s.Warnings()
	t.Notes = append(t.Notes, warnings...)
	if s.tidied != nil {
		t.Notes = append(t.Notes, s.tidied.Warnings...)
	}
	return t
}

func (t *Table) readSheet(s *source) error {
	c := t.choice
	if t.ByNames && !reflect.DeepEqual(c.Form, text.Settings{}) {
		return errors.New("settings are for a file, and this is a table already; give them to ReadTable, or choose the file with In")
	}
	if err := s.Apply(c.Form); err != nil {
		return absence{err}
	}
	if c.Form.ChangeCells() {
		cut, err := t.cutCells(s.Sheet)
		if err != nil {
			return absence{err}
		}
		s = &source{Sheet: cut}
	}

	head := &layout.Head{Sheet: s.Sheet, Stem: t.Stem, Renames: c.Renames, Ages: c.Ages, Fixed: c.Form.HasHeaderRows || t.ByNames, ByNames: t.ByNames}
	l, err := publisher.Recognise(head)
	switch likely := head.Likely(); {
	case err != nil:
		unusable, _ := errors.AsType[publisher.Unusable](err)
		t.Publisher = unusable.Publisher
		return err
	case l != nil && l.Aside && s.Tab != "" && c.Sheet == "" && c.Where == nil:
		t.Publisher = l.Publisher
		return errAside
	case l != nil && (!l.MayBeMatrix() || t.ByNames):
		return t.readTable(s, l)
	case l == nil && likely != nil && (likely.Values != nil || t.ByNames) && likely.Age >= 0:
		t.layout = likely
		return unsure{t.explain()}
	case t.ByNames:
		header := head.Rows('\t')[0]
		t.layout = head.Over('\t', header.Line, header.Cells...)
		return fmt.Errorf("no column is named age, among %s; say which holds the ages with %s", field.List(header.Cells), t.call("NAME", "age"))
	}
	return t.readMatrix(head, l)
}

// cutCells applies the settings that need the lines split first, and returns what is left as a sheet.
func (t *Table) cutCells(sheet *text.Sheet) (*text.Sheet, error) {
	form := t.choice.Form
	cells, err := grid.Read(sheet, form, form.HeaderRows)
	if err != nil {
		return nil, err
	}
	t.separator = cells.Separator()
	rows := cells.Rows()
	if form.HasHeaderRows {
		header := cells.Header()
		header.Cells[0] = cmp.Or(header.Cells[0], "#1") // so that a header with no names is still a row
		rows = slices.Insert(rows, 0, header)
	}
	cut := text.FromRows(rows)
	cut.Tab = sheet.Tab
	return cut, nil
}

func (t *Table) readTable(s *source, l *layout.Layout) error {
	t.layout, t.renamed = l, l.Renamed
	t.separator = cmp.Or(t.separator, l.Sep)
	for _, note := range l.Notes {
		note.Text = t.Name + ": " + note.Text
		t.Notes = append(t.Notes, note)
	}
	t.Publisher = l.Publisher
	t.Place = l.Of
	t.Period = l.Says.Period
	t.Cohort = l.Cohort
	t.Summed = l.Summed
	t.TimeUnit = cmp.Or(l.TimeUnit, s.tidied.timeUnit(l.Age))
	if err := t.scan(s); err != nil || t.byPlace != nil {
		return err
	}
	return t.finish()
}

// finish reads the rows of one place and year.
func (t *Table) finish() error {
	l := t.layout
	for _, d := range l.Defaults {
		if err := t.chooseDefault(d); err != nil {
			return err
		}
	}
	t.readFacts()
	switch {
	case len(t.rows) == 0:
		return t.noRows()
	case l.Matrix == nil:
		return t.gather()
	case len(t.rows) > 1:
		return fmt.Errorf("%w. For a model of each, end with EachSpecies", t.repeated("a matrix", t.rows, t.rows[0], t.rows[1]))
	}
	return t.setMatrix(l.Matrix(t.rows[0], t.choice.Decimal))
}

// factColumns are the keys of facts, with the folded headers that give each.
var factColumns = []layout.Pair{{Header: "species", Value: "speciesaccepted species speciesauthor"}, {Header: "matrix", Value: "matrixid matrixname"},
	{Header: "subregion", Value: "subregion"}, {Header: "region", Value: "region continent"}}

func (t *Table) readFacts() {
	for _, f := range factColumns {
		if j := t.layout.Column(f.Value); j >= 0 && j != t.layout.Place {
			if values := text.Distinct(t.rows, j); len(values) == 1 && !field.Missing(values[0]) && values[0] != "0" {
				t.Facts = append(t.Facts, layout.Pair{Header: f.Header, Value: values[0]})
			}
		}
	}
}

// readMatrix reads a sheet that is no table, or else a square one that nothing is understood of.
func (t *Table) readMatrix(head *layout.Head, square *layout.Layout) error {
	err := t.setMatrix(matrix.Read(head.Sheet, t.choice.Decimal))
	switch likely := head.Likely(); {
	case err == nil:
		return nil
	case square != nil:
		t.layout = square
		return unsure{fmt.Errorf("%w; as a table, no column of numbers is recognised among %s", err, field.List(square.Headers))}
	case likely != nil && likely.Age >= 0 && !slices.ContainsFunc(likely.Headers, field.Numeric):
		t.layout = likely
		return unsure{fmt.Errorf("%w: %w", matrix.ErrNone, t.explain())}
	}
	if errors.Is(err, matrix.ErrNone) || len(head.Rows(',')) > 5 {
		return unsure{t.adviseOnAges(head, err)}
	}
	return err
}

func (t *Table) setMatrix(m *matrix.Matrix, err error) error {
	if err != nil {
		return err
	}
	t.Matrix = m
	for _, n := range m.Notes {
		t.note("%s", n)
	}
	return nil
}

// explain says why a header that the rows under it do not bear out gives no table.
func (t *Table) explain() error {
	l := t.layout
	rows := l.Sample()
	switch {
	case len(rows) == 0:
		return t.noRows()
	case len(rows[0].Cells) != len(l.Headers):
		return ragged(l, rows[0])
	}
	if field.MayBeAge(l.AgeLabel(rows[0].At(l.Age))) {
		return fmt.Errorf("%s has no numbers beside its age", t.At(rows[0].Line))
	}
	return t.notAnAge(rows[0].Line, rows[0].At(l.Age))
}
