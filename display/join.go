package display

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// Join adds the columns of other tables, which must have the same rows.
//
// Rows are matched by their names wherever both tables have them, in whatever order. The names may be
// row labels, an index, or a column such as "place". Other rows are matched by position, and a note says so.
// It is a warning if a table has a column that could name its rows.
// For tables with different rows, use [Table.JoinBy].
func (t *Table) Join(others ...Tabular) *Table {
	for _, other := range others {
		t = t.joinAligned(t.align(other.Table()))
	}
	return t
}

// Beside puts after each column the other table's column of the same name, headed
// by a label such as "printed". The rows are matched as by [Table.Join].
func (t *Table) Beside(label string, other Tabular) *Table {
	theirs := t.align(other.Table()).Select(t.Names()...)
	return t.joinAligned(theirs).edit(func(d *content) {
		d.Columns = nil
		for j, c := range theirs.data.Columns {
			c.Name = label
			c.Label = ""
			c.Unit = ""
			d.Columns = append(d.Columns, t.data.Columns[j], c)
		}
	})
}

// joinAligned adds the columns and the notes of a table whose rows are in the same order.
func (t *Table) joinAligned(other *Table) *Table {
	t, other = t.withPlacesInLabels(other), other.withPlacesInLabels(t)
	theirs := other.data
	joined := t.edit(func(d *content) {
		switch {
		case len(d.Columns) == 0 && d.Unit == "":
			d.Unit = theirs.Unit
		case d.Unit != theirs.Unit:
			d.Unit = ""
		}
		d.Columns = append(d.Columns, theirs.Columns...)
		d.Source = joinSources(d.Source, theirs.Source)
	})
	if d := &joined.data; len(d.keys) == 0 {
		d.rowKeys = theirs.rowKeys
		joined.shared = other.shared
	} else if d.byColumns {
		d.rowKeys = keysFrom(slices.DeleteFunc(d.keys, other.contradicts)) // only what is true of both
	}

	theirNotes := slices.Clone(other.notes)
	for row, own := range other.rowNotes {
		for _, note := range own {
			note.Row = row + 1
			theirNotes = append(theirNotes, note)
		}
	}
	return joined.Annotate(theirNotes...)
}

// withPlacesInLabels adds to each column's label what all the table's rows share and the other table's do not, such as their one place.
func (t *Table) withPlacesInLabels(other *Table) *Table {
	differs := slices.IndexFunc(t.data.about(), func(c Column) bool { return c.constant() && other.contradicts(c) })
	if differs < 0 {
		return t
	}
	whose := t.data.about()[differs].cell(0)
	return t.edit(func(d *content) {
		for j, c := range d.Columns {
			d.Columns[j].Label = cmp.Or(c.Label, c.Name) + ", " + whose
		}
	})
}

// contradicts reports whether a column of the same name as c names the table's rows, with other cells.
func (t *Table) contradicts(c Column) bool {
	return slices.ContainsFunc(t.data.about(), func(own Column) bool {
		return own.Name == c.Name && !slices.Equal(own.Strings(), c.Strings())
	})
}

// align returns the other table with its rows in the order of t's. It refuses if their names differ.
func (t *Table) align(other *Table) *Table {
	t.fit(other.data.Title, other.Len())
	if t.Len() == 0 {
		return other
	}
	myKeys, theirKeys := keyColumns(t, other)
	if t.data.byColumns && other.data.byColumns && myKeys != nil {
		if order, ok := matchNames(myKeys, theirKeys); ok {
			return other.pick(order)
		}
	}
	mine, theirs := t.rowNames(), other.rowNames()
	bothNamed := mine != nil && theirs != nil
	neitherNamed := mine == nil && theirs == nil
	if bothNamed {
		if order, ok := matchNames([]Column{{Text: mine}}, []Column{{Text: theirs}}); ok {
			return other.pick(order)
		}
	}
	if myKeys == nil && !bothNamed {
		return other.Annotate(byPosition(t, other)...)
	}
	if myKeys != nil {
		if order, ok := matchNames(myKeys, theirKeys); ok {
			return other.pick(order)
		}
		mine = joined(myKeys, " ", t.Len())
		theirs = joined(theirKeys, " ", t.Len())
	}

	row := firstUnmatched(mine, theirs)
	if neitherNamed { // the column may be no name at all, such as one of units
		return other.Annotate(notes.Warningf("the rows were joined by position, although row %d is %q in one table and %q in the other.", row+1, mine[row], theirs[row]))
	}
	refuse("the tables have different rows: row %d is %q in one and %q in the other", row+1, mine[row], theirs[row])
	return nil
}

// byPosition says that the rows of two tables are paired by position.
func byPosition(a, b *Table) []Note {
	if a.Len() < 2 {
		return nil
	}
	for _, pair := range [][2]*Table{{a, b}, {b, a}} {
		if name := pair[0].couldNameRows(pair[1]); name != "" {
			return []Note{notes.Warningf("the rows were joined by position, because the column %q matches none in the other table. To match rows by a column, use JoinBy.", name)}
		}
	}
	return []Note{notes.Remarkf("The rows were joined by position.")}
}

// couldNameRows returns the name of a column that is different in every row, if t has no names for its rows. Otherwise it returns "".
// Text needs something in the other table that could answer to it. Numbers could be names only if they stand beside other columns, and are whole or are those that the other table has.
func (t *Table) couldNameRows(other *Table) string {
	if len(t.data.keys) > 0 {
		return ""
	}
	for j, c := range t.data.Columns {
		likeNames := c.Values == nil && (len(other.data.keys) > 0 || len(other.data.Columns) > 1)
		if c.Values != nil && len(t.data.Columns) > 1 {
			leadsWithWholeNumbers := j == 0 && !slices.ContainsFunc(c.Values, func(x float64) bool { return !isWhole(x) })
			likeNames = leadsWithWholeNumbers || slices.ContainsFunc(other.data.all(), c.isShuffled)
		}
		if likeNames && c.partition().Len() == t.Len() {
			return c.Name
		}
	}
	return ""
}

// isShuffled reports whether another column has the same numbers, in another order.
func (c Column) isShuffled(other Column) bool {
	return !slices.Equal(c.Values, other.Values) && sameInAnyOrder(c.Values, other.Values)
}

// matchNames returns the row of theirs that has the same cells as each of mine. It fails unless the two
// have the same rows in the same order, or each row once. Cells match as the keys of [Table.JoinBy] do.
func matchNames(mine, theirs []Column) (order []int, ok bool) {
	filled := func(c Column) Column { // a row may have an empty name, though an empty key matches nothing
		return Column{Text: seq.Map(c.Strings(), func(cell string) string { return cmp.Or(cell, "\x00") })}
	}
	mine, theirs = seq.Map(mine, filled), seq.Map(theirs, filled)
	n := mine[0].size()
	alike := func(same func(a, b string) bool) bool {
		return slices.EqualFunc(mine, theirs, func(a, b Column) bool { return slices.EqualFunc(a.Text, b.Text, same) })
	}
	if alike(func(a, b string) bool { return a == b }) {
		return seq.Indices(n), true
	}
	order, twice := matchKeys(mine, theirs)
	if myRest, theirRest := unmatched(order, n); twice == nil && myRest == nil && theirRest == nil {
		return order, true
	}
	return seq.Indices(n), twice != nil && alike(strings.EqualFold)
}

func sameInAnyOrder[T cmp.Ordered](a, b []T) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// firstUnmatched returns a row whose name the other list lacks, or else the first at which they differ.
func firstUnmatched(mine, theirs []string) int {
	has := map[string]bool{}
	for _, name := range theirs {
		has[name] = true
	}
	lacking := slices.IndexFunc(mine, func(name string) bool { return !has[name] })
	if lacking >= 0 {
		return lacking
	}
	row := 0
	for row < len(mine)-1 && mine[row] == theirs[row] {
		row++
	}
	return row
}

// keyColumns returns pairs of columns, one from each table, that say whose a row is.
func keyColumns(a, b *Table) (ofA, ofB []Column) {
	for _, c := range a.varyingRowColumns() {
		if twin, found := b.counterpart(c); found {
			ofA, ofB = append(ofA, c), append(ofB, twin)
		}
	}
	for _, c := range b.varyingRowColumns() {
		paired := slices.ContainsFunc(ofB, func(key Column) bool { return key.Name == c.Name })
		if twin, found := a.counterpart(c); found && !paired {
			ofA, ofB = append(ofA, twin), append(ofB, c)
		}
	}
	if a.rowNames() != nil || b.rowNames() != nil {
		return ofA, ofB
	}
	for _, c := range a.data.Columns {
		twin, found := b.counterpart(c)
		bothText := c.Text != nil && twin.Text != nil
		if found && (bothText || sameInAnyOrder(c.Strings(), twin.Strings())) {
			ofA, ofB = append(ofA, c), append(ofB, twin)
		}
	}
	return ofA, ofB
}

func (t *Table) varyingRowColumns() []Column {
	return slices.DeleteFunc(slices.Clone(t.data.keys), Column.constant)
}

// counterpart finds the table's column for one of another table: that of the same name, or else one with some of the same text.
func (t *Table) counterpart(c Column) (Column, bool) {
	all := slices.Concat(t.data.keys, t.data.Columns)
	names := seq.Map(all, func(own Column) string { return own.Name })
	if meant := spelling.InAnyCase(c.Name, names); c.Name != "" && meant != nil {
		return all[slices.Index(names, meant[0])], true
	}
	j := slices.IndexFunc(all, func(own Column) bool { return shareText(own, c) })
	if j < 0 {
		return Column{}, false
	}
	return all[j], true
}

func shareText(a, b Column) bool {
	cells := map[string]bool{}
	for _, cell := range a.Text {
		cells[strings.ToLower(cell)] = cell != ""
	}
	return slices.ContainsFunc(b.Text, func(cell string) bool { return cells[strings.ToLower(cell)] })
}
