package display

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Wide spreads a column of numbers over new columns, one for each value of another, as R's pivot_wider does:
// t.Wide("year", "tfr") has a row for each place and a column for each year. In a table whose rows are
// named by [Table.RowsBy], the other columns of data are left out. In any other, they tell the rows apart.
func (t *Table) Wide(namesFrom, valuesFrom string) *Table {
	names := t.data.column(namesFrom)
	values := t.numbers(valuesFrom)
	if t.data.find(namesFrom) == t.data.find(valuesFrom) {
		refuse("Wide needs two different columns, not %q twice", namesFrom)
	}
	keys := t.keysBeside(names, values)
	origins := split(keys, t.Len()) // the present rows that make each new row
	newRow := make([]int, t.Len())
	for row, members := range origins {
		for _, i := range members {
			newRow[i] = row
		}
	}

	headings := names.Strings()
	spread := func(members []int) Column {
		c := Column{Name: cmp.Or(headings[members[0]], missing), Values: slices.Repeat([]float64{math.NaN()}, len(origins))}
		filledFrom := map[int]int{}
		for _, i := range members {
			if before, twice := filledFrom[newRow[i]]; twice {
				refuse("rows %d and %d both belong in one cell of the column %q; summarise them first, with GroupBy", before+1, i+1, c.Name)
			}
			filledFrom[newRow[i]] = i
			c.Values[newRow[i]] = values.Values[i]
		}
		return c
	}
	firsts := seq.Map(origins, func(members []int) int { return members[0] })
	wide := t.edit(func(d *content) {
		d.rowKeys = keysFrom(pickColumns(keys, firsts))
		d.Across = names.Heading()
		d.Columns = seq.Map(split([]Column{names}, t.Len()), spread)
		if values.Label != "" || d.Unit == "" {
			d.Unit = values.Heading()
		}
	})
	wide.rowNotes = t.mergeRowNotes(origins)
	return wide
}

// keysBeside returns the columns that tell the rows of a wide table apart.
func (t *Table) keysBeside(names, values Column) []Column {
	keys := slices.Clone(t.data.keys)
	if !t.data.byColumns {
		keys = append(keys, t.data.Columns...)
	}
	distinctNames := len(split([]Column{names}, t.Len()))
	followsNames := func(c Column) bool { // as a region does a place
		bothText := c.Text != nil && names.Text != nil
		return bothText && !c.constant() && len(split([]Column{names, c}, t.Len())) == distinctNames
	}
	return slices.DeleteFunc(keys, func(c Column) bool { return c.Name == names.Name || c.Name == values.Name || followsNames(c) })
}

// Long stacks the columns of numbers into one, "value", beside a column "measure" of their headings.
// To choose the columns and the names, use [Table.Gather].
func (t *Table) Long() *Table {
	keys := slices.Clone(t.data.keys)
	measure := Column{Name: "measure", Label: "Measure", Text: []string{}}
	value := Column{Name: "value", Values: []float64{}}
	var origins []int // the present row of each new row
	for _, c := range t.data.Columns {
		if c.Values == nil {
			keys = append(keys, c)
		}
		for i, x := range c.Values {
			origins = append(origins, i)
			measure.Text = append(measure.Text, c.Heading())
			value.Values = append(value.Values, x)
		}
	}
	long := t.edit(func(d *content) {
		d.rowKeys = keysFrom(append(pickColumns(keys, origins), measure))
		d.Columns = []Column{value}
		d.Across = ""
	})
	long.rowNotes = rowset.Pick(t.rowNotes, origins)
	long.shared = append(slices.Clip(t.shared), measure.Name)
	return long
}

// Gather turns chosen columns into rows, as R's pivot_longer does. Their names go to one new column and their
// cells to another, and all other columns are repeated. "1990:2020" chooses a range, and "-age" all columns but that one.
//
//	t.Gather("year", "women", "1990:2020")
//
// The column of names holds numbers if all the names are numbers, as years are.
func (t *Table) Gather(namesTo, valuesTo string, columns ...string) *Table {
	chosen := t.choose(columns)
	if len(chosen) == 0 || slices.Max(chosen) >= len(t.data.Columns) {
		refuse("Gather needs at least one column, and none of those that name the rows")
	}
	names := Column{Name: namesTo, Text: []string{}}
	var parts, others []Column
	var origins []int // the present row of each new row
	for _, j := range chosen {
		c := t.data.Columns[j]
		names.Text = append(names.Text, slices.Repeat([]string{c.Name}, t.Len())...)
		parts = append(parts, c)
		origins = append(origins, seq.Indices(t.Len())...)
	}
	for j, c := range t.data.Columns {
		if !slices.Contains(chosen, j) {
			others = append(others, c)
		}
	}
	values := stacked(parts)
	values.Name = valuesTo
	values.Label = ""

	long := t.edit(func(d *content) { d.Columns, d.Across = others, "" }).pick(origins)
	long.data.Columns = append(long.data.Columns, names, values)
	long.needOnce(namesTo, valuesTo)
	if !slices.ContainsFunc(parts, func(c Column) bool { return !isPlainNumber(c.Name) }) {
		return long.AsNumbers(namesTo)
	}
	return long
}

// isPlainNumber reports whether a text is a number as we would write it, which "004" is not.
func isPlainNumber(text string) bool {
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && general(x, -1) == text
}
