package display

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"html"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Save writes the table in the format that the path ends in: .csv, .tsv, .md, .tex or .html. The first two are for
// programs: see [Table.CSV]. The others are for readers, and have the title and the notes.
// All are in UTF-8. Excel misreads accents in such a CSV, so for Excel use Save in package datasets/xlsx.
//
// The folder must exist. A file already there is replaced, but only by a complete new one,
// and never if this program has read it as data.
func (t *Table) Save(path string) error {
	var content string
	var err error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		content = t.CSV()
	case ".tsv":
		content = t.separated('\t')
	case ".md":
		content = t.Markdown()
	case ".tex":
		content = t.LaTeX()
	case ".html", ".htm":
		content = fmt.Sprintf(page, html.EscapeString(cmp.Or(t.caption(), "Table")), t.HTML())
	case ".xlsx":
		err = errors.New("a workbook is written by xlsx.Save(table, path), from the package datasets/xlsx")
	default:
		err = errors.New("the name must end in .csv, .tsv, .md, .tex or .html")
	}
	if err == nil && files.IsInput(path) {
		err = errors.New("the data was read from that file; choose another name")
	}
	if err == nil {
		err = files.Save(path, []byte(content))
	}
	return cellmode.Unsaved(path, err, InNotebook())
}

const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>%s</title>
<style>body{font:14px/1.4 Arial,sans-serif;margin:1em}table{border-collapse:collapse}th,td{padding:.2em .7em}thead{border-bottom:1px solid}</style>
<body>%s</body>
</html>
`

// CSV returns the columns' names and the rows, with every number at full precision. Text
// that a spreadsheet would run as a formula gets a leading apostrophe.
//
// A table that has warnings gets a last column, "warning", with those that concern each row.
func (t *Table) CSV() string { return t.separated(',') }

func (t *Table) separated(by rune) string {
	var l layout
	exactly := func(values []float64) []string {
		return seq.Map(values, func(x float64) string { return general(x, -1) })
	}
	for _, c := range t.data.keys {
		if t.data.byColumns {
			l.add(c.Name, t.cells(c, exactly), false)
		} else {
			l.add(c.Name, t.rowNames(), false)
		}
	}
	for _, c := range t.data.Columns {
		l.add(c.Name, t.cells(c, exactly), false)
	}
	if cells := t.warningCells(); cells != nil {
		heading := notes.ColumnName
		for slices.Contains(t.Names(), heading) {
			heading += "_"
		}
		l.add(heading, cells, false)
	}
	var b strings.Builder
	w := csv.NewWriter(&b)
	w.Comma = by
	for _, row := range l.rows(func(cell string, _ int) string { return inert(cell) }) {
		if len(row) == 1 && strings.TrimSpace(row[0]) == "" { // readers skip an empty line
			b.WriteString(`"` + row[0] + "\"\n")
			continue
		}
		_ = w.Write(row) // writing to a strings.Builder cannot fail
		w.Flush()
	}
	return b.String()
}

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
func inert(cell string) string {
	start := strings.TrimLeft(cell, " \t\r\n")
	if start == "" || !strings.ContainsRune("=+-@", rune(start[0])) {
		return cell
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil {
		return cell
	}
	return "'" + cell
}

// warningCells returns the warnings that concern each row, or nil if there are none at all.
func (t *Table) warningCells() []string {
	cells := make([]string, t.Len())
	for row := range cells {
		warnings := slices.Concat(t.notes, t.notesOn(row)).Only(Warning)
		cells[row] = oneLine(strings.Join(warnings.Strings(), " "))
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		return cells
	}
	return nil
}
