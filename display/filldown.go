package display

import (
	"slices"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// FillDown fills each empty cell of the named columns from the nearest one above, as R's fill does.
// It is for a label that is written once, at the top of its rows.
//
// It warns if a label runs on into the next province, say. To stop it there, use [Groups.FillDown].
func (t *Table) FillDown(names ...string) *Table { return t.GroupBy().FillDown(names...) }

// FillDown is [Table.FillDown], but fills a cell only from a row of its own group. It returns all the rows, in their order.
//
//	t.FillDown("province").GroupBy("province").FillDown("district")
func (g Groups) FillDown(names ...string) *Table {
	if len(names) == 0 {
		refuse("FillDown needs the name of a column")
	}
	t := g.table
	for _, name := range names {
		c := t.data.column(name)
		from := c.filledFrom(g.rows)
		t = t.Annotate(t.overruns(c, from, names)...).replaced(name, c.pick(from))
	}
	return t
}

// filledFrom returns the row that gives each row its cell, within some groups of rows.
func (c Column) filledFrom(groups [][]int) []int {
	from := seq.Indices(c.size())
	for _, rows := range groups {
		for k := 1; k < len(rows); k++ {
			if c.lacks(rows[k]) {
				from[rows[k]] = from[rows[k-1]]
			}
		}
	}
	return from
}

// overruns returns a warning if a column is to be filled across the end of a wider heading, in a column to its left.
// That is one that is filled in the same call, or any column of text that changes less often than a column of labels.
func (t *Table) overruns(c Column, from []int, filled []string) []Note {
	labels := c.pick(from).asText().runs()
	for _, outer := range slices.Concat(t.data.keys, t.data.Columns) {
		if outer.Name == c.Name {
			break
		}
		asked := slices.Contains(filled, outer.Name)
		if !asked && (outer.Values != nil || c.Values != nil) {
			continue
		}
		outer = outer.asText().pick(outer.filledFrom([][]int{seq.Indices(t.Len())}))
		if outer.runs() > labels || outer.runs() == t.Len() { // it changes too often to be a heading
			continue
		}
		for i, source := range from {
			if !c.lacks(source) && outer.Text[i] != outer.Text[source] {
				return []Note{notes.Warningf("FillDown carried the %s %q from the %s %q on into %q, in row %d. To fill within each %[3]s, use GroupBy(%[3]q).FillDown(%[1]q).",
					c.Name, c.cell(source), outer.Name, outer.Text[source], outer.Text[i], i+1)}
			}
		}
	}
	return nil
}

// runs counts the stretches of equal cells in a column of text.
func (c Column) runs() int { return len(slices.Compact(slices.Clone(c.Text))) }
