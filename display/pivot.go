package display

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/rowset"
)

// Wide spreads a column of numbers over new columns, one for each value of another, as R's pivot_wider does:
// t.Wide("year", "tfr") has a row for each place and a column for each year. In a table whose rows are
// named by [Table.RowsBy], the other columns of data are left out. In any other, they tell the rows apart.
func (t *Table) Wide(namesFrom, valuesFrom string) *Table {
	names, values, n := t.data.column(namesFrom), t.numbers(valuesFrom), t.Len()
	if t.data.find(namesFrom) == t.data.find(valuesFrom) {
		refuse("Wide needs two different columns, not %q twice", namesFrom)
	}
	across, about := split([]Column{names}, n), t.data.rowColumns()
	if t.data.About == nil {
		about = append(about, t.data.Columns...)
	}
	about = slices.DeleteFunc(about, func(c Column) bool {
		follows := c.Text != nil && names.Text != nil && !c.constant() && len(split([]Column{names, c}, n)) == len(across) // as a region does a place
		return c.Name == names.Name || c.Name == values.Name || follows
	})
	rowOf, firsts := make([]int, n), []int{}
	origins := split(about, n)
	for row, members := range origins {
		firsts = append(firsts, members[0])
		for _, i := range members {
			rowOf[i] = row
		}
	}
	headings := names.Strings()
	wide := t.edit(func(d *Data) {
		d.Columns, d.About = nil, pickColumns(about, firsts)
		if d.nameRows(); values.Label != "" || d.Unit == "" {
			d.Unit = values.Heading()
		}
		for _, members := range across {
			c, filled := Column{Name: cmp.Or(headings[members[0]], missing), Values: slices.Repeat([]float64{math.NaN()}, len(firsts))}, map[int]int{}
			for _, i := range members {
				if before, twice := filled[rowOf[i]]; twice {
					refuse("rows %d and %d both belong in one cell of the column %q; summarise them first, with GroupBy", before+1, i+1, c.Name)
				}
				c.Values[rowOf[i]], filled[rowOf[i]] = values.Values[i], i
			}
			d.Columns = append(d.Columns, c)
		}
	})
	wide.rowNotes = t.mergeRowNotes(origins)
	return wide
}

// Long stacks the columns of numbers into one, "value", beside a column "measure" of their headings, as R's pivot_longer does.
func (t *Table) Long() *Table {
	about, measure, value := t.data.rowColumns(), Column{Name: "measure", Label: "Measure", Text: []string{}}, Column{Name: "value", Values: []float64{}}
	var rows []int
	for _, c := range t.data.Columns {
		if c.Values == nil {
			about = append(about, c)
		}
		for i, x := range c.Values {
			rows, measure.Text, value.Values = append(rows, i), append(measure.Text, c.Heading()), append(value.Values, x)
		}
	}
	long := t.edit(func(d *Data) {
		d.Columns, d.About = []Column{value}, append(pickColumns(about, rows), measure)
		d.nameRows()
	})
	long.rowNotes = rowset.Pick(t.rowNotes, rows)
	long.shared = append(slices.Clip(t.shared), measure.Name)
	return long
}
