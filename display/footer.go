package display

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ergodic/ergodic/internal/notes"
)

// roomForRemarks is how many letters of notes stand open under a table on the screen: about two lines.
const roomForRemarks = 240

// A footer is what stands under a table in a notebook.
type footer struct {
	needed string   // the notes without which the table could be misread, as one paragraph
	folded []string // the other notes
	source string
}

// footer leaves every caption open, and as many remarks as there is room for, the shortest first. One note is open however long it is.
func (t *Table) footer() footer {
	all := t.shownNotes()
	captions, remarks := all.Only(Caption).Strings(), all.Only(Remark).Strings()
	used := utf8.RuneCountInString(strings.Join(captions, " "))
	open := map[string]bool{}
	for _, remark := range slices.SortedStableFunc(slices.Values(remarks), func(a, b string) int { return len(a) - len(b) }) {
		length := utf8.RuneCountInString(remark)
		open[remark] = used == 0 || used+length <= roomForRemarks
		used += length + 1
	}

	f := footer{source: t.sourceLine()}
	needed := captions
	for _, remark := range remarks {
		if open[remark] {
			needed = append(needed, remark)
		} else {
			f.folded = append(f.folded, remark)
		}
	}
	f.needed = strings.Join(needed, " ")
	f.folded = append(f.folded, all.Only(notes.Detail).Strings()...)
	return f
}

// countOfNotes says how many notes are out of sight.
func countOfNotes(n int, besideOthers bool) string {
	noun := "notes"
	if n == 1 {
		noun = "note"
	}
	if besideOthers {
		noun = "more " + noun
	}
	return fmt.Sprint(n, " ", noun)
}

// textFooter returns the lines under a table in plain text. Nobody can unfold that, so it has every remark, and only counts the details.
func (t *Table) textFooter() []string {
	all := t.shownNotes()
	lines := all.Only(Remark, Caption).Strings()
	last := t.sourceLine()
	if details := len(all.Only(notes.Detail)); details > 0 {
		last = strings.TrimPrefix(last+" · "+countOfNotes(details, lines != nil)+" in Notes()", " · ")
	}
	if last != "" {
		lines = append(lines, last)
	}
	return lines
}

// warnings returns the lines that stand above the table.
func (t *Table) warnings() []string { return t.shownNotes().Only(Warning).Strings() }

// footnotes returns the lines that stand under a saved table: all notes but the warnings, and the source.
func (t *Table) footnotes() []string {
	lines := t.shownNotes().Only(notes.Detail, Remark, Caption).Strings()
	hasMissing := func(c Column) bool { return slices.ContainsFunc(c.Values, math.IsNaN) }
	if slices.ContainsFunc(t.data.Columns, hasMissing) {
		lines = append(lines, cmp.Or(t.missing(), "An empty cell")+" marks a value that is missing or not defined.")
	}
	if source := t.sourceLine(); source != "" {
		lines = append(lines, source)
	}
	return lines
}

func (t *Table) sourceLine() string {
	if t.data.Source == "" {
		return ""
	}
	return "Source: " + t.data.Source
}
