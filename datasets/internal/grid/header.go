package grid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Header returns the rows of the header as one, on the line of the last. With no header, all its cells are empty.
func (g *Grid) Header() text.Row {
	if len(g.header) == 0 {
		return text.Row{Line: int(g.lines[0]) - 1, Cells: make([]string, max(g.usualWidth(), len(g.columns)))}
	}
	merged := text.Row{Line: g.header[len(g.header)-1].Line}
	width := slices.Max(seq.Map(g.header, func(r text.Row) int { return len(r.Cells) }))
	stack := seq.Map(g.header, func(r text.Row) []string { return seq.Of(width, r.At) })
	for _, from := range Spans(stack, g.isEmpty) {
		var words []string
		for k, at := range from {
			if k == 0 || stack[k][at] != stack[k-1][from[k-1]] { // a cell that spans rows may be written in each
				words = append(words, strings.Fields(stack[k][at])...)
			}
		}
		merged.Cells = append(merged.Cells, strings.Join(words, " "))
	}
	return merged
}

func (g *Grid) isEmpty(column int) bool {
	return column >= len(g.columns) || g.columns[column].text.Len() == 0
}

// usualWidth returns the commonest number of cells in the rows that have several, or 1.
func (g *Grid) usualWidth() int {
	counts := map[int32]int{}
	usual := int32(1)
	for _, width := range g.widths {
		if width > 1 {
			counts[width]++
		}
		if counts[width] > counts[usual] {
			usual = width
		}
	}
	return int(usual)
}

// names returns a name for each column. One with no header is "#3", after its place, and two with the same are "lx#1" and "lx#2".
func (g *Grid) names() ([]string, error) {
	header := g.Header()
	if g.hasRowNames(header) {
		header.Cells = slices.Insert(header.Cells, 0, "")
		g.notes = g.notes.With(notes.Remarkf("The header is one cell short, so the first column is taken to have none, as when R writes the names of rows."))
	}
	if err := g.checkWidths(header); err != nil {
		return nil, err
	}
	g.widen(len(header.Cells))
	return Numbered(seq.Of(len(g.columns), header.At)), nil
}

// hasRowNames reports a table as R's write.table saves it: every row starts with a name of its own, which has no header.
func (g *Grid) hasRowNames(header text.Row) bool {
	width := len(header.Cells) + 1
	if g.separator == ',' || g.workbook || len(g.header) != 1 || width < 3 || len(g.columns) != width {
		return false
	}
	if slices.ContainsFunc(g.widths, func(own int32) bool { return int(own) != width }) {
		return false
	}
	first := slices.Sorted(slices.Values(g.columns[0].strings()))
	return len(slices.Compact(first)) == len(g.lines)
}

// checkWidths refuses a row whose cells would fall under the wrong headers, and notes rows that end early.
func (g *Grid) checkWidths(header text.Row) error {
	if g.workbook { // its cells have their places, and it leaves out the empty ones at the end of a row
		return nil
	}
	usual := g.usualWidth()
	width := len(header.Cells)
	if len(g.header) == 0 {
		width = usual
	}
	long := slices.IndexFunc(g.filled, func(filled int32) bool { return int(filled) > width })
	switch {
	case long >= 0 && usual > width:
		line := g.lines[slices.Index(g.widths, int32(usual))]
		g.notes = g.notes.With(notes.Warningf("most lines have %d cells, but the header on line %d has %d. If that is a title, start lower, as with datasets.Lines(%d, 0).", usual, header.Line, width, line))
		return nil
	case long >= 0:
		return fmt.Errorf("line %d has %d cells where the table has %d; a cell that holds the separator must be in quotation marks. If the table ends above that line, add datasets.Lines(%d, %d)",
			g.lines[long], g.filled[long], width, g.firstLine(), g.lines[long]-1)
	}

	named := len(header.Cells)
	for named > 0 && header.Cells[named-1] == "" {
		named--
	}
	expected := int32(max(named, min(width, len(g.columns))))
	if short := slices.IndexFunc(g.widths, func(own int32) bool { return own > 1 && own < expected }); short >= 0 {
		g.notes = g.notes.With(notes.Warningf("line %d has %d cells where the table has %d, and the rest are read as missing. If the table ends above that line, add datasets.Lines(%d, %d).",
			g.lines[short], g.widths[short], expected, g.firstLine(), g.lines[short]-1))
	} else if lone := slices.Index(g.widths, 1); lone >= 0 && expected > 1 {
		g.notes = g.notes.With(notes.Remarkf("Line %d has a single cell, as a heading or a footnote does. It is a row like any other.", g.lines[lone]))
	}
	return nil
}

func (g *Grid) firstLine() int {
	if len(g.header) > 0 {
		return g.header[0].Line
	}
	return int(g.lines[0])
}

// Numbered returns the headers as choices name them.
func Numbered(headers []string) []string {
	count := map[string]int{}
	seen := map[string]int{}
	names := slices.Clone(headers)
	for _, header := range headers {
		count[header]++
	}
	for j, header := range headers {
		seen[header]++
		if header == "" {
			names[j] = fmt.Sprint("#", j+1)
		} else if count[header] > 1 {
			names[j] = fmt.Sprint(header, "#", seen[header])
		}
	}
	return names
}
