package display

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
)

// Join adds the columns of other tables, which must have the same rows.
//
// Rows are matched by their names wherever both tables have them, in whatever order. The names may be
// row labels, an index, or a column such as "place", in any letter case. Other rows are matched by
// position, with a warning if the tables have text that could be names and does not match.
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
	whose := t.data.about()[differs].Strings()[0]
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
	mine := t.rowNames()
	theirs := other.rowNames()
	bothNamed := mine != nil && theirs != nil
	if bothNamed {
		if order, ok := matchNames(mine, theirs); ok {
			return other.pick(order)
		}
	}

	myKeys, theirKeys := keyColumns(t, other)
	neitherNamed := mine == nil && theirs == nil
	if myKeys == nil && !bothNamed {
		if text := cmp.Or(t.unmatchedText(other), other.unmatchedText(t)); text != "" {
			return other.Annotate(notes.Warningf("the rows were joined by position, because the column %q has none of the names of the other table's rows.", text))
		}
		return other
	}
	if myKeys != nil {
		mine = joined(myKeys, " ", t.Len())
		theirs = joined(theirKeys, " ", t.Len())
		if order, ok := matchNames(mine, theirs); ok {
			return other.pick(order)
		}
	}

	row := firstUnmatched(mine, theirs)
	if neitherNamed { // the column may be no name at all, such as one of units
		return other.Annotate(notes.Warningf("the rows were joined by position, although row %d is %q in one table and %q in the other.", row+1, mine[row], theirs[row]))
	}
	refuse("the tables have different rows: row %d is %q in one and %q in the other", row+1, mine[row], theirs[row])
	return nil
}

// unmatchedText returns the name of a column that could name t's rows, where t has no names and the other table has labels. Otherwise it returns "".
func (t *Table) unmatchedText(other *Table) string {
	if t.rowNames() != nil || other.data.axis().labels == nil {
		return ""
	}
	for _, c := range t.data.Columns {
		if c.Text != nil && len(split([]Column{c}, t.Len())) == t.Len() {
			return c.Name
		}
	}
	return ""
}

// matchNames returns the place among theirs of each of my names. It fails unless the two
// lists are the same, or hold the same names once each.
func matchNames(mine, theirs []string) (order []int, ok bool) {
	if !slices.Equal(mine, theirs) && !sameInAnyOrder(mine, theirs) { // lx and Lx are two names, where both tables have both
		mine = lowerCase(mine)
		theirs = lowerCase(theirs)
	}
	places := map[string]int{}
	for i, name := range theirs {
		places[name] = i
	}
	same := slices.Equal(mine, theirs)
	for i, name := range mine {
		place, found := places[name]
		if same {
			place = i
		} else if !found {
			return nil, false
		}
		delete(places, name)
		order = append(order, place)
	}
	return order, true
}

func lowerCase(names []string) []string {
	lower := make([]string, len(names))
	for i, name := range names {
		lower[i] = strings.ToLower(name)
	}
	return lower
}

func sameInAnyOrder(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// firstUnmatched returns a row whose name the other list lacks, or else the first at which they differ.
func firstUnmatched(mine, theirs []string) int {
	lacking := slices.IndexFunc(mine, func(name string) bool { return !slices.Contains(theirs, name) })
	if lacking >= 0 {
		return lacking
	}
	row := 0
	for mine[row] == theirs[row] {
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
	j := slices.IndexFunc(all, func(own Column) bool { return c.Name != "" && strings.EqualFold(own.Name, c.Name) })
	if j < 0 {
		j = slices.IndexFunc(all, func(own Column) bool { return shareText(own, c) })
	}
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
