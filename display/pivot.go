package display

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Wide spreads a column over new columns, one for each value of another, as R's pivot_wider does:
// t.Wide("year", "tfr") has a row for each place and a column for each year. All other columns tell the rows apart.
// But in a table whose rows are named by [Table.RowsBy], only those columns do, less any that goes with the new
// columns, as a region does with places. A note lists what is left out.
func (t *Table) Wide(namesFrom, valuesFrom string) *Table {
	if t.data.find(namesFrom) == t.data.find(valuesFrom) {
		refuse("Wide needs two different columns, not %q twice", namesFrom)
	}
	names := t.data.column(namesFrom)
	values := t.data.column(valuesFrom)
	newColumns := names.partition()
	keys, said := t.keysBeside(names, values, newColumns)
	newRows := partitionBy(keys, t.Len())

	// origins holds the present row of each new cell, column after column, or -1.
	origins := newCells(newRows.Len(), newColumns.Len())
	for i := range t.Len() {
		origin := &origins[newColumns.Of[i]][newRows.Of[i]]
		if *origin >= 0 {
			refuse("rows %d and %d both belong in one cell of the column %q; summarise them first, with GroupBy", *origin+1, i+1, cmp.Or(names.cell(i), missing))
		}
		*origin = i
	}

	spread := seq.Of(newColumns.Len(), func(j int) Column {
		c := values.pick(origins[j])
		c.Name = cmp.Or(names.cell(newColumns.Firsts[j]), missing)
		c.Label, c.Unit = "", ""
		return c
	})
	needNewNames(keys, spread)
	wide := t.edit(func(d *content) {
		d.rowKeys = keysFrom(pickColumns(keys, newRows.Firsts))
		d.Across = names.Heading()
		d.Columns = spread
		if values.Label != "" || d.Unit == "" {
			d.Unit = values.Heading()
		}
	})
	if t.rowNotes != nil {
		wide.rowNotes = t.mergeRowNotes(newRows.Members())
	}
	return wide.Annotate(said...)
}

// newCells returns the columns of a wide table, with -1 in every cell.
func newCells(rows, columns int) [][]int {
	const most = 200_000_000
	if rows*columns > most {
		refuse("Wide would make %d rows and %d columns, which is more than the limit of %d cells; Drop the columns that should not tell rows apart", rows, columns, most)
	}
	return seq.Of(columns, func(int) []int { return slices.Repeat([]int{-1}, rows) })
}

// needNewNames refuses new columns that could not be told from each other, or from those that name the rows.
func needNewNames(keys, spread []Column) {
	taken := map[string]bool{}
	for _, key := range keys {
		taken[key.Name] = true
	}
	for _, c := range spread {
		if taken[c.Name] {
			refuse("Wide would make a second column named %q; change that value with Recode first", c.Name)
		}
		taken[c.Name] = true
	}
}

// keysBeside returns the columns that tell the rows of a wide table apart, and notes on any that is left out or may be unwanted.
func (t *Table) keysBeside(names, values Column, newColumns rowset.Partition) (keys []Column, said []Note) {
	var left, following []string
	hasOwnKey := slices.ContainsFunc(t.data.keys, func(c Column) bool { return c.Name != names.Name && !c.constant() && !c.follows(newColumns) })
	for j, c := range slices.Concat(t.data.keys, t.data.Columns) {
		isData := j >= len(t.data.keys)
		switch {
		case c.Name == names.Name || c.Name == values.Name:
		case isData && t.data.byColumns:
			left = append(left, c.Name)
		case !c.follows(newColumns):
			keys = append(keys, c)
		case c.lore.aside:
			said = append(said, notes.Detailf("Wide left out %q, which goes with %q.", c.Name, names.Name))
		case t.data.byColumns && hasOwnKey:
			said = append(said, notes.Captionf("Wide left out %q, which goes with %q, so a row has several of its values.", c.Name, names.Name))
		default:
			keys = append(keys, c)
			following = append(following, c.Name)
		}
	}
	if left != nil {
		said = append(said, notes.Remarkf("Wide left out the other columns of data: %s.", quotedList(left, 6)))
	}
	if following != nil && t.Len() > 1 {
		said = append(said, notes.Remarkf("No row has two values of %q, because %s changes with it. To bring such rows together, Drop that first.", names.Name, quotedList(following, 3)))
	}
	return keys, said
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
	names := Column{Name: namesTo, Text: []string{}, lore: lore{noSum: true}}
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
	long = long.Annotate(mixedUnits(valuesTo, parts)...)
	if !slices.ContainsFunc(parts, func(c Column) bool { return !isPlainNumber(c.Name) }) {
		names.lore.numbers = []field.Context{{Stated: '.'}}
		return long.replaced(namesTo, names).AsNumbers(namesTo)
	}
	return long
}

// isPlainNumber reports whether a text is a number as we would write it, which "004" is not.
func isPlainNumber(text string) bool {
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && general(x, -1) == text
}
