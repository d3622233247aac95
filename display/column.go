package display

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/known"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Column holds either numbers or text.
type Column struct {
	Name   string // what a program asks for, and what heads it in a CSV
	Values []float64
	Text   []string

	Label string // what a reader sees in place of Name, or ""
	Unit  string // its own, where the columns differ in theirs

	lore lore
}

// lore is what a column remembers from when it was read or made. It follows the column through every verb.
type lore struct {
	// numbers says how its text writes numbers. It has an entry for each cell, or one for all, or none if nothing is known.
	numbers []field.Context

	format     numberFormat // its own, if not the table's
	noSum      bool         // see known.Column
	aside      bool         // see known.Column
	unselected bool         // it names the rows, and the last Select did not ask for it
}

func init() {
	known.Teller = func(table any, name string, told known.Column) any {
		t := table.(*Table)
		c := t.data.column(name)
		c.lore.numbers = []field.Context{told.Numbers}
		c.lore.noSum = told.NoSum
		c.lore.aside = told.Aside
		return t.replaced(name, c)
	}
}

// Heading returns the column's label or name, with its own unit.
func (c Column) Heading() string {
	if c.Unit == "" {
		return cmp.Or(c.Label, c.Name)
	}
	return cmp.Or(c.Label, c.Name) + " (" + c.Unit + ")"
}

// Strings returns the column's text, or its numbers as text. A missing number is "".
func (c Column) Strings() []string {
	if c.Values == nil {
		return slices.Clone(c.Text)
	}
	return seq.Of(len(c.Values), c.cell)
}

// cell returns one cell as text.
func (c Column) cell(i int) string {
	switch {
	case c.Values == nil:
		return c.Text[i]
	case math.IsNaN(c.Values[i]):
		return ""
	case isWhole(c.Values[i]): // a long code keeps all its digits
		return strconv.FormatInt(int64(c.Values[i]), 10)
	}
	return general(c.Values[i], 15)
}

// isWhole reports a whole number that a float64 holds exactly.
func isWhole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= 1<<53 }

func (c Column) size() int { return max(len(c.Values), len(c.Text)) }

func (c Column) lacks(i int) bool {
	if c.Values == nil {
		return c.Text[i] == ""
	}
	return math.IsNaN(c.Values[i])
}

// context returns what is known of the decimal mark of one cell.
func (c Column) context(i int) field.Context {
	switch len(c.lore.numbers) {
	case 0:
		return field.Context{}
	case 1:
		return c.lore.numbers[0]
	}
	return c.lore.numbers[i]
}

// asText returns a copy of a column, with its numbers, if it has any, written as text.
func (c Column) asText() Column {
	if c.Values != nil {
		c.lore.numbers = []field.Context{{Stated: '.'}}
	}
	c.Text = c.Strings()
	c.Values = nil
	return c
}

// pick returns the column of some rows, in their order. A row of -1 is a missing value.
func (c Column) pick(rows []int) Column {
	c.Values = rowset.PickOr(c.Values, rows, math.NaN())
	c.Text = rowset.PickOr(c.Text, rows, "")
	if len(c.lore.numbers) > 1 {
		c.lore.numbers = rowset.PickOr(c.lore.numbers, rows, field.Context{})
	}
	return c
}

func pickColumns(columns []Column, rows []int) (picked []Column) {
	for _, c := range columns {
		picked = append(picked, c.pick(rows))
	}
	return picked
}

// constant reports whether a column has several rows, all the same.
func (c Column) constant() bool {
	for i := 1; i < c.size(); i++ {
		if c.cell(i) != c.cell(0) {
			return false
		}
	}
	return c.size() > 1
}

// partition gathers the rows that have the same cell. Numbers are the same if they are written so, as 0.1 + 0.2 and 0.3 are.
func (c Column) partition() rowset.Partition {
	if c.Values == nil {
		return rowset.By(c.Text)
	}
	if offsets, limit, ok := smallWholeNumbers(c.Values); ok {
		return rowset.ByNumber(offsets, limit)
	}
	exact := rowset.By(seq.Map(c.Values, math.Float64bits))
	return exact.Merged(rowset.By(seq.Map(exact.Firsts, c.cell)))
}

// smallWholeNumbers returns each number less the least, and a limit to those, if all are whole and near each other, as years are.
func smallWholeNumbers(values []float64) (offsets []int, limit int, ok bool) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if !isWhole(x) {
			return nil, 0, false
		}
		low = min(low, x)
		high = max(high, x)
	}
	if len(values) == 0 || high-low > math.MaxInt32 {
		return nil, 0, false
	}
	return seq.Map(values, func(x float64) int { return int(x - low) }), int(high-low) + 1, true
}

// partitionBy gathers the n rows that agree in some columns.
func partitionBy(columns []Column, n int) rowset.Partition {
	groups := rowset.Whole(n)
	for _, c := range columns {
		groups = groups.And(c.partition())
	}
	return groups
}

// follows reports whether a column varies, but never within one of some groups, as a region does with places.
func (c Column) follows(groups rowset.Partition) bool {
	for i, group := range groups.Of {
		if c.cell(i) != c.cell(groups.Firsts[group]) {
			return false
		}
	}
	return !c.constant()
}

// String returns the column's heading, and its first cells.
func (c Column) String() string {
	const most = 10
	cells := seq.Of(min(c.size(), most), func(i int) string { return cmp.Or(c.cell(i), missing) })
	if c.size() > most {
		cells = append(cells, fmt.Sprintf("… (%d in all)", c.size()))
	}
	return c.Heading() + ": " + strings.Join(cells, ", ")
}
