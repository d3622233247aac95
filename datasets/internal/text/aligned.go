package text

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/internal/field"
)

// Between columns that are aligned by spaces, an empty cell leaves no mark. Only the places of the other cells show where it is.

// A stretch is the letters of a line from one place up to another, counting from 0.
type stretch struct{ from, to int }

// stretchesOf returns where some cells stand in their line, or nil if a tab or a quotation mark hides that.
func stretchesOf(line string, cells []string) []stretch {
	if strings.ContainsAny(line, "\t\"") {
		return nil
	}
	var found []stretch
	at := 0
	for _, cell := range cells {
		rest := strings.TrimLeftFunc(line, unicode.IsSpace)
		at += len([]rune(line[:len(line)-len(rest)]))
		length := len([]rune(cell))
		found = append(found, stretch{at, at + length})
		at += length
		line = strings.TrimPrefix(rest, cell)
	}
	return found
}

// A fullLine is the last line that was no short line of numbers, which shows where the columns are.
type fullLine struct {
	text  string
	cells []string
}

// align returns the cells of the next line, with any empty ones put in.
func (f *fullLine) align(l Line, cells []string) []string {
	if len(cells) > 1 && len(cells) < len(f.cells) && !slices.ContainsFunc(cells[1:], isProse) {
		return f.withBlanks(l.Text, cells)
	}
	f.text, f.cells = l.Text, append(f.cells[:0], cells...)
	return cells
}

func isProse(cell string) bool { return !field.Numeric(cell) && !field.Missing(cell) }

// withBlanks returns the cells of a short line of numbers, with an empty one for each column that has none under it.
// The cells stay as they are unless each stands under just one column, and some of them are then out of place.
func (f *fullLine) withBlanks(line string, cells []string) []string {
	own, columns := stretchesOf(line, cells), stretchesOf(f.text, f.cells)
	if own == nil || columns == nil {
		return cells
	}
	placed := make([]string, len(columns))
	last := 0
	for i, s := range own {
		overlaps := func(column stretch) bool { return s.from < column.to && column.from < s.to }
		last = slices.IndexFunc(columns, overlaps)
		if last < 0 || slices.ContainsFunc(columns[last+1:], overlaps) || placed[last] != "" {
			return cells
		}
		placed[last] = cells[i]
	}
	if last == len(cells)-1 { // only the end is missing, as in a file that is cut short
		return cells
	}
	return placed
}
