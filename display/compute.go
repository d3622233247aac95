package display

import (
	"slices"
)

// This file has the verbs that take a function of a [Row]. Each works within groups, and a table is one group.

// Compute adds a column that is worked out from each row, or replaces the one of that name.
//
//	t.Compute("generations", func(r display.Row) float64 { return r.Number("half_life") / r.Number("stable_mean_age") })
func (t *Table) Compute(name string, of func(Row) float64) *Table {
	return t.GroupBy().Compute(name, of)
}

// ComputeText is [Table.Compute] for a column of text.
func (t *Table) ComputeText(name string, of func(Row) string) *Table {
	return t.GroupBy().ComputeText(name, of)
}

// FilterFunc keeps the rows for which a function is true.
func (t *Table) FilterFunc(keep func(Row) bool) *Table { return t.GroupBy().FilterFunc(keep) }

// Compute is [Table.Compute], where each [Row] knows the others of its group. It returns all the rows, in their order.
//
//	t.GroupBy("place").Compute("change", func(r display.Row) float64 { return r.Number("tfr") - r.Lag(1).Number("tfr") })
func (g Groups) Compute(name string, of func(Row) float64) *Table {
	values, t := ofEach(g, of)
	return t.withComputed(Column{Name: name, Values: values}).Unit("")
}

// ComputeText is [Groups.Compute] for a column of text.
func (g Groups) ComputeText(name string, of func(Row) string) *Table {
	cells, t := ofEach(g, of)
	return t.withComputed(Column{Name: name, Text: cells})
}

// FilterFunc is [Table.FilterFunc], where each [Row] knows the others of its group. The rows keep their order.
//
//	t.GroupBy("region").FilterFunc(func(r display.Row) bool { return r.Rank("-tfr") <= 3 })
func (g Groups) FilterFunc(keep func(Row) bool) *Table {
	kept, t := ofEach(g, keep)
	return t.pick(t.where(func(i int) bool { return kept[i] }))
}

// ofEach returns a function's result for each row, and the table with the notes that those results need.
func ofEach[T any](g Groups, of func(Row) T) ([]T, *Table) {
	t := g.table
	p := &pass{table: t, columns: map[string]Column{}, ranks: map[string][]float64{}}
	results := make([]T, t.Len())
	for _, rows := range g.rows {
		group := &rowGroup{pass: p, rows: rows}
		for at, i := range rows {
			results[i] = of(Row{group, at})
		}
	}
	if p.looksAround {
		t = t.withWarningsOnAllRows()
	}
	if p.sums {
		t = t.Annotate(g.labelledTotals()...)
	}
	return results, t.Annotate(p.doubts...)
}

// withComputed adds a column, or puts it in the place of the one of its name.
func (t *Table) withComputed(c Column) *Table {
	j := slices.IndexFunc(t.data.all(), func(own Column) bool { return own.Name == c.Name })
	switch {
	case j < 0:
		return t.add(c)
	case j >= len(t.data.Columns):
		refuse("%q names the rows; give the new column another name", c.Name)
	}
	return t.withoutNotesOn([]string{c.Name}).edit(func(d *content) { d.Columns[j] = c })
}
