package grid

import (
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// This file has the rules for rows of header, which ReadTable and the automatic reader share.

// ContinuesHeader tells a further row of headers, or of units, from a row of data.
// It has no number or age, and names a unit, a quantity or a sex.
func ContinuesHeader(cells []string) bool {
	named := false
	for _, cell := range cells {
		_, isAge := field.ParseAge(cell)
		markedMissing := field.Missing(cell) && !field.Blank(cell)
		if field.Numeric(cell) || markedMissing || isAge && meaning.SexOf(cell) == "" { // "Total" may be of ages or of sexes
			return false
		}
		_, isUnit := meaning.OfUnit(cell)
		named = named || isUnit || meaning.OfHeader(cell).Quantity != meaning.Unknown
	}
	return named && len(cells) > 1
}

// Spans returns, for each column, where its cell in each row of a header is written. The rows are equally long.
//
// A cell that spans several columns is written only in the first, so in an upper row an empty cell repeats the one to
// its left. A span ends under a new cell above it, and at a gap: a column with no header, of which isEmpty is true.
func Spans(rows [][]string, isEmpty func(column int) bool) [][]int {
	last := len(rows) - 1
	from := make([]int, len(rows))
	return seq.Of(len(rows[last]), func(j int) []int {
		hasHeader := slices.ContainsFunc(rows, func(cells []string) bool { return cells[j] != "" })
		ended := !hasHeader && isEmpty(j)
		for k, cells := range rows {
			ended = ended || cells[j] != "" || k == last
			if ended {
				from[k] = j
			}
		}
		return slices.Clone(from)
	})
}
