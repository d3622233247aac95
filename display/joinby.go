package display

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// JoinBy adds the columns of another table to the rows that have the same keys, as R's left_join does.
// A key is the name of a column in both, or "place=country" where the other table calls it something else.
//
//	world.JoinBy(gdp, "place=country", "year")
//
// Every row is kept, in its order. Keys match in any letter case, and an empty key matches nothing. A note lists the
// keys with no match, and the nearest spellings in the other table; mend those with [Table.Recode].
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
	myKeys := keysOf(myColumns)
	theirKeys := keysOf(theirColumns)
	rows := matchKeys(myKeys, theirKeys)

	result := t.withOwnUnits(other).edit(func(d *content) { d.Source = joinSources(d.Source, other.data.Source) })
	other = other.withOwnUnits(t)
	for _, c := range slices.Concat(other.data.keys, other.data.Columns) {
		if !slices.ContainsFunc(theirColumns, func(key Column) bool { return key.Name == c.Name }) {
			result = result.addUnderFreeName(c.pickOrMissing(rows))
		}
	}
	return result.Annotate(other.notesFor(rows)...).Annotate(unmatchedNotes(myKeys, theirKeys, rows)...)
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

// A joinKey is the cells by which one row is matched.
type joinKey struct {
	shown  string
	folded string // "" if a cell is empty
}

func keysOf(columns []Column) []joinKey {
	n := columns[0].size()
	shown := joined(columns, ", ", n)
	folded := joined(seq.Map(columns, foldedText), "\x00", n)
	return seq.Of(n, func(i int) joinKey {
		if slices.ContainsFunc(columns, func(c Column) bool { return c.lacks(i) }) {
			return joinKey{shown: shown[i]}
		}
		return joinKey{shown[i], folded[i]}
	})
}

func foldedText(c Column) Column {
	return Column{Text: seq.Map(c.Strings(), func(cell string) string { return strings.ToLower(strings.Join(strings.Fields(cell), " ")) })}
}

// matchKeys returns the other table's row for each of mine, or -1.
func matchKeys(mine, theirs []joinKey) []int {
	rowOf := map[string]int{}
	for i, key := range theirs {
		if before, twice := rowOf[key.folded]; twice {
			refuse("rows %d and %d of the other table both have the key %q; add another key, or keep one of them with Filter or GroupBy", before+1, i+1, key.shown)
		}
		if key.folded != "" {
			rowOf[key.folded] = i
		}
	}
	return seq.Map(mine, func(key joinKey) int {
		if row, found := rowOf[key.folded]; found {
			return row
		}
		return -1
	})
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

// pickOrMissing is pick, where a row of -1 is a missing value.
func (c Column) pickOrMissing(rows []int) Column {
	if c.Values != nil {
		c.Values = append(slices.Clip(c.Values), math.NaN())
	} else {
		c.Text = append(slices.Clip(c.Text), "")
	}
	last := c.size() - 1
	return c.pick(seq.Map(rows, func(row int) int {
		if row < 0 {
			return last
		}
		return row
	}))
}

func (t *Table) addUnderFreeName(c Column) *Table {
	taken := func(name string) bool {
		return slices.ContainsFunc(t.data.all(), func(own Column) bool { return own.Name == name })
	}
	name := c.Name
	for n := 2; taken(c.Name); n++ {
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

// unmatchedNotes lists the keys of each table that the other lacks.
func unmatchedNotes(mine, theirs []joinKey, rows []int) (listed []Note) {
	const most = 30
	used := make([]bool, len(theirs))
	var lacking, spare []string
	for i, row := range rows {
		if row >= 0 {
			used[row] = true
		} else {
			lacking = append(lacking, mine[i].shown)
		}
	}
	if lacking == nil {
		return nil
	}
	for i, key := range theirs {
		if !used[i] && key.folded != "" {
			spare = append(spare, key.shown)
		}
	}

	// Those with a near spelling come first, since they can be mended. The search is bounded, as it takes a time of n².
	var hinted, plain []string
	for i, key := range distinct(lacking) {
		near := ""
		if i < 300 {
			near = nearestKey(key, spare[:min(len(spare), 5000)])
		}
		if near != "" {
			hinted = append(hinted, fmt.Sprintf("%q (is it %s?)", key, near))
		} else {
			plain = append(plain, strconv.Quote(key))
		}
	}
	note := notes.Remarkf("%d of %d rows have no match in the other table, so their new cells are missing: %s.", len(lacking), len(rows), abridged(slices.Concat(hinted, plain), most))
	if len(lacking) == len(rows) {
		note.Severity = Warning
	}
	listed = []Note{note}
	if spare != nil {
		listed = append(listed, notes.Remarkf("The other table's keys that match no row: %s.", abridged(seq.Map(spare, strconv.Quote), most)))
	}
	return listed
}

// nearestKey quotes those of some keys that may be another spelling of one: the closest, or those that it holds or that hold it.
func nearestKey(key string, candidates []string) string {
	lettersOf := func(s string) string { return strings.TrimRight(strings.ToLower(s), "0123456789, ") }
	digitsOf := func(s string) string { return s[len(strings.TrimRight(s, "0123456789")):] }
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c string) bool { return digitsOf(c) != digitsOf(key) }) // another year is no misspelling
	near := slices.DeleteFunc(slices.Clone(candidates), func(c string) bool {
		return len(lettersOf(c)) < 4 || !strings.Contains(lettersOf(key), lettersOf(c))
	})
	if len(near) == 0 {
		near = spelling.Nearest(key, candidates, lettersOf)
	}
	return strings.Join(seq.Map(near[:min(len(near), 2)], strconv.Quote), " or ")
}

func distinct(cells []string) []string {
	return seq.Map(rowset.Group(cells), func(rows []int) string { return cells[rows[0]] })
}

func abridged(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}
