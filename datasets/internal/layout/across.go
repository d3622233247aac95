package layout

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
)

// agesAcross returns the age of each column, if a row of headers is of age groups, and otherwise nil.
func (l *Layout) agesAcross(names []string) []string {
	row, ok := parseAgeHeaders(names)
	if !ok || row.groups < 3 || len(l.sample) == 0 || l.isRowOfMatrix(row) {
		return nil
	}
	// A table on its side has a row for each quantity, which its first column names.
	if l.Indicator < 0 && row.first == 1 && meaning.OfHeader(l.First(0)).Quantity != meaning.Unknown {
		l.Indicator = 0
	}
	return row.ages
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
	firstAge := row.ages[row.first]
	bareNumbers := field.Numeric(firstAge)
	severalRows := len(l.sample) > 1

	_, rowsStartWithAges := field.ParseAge(l.First(0))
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
