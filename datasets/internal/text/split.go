package text

import (
	"fmt"
	"slices"
	"strings"
)

// A Separator is the character between cells, or one of Spaces and Gaps.
type Separator byte

// Separators that are not one character.
const (
	Spaces Separator = ' ' // any run of white space
	Gaps   Separator = 1   // two spaces or more, so that a cell may hold one

	NoSeparator Separator = '\n' // each line is one cell
)

const (
	maxQuotedLines = 50
	maxCells       = 1 << 14
)

// Clone returns a row that outlives the call that it was passed to.
func (r Row) Clone() Row { return Row{r.Line, slices.Clone(r.Cells)} }

// At returns cell i, or "" if the row has none.
func (r Row) At(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Split divides one line into cells. It returns nil if there are too many.
func (sep Separator) Split(s string) []string {
	cells, _ := (&splitter{sep: sep}).cellsOf(s)
	return cells
}

// Empty reports whether no cell has anything in it.
func (r Row) Empty() bool {
	return !slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" })
}

// JoinCells writes cells as one line, with tabs between them.
func JoinCells(cells []string) string {
	written := make([]string, len(cells))
	for j, cell := range cells {
		if strings.ContainsAny(cell, "\t\r\n\"") {
			cell = `"` + inQuotes.Replace(cell) + `"`
		}
		written[j] = cell
	}
	return strings.Join(written, "\t")
}

var inQuotes = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\r", " ", "\n", " ")

func split(sep Separator, next func() (Line, bool), f func(Row) error) error {
	sp := splitter{sep: sep}
	width := 0 // of the row before
	var above fullLine
	isWholeRow := func(l Line) bool { return width > 1 && strings.Count(l.Text, string(rune(sep))) == width-1 }
	for l, ok := next(); ok; l, ok = next() {
		cells, open := sp.cellsOf(l.Text)
		for joined := 0; open; joined++ {
			more, ok := next()
			if !ok || joined == maxQuotedLines || len(l.Text) > MaxLine {
				return fmt.Errorf("line %d opens a quotation mark that is never closed", l.Number)
			}
			if joined == 0 && isWholeRow(l) && isWholeRow(more) {
				return fmt.Errorf("line %d opens a quotation mark, which would make one cell of the rows that follow; close it or remove it", l.Number)
			}
			l.Text += " " + more.Text
			cells, open = sp.cellsOf(l.Text)
		}
		if cells == nil {
			return fmt.Errorf("line %d has more than the limit of %d columns", l.Number, maxCells)
		}
		if sep.Aligned() {
			cells = above.align(l, cells)
		}
		width = len(cells)
		if err := f(Row{l.Number, cells}); err != nil {
			return err
		}
	}
	return nil
}

// splitter reuses its memory from one line to the next.
type splitter struct {
	sep   Separator
	cells []string
}

// cellsOf divides a line, or returns nil if it has too many cells. open reports that its last cell goes on in the next line.
func (sp *splitter) cellsOf(s string) (cells []string, open bool) {
	cells = sp.cells[:0]
	switch sp.sep {
	case Gaps:
		for cell := range strings.SplitSeq(strings.ReplaceAll(s, "\t", "  "), "  ") {
			if strings.TrimSpace(cell) != "" && len(cells) <= maxCells {
				cells = append(cells, strings.TrimSpace(cell))
			}
		}
	case Spaces:
		cells, _ = appendCells(cells, strings.Join(strings.Fields(s), " "), ' ')
	default:
		cells, open = appendCells(cells, s, byte(sp.sep))
		open = open && strings.Count(s, `"`)%2 == 1
	}
	if len(cells) > maxCells {
		return nil, false
	}
	sp.cells = cells
	return cells, open
}

// appendCells adds the cells between the separators of a line. open reports that the last has no closing quotation mark.
//
// Package encoding/csv is not used, because a real file's stray quotation mark makes it swallow the lines that follow.
func appendCells(cells []string, s string, sep byte) (all []string, open bool) {
	for len(cells) <= maxCells {
		end := 0
		for end < len(s) && s[end] != sep && s[end] != '"' {
			end++
		}
		cell := s[:end]
		if end < len(s) && s[end] == '"' {
			cell, end, open = cellWithQuotes(s, end, sep)
		}
		cells = append(cells, strings.TrimSpace(cell))
		if end == len(s) {
			break
		}
		s = s[end+1:]
	}
	return cells, open
}

// cellWithQuotes reads the first cell of s, which has a quotation mark at some place. It returns where the cell ends.
// A mark opens a cell only at its start, and closes it only at its end. Within the two, a doubled mark is one.
func cellWithQuotes(s string, quote int, sep byte) (cell string, end int, open bool) {
	if strings.Trim(s[:quote], " ") != "" {
		end = strings.IndexByte(s, sep)
		if end < 0 {
			end = len(s)
		}
		return s[:end], end, false
	}
	unescaped := func(to int) string { return strings.ReplaceAll(s[quote+1:to], `""`, `"`) }
	for i := quote + 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		end = i + 1
		if end < len(s) && s[end] == '"' {
			i++
			continue
		}
		for end < len(s) && s[end] == ' ' && sep != ' ' {
			end++
		}
		if end == len(s) || s[end] == sep {
			return unescaped(i), end, false
		}
	}
	return unescaped(len(s)), len(s), true
}

// Distinct lists the values of a column in the given rows.
func Distinct(rows []Row, column int) []string {
	var values []string
	seen := map[string]bool{}
	for _, r := range rows {
		if v := r.At(column); !seen[v] {
			seen[v], values = true, append(values, v)
		}
	}
	return values
}
