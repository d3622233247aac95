package table

import (
	"cmp"
	"math"
	"strconv"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Tidied is a table that the user made.
type Tidied struct {
	Name     string
	Unit     string // of the columns that have none of their own
	Columns  []display.Column
	Warnings notes.List
}

// sheet writes the table out, with its header as line 0, so that a line's number is that of its row.
func (t *Tidied) sheet() *text.Sheet {
	columns := seq.Map(t.Columns, cellsOf)
	rows := []text.Row{{Cells: seq.Map(t.Columns, func(c display.Column) string { return c.Name })}}
	for i := range columns[0] {
		rows = append(rows, text.Row{Line: i + 1, Cells: seq.Map(columns, func(cells []string) string { return cells[i] })})
	}
	return text.FromRows(rows)
}

func cellsOf(c display.Column) []string {
	if c.Values == nil {
		return c.Text
	}
	return seq.Map(c.Values, func(x float64) string {
		if math.IsNaN(x) {
			return ""
		}
		return strconv.FormatFloat(x, 'f', -1, 64)
	})
}

// units returns the scale of each column, as far as its unit gives one.
func (t *Tidied) units() map[int]meaning.Meaning {
	units := map[int]meaning.Meaning{}
	for j, c := range t.Columns {
		units[j] = meaning.ScaleIn(cmp.Or(c.Unit, t.Unit))
	}
	return units
}

// timeUnit returns the unit of time that a column has, or "". The table may be nil.
func (t *Tidied) timeUnit(column int) string {
	if t == nil || column < 0 {
		return ""
	}
	_, unit := meaning.CutTimeUnit(t.Columns[column].Unit)
	return unit
}

// numeric returns the columns that hold numbers.
func (t *Tidied) numeric() (columns []int) {
	for j, c := range t.Columns {
		if c.Values != nil {
			columns = append(columns, j)
		}
	}
	return columns
}
