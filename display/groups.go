package display

import (
	"slices"

	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Groups is a table whose rows are gathered by some columns.
//
// Each summary, such as [Groups.Mean], is a table with a row for each group. It covers the named columns, or else all
// those of numbers. Missing values are left out, with a note. A row that is the total of others gets a warning.
//
// [Groups.Compute], [Groups.FilterFunc] and [Groups.FillDown] work within each group, and return the table's own rows.
type Groups struct {
	table *Table
	by    []Column
	rows  [][]int // of each group, and the groups in sorted order
}

// GroupBy gathers the rows that agree in the named columns. With none, all the rows are one group.
//
//	t.GroupBy("region", "year").Median("half_life")
func (t *Table) GroupBy(names ...string) Groups {
	by := seq.Map(names, t.data.column)
	groups := partitionBy(by, t.Len())
	ranks := seq.Map(names, func(name string) []float64 { return t.sortable(name).pick(groups.Firsts).ranks() })
	order := seq.Indices(groups.Len())
	sortRows(order, ranks)
	return Groups{table: t, by: by, rows: rowset.Pick(groups.Members(), order)}
}

// start returns the table of the groups' names. It keeps what all the rows share, such as their one year,
// and the notes on the columns that it is to have.
func (g Groups) start(summarised []Column) *Table {
	about := slices.Clone(g.by)
	for j := range about {
		about[j].lore.unselected = false
	}
	for _, c := range g.table.data.about() {
		if g.table.inTitle(c) && !g.isBy(c) {
			about = append(about, c)
		}
	}
	firsts := seq.Map(g.rows, func(rows []int) int { return rows[0] })
	left := slices.DeleteFunc(g.table.Names(), func(name string) bool { return hasColumn(slices.Concat(about, summarised), name) })
	t := g.table.withoutNotesOn(left)
	groups := t.edit(func(d *content) {
		d.Columns = nil
		d.rowKeys = keysFrom(pickColumns(about, firsts))
	})
	groups.rowNotes = t.mergeRowNotes(g.rows)
	return groups
}

func hasColumn(columns []Column, name string) bool {
	return slices.ContainsFunc(columns, func(c Column) bool { return c.Name == name })
}

// name returns what the rows of one group agree in.
func (g Groups) name(group int) string {
	return keyIn(g.by, g.rows[group][0])
}

func (g Groups) isBy(c Column) bool { return hasColumn(g.by, c.Name) }

// Count returns the number of rows in each group, in the column "n".
func (g Groups) Count() *Table {
	counts := make([]float64, len(g.rows))
	for i, rows := range g.rows {
		counts[i] = float64(len(rows))
	}
	return g.start(nil).Column("n", counts).Label("n", "Number of rows", "").Unit("")
}

// Table returns the [Groups.Count].
func (g Groups) Table() *Table { return g.Count() }

// Show shows the [Groups.Count].
func (g Groups) Show() { g.Count().Show() }

// String returns the [Groups.Count] as aligned text.
func (g Groups) String() string { return g.Count().String() }

// Notes returns those of the table.
func (g Groups) Notes() []string { return g.table.Notes() }
