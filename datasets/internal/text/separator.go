package text

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/internal/field"
)

// Separators lists the separators that the text may use, the likeliest first.
func (s *Sheet) Separators() []Separator {
	if s.declared != 0 {
		return []Separator{s.declared}
	}
	return []Separator{'\t', ';', '|', ',', Spaces, Gaps}
}

// Separator returns the separator that splits most of the first lines into the same number of cells.
// It is a comma if none splits any.
func (s *Sheet) Separator() Separator {
	candidates := s.Separators()
	if len(candidates) == 1 {
		return candidates[0]
	}
	best, most := Separator(','), 0
	for _, sep := range candidates {
		rows := s.Head(sep)
		width, count := UsualWidth(rows)
		// Spaces stand between words too, so they count only between numbers.
		if count > most && (!sep.Aligned() || hasNumbers(rows, width)) {
			best, most = sep, count
		}
	}
	if 4*most <= len(s.head) && most < 3 && len(s.head) > 3 { // a stray mark in a single column
		return NoSeparator
	}
	return best
}

// UsualWidth returns the commonest number of cells among the rows that have several, and how many have it.
func UsualWidth(rows []Row) (width, count int) {
	counts := map[int]int{}
	for _, r := range rows {
		n := len(r.Cells)
		counts[n]++
		if n > 1 && counts[n] > count {
			width, count = n, counts[n]
		}
	}
	return width, count
}

func hasNumbers(rows []Row, width int) bool {
	return slices.ContainsFunc(rows, func(r Row) bool {
		return len(r.Cells) == width && slices.ContainsFunc(r.Cells, field.Numeric)
	})
}

// Aligned reports whether the cells stand between runs of spaces, so that none can be empty.
func (sep Separator) Aligned() bool { return sep == Spaces || sep == Gaps }

// Name says what stands between the cells.
func (sep Separator) Name() string {
	names := map[Separator]string{',': "commas", ';': "semicolons", '\t': "tabs", '|': "bars", Spaces: "spaces", Gaps: "two or more spaces", NoSeparator: "nothing"}
	return cmp.Or(names[sep], strconv.Quote(string(rune(sep))))
}
