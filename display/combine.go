package display

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Combine works out a new number from each of the table's and its counterpart in another table, such as their ratio. what names the result.
//
//	low.Totals().Combine("Ratio", high.Totals(), func(a, b float64) float64 { return a / b })
//
// The rows are matched as by [Table.Join], and the columns by their names. If the other table has only one
// column of numbers, and not of the same name, that one serves for every column. Numbers in different units get a warning.
func (t *Table) Combine(what string, other Tabular, of func(mine, theirs float64) float64) *Table {
	theirs := t.align(other.Table())
	// In tables whose rows have no names, a column of the same ages or years has served to match them, and is no data.
	matchedBy, _ := keyColumns(t, theirs)
	if len(t.numbersBut(matchedBy)) == 0 { // the tables are the same throughout
		matchedBy = nil
	}
	mine := t.numbersBut(matchedBy)
	if len(mine) == 0 {
		refuse("the table has no numbers to combine")
	}
	var doubts []Note
	for _, c := range t.numbersBut(mine) {
		doubts = append(doubts, notes.Captionf("The column %q is the same in both tables, so it names the rows and is not combined.", c.Name))
	}
	columns := slices.Clone(t.data.Columns)
	for j, c := range columns {
		if !hasColumn(mine, c.Name) {
			continue
		}
		twin := twinOf(c, theirs.numbersBut(matchedBy))
		myUnit, theirUnit := cmp.Or(c.Unit, t.data.Unit), cmp.Or(twin.Unit, theirs.data.Unit)
		if twin.Name == c.Name && myUnit != theirUnit && myUnit != "" && theirUnit != "" {
			doubts = append(doubts, notes.Warningf("Combine took the numbers as they are, although one table is in %q and the other in %q.", myUnit, theirUnit))
		}
		columns[j] = Column{Name: c.Name, Label: c.Label}
		columns[j].Values = seq.Of(t.Len(), func(i int) float64 { return of(c.Values[i], twin.Values[i]) })
		if len(mine) == 1 {
			columns[j].Name, columns[j].Label = what, ""
		}
	}
	combined := t.joinAligned(theirs).formatted(numberFormat{}).edit(func(d *content) {
		d.Columns = columns
		d.Unit = what
		d.Title = combinedTitle(t.title(), theirs.title())
	})
	return combined.Annotate(doubts...)
}

// numbersBut returns the columns of numbers, except those with the names of some others.
func (t *Table) numbersBut(others []Column) []Column {
	return slices.DeleteFunc(slices.Clone(t.data.Columns), func(c Column) bool { return c.Values == nil || hasColumn(others, c.Name) })
}

// twinOf returns the one of another table's columns of numbers that goes with a column.
func twinOf(c Column, numbers []Column) Column {
	if j := slices.IndexFunc(numbers, func(own Column) bool { return own.Name == c.Name }); j >= 0 {
		return numbers[j]
	}
	if len(numbers) != 1 {
		refuse("Combine finds no column of numbers named %q in the other table; use Select or Rename first", c.Name)
	}
	return numbers[0]
}

// combinedTitle names two tables, and says once what their titles start with: "Total population: Norway and Sweden".
func combinedTitle(mine, theirs string) string {
	if mine == theirs || mine == "" || theirs == "" {
		return cmp.Or(mine, theirs)
	}
	if subject, _, found := strings.Cut(mine, ": "); found {
		theirs = strings.TrimPrefix(theirs, subject+": ")
	}
	return mine + " against " + theirs
}
