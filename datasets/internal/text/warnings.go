package text

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
)

// A table that this library saved with warnings has them in a last column. That column is no
// data, so the rows are given without it, and the warnings go on with whatever is read from them.

// Warnings returns those in the first rows of such a column, and the separator before it, or nil and 0.
func (s *Sheet) Warnings() (found notes.List, sep Separator) {
	if len(s.head) == 0 {
		return nil, 0
	}
	separators := []Separator{',', '\t', ';'}
	i := slices.IndexFunc(separators, func(sep Separator) bool {
		return strings.HasSuffix(s.head[0].Text, string(rune(sep))+notes.ColumnName)
	})
	if i < 0 {
		return nil, 0
	}
	for _, l := range s.head[1:] {
		cells := separators[i].Split(l.Text)
		if len(cells) == 0 || cells[len(cells)-1] == "" {
			continue
		}
		note := notes.Parse(cells[len(cells)-1])
		if note.Severity != notes.Warning { // the column is the user's own
			return nil, 0
		}
		found = found.With(note)
	}
	if found == nil {
		return nil, 0
	}
	return found, separators[i]
}

// withoutLastCell cuts a line at its last separator that is outside quotation marks.
func withoutLastCell(line string, sep Separator) string {
	quoted := false
	for i := len(line) - 1; i >= 0; i-- {
		switch {
		case line[i] == '"':
			quoted = !quoted
		case line[i] == byte(sep) && !quoted:
			return line[:i]
		}
	}
	return line
}
