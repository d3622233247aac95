package display

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Note is a sentence that travels with a table. It has these fields:
//
//	Text     string
//	Severity Severity // Remark, Caption or Warning
//	Subject  string   // whose note it is, such as "Norway 2015", or ""
//	Row      int      // the row that it concerns, counting from 1; or 0 for all rows
//	Column   string   // the name of the column that it concerns, or "" for all columns
//
// A note on a row follows that row through Filter, Sort, GroupBy and the other verbs, and goes when
// the row does. A note on a column goes with that column, unless it is a warning.
// The library's notes on background, such as how a file was read, have a severity below Remark, and are always folded away.
type Note = notes.Note

// Severity says how far a [Note] travels.
type Severity = notes.Severity

const (
	// Remark states an assumption or explains a cell. It stands under the table, and on the screen is folded away if two lines do not hold it.
	Remark = notes.Remark
	// Caption is needed to read the numbers, as the length of a step is. It stands under the table's charts too.
	Caption = notes.Caption
	// Warning casts doubt on the numbers. It stands above the table, under its charts, and in every file that it is saved to.
	Warning = notes.Warning
)

// Note adds a remark under the table. Text that starts with "Warning: " is a warning instead.
func (t *Table) Note(note string) *Table { return t.Annotate(notes.Parse(note)) }

// Annotate adds notes, each of which has a severity, and may concern one row or one column.
//
//	t.Annotate(display.Note{Text: "the census was incomplete.", Severity: display.Warning, Subject: "Peru", Row: 3})
func (t *Table) Annotate(more ...Note) *Table {
	c := *t
	if slices.ContainsFunc(more, func(note Note) bool { return note.Row != 0 }) {
		c.rowNotes = slices.Clone(t.rowNotes)
	}
	for _, note := range more {
		if written := notes.Parse(note.Text); written.Severity == Warning {
			note.Text, note.Severity = written.Text, Warning
		}
		if note.Row == 0 {
			c.notes = c.notes.With(note)
			continue
		}
		if note.Row < 0 || note.Row > t.Len() {
			refuse("a note cannot concern row %d: the table has %d rows", note.Row, t.Len())
		}
		if c.rowNotes == nil {
			c.rowNotes = make([]notes.List, t.Len())
		}
		row := note.Row - 1
		note.Row = 0 // its place in rowNotes says which row it concerns from now on
		c.rowNotes[row] = c.rowNotes[row].With(note)
	}
	return &c
}

// Notes returns the warnings and all the other notes, those that the screen folds away included.
// The notes on many rows are summed up in a few lines.
func (t *Table) Notes() []string { return t.shownNotes().Strings() }

// shownNotes returns the notes on the whole table, and then a summary of those on its rows.
func (t *Table) shownNotes() notes.List {
	labels := map[string]string{}
	for _, c := range t.data.Columns {
		labels[c.Name] = c.Label
	}
	return t.notes.With(notes.Summarise(t.rowNotes, labels)...)
}

// notesOn returns the notes on one row.
func (t *Table) notesOn(row int) notes.List {
	if t.rowNotes == nil {
		return nil
	}
	return t.rowNotes[row]
}

// mergeRowNotes returns the notes of new rows, each of which is made from some of the table's.
func (t *Table) mergeRowNotes(origins [][]int) []notes.List {
	if t.rowNotes == nil {
		return nil
	}
	merged := make([]notes.List, len(origins))
	for i, rows := range origins {
		for _, row := range rows {
			merged[i] = append(merged[i], t.rowNotes[row]...)
		}
	}
	return merged
}

// withoutNotesOn drops the notes on some columns. A warning stays, since other columns may be computed from its own.
func (t *Table) withoutNotesOn(columns []string) *Table {
	goes := func(note Note) bool {
		return note.Severity != Warning && note.Column != "" && slices.Contains(columns, note.Column)
	}
	return t.withNotes(func(own notes.List) notes.List {
		if !slices.ContainsFunc(own, goes) {
			return own
		}
		return slices.DeleteFunc(slices.Clone(own), goes)
	})
}

// withNotesRenamed makes the notes on columns follow their new names.
func (t *Table) withNotesRenamed(newNames map[string]string) *Table {
	return t.withNotes(func(own notes.List) notes.List {
		own = slices.Clone(own)
		for i, note := range own {
			if name, renamed := newNames[note.Column]; renamed && note.Column != "" {
				own[i].Column = name
			}
		}
		return own
	})
}

// withNotes returns the table after one change to its own notes, and to those of each row.
func (t *Table) withNotes(change func(notes.List) notes.List) *Table {
	c := *t
	c.notes = change(t.notes)
	if t.rowNotes != nil {
		c.rowNotes = seq.Map(t.rowNotes, change)
	}
	return &c
}

// withWarningsOnAllRows makes the warnings on any row concern the whole table, for a result whose rows rest on each other.
func (t *Table) withWarningsOnAllRows() *Table {
	return t.Annotate(t.shownNotes().Only(Warning)...)
}

// abridged lists some items in a note, and counts those beyond the first few.
func abridged(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

func quotedList(items []string, most int) string {
	return abridged(seq.Map(items, strconv.Quote), most)
}
