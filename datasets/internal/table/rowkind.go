package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// isData tells a row of data from a footnote, a row of units or a repeated header.
// It returns an error for a row of data that does not fit the header.
func (t *Table) isData(r text.Row, workbook bool) (bool, error) {
	l := t.layout
	if isPlainRow(l, r) {
		return true, nil
	}
	isComment := strings.HasPrefix(r.Cells[0], "#") && !field.Missing(r.Cells[0]) && !l.HasNumber(r)
	if isComment || l.Repeats(r) {
		return false, nil
	}
	if l.Matrix == nil {
		if other, err := isOtherText(l, r, workbook); other {
			return false, err
		}
	}
	if !workbook && !fitsHeader(l, r) { // a workbook leaves out the empty cells at the end of a row
		return false, ragged(l, r)
	}
	return true, nil
}

// isPlainRow reports the usual row, which is as wide as the header and has an age and a value.
func isPlainRow(l *layout.Layout, r text.Row) bool {
	if len(r.Cells) != len(l.Headers) || l.Age < 0 || len(l.Values) == 0 {
		return false
	}
	return strings.ContainsAny(r.At(l.Age), "0123456789") && r.Cells[l.Values[0].Index] != ""
}

// isOtherText reports a row, in a table by age, that is not of an age group: a summary, a footnote or a total.
// The error is for one that looks more like a row of data that was cut short.
func isOtherText(l *layout.Layout, r text.Row, workbook bool) (bool, error) {
	label := l.AgeLabel(r.At(l.Age))
	age, isAge := field.ParseAge(label)
	hasAges := l.Age >= 0
	hasNumber := l.HasNumber(r)
	short := len(r.Cells) < len(l.Headers)
	otherWidth := len(r.Cells) != len(l.Headers)

	isSummary := meaning.Among("medianage meanage averageage", field.Fold(label))
	isFootnote := otherWidth && !hasNumber && slices.ContainsFunc(r.Cells, isProse)
	if isSummary || isFootnote {
		return true, nil
	}

	if !isAge && !hasNumber {
		startsLikeData := field.Numeric(r.Cells[0]) || l.Tidy != nil && len(r.Cells) > 1
		if hasAges && short && startsLikeData && !workbook {
			return true, ragged(l, r)
		}
		return true, nil
	}

	totalInAnotherColumn := hasAges && !isAge && slices.ContainsFunc(withoutKeys(l, r), isTotal)
	totalOfAnotherWidth := age.Kind == field.Total && otherWidth && !workbook
	if totalInAnotherColumn || totalOfAnotherWidth {
		return true, nil
	}

	// Under columns that are aligned by spaces, a sentence falls into cells too.
	startsWithWord := len(field.Fold(strings.Trim(r.Cells[0], "0123456789"))) > 3
	return l.Sep.Aligned() && startsWithWord && hasAges && !isAge && otherWidth && l.Place < 0, nil
}

// fitsHeader reports whether a row has a cell for each header, and nothing beyond them.
// It may lack survival, since the last age of a Leslie table has none to give.
func fitsHeader(l *layout.Layout, r text.Row) bool {
	if len(r.Cells) >= len(l.Headers) {
		return strings.Join(r.Cells[len(l.Headers):], "") == ""
	}
	for _, header := range l.Headers[len(r.Cells):] {
		if !strings.HasPrefix(header, "#") && meaning.OfHeader(header).Quantity != meaning.Survival {
			return false
		}
	}
	return true
}

// dropFootnotes leaves out the numbered sentences under a table, whose numbers stand in the column of ages and start again.
func (t *Table) dropFootnotes() {
	l := t.layout
	if l.Age < 0 {
		return
	}
	end := len(t.rows)
	for end > 0 && !l.HasNumber(t.rows[end-1]) && len(strings.Fields(t.rows[end-1].At(l.Age+1))) >= 3 {
		end--
	}
	if end > 1 && end < len(t.rows) && t.rows[end].At(l.Age) == "1" {
		t.note("%s and those after it are read as footnotes", t.At(t.rows[end].Line))
		t.rows = t.rows[:end]
	}
}

// withoutKeys returns the cells of a row. If it has a label of age, they are without its sex and its place, whose "Total" is not one of ages.
func withoutKeys(l *layout.Layout, r text.Row) []string {
	cells := slices.Clone(r.Cells)
	for _, j := range []int{l.Sex, l.Place} {
		if j >= 0 && j < len(cells) && r.At(l.Age) != "" {
			cells[j] = ""
		}
	}
	return cells
}

func isProse(cell string) bool { return len(cell) > 20 && strings.Count(cell, " ") > 3 }

func isTotal(cell string) bool {
	age, ok := field.ParseAge(cell)
	return ok && age.Kind == field.Total
}

func ragged(l *layout.Layout, r text.Row) error {
	cause := "the file may be cut short"
	if len(r.Cells) > len(l.Headers) {
		cause = "a number or a name that holds the separator must be in quotation marks"
	}
	return unsure{fmt.Errorf("line %d has %d cells where the header has %d; %s", r.Line, len(r.Cells), len(l.Headers), cause)}
}
