// Package notes has the notes that travel with a result. Users know them as display.Note.
package notes

import (
	"fmt"
	"slices"
	"strings"
)

// Severity says how far a note travels.
type Severity int

const (
	// Remark states an assumption or explains a cell. It stands under the tables that it concerns.
	Remark Severity = iota
	// Caption is needed to read the numbers, as the length of a step is. It stands under charts too.
	Caption
	// Warning casts doubt on the numbers. It reaches every table, chart and saved file that rests on them.
	Warning
)

// Detail is background, such as how a file was read. A table folds it away on the screen, and a saved one has it.
const Detail Severity = -1

// String returns "remark", "caption", "warning" or "detail".
func (s Severity) String() string {
	return map[Severity]string{Detail: "detail", Remark: "remark", Caption: "caption", Warning: "warning"}[s]
}

// A Note is a sentence about a result.
type Note struct {
	Text     string
	Severity Severity

	Subject string // whose note it is, where a result rests on several populations or models
	Row     int    // the row of a table that it concerns, counting from 1; or 0 for all rows
	Column  string // the name of the column that it concerns, or "" for all columns
}

// Remarkf returns a remark, formatted as by [fmt.Sprintf].
func Remarkf(format string, args ...any) Note {
	return Note{Text: fmt.Sprintf(format, args...)}
}

// Detailf returns a detail, formatted as by [fmt.Sprintf].
func Detailf(format string, args ...any) Note {
	return Note{Text: fmt.Sprintf(format, args...), Severity: Detail}
}

// Captionf returns a caption, formatted as by [fmt.Sprintf].
func Captionf(format string, args ...any) Note {
	return Note{Text: fmt.Sprintf(format, args...), Severity: Caption}
}

// Warningf returns a warning, formatted as by [fmt.Sprintf].
func Warningf(format string, args ...any) Note {
	return Note{Text: fmt.Sprintf(format, args...), Severity: Warning}
}

// ColumnName heads the column of warnings in a saved CSV.
const ColumnName = "warning"

// warningPrefix is how a warning is written for a reader.
const warningPrefix = "Warning: "

// String returns the note as a reader sees it.
func (n Note) String() string {
	switch {
	case n.Severity == Warning && n.Subject != "":
		return warningPrefix + "for " + n.Subject + ": " + n.Text
	case n.Severity == Warning:
		return warningPrefix + n.Text
	case n.Subject != "":
		return "For " + n.Subject + ": " + n.Text
	}
	return n.Text
}

// Parse makes a note of text that comes from outside the library, such as the argument of
// demog.WithNote or a cell of a saved table. Text that is written as a warning is one.
func Parse(text string) Note {
	if doubt, isWarning := strings.CutPrefix(text, warningPrefix); isWarning {
		return Note{Text: doubt, Severity: Warning}
	}
	return Note{Text: text}
}

// A List holds each note once. Its methods never change it, so results can share one.
type List []Note

// With returns the list followed by those of some notes that it lacks.
func (l List) With(more ...Note) List {
	l = slices.Clip(l)
	for _, note := range more {
		if !slices.Contains(l, note) {
			l = append(l, note)
		}
	}
	return l
}

// Only returns the notes of some severities.
func (l List) Only(severities ...Severity) List {
	var kept List
	for _, note := range l {
		if slices.Contains(severities, note.Severity) {
			kept = append(kept, note)
		}
	}
	return kept
}

// Of returns the notes with a subject. A note that has one already keeps it.
func (l List) Of(subject string) List {
	named := slices.Clone(l)
	for i := range named {
		if named[i].Subject == "" {
			named[i].Subject = subject
		}
	}
	return named
}

// Strings returns the notes as a reader sees them.
func (l List) Strings() []string {
	var lines []string
	for _, note := range l {
		lines = append(lines, note.String())
	}
	return lines
}
