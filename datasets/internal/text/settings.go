package text

import (
	"cmp"
	"fmt"
	"slices"
)

// Settings are what the user says of a file's form. What is left unsaid is zero.
type Settings struct {
	Encoding  string
	Separator Separator
	Lines     Span
	Columns   Span
	Missing   []string // marks for no value, besides the usual ones

	HeaderRows    int
	HasHeaderRows bool // HeaderRows was given, and may be 0
}

// A Span is the lines or columns from First to Last, counting from 1. A Last of 0 is the end.
type Span struct{ First, Last int }

// String returns "4 to 26", or "4 to the end".
func (s Span) String() string {
	if s.Last == 0 {
		return fmt.Sprint(s.First, " to the end")
	}
	return fmt.Sprint(s.First, " to ", s.Last)
}

// Has reports whether the span holds a line or a column.
func (s Span) Has(n int) bool { return n >= s.First && !s.EndsBefore(n) }

// EndsBefore reports whether a line or a column lies beyond the span.
func (s Span) EndsBefore(n int) bool { return s.Last > 0 && n > s.Last }

// Of returns the cells of a row that lie within a span of columns.
func (s Span) Of(cells []string) []string {
	if s.EndsBefore(len(cells)) {
		cells = cells[:s.Last]
	}
	return cells[min(max(s.First-1, 0), len(cells)):]
}

// With returns the settings after later ones, which win.
func (s Settings) With(later Settings) Settings {
	s.Encoding = cmp.Or(later.Encoding, s.Encoding)
	s.Separator = cmp.Or(later.Separator, s.Separator)
	s.Lines = cmp.Or(later.Lines, s.Lines)
	s.Columns = cmp.Or(later.Columns, s.Columns)
	s.Missing = slices.Concat(s.Missing, later.Missing)
	if later.HasHeaderRows {
		s.HeaderRows = later.HeaderRows
		s.HasHeaderRows = true
	}
	return s
}

// ChangeCells reports whether the settings can be applied only after the lines are split.
func (s Settings) ChangeCells() bool {
	return s.HasHeaderRows || s.Columns != Span{} || s.Missing != nil
}
