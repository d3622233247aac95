package text

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
)

// A Separator is the character between cells, or one of Spaces and Gaps.
type Separator byte

// Separators of aligned text.
const (
	Spaces Separator = ' ' // any run of white space
	Gaps   Separator = 1   // two spaces or more, so that a cell may hold one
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
	return (&splitter{sep: sep}).cellsOf(s)
}

func split(sep Separator, next func() (line, bool), f func(Row) error) error {
	sp := splitter{sep: sep}
	for l, ok := next(); ok; l, ok = next() {
		for joined := 0; sp.openQuote(l.text); joined++ {
			more, ok := next()
			if !ok || joined == maxQuotedLines || len(l.text) > MaxLine {
				return fmt.Errorf("line %d opens a quotation mark that is never closed", l.number)
			}
			l.text += " " + more.text
		}
		cells := sp.cellsOf(l.text)
		if cells == nil {
			return fmt.Errorf("line %d has more than the limit of %d columns", l.number, maxCells)
		}
		if !slices.ContainsFunc(cells, func(c string) bool { return c != "" }) {
			continue
		}
		if err := f(Row{l.number, cells}); err != nil {
			return err
		}
	}
	return nil
}

// splitter reuses its memory from one line to the next.
type splitter struct {
	sep    Separator
	cells  []string
	buffer *bufio.Reader
}

func (sp *splitter) openQuote(s string) bool {
	if sp.sep == Spaces || sp.sep == Gaps || strings.Count(s, `"`)%2 == 0 {
		return false
	}
	return s[0] == '"' || strings.Contains(s, string(rune(sp.sep))+`"`)
}

func (sp *splitter) cellsOf(s string) []string {
	cells := sp.cells[:0]
	switch {
	case sp.sep == Gaps:
		for cell := range strings.SplitSeq(strings.ReplaceAll(s, "\t", "  "), "  ") {
			if strings.TrimSpace(cell) != "" && len(cells) <= maxCells {
				cells = append(cells, cell)
			}
		}
	case sp.sep != Spaces && len(s) > maxCells && strings.Count(s, string(rune(sp.sep))) > maxCells:
		return nil
	case strings.Contains(s, `"`):
		cells = sp.quoted(s)
	case sp.sep == Spaces:
		for cell := range strings.FieldsSeq(s) {
			if len(cells) <= maxCells {
				cells = append(cells, cell)
			}
		}
	default:
		from := 0
		for i := range len(s) {
			if s[i] == byte(sp.sep) {
				cells, from = append(cells, s[from:i]), i+1
			}
		}
		cells = append(cells, s[from:])
	}
	if len(cells) > maxCells {
		return nil
	}
	for i, c := range cells {
		cells[i] = strings.TrimSpace(c)
	}
	sp.cells = cells
	return cells
}

func (sp *splitter) quoted(s string) []string {
	if sp.buffer == nil {
		sp.buffer = bufio.NewReader(nil)
	}
	if sp.sep == Spaces {
		s = strings.Join(strings.Fields(s), " ")
	}
	// A space after a closing quote would join two cells.
	sep := string(rune(sp.sep))
	sp.buffer.Reset(strings.NewReader(strings.ReplaceAll(strings.TrimRight(s, " "), `" `+sep, `"`+sep)))
	r := csv.NewReader(sp.buffer)
	r.Comma = rune(sp.sep)
	r.LazyQuotes = true
	r.TrimLeadingSpace = sp.sep != '\t'
	cells, err := r.Read()
	if err != nil {
		return []string{s}
	}
	return cells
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
