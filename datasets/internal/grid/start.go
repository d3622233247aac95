package grid

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// Start returns the line on which a table seems to begin, and how many rows of header it seems to have.
// That is a guess to start from, and no result rests on it.
func Start(sheet *text.Sheet) (line, headerRows int) {
	sep := sheet.Separator()
	rows := sheet.Head(sep)
	first := slices.IndexFunc(rows, isData)
	if first < 0 {
		return 1, 1
	}
	top := first
	for top > 0 && mayBeHeader(rows[top-1], rows[first], sep) {
		top--
	}
	return rows[top].Line, first - top
}

// isData reports a row with a number after its first cell, unless all such numbers are years.
func isData(r text.Row) bool {
	return slices.ContainsFunc(r.Cells[1:], func(cell string) bool {
		_, isYear := field.ParsePeriod(cell)
		return field.Numeric(cell) && !isYear
	})
}

// mayBeHeader tells a row of headers from a title, which has a single cell or is a sentence.
func mayBeHeader(r, data text.Row, sep text.Separator) bool {
	if sep.Aligned() {
		return len(r.Cells) == len(data.Cells) || len(r.Cells) == len(data.Cells)-1
	}
	return 2*len(r.Cells) > len(data.Cells) && strings.Join(r.Cells[1:], "") != ""
}

// Call writes a call of ReadTable that suits the first lines of a sheet, with any settings that were given.
func Call(sheet *text.Sheet, path string, given text.Settings) string {
	pkg := "datasets"
	arguments := []string{fmt.Sprintf("%q", path)}
	add := func(format string, args ...any) {
		arguments = append(arguments, "datasets."+fmt.Sprintf(format, args...))
	}
	if sheet.Tab != "" {
		pkg = "xlsx"
		add("Sheet(%q)", sheet.Tab)
	}
	if given.Encoding != "" {
		add("Encoding(%q)", given.Encoding)
	}
	if given.Separator != 0 {
		add("Separator(%q)", string(rune(given.Separator)))
	}
	line, headerRows := Start(sheet)
	if given.HasHeaderRows {
		line, headerRows = given.Lines.First, given.HeaderRows
	}
	if given.Columns != (text.Span{}) {
		add("Cells(%q)", cellName(given.Columns.First, given.Lines.First)+":"+cellName(given.Columns.Last, given.Lines.Last))
	} else if line > 1 || given.Lines.Last > 0 {
		add("Lines(%d, %d)", line, given.Lines.Last)
	}
	if headerRows != 1 {
		add("HeaderRows(%d)", headerRows)
	}
	return pkg + ".ReadTable(" + strings.Join(arguments, ", ") + ")"
}

// cellName writes a cell as a spreadsheet does, such as AB5. A line of 0 is left out.
func cellName(column, line int) (name string) {
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	if line > 0 {
		name += strconv.Itoa(line)
	}
	return name
}
