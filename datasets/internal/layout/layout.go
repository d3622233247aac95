// Package layout finds where a table starts in a sheet, and what its own headers say each
// column is for. What a publisher leaves unsaid is added by package publisher.
package layout

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/matrix"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// Headers of the columns that say whose numbers a row holds, the best first.
const (
	ageHeaders       = "agegrp agelabel age agegroup agegroups ages ageclass ageinterval agerange ageband ageyears ageinyears agex ageofmother mothersage agegrpstart agestart alter altersgruppe edad idade eta x stage"
	placeHeaders     = "place location country countryname countryorarea regionsubregioncountryorarea majorarearegioncountryorarea geopoliticalentityreporting geo entity matrixpopulation name region area popname land pays pais"
	codeHeaders      = "iso3code iso3 iso3alphacode iso2code iso2 iso2alphacode countrycode locid locationid locationcode code geo"
	yearHeaders      = "year timelabel timeperiod time period referencedate refdate matrixstartyear jahr annee ano yr"
	cohortHeaders    = "cohort birthcohort yearofbirth birthyear"
	sexHeaders       = "sex gender geschlecht sexe sexo"
	indicatorHeaders = "indicator indicatorname indicde demographicindicator measure variable quantity"
	unitHeaders      = "unit units unitofmeasure scalarfactor"
	keyHeaders       = ageHeaders + " " + placeHeaders + " " + yearHeaders + " " + cohortHeaders + " " + sexHeaders + " " + indicatorHeaders
)

// IsKey reports whether a header names a column of ages, places, years, cohorts, sexes or indicators.
func IsKey(header string) bool { return meaning.Among(keyHeaders, fold(header)) }

// fold leaves out a remark after a key, as in "Age (years)", and the unit of ages, as in "age in days".
func fold(header string) string {
	if rest, unit := meaning.CutTimeUnit(header); unit != "" && meaning.Among(ageHeaders, field.Fold(rest)) {
		return field.Fold(rest)
	}
	if before, _, _ := strings.Cut(header, "("); meaning.Among(keyHeaders, field.Fold(before)) {
		return field.Fold(before)
	}
	return field.Fold(header)
}

// A Layout says what each column of a table is for. A missing column is -1.
type Layout struct {
	Sep     text.Separator
	Line    int      // the last of the headers
	Titles  []string // the lines above them
	Headers []string // as choices and messages name the columns

	Age, Span, Place, Year, Sex, Indicator, Unit int

	TimeUnit string // of its ages, such as "days"; "" if nothing says

	Codes   []int   // other names of the place
	Values  []Value // the columns of numbers that are understood
	Unknown []Value // and those that are not
	Cohort  bool    // its years are years of birth
	Renamed []Pair  // the choices that found a header
	ByNames bool    // nothing is to be inferred from the shape of its values

	Facts

	header, folded []string
	sample         []text.Row // its first rows
	ageLabels      []Pair     // the user's
}

// Facts are what is known of a table besides its headers: from its publisher, or its captions.
type Facts struct {
	Publisher string
	Of        []string        // the place of the whole sheet, and its codes
	Says      meaning.Meaning // of the whole sheet; its quantity is that of the columns that leave theirs open
	Caption   string          // what said so, if that was not the publisher
	Doubtful  bool            // only the file's name said so
	SexByName bool            // only the file's name gave the sex
	Foreign   bool            // a caption says that it is of something else, so "Women" is no census
	Summed    bool            // events and exposures are totals over a period, and not yearly
	Thousands bool            // counts are usually in thousands, though a copy may have been converted
	Aside     bool            // in a workbook, it is read only on request
	Notes     []notes.Note

	Units      func(*meaning.Meaning)                       // fills in the publisher's units
	Indicators map[string]meaning.Quantity                  // the publisher's codes, folded
	Defaults   []Default                                    // what to take where a column offers several
	Wholes     []Pair                                       // the value in a column that stands for the whole population, and not a part of it
	Tidy       func(text.Row) []text.Row                    // turns a raw row into rows under Headers
	Matrix     func(text.Row, byte) (*matrix.Matrix, error) // reads a row that holds a matrix, given a decimal mark or 0
}

// A Default is the usual value of a column, in all its folded spellings.
type Default struct{ Column, Values string }

// A Value is a column of numbers.
type Value struct {
	meaning.Meaning
	Index  int
	Label  string // what messages call it; the columns of one series by age share it
	Age    string // its own, where ages run across the table
	AgeAt  int    // otherwise the column of its ages
	Chosen bool   // the user said what it is

	written meaning.Quantity // what its header names, whatever the user said

	saidToBePeople bool // the user called it "women", say
}

// Column returns the first column that has one of the folded names, or -1.
func (l *Layout) Column(names string) int {
	for name := range strings.FieldsSeq(names) {
		if i := slices.Index(l.folded, name); i >= 0 {
			return i
		}
	}
	return -1
}

// readableColumn returns the first column of one of the folded names that has a readable cell in its first rows, or -1.
func (l *Layout) readableColumn(names string, readable func(cell string) bool) int {
	for name := range strings.FieldsSeq(names) {
		for j, folded := range l.folded {
			if folded == name && slices.ContainsFunc(l.sample[:min(5, len(l.sample))], func(r text.Row) bool { return readable(r.At(j)) }) {
				return j
			}
		}
	}
	return -1
}

// labelColumn is [Layout.Column], but of a code and a label under one name it takes the one that can be read.
func (l *Layout) labelColumn(names string, readable func(cell string) bool) int {
	first := l.Column(names)
	if first < 0 {
		return -1
	}
	return max(first, l.readableColumn(l.folded[first], readable))
}

// AgeLabel returns what the user said that a label of age stands for, or else the label itself.
func (l *Layout) AgeLabel(label string) string { return AgeLabel(l.ageLabels, label) }

// Has reports whether there is a column of each folded name. A nil layout has none.
func (l *Layout) Has(names string) bool {
	return l != nil && !slices.ContainsFunc(strings.Fields(names), func(name string) bool { return l.Column(name) < 0 })
}

// First returns the cell of a column in the first row of data.
func (l *Layout) First(column int) string {
	if len(l.sample) == 0 {
		return ""
	}
	return l.sample[0].At(column)
}

// Wide reports whether the ages run across the table.
func (l *Layout) Wide() bool {
	return l.Age < 0 && slices.ContainsFunc(slices.Concat(l.Values, l.Unknown), func(v Value) bool { return v.Age != "" })
}

// NamesQuantities reports whether some column's own header names what it holds.
func (l *Layout) NamesQuantities() bool {
	return slices.ContainsFunc(l.Values, func(v Value) bool { return v.Quantity.Named() && !v.Chosen })
}

// LeavesQuantityOpen reports whether a caption may say what the numbers are. It may not if the
// table's own headers name a quantity, or if the user has said that another column holds the caption's.
func (l *Layout) LeavesQuantityOpen() bool {
	return !slices.ContainsFunc(l.Values, func(v Value) bool {
		return v.Quantity.Named() && !v.Chosen || v.written.Named() || v.Chosen && v.Quantity == l.Says.Quantity
	})
}

// HasColumnExplained reports whether the user has said what a column of numbers holds.
func (l *Layout) HasColumnExplained() bool {
	return slices.ContainsFunc(l.Values, func(v Value) bool { return v.Chosen || v.saidToBePeople })
}

// Spare returns the columns that are neither keys, nor values, nor ignored.
func (l *Layout) Spare() (columns []int) {
	for j, name := range l.folded {
		isValue := slices.ContainsFunc(l.Values, func(v Value) bool { return v.Index == j })
		if !isValue && !slices.Contains(l.Keys(), j) && name != string(meaning.Unused) {
			columns = append(columns, j)
		}
	}
	return columns
}

// Keys returns the columns that say whose numbers a row holds.
func (l *Layout) Keys() []int {
	return append([]int{l.Age, l.Span, l.Place, l.Year, l.Sex, l.Indicator, l.Unit}, l.Codes...)
}

// HasNumber reports whether a row has a number where one belongs.
func (l *Layout) HasNumber(r text.Row) bool {
	numeric := func(v Value) bool { return field.Numeric(r.At(v.Index)) }
	return slices.ContainsFunc(l.Values, numeric) || l.Values == nil && slices.ContainsFunc(l.Unknown, numeric)
}

// Repeats reports whether a row is the header again.
func (l *Layout) Repeats(r text.Row) bool { return slices.Equal(r.Cells[1:], l.header[1:]) }

// setKeys finds the key columns among the folded names.
func (l *Layout) setKeys() {
	l.Place = l.Column(placeHeaders)
	l.Year = l.Column(yearHeaders)
	l.Unit = l.Column(unitHeaders)
	l.Sex = l.labelColumn(sexHeaders, func(cell string) bool { return meaning.SexOf(cell) != "" })
	l.Indicator = l.labelColumn(indicatorHeaders, func(cell string) bool { return meaning.OfLabel(cell).Quantity.Named() })
	if cohort := l.Column(cohortHeaders); l.Year < 0 && cohort >= 0 {
		l.Year, l.Cohort = cohort, true
	}
	for j, name := range l.folded {
		if meaning.Among(codeHeaders, name) && j != l.Place {
			l.Codes = append(l.Codes, j)
		}
	}
	if l.Place < 0 && l.Codes != nil {
		l.Place, l.Codes = l.Codes[0], l.Codes[1:]
	}
	l.Defaults = []Default{{"variant", "medium median estimates"}}
}
