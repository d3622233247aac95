package display

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	textwidth "golang.org/x/text/width"

	"github.com/ergodic/ergodic/internal/notes"
)

// A table is shown whole up to this size. The exports are never cut.
const (
	mostRows        = 150 // enough for single years of age
	mostPopulations = 75
	mostColumns     = 60
)

// layout is a table as text, column by column, each with its heading first.
type layout struct {
	columns [][]string
	numeric []bool
	keys    int // how many of the first columns name the rows
}

// layout sets out the table for a reader.
func (t *Table) layout() (l layout) {
	for _, c := range t.data.keys {
		if !t.inTitle(c) && !t.hides(c) {
			l.add(c.Heading(), t.keyCells(c), c.Values != nil)
		}
	}
	l.keys = len(l.columns)
	for _, c := range t.data.Columns {
		l.add(c.Heading(), t.cells(c, cmp.Or(c.lore.format, t.format).write), c.Values != nil)
	}
	return l
}

// keyCells writes a key column. An index is rounded, since it is often a sum of steps.
func (t *Table) keyCells(key Column) []string {
	switch {
	case key.Values != nil && key.lore.format != numberFormat{}:
		return key.lore.format.write(key.Values)
	case t.data.byColumns:
		return key.Strings()
	}
	return t.rowNames()
}

func (l *layout) add(heading string, cells []string, numeric bool) {
	l.columns = append(l.columns, append([]string{heading}, cells...))
	l.numeric = append(l.numeric, numeric)
}

// cells writes a column, with its numbers in a format.
func (t *Table) cells(c Column, format func([]float64) []string) []string {
	if c.Values == nil {
		return c.Text
	}
	cells := format(c.Values)
	for i, x := range c.Values {
		if math.IsNaN(x) {
			cells[i] = t.missing()
		}
	}
	return cells
}

// rows returns the headings and the rows, with each cell passed through f.
func (l layout) rows(f func(cell string, column int) string) [][]string {
	if len(l.columns) == 0 {
		return nil
	}
	rows := make([][]string, len(l.columns[0]))
	for i := range rows {
		for j, column := range l.columns {
			rows[i] = append(rows[i], f(column[i], j))
		}
	}
	return rows
}

// Show shows the table. Of a long one it shows the head and the tail, and of a wide one 60 columns, with a note.
func (t *Table) Show() {
	most, n := mostRows, t.Len()
	if t.data.byColumns {
		most = mostPopulations
	}
	if n := len(t.data.Columns); n > mostColumns {
		t = t.edit(func(d *content) { d.Columns = d.Columns[:mostColumns] }).
			Annotate(notes.Captionf("Only the first %d of %d columns are shown.", mostColumns, n))
	}
	l := t.layout()
	if n > most {
		head, tail := most*2/15, most/15
		for j, column := range l.columns {
			l.columns[j] = slices.Replace(column, 1+head, 1+n-tail, "…")
		}
		t = t.Annotate(notes.Captionf("Only the first %d and last %d of %d rows are shown.", head, tail, n))
	}
	Output{Text: t.text(l, t.textFooter()), HTML: t.notebookHTML(l)}.Show()
}

// Folded returns the table as an output that shows only its title until it is clicked. A terminal gets all of it, with all its notes.
func (t *Table) Folded() Output {
	summary := fmt.Sprintf("%s (%d rows)", cmp.Or(t.data.Title, "Table"), t.Len())
	return Output{Text: t.text(t.layout(), t.footnotes()), HTML: t.foldedHTML(summary)}
}

// oneLine turns line breaks and other control characters into spaces.
func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// width is the number of terminal cells that s takes.
func width(s string) int {
	n := 0
	for _, r := range s {
		switch kind := textwidth.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r): // an accent sits on the letter before it
		case kind == textwidth.EastAsianWide || kind == textwidth.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// String returns the table as aligned text, with its warnings and notes. Those on background are only counted; [Table.Notes] has them all.
func (t *Table) String() string { return t.text(t.layout(), t.textFooter()) }

func (t *Table) text(l layout, footer []string) string {
	widths := make([]int, len(l.columns))
	for j, column := range l.columns {
		for _, cell := range column {
			widths[j] = max(widths[j], width(cell))
		}
	}
	lines := t.warnings()
	if caption := t.caption(); caption != "" {
		lines = append(lines, caption)
	}
	for _, row := range l.rows(func(cell string, j int) string {
		padding := strings.Repeat(" ", widths[j]-width(cell))
		if l.numeric[j] {
			return padding + cell
		}
		return cell + padding
	}) {
		lines = append(lines, strings.TrimRight(strings.Join(row, "  "), " "))
	}
	lines = append(lines, footer...)
	for i := range lines {
		lines[i] = oneLine(lines[i])
	}
	return strings.Join(lines, "\n")
}

func escapeMarkdown(s string) string {
	var b strings.Builder
	for _, r := range oneLine(s) {
		if strings.ContainsRune("\\`*_[]<>|$&~#!", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// markdownParagraph escapes a whole line, whose start could make it a list, a rule or code.
func markdownParagraph(s string) string {
	s = strings.TrimSpace(escapeMarkdown(s))
	digits := len(s) - len(strings.TrimLeft(s, "0123456789"))
	marks := "+-="
	if digits > 0 {
		marks = ".)"
	}
	if digits < len(s) && strings.Contains(marks, s[digits:digits+1]) {
		return s[:digits] + `\` + s[digits:]
	}
	return s
}

// Markdown returns the table in GitHub's Markdown.
func (t *Table) Markdown() string {
	l := t.layout()
	var lines []string
	for _, warning := range t.warnings() {
		lines = append(lines, markdownParagraph(warning), "")
	}
	if caption := strings.TrimSpace(oneLine(t.caption())); caption != "" {
		lines = append(lines, "**"+escapeMarkdown(caption)+"**", "")
	}
	for i, row := range l.rows(func(cell string, _ int) string { return escapeMarkdown(cell) }) {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
		if i == 0 {
			lines = append(lines, "|"+l.alignments(":--|", "--:|"))
		}
	}
	for _, note := range t.footnotes() {
		lines = append(lines, "", markdownParagraph(note))
	}
	return strings.Join(lines, "\n") + "\n"
}

func (l layout) alignments(left, right string) string {
	marks := slices.Repeat([]string{left}, len(l.numeric))
	for j, numeric := range l.numeric {
		if numeric {
			marks[j] = right
		}
	}
	return strings.Join(marks, "")
}
