package display

import (
	"github.com/ergodic/ergodic/internal/rowset"
)

// Head keeps the first n rows.
func (t *Table) Head(n int) *Table { return t.keep(n, func(i int) bool { return i < n }) }

// Tail keeps the last n rows.
func (t *Table) Tail(n int) *Table { return t.keep(n, func(i int) bool { return i >= t.Len()-n }) }

// Every keeps the first row and every nth after it.
func (t *Table) Every(n int) *Table { return t.keep(n, func(i int) bool { return i%n == 0 }) }

// Between keeps the rows whose index (year, step or age) is from low to high, both included.
func (t *Table) Between(low, high float64) *Table {
	x := t.data.axis().index
	if x == nil {
		refuse("Between needs rows that are numbers, such as years; use Head or Tail")
	}
	kept := t.keep(1, func(i int) bool { return low <= x[i] && x[i] <= high })
	if kept.Len() == 0 {
		refuse("the table has no row from %v to %v", low, high)
	}
	return kept
}

func (t *Table) keep(n int, wanted func(i int) bool) *Table {
	needRows(n)
	return t.pick(t.where(wanted))
}

func needRows(n int) {
	if n < 1 {
		refuse("the number of rows must be 1 or more, not %d", n)
	}
}

func (t *Table) where(wanted func(i int) bool) (rows []int) {
	for i := range t.Len() {
		if wanted(i) {
			rows = append(rows, i)
		}
	}
	return rows
}

// pick returns the table of some rows, in their order.
func (t *Table) pick(rows []int) *Table {
	picked := t.edit(func(d *content) {
		d.rowKeys = d.pick(rows)
		d.Columns = pickColumns(d.Columns, rows)
	})
	picked.rowNotes = rowset.Pick(t.rowNotes, rows)
	return picked
}
