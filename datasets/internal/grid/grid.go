// Package grid reads a sheet as it is: a header, and rows of cells. It knows nothing of ages or populations.
package grid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/notes"
)

// Limits on a table that is held in memory.
const (
	MaxBytes = 1 << 30
	MaxCells = 100_000_000
)

// A Grid is all the cells of a table, as text.
type Grid struct {
	separator text.Separator
	workbook  bool
	header    []text.Row
	columns   []*cells
	lines     []int32 // of the rows
	widths    []int32 // how many cells each row was written with
	filled    []int32 // how many it has up to the last that is not empty
	size      int     // in bytes
	notes     notes.List
}

// cells are those of one column, end to end, which spares the garbage collector a pointer for each.
type cells struct {
	text strings.Builder
	ends []int32
}

func (c *cells) add(cell string) {
	c.text.Grow(len(cell)) // which doubles the room, where append would add a quarter and copy more often
	c.text.WriteString(cell)
	if len(c.ends) == cap(c.ends) {
		c.ends = slices.Grow(c.ends, len(c.ends))
	}
	c.ends = append(c.ends, int32(c.text.Len()))
}

// each calls f with the cells in turn, for as long as it returns true.
func (c *cells) each(f func(row int, cell string) bool) {
	all := c.text.String()
	from := int32(0)
	for i, to := range c.ends {
		if !f(i, all[from:to]) {
			return
		}
		from = to
	}
}

func (c *cells) at(row int) string {
	from := int32(0)
	if row > 0 {
		from = c.ends[row-1]
	}
	return c.text.String()[from:c.ends[row]]
}

func (c *cells) strings() []string {
	list := make([]string, len(c.ends))
	c.each(func(row int, cell string) bool {
		list[row] = cell
		return true
	})
	return list
}

// Read reads the whole sheet, to which the settings have been applied. The first headerRows rows are its header.
func Read(sheet *text.Sheet, settings text.Settings, headerRows int) (*Grid, error) {
	g := &Grid{separator: sheet.Separator(), workbook: sheet.Tab != ""}
	err := sheet.EachAsWritten(g.separator, func(r text.Row) error {
		r.Cells = settings.Columns.Of(r.Cells)
		switch {
		case g.skips(r):
			return nil
		case len(g.header) < headerRows:
			g.header = append(g.header, r.Clone())
			return nil
		}
		return g.add(r, settings.Missing)
	})
	switch {
	case err != nil:
		return nil, err
	case len(g.header)+len(g.lines) == 0:
		return nil, fmt.Errorf("there is nothing in the chosen cells, with %s between the cells of a line", g.separator.Name())
	case len(g.header) < headerRows:
		return nil, fmt.Errorf("the header is to have %d rows, but there are only %d in all", headerRows, len(g.header))
	}
	return g, nil
}

// skips reports an empty row, or the rule under the header of a Markdown table. In a single column, "" is a row.
func (g *Grid) skips(r text.Row) bool {
	if r.Empty() {
		singleColumn := len(g.header) > 0 && len(g.header[0].Cells) == 1 && len(g.columns) <= 1
		return !singleColumn || len(r.Cells) != 1
	}
	isRule := func() bool {
		return strings.Trim(strings.Join(r.Cells, ""), "-:") == "" && slices.ContainsFunc(r.Cells, func(cell string) bool { return len(cell) > 1 })
	}
	return g.separator == '|' && len(g.lines) == 0 && isRule()
}

func (g *Grid) add(r text.Row, missing []string) error {
	filled := len(r.Cells)
	for filled > 0 && r.Cells[filled-1] == "" {
		filled--
	}
	// One very wide line among many short ones would take memory out of all proportion to the file.
	if count := (len(g.lines) + 1) * max(filled, len(g.columns)); count > MaxCells || count > 1<<22+16*g.size {
		return fmt.Errorf("by line %d the table has %d cells, which is more than the limit of %d, or far more than the file fills", r.Line, count, MaxCells)
	}
	g.widen(filled)
	for j := range g.columns {
		cell := r.At(j)
		g.size += len(cell)
		if isMarked(cell, missing) {
			cell = ""
		}
		g.columns[j].add(cell)
	}
	g.size += len(r.Cells)
	g.lines = append(g.lines, int32(r.Line))
	g.widths = append(g.widths, int32(len(r.Cells)))
	g.filled = append(g.filled, int32(filled))
	return nil
}

// isMarked reports whether a cell is one of the user's marks for no value. The mark -999 stands for -999.0 too.
func isMarked(cell string, marks []string) bool {
	return slices.ContainsFunc(marks, func(mark string) bool {
		rest, ok := strings.CutPrefix(cell, mark)
		return ok && (rest == "" || strings.TrimRight(rest, "0") == "." && len(rest) != 4) // 999.000 may be thousands
	})
}

// widen adds empty columns, up to some number in all.
func (g *Grid) widen(columns int) {
	for len(g.columns) < columns {
		g.columns = append(g.columns, &cells{ends: make([]int32, len(g.lines))})
	}
}

// Rows returns the rows under the header, as wide as they were written.
func (g *Grid) Rows() []text.Row {
	rows := make([]text.Row, len(g.lines))
	for i, line := range g.lines {
		rows[i] = text.Row{Line: int(line), Cells: make([]string, g.widths[i])}
	}
	for j := range g.columns {
		for i, cell := range g.columns[j].strings() {
			if j < len(rows[i].Cells) {
				rows[i].Cells[j] = cell
			}
		}
	}
	return rows
}

// Separator returns what stood between the cells.
func (g *Grid) Separator() text.Separator { return g.separator }
