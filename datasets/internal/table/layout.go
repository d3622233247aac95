package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// Headers of the columns that say whose numbers a row holds, the best first.
const (
	ageHeaders       = "agegrp agelabel age agegroup agegroups ages ageclass ageinterval agerange ageband ageyears ageinyears agex ageofmother agegrpstart agestart alter altersgruppe edad idade eta x stage"
	placeHeaders     = "location country countryname countryorarea regionsubregioncountryorarea place geopoliticalentityreporting geo entity matrixpopulation name region area popname land pays pais"
	codeHeaders      = "iso3code iso3 iso3alphacode iso2code iso2 iso2alphacode countrycode locid locationid locationcode code geo"
	yearHeaders      = "year timelabel timeperiod time period matrixstartyear jahr annee ano yr"
	sexHeaders       = "sex gender geschlecht sexe sexo"
	indicatorHeaders = "indicator indicatorname indicde measure variable quantity structureid dataflow"
)

// A layout says what each column of a table is for. A missing column is -1.
type layout struct {
	sep       text.Separator
	line      int      // of the header
	titles    []string // the lines above it
	headers   []string
	folded    []string
	composite bool // Eurostat's first cell holds several, between commas

	age, span, place, year, sex, indicator, matrix int

	codes  []int // other names of the place
	values []valueColumn
}

type valueColumn struct {
	index int
	meaning
	age string // the header, where ages run across the table
}

func (l *layout) column(names string) int {
	for name := range strings.FieldsSeq(names) {
		if i := slices.Index(l.folded, name); i >= 0 {
			return i
		}
	}
	return -1
}

func (l *layout) namesQuantities() bool {
	return slices.ContainsFunc(l.values, func(v valueColumn) bool { return v.quantity != unnamed })
}

func (l *layout) wide() bool { return len(l.values) > 0 && l.values[0].age != "" }

// cells spreads out a composite first cell.
func (l *layout) cells(r text.Row) text.Row {
	if l.composite {
		r.Cells = append(strings.Split(r.Cells[0], ","), r.Cells[1:]...)
	}
	return r
}

// findLayout looks among the first rows for a header that the rows under it
// bear out. Failing that it returns the likeliest header, or nil.
func findLayout(s *text.Sheet, renames []Pair, scalars bool) (l *layout, confirmed bool) {
	var best, fallback *layout
	for _, sep := range s.Separators() {
		rows := s.Head(sep)
		for i := range rows {
			if best != nil && rows[i].Line >= best.line {
				break
			}
			l := newLayout(sep, rows, i, renames)
			if l == nil || l.age < 0 && l.matrix < 0 && !l.wide() && (!scalars || l.place < 0 || len(l.values) == 0) {
				continue
			}
			if slices.ContainsFunc(rows[i+1:min(i+6, len(rows))], l.bearsOut) && (len(l.values) > 0 || l.matrix >= 0) {
				best = l
			} else if fallback == nil || len(l.values) > len(fallback.values) {
				fallback = l
			}
		}
	}
	if best != nil {
		return best, true
	}
	return fallback, false
}

func (l *layout) bearsOut(r text.Row) bool {
	r = l.cells(r)
	if l.matrix >= 0 {
		return true
	}
	if (l.sep == text.Spaces || l.sep == text.Gaps) && len(r.Cells) != len(l.headers) {
		return false
	}
	if _, ok := field.ParseAge(r.At(l.age)); l.age >= 0 {
		return ok && len(r.Cells) > 1
	}
	return l.hasNumber(r)
}

func (l *layout) hasNumber(r text.Row) bool {
	return slices.ContainsFunc(l.values, func(v valueColumn) bool { return field.Numeric(withoutFlags(r.At(v.index))) })
}

// newLayout reads rows[i] as a header, with the rows around it that belong to it.
func newLayout(sep text.Separator, rows []text.Row, i int, renames []Pair) *layout {
	l := &layout{sep: sep, line: rows[i].Line}
	if first := rows[i].Cells[0]; sep != ',' && strings.Contains(first, ",") && strings.Contains(first, `\`) {
		l.composite = true
	}
	l.headers = slices.Clone(l.cells(rows[i]).Cells)
	if len(l.headers) < 2 || !slices.ContainsFunc(l.headers, func(h string) bool { return !field.Numeric(h) && !field.Missing(h) }) {
		return nil
	}
	below := rows[i+1:]
	if n := len(l.headers) + 1; sep != ',' && len(below) > 1 && len(below[0].Cells) == n && below[0].At(0) == "1" && below[1].At(0) == "2" {
		l.headers = slices.Insert(l.headers, 0, "") // R's row numbers have no header
	}
	names := make([]string, len(l.headers))
	for j, h := range l.headers {
		if l.composite {
			h, _, _ = strings.Cut(h, `\`)
		}
		l.headers[j] = strings.TrimSpace(strings.TrimPrefix(h, "#"))
		names[j] = l.headers[j]
		if name, ok := lookUp(renames, names[j]); ok {
			names[j] = name
		}
		if names[j] == "" && i > 0 && among(ageHeaders+" "+yearHeaders+" "+placeHeaders, field.Fold(rows[i-1].At(j))) && len(rows[i-1].Cells) > 1 {
			names[j] = rows[i-1].At(j) // a cell merged over two rows of headers
		}
		folded := field.Fold(names[j])
		if before, _, _ := strings.Cut(names[j], "("); among(ageHeaders, field.Fold(before)) {
			folded = field.Fold(before)
		}
		l.folded = append(l.folded, folded)
	}
	l.age, l.place, l.year = l.column(ageHeaders), l.column(placeHeaders), l.column(yearHeaders)
	l.sex, l.indicator, l.matrix = l.column(sexHeaders), l.column(indicatorHeaders), l.column("mata")
	if l.span = -1; l.age >= 0 {
		l.span = l.column("agegrpspan")
	}
	for j, name := range l.folded {
		if among(codeHeaders, name) && j != l.place {
			l.codes = append(l.codes, j)
		}
	}
	if l.place < 0 && l.codes != nil {
		l.place, l.codes = l.codes[0], l.codes[1:]
	}
	if l.matrix >= 0 {
		l.age = -1
	} else if !l.agesAcross(names, below) {
		l.agesDown(names, rows[:i], below)
	}
	for _, r := range rows[:i] {
		l.titles = append(l.titles, strings.Join(slices.DeleteFunc(slices.Clone(r.Cells), field.Blank), l.joiner()))
	}
	return l
}

func (l *layout) joiner() string {
	if l.sep == ',' {
		return ", "
	}
	return " "
}

// explain says why a header that was not confirmed gives no table.
func (l *layout) explain(rows []text.Row) error {
	at := slices.IndexFunc(rows, func(r text.Row) bool { return r.Line > l.line })
	switch {
	case len(l.values) == 0 && l.matrix < 0:
		return fmt.Errorf("line %d: no column of numbers is recognised among %s; name them population, fertility, and mx, qx, lx or Lx, in the file or with %s",
			l.line, field.List(l.headers), HowColumn)
	case at < 0:
		return fmt.Errorf("line %d is a header, but no rows of data follow it", l.line)
	case len(l.cells(rows[at]).Cells) != len(l.headers):
		return l.ragged(l.cells(rows[at]))
	}
	return notAnAge(rows[at].Line, l.cells(rows[at]).At(l.age))
}

func (l *layout) ragged(r text.Row) error {
	cause := "the file may be cut short"
	if len(r.Cells) > len(l.headers) {
		cause = "a number or a name that holds the separator must be in quotation marks"
	}
	return fmt.Errorf("line %d has %d cells where the header has %d; %s", r.Line, len(r.Cells), len(l.headers), cause)
}

func notAnAge(line int, cell string) error {
	return fmt.Errorf("line %d: %s is not an age; write ages as 0, 0-4, <1 or 85+", line, field.Quote(cell))
}

// withoutFlags drops the letters that Eurostat puts after a value.
func withoutFlags(s string) string {
	if value, flags, ok := strings.Cut(s, " "); ok && strings.Trim(flags, "abcdefimnprsuz@CNP ") == "" {
		return value
	}
	return s
}
