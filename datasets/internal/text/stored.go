package text

import (
	"strings"

	"github.com/ergodic/ergodic/internal/field"
)

// A workbook reaches the readers as text, in which a stored number 1.234 would look like the text "1.234", whose
// point may mark off thousands. So a stored number is written in a way that can be read in only one.

// StoredNumber writes a number that a workbook stores, with a decimal mark that is '.', ',' or 0 for a point.
func StoredNumber(stored string, mark byte) string {
	var marks field.Marks
	if marks.Add(stored) && marks.InDoubt() {
		stored += "0"
	}
	if mark == ',' {
		return strings.Replace(stored, ".", ",", 1)
	}
	return stored
}

// WithoutPadding undoes the zero that [StoredNumber] may have added.
func WithoutPadding(cell string) string {
	var marks field.Marks
	if shorter, padded := strings.CutSuffix(cell, "0"); padded && marks.Add(shorter) && marks.InDoubt() {
		return shorter
	}
	return cell
}
