package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// An ageHeader is the header of one column, where ages run across the table.
type ageHeader struct {
	age    string          // "" if the header is no age
	says   meaning.Meaning // what its words say besides
	series string          // those words, which the columns of one series share
}

// agesAcross returns the age of each column, if a row of headers is of age groups, and otherwise nil.
func (l *Layout) agesAcross(names []string) []ageHeader {
	spellings := l.agesInHeaders(names)
	row, ok := parseAgeHeaders(seq.Map(names, func(name string) string { return cmp.Or(spellings[name], name) }))
	if !ok || row.groups < 3 || len(l.sample) == 0 || l.isRowOfMatrix(row) {
		return nil
	}
	// A table on its side has a row for each year or quantity, which its first column names.
	switch label := meaning.OfHeader(l.First(0)); {
	case row.first != 1 || l.ByNames || slices.Contains([]int{l.Place, l.Year, l.Sex}, 0):
	case label.Quantity == meaning.Figures && label.Period.First != 0 && l.Year < 0:
		l.Year = 0
	case label.Quantity != meaning.Unknown && l.Indicator < 0:
		l.Indicator = 0
	}
	headers := make([]ageHeader, len(names))
	for j, name := range names {
		headers[j] = ageHeader{age: row.ages[j], says: meaning.Meaning{Quantity: meaning.Figures}}
		if spellings[name] != "" {
			headers[j].says, headers[j].series = besideAge(name, names)
		}
	}
	if len(spellings) > 0 {
		l.Notes = append(l.Notes, notes.Remarkf("%s", field.SpellingNote(names, spellings)))
	}
	return headers
}

// agesInHeaders reads headers such as "fertility_15_19" or "85 e oltre" by their numbers, if the table has no column of ages.
// Headers such as X0, X1, X2 may number the columns of a matrix, so something else must show that this is a table.
func (l *Layout) agesInHeaders(names []string) map[string]string {
	var labels []string
	known := 0
	named := false
	for _, name := range names {
		if _, isYear := field.ParsePeriod(name); isYear || isPosition(name) || IsKey(name) || !field.HasDigit(name) || !field.MayBeAge(name) {
			continue
		}
		if _, ok := field.ParseAge(name); ok {
			known++
		}
		named = named || meaning.OfHeader(beforeNumber(name)).Quantity.Named()
		labels = append(labels, name)
	}
	isTable := known >= 3 || named || max(l.Place, l.Year, l.Sex, l.Indicator) >= 0
	if known == len(labels) || !isTable || l.Column(ageHeaders) >= 0 {
		return nil
	}
	return field.AgesFromNumbers(labels)
}

func beforeNumber(header string) string {
	before := strings.FieldsFunc("_"+header, unicode.IsDigit)[0]
	return strings.Join(strings.Fields(strings.ReplaceAll(before, "_", " ")), " ")
}

// besideAge reads the words of a header whose numbers are an age. Those before the numbers may name a
// quantity, and "births under 15" belongs with "births 15-19". A sex may stand anywhere.
func besideAge(header string, all []string) (says meaning.Meaning, series string) {
	says.Quantity = meaning.Figures
	own := beforeNumber(header)
	for _, other := range all {
		stem := beforeNumber(other)
		m := meaning.OfHeader(stem)
		if field.HasDigit(other) && m.Quantity != meaning.Unknown && strings.HasPrefix(own+" ", stem+" ") && len(stem) > len(series) {
			says, series = m, stem
		}
	}
	if sex := meaning.SexIn(header); says.Sex == "" && sex != "" {
		says.Sex = sex
		series = strings.TrimSpace(series + " " + string(sex))
	}
	return says, series
}

// noteIfAgeIsLost warns of a column of numbers that follows the last age, since it may be the open group under a name that is not known.
func (l *Layout) noteIfAgeIsLost(column int, ages []ageHeader) {
	if column == 0 || !field.Numeric(l.First(column)) || l.folded[column] == string(meaning.Unused) {
		return
	}
	if before, ok := field.ParseAge(ages[column-1].age); ok && before.Kind < field.Open && meaning.OfHeader(l.Headers[column]).Quantity == meaning.Unknown {
		l.Notes = append(l.Notes, notes.Warningf(`the column %s follows the age %s, and is not used; if it is an age group, say which with Age (or --age LABEL=AGE), and if not, read it as "ignore"`,
			field.Quote(l.Headers[column]), ages[column-1].age))
	}
}

// An ageRow is a row of headers, read as ages.
type ageRow struct {
	ages   []string // of each column, or "" where its header is no age
	first  int      // the first column that has one, or −1
	groups int      // how many are age groups, and not totals or the like
	keys   int      // how many other headers stand before the first age
}

// parseAgeHeaders reads a row as ages. It fails on bare numbers that cannot be ages:
// those must be whole, and must rise, unless they start again for another sex.
func parseAgeHeaders(names []string) (row ageRow, ok bool) {
	row = ageRow{ages: make([]string, len(names)), first: -1}
	previous := -1.0
	for j, name := range names {
		age, isAge := field.ParseAge(name)
		_, isYear := field.ParsePeriod(name)
		if !isAge || isYear || age.From > 1000 {
			if name != "" && !field.Missing(name) && row.first < 0 {
				row.keys++
			}
			continue
		}
		if row.first < 0 {
			row.first = j
		}
		if age.Kind == field.Start {
			whole := age.From == math.Trunc(age.From)
			startsAgain := row.groups >= 3 && slices.Contains(row.ages, name)
			if !whole || age.From <= previous && !startsAgain {
				return row, false
			}
			previous = age.From
		}
		row.ages[j] = name
		if age.Kind < field.Rest {
			row.groups++
		}
	}
	return row, true
}

// isRowOfMatrix reports that a row which reads as ages is more likely the top of a matrix.
func (l *Layout) isRowOfMatrix(row ageRow) bool {
	if l.ByNames {
		return false
	}
	firstAge := row.ages[row.first]
	bareNumbers := field.Numeric(firstAge)
	severalRows := len(l.sample) > 1

	_, rowsStartWithAges := field.ParseAge(l.First(0))
	_, rowsStartWithYears := field.ParsePeriod(l.First(0))
	if rowsStartWithYears && !bareNumbers {
		return false
	}
	rowsStartWithAges = rowsStartWithAges && l.Year != 0 && l.Place != 0
	if rowsStartWithAges && severalRows && (row.keys == 0 || l.First(0) == firstAge) {
		return true // ages label both its rows and its columns
	}
	if row.keys == 0 {
		return bareNumbers || severalRows && row.first == 0
	}
	hasKnownKey := max(l.Column(ageHeaders), l.Place, l.Year, l.Sex, l.Indicator) >= 0
	return bareNumbers && !hasKnownKey // its numbers follow the label of its row
}
