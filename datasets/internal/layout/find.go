package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// A Head is the first lines of a sheet, by which its layout is known.
type Head struct {
	*text.Sheet
	Stem    string // the file's name, without its folder and extensions
	Renames []Pair // the user's
	Ages    []Pair // labels, and the ages that the user says they are
	Fixed   bool   // the first row is the whole header
	ByNames bool   // it is a table that the user made, so nothing is inferred from the shape of its values

	found, likely *Layout
	searched      bool
	rows          map[text.Separator][]text.Row
}

// Rows returns the first rows, as far as they can be split at sep. They must not be changed.
func (h *Head) Rows(sep text.Separator) []text.Row {
	if h.rows == nil {
		h.rows = map[text.Separator][]text.Row{}
	}
	if h.rows[sep] == nil {
		h.rows[sep] = h.Head(sep)
	}
	return h.rows[sep]
}

// A Search says how a publisher's table differs from any other.
type Search struct {
	Aliases []Pair                  // headers to read in place of its own
	Ageless bool                    // it need have no ages
	Tidy    func(text.Row) text.Row // mends each row, the headers' too
}

// Table returns the layout that the headers alone give, or nil.
func (h *Head) Table() *Layout {
	if !h.searched {
		h.found, h.searched = h.Find(Search{}), true
	}
	return h.found
}

// Likely returns a header that no rows bear out, or nil. It serves to explain why there is no table.
func (h *Head) Likely() *Layout { return h.likely }

// Find returns the first header that the rows under it bear out, or nil.
func (h *Head) Find(s Search) (best *Layout) {
	for _, sep := range h.Separators() {
		rows := slices.Clone(h.Rows(sep))
		for i := 0; s.Tidy != nil && i < len(rows); i++ {
			rows[i] = s.Tidy(rows[i].Clone())
		}
		for i := 0; i < len(rows) && (best == nil || rows[i].Line < best.Line) && (i == 0 || !h.Fixed); i++ {
			l := h.layoutAt(sep, rows, i, s.Aliases)
			scalar := func(v Value) bool { return v.Quantity == meaning.TotalFertility || v.Quantity == meaning.SexRatio }
			if l == nil || l.Age < 0 && !l.Wide() && !s.Ageless && (max(l.Place, l.Year) < 0 || !slices.ContainsFunc(l.Values, scalar)) {
				continue
			}
			if !slices.ContainsFunc(l.sample[:min(5, len(l.sample))], l.bearsOut) {
				if h.likely == nil || len(l.Values) > len(h.likely.Values) {
					h.likely = l
				}
			} else if best == nil || rows[i].Line < best.Line && (l.Values != nil || best.Values == nil) {
				best = cmp.Or(h.symbolsUnder(l, rows, s), l)
				if best.Values != nil {
					break
				}
			}
		}
	}
	if best != nil && s.Tidy != nil {
		best.Tidy = func(r text.Row) []text.Row { return []text.Row{s.Tidy(r)} }
	}
	return best
}

// symbolsUnder looks, between a header that names nothing and its first row of data, for a
// row that does. Long descriptions are often broken over several rows, above a row of symbols.
func (h *Head) symbolsUnder(l *Layout, rows []text.Row, s Search) *Layout {
	between := slices.IndexFunc(l.sample, l.bearsOut)
	if between < 1 || l.NamesQuantities() || h.Fixed {
		return nil
	}
	lower := h.layoutAt(l.Sep, rows, len(rows)-len(l.sample)+between-1, s.Aliases)
	if lower == nil || lower.Age < 0 || !lower.NamesQuantities() {
		return nil
	}
	return lower
}

// Over returns the layout of rows that a publisher's Tidy makes. They start after the given line.
func (h *Head) Over(sep text.Separator, line int, headers ...string) *Layout {
	return h.layoutAt(sep, []text.Row{{Line: line, Cells: headers}}, 0, nil)
}

// Headless returns the layout of a table that has no header, if the user chose its ages by their place. Otherwise it returns nil.
func (h *Head) Headless() *Layout {
	if h.Fixed || !slices.ContainsFunc(h.Renames, func(p Pair) bool { return isPosition(p.Header) }) {
		return nil
	}
	sep := h.Separator()
	rows := h.Rows(sep)
	width, _ := text.UsualWidth(rows)
	first := slices.IndexFunc(rows, func(r text.Row) bool { return len(r.Cells) == width && slices.ContainsFunc(r.Cells, field.Numeric) })
	if first < 0 {
		return nil
	}
	l := h.newLayout(sep, text.Row{Line: rows[first].Line - 1, Cells: make([]string, width)}, rows[first:])
	l.read([][]string{l.header}, 0, nil, h.Renames)
	if l.Age < 0 || !l.bearsOut(rows[first]) {
		return nil
	}
	return l
}

// Header returns the first row that has all the folded names, with its separator and the rows after it.
func (h *Head) Header(names string) (rows []text.Row, sep text.Separator) {
	for _, sep := range h.Separators() {
		rows := h.Rows(sep)
		for i, r := range rows[:min(len(rows), 20)] {
			lacks := func(name string) bool {
				return !slices.ContainsFunc(r.Cells, func(cell string) bool { return field.Fold(cell) == name })
			}
			if !slices.ContainsFunc(strings.Fields(names), lacks) {
				return rows[i:], sep
			}
		}
	}
	return nil, 0
}

func (l *Layout) bearsOut(r text.Row) bool {
	if l.Sep.Aligned() && len(r.Cells) != len(l.Headers) {
		return false
	}
	if l.Age >= 0 {
		return field.MayBeAge(l.AgeLabel(r.At(l.Age))) && len(r.Cells) > 1 && (l.Values != nil || l.HasNumber(r))
	}
	return l.HasNumber(r)
}

// MayBeMatrix reports whether a table that nothing is understood of is square, as a matrix with numbered stages is.
func (l *Layout) MayBeMatrix() bool {
	n := len(l.Unknown)
	return l.Values == nil && l.Renamed == nil && n > 1 && (n == len(l.sample) || n > len(l.sample) && len(l.sample) > 70)
}

// Sample returns the first rows under the headers.
func (l *Layout) Sample() []text.Row { return l.sample }
