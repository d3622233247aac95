package display

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/seq"
)

// JoinBy adds the columns of another table to the rows that have the same keys, as R's left_join does.
// A key is the name of a column in both, or "place=country" where the other table calls it something else.
//
//	world.JoinBy(gdp, "place=country", "year")
//
// Every row is kept, in its order. A key matches as it is written, or failing that in another letter case, and an empty key matches nothing.
// A note counts the rows with no match, and [Table.Notes] lists their keys with the nearest spellings in the other table; mend those with [Table.Recode].
// The other table must have each key only once.
func (t *Table) JoinBy(other *Table, keys ...string) *Table {
	if other == nil || len(keys) == 0 {
		refuse("JoinBy needs another table, and the name of at least one column to match the rows by")
	}
	var myColumns, theirColumns []Column
	for _, key := range keys {
		mine, theirs := t.keyPair(other, key)
		myColumns = append(myColumns, mine)
		theirColumns = append(theirColumns, theirs)
	}
	rows, twice := matchKeys(myColumns, theirColumns)
	if twice != nil {
		refuse("rows %d and %d of the other table both have the key %q; add another key, or keep one of them with Filter or GroupBy",
			twice[0]+1, twice[1]+1, keyIn(theirColumns, twice[1]))
	}

	result := t.withOwnUnits(other).edit(func(d *content) { d.Source = joinSources(d.Source, other.data.Source) })
	other = other.withOwnUnits(t)
	for _, c := range slices.Concat(other.data.keys, other.data.Columns) {
		if !hasColumn(theirColumns, c.Name) {
			result = result.addUnderFreeName(c.pick(rows))
		}
	}
	firstNew := ""
	if n := len(t.data.Columns); len(result.data.Columns) > n {
		firstNew = result.data.Columns[n].Name
	}
	return result.Annotate(other.notesFor(rows)...).Annotate(unmatchedNotes(myColumns, theirColumns, rows, firstNew)...)
}

// keyPair finds the columns of both tables that a key names.
func (t *Table) keyPair(other *Table, key string) (mine, theirs Column) {
	myName, theirName := key, key
	if _, err := t.data.search(key); err != nil && strings.Contains(key, "=") {
		myName, theirName, _ = strings.Cut(key, "=")
	}
	mine = t.data.column(strings.TrimSpace(myName))
	j, err := other.data.search(strings.TrimSpace(theirName))
	if err != nil {
		refuse(`in JoinBy's other table: %v. If it has the key under another name, write "%s=that name"`, err, myName)
	}
	return mine, other.data.all()[j]
}

// matchKeys is matchRows for keys that may differ in letter case. Those that are written alike match first.
// Only the rows that are then left, on both sides, may match in another case: so lx never takes the row of Lx.
func matchKeys(mine, theirs []Column) (rows, twice []int) {
	rows, twice = matchRows(mine, theirs)
	myRest, theirRest := unmatched(rows, theirs[0].size())
	if myRest == nil || theirRest == nil {
		return rows, twice
	}
	myFolded := seq.Map(pickColumns(mine, myRest), foldedText)
	theirFolded := seq.Map(pickColumns(theirs, theirRest), foldedText)
	loose, _ := matchRows(myFolded, theirFolded)
	for k, row := range loose {
		if row >= 0 {
			rows[myRest[k]] = theirRest[row]
		}
	}
	return rows, twice
}

// matchRows returns the row of theirs that has the same cells as each of mine, or -1 if none has or several do.
// twice is two of their rows that are the same, or nil.
func matchRows(mine, theirs []Column) (rows, twice []int) {
	const none, several = -1, -2
	n := theirs[0].size()
	both := seq.Of(len(mine), func(j int) Column { return stacked([]Column{theirs[j], mine[j]}) })
	groups := partitionBy(both, both[0].size())
	rowOf := slices.Repeat([]int{none}, groups.Len())
	for i, group := range groups.Of[:n] {
		switch {
		case slices.ContainsFunc(theirs, func(c Column) bool { return c.lacks(i) }):
		case rowOf[group] == none:
			rowOf[group] = i
		default:
			rowOf[group] = several
			if twice == nil {
				twice = []int{groups.Firsts[group], i}
			}
		}
	}
	return seq.Map(groups.Of[n:], func(group int32) int { return max(rowOf[group], none) }), twice
}

// unmatched returns my rows that have no match, and those of the other table's n that are no row's match.
func unmatched(rows []int, n int) (mine, theirs []int) {
	used := make([]bool, n)
	for i, row := range rows {
		if row >= 0 {
			used[row] = true
		} else {
			mine = append(mine, i)
		}
	}
	for i := range used {
		if !used[i] {
			theirs = append(theirs, i)
		}
	}
	return mine, theirs
}

// foldedText returns a column of text in lower case, with single spaces between its words.
func foldedText(c Column) Column {
	if c.Values != nil {
		return c
	}
	groups := c.partition()
	folded := seq.Map(groups.Firsts, func(i int) string { return strings.ToLower(strings.Join(strings.Fields(c.Text[i]), " ")) })
	return Column{Text: seq.Map(groups.Of, func(group int32) string { return folded[group] })}
}

// keyIn returns the cells of one row in some columns.
func keyIn(columns []Column, row int) string {
	return strings.Join(seq.Map(columns, func(c Column) string { return c.cell(row) }), ", ")
}

// withOwnUnits moves the unit of a whole table to its columns, unless the other table has the same.
func (t *Table) withOwnUnits(other *Table) *Table {
	if t.data.Unit == other.data.Unit {
		return t
	}
	return t.edit(func(d *content) {
		for j, c := range d.Columns {
			if c.Values != nil && c.Unit == "" && !strings.EqualFold(d.Unit, c.Heading()) {
				d.Columns[j].Unit = d.Unit
			}
		}
		d.Unit = ""
	})
}

func (t *Table) addUnderFreeName(c Column) *Table {
	name := c.Name
	for n := 2; hasColumn(t.data.all(), c.Name); n++ {
		c.Name = fmt.Sprint(name, "_", n)
	}
	if c.Name != name {
		c.Label = ""
		t = t.Annotate(Note{Text: fmt.Sprintf("Both tables have a column %q, so the other one's is named %q.", name, c.Name), Column: c.Name})
	}
	return t.add(c)
}

// notesFor returns the notes on the whole table, and those on the rows that a join takes, at their new places.
func (t *Table) notesFor(rows []int) []Note {
	taken := slices.Clone(t.notes)
	for i, row := range rows {
		if row < 0 {
			continue
		}
		for _, note := range t.notesOn(row) {
			note.Row = i + 1
			taken = append(taken, note)
		}
	}
	return taken
}
