package display

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// rowKeys names the rows of a table. It is the only record of their names: see axis for what is worked out from it.
type rowKeys struct {
	keys      []Column
	positions []float64 // where labels stand on an axis, such as the first age of each group; or nil
	ends      []float64 // where each row's interval ends, if the rows are intervals; or nil
	byColumns bool      // RowsBy made the keys. They say whose a row is, and may be the same in many rows
}

// oneKey names rows by their labels, or else by their numbers. Either may be nil.
func oneKey(header string, index []float64, labels []string) rowKeys {
	switch {
	case labels != nil:
		return rowKeys{keys: []Column{{Name: header, Text: labels}}, positions: index}
	case index != nil:
		return rowKeys{keys: []Column{{Name: header, Values: index}}}
	}
	return rowKeys{}
}

// keysFrom names rows by some columns.
func keysFrom(columns []Column) rowKeys {
	return rowKeys{keys: columns, byColumns: len(columns) > 0}
}

func (k rowKeys) pick(rows []int) rowKeys {
	k.keys = pickColumns(k.keys, rows)
	k.positions = rowset.Pick(k.positions, rows)
	k.ends = rowset.Pick(k.ends, rows)
	return k
}

// An axis is the rows as a chart sees them: a number for each, a label for each, or both.
type axis struct {
	header string
	index  []float64
	labels []string
}

// axis works out the header, index and labels. Among several keys, the index is the first
// of numbers that varies, and a label joins as many keys as it takes to tell the rows apart.
func (k rowKeys) axis() axis {
	if len(k.keys) == 0 {
		return axis{}
	}
	if key := k.keys[0]; !k.byColumns && key.Text != nil {
		return axis{header: key.Name, index: k.positions, labels: key.Text}
	} else if !k.byColumns {
		return axis{header: key.Name, index: key.Values}
	}

	telling := k.tellingKeys()
	a := axis{header: telling[0].Heading()}
	complete := func(c Column) bool { return c.Values != nil && !slices.ContainsFunc(c.Values, math.IsNaN) }
	if j := slices.IndexFunc(telling, complete); j >= 0 {
		a.header = telling[j].Heading()
		a.index = telling[j].Values
	}
	if len(telling) > 1 || a.index == nil {
		a.labels = joined(telling, " ", telling[0].size())
	}
	return a
}

// tellingKeys returns the keys that each tell more rows apart than those before them, or else the first key.
func (k rowKeys) tellingKeys() []Column {
	var telling []Column
	groups := rowset.Whole(k.keys[0].size())
	for _, c := range k.keys {
		if finer := groups.And(c.partition()); finer.Len() > groups.Len() {
			telling = append(telling, c)
			groups = finer
		}
	}
	if telling == nil {
		return k.keys[:1]
	}
	return telling
}

// rowNames returns what stands at the start of each row, or nil.
func (t *Table) rowNames() []string {
	a := t.data.axis()
	if a.labels != nil || a.index == nil {
		return a.labels
	}
	return seq.Map(a.index, func(x float64) string { return general(x, 10) })
}

// about returns the keys that RowsBy made, or nil.
func (k rowKeys) about() []Column {
	if !k.byColumns {
		return nil
	}
	return k.keys
}

// RowsBy makes some columns name the rows, as place and year do in a table of many populations. They come first,
// stay through [Table.Select], and are never drawn or summed as if they were data. If all the rows have the
// same value in one, now or after a [Table.Filter] asks for that value, it is shown once in the title. A CSV keeps the column.
func (t *Table) RowsBy(names ...string) *Table {
	about := slices.Clone(t.data.keys)
	for _, name := range names {
		if j := t.data.find(name); j < len(t.data.Columns) {
			about = append(about, t.data.Columns[j])
			t = t.edit(func(d *content) { d.Columns = slices.Delete(d.Columns, j, j+1) })
		}
	}
	return t.namedBy(about)
}

// namedBy returns the table with other columns to name its rows. Those that are the same in every row go to the title.
func (t *Table) namedBy(about []Column) *Table {
	named := t.edit(func(d *content) { d.rowKeys = keysFrom(about) })
	named.shared = nil
	for _, c := range about {
		if c.constant() {
			named.shared = append(named.shared, c.Name)
		}
	}
	return named
}

// inTitle reports whether a column that names the rows is shown in the title. That the rows happen to
// agree in it is not enough: the top three of all countries may be African, and are no ranking of Africa.
func (t *Table) inTitle(c Column) bool { return slices.Contains(t.shared, c.Name) && c.constant() }

// hides reports a key that Select has left out of sight. It does that only to one that no row needs for its name.
func (t *Table) hides(c Column) bool {
	needed := func(key Column) bool { return key.Name == c.Name }
	return c.lore.aside && c.lore.unselected && !slices.ContainsFunc(t.data.tellingKeys(), needed)
}

// decidedBy returns the names of a column and of the keys that follow from it, as a region does from a place.
func (t *Table) decidedBy(chosen Column) []string {
	names := []string{chosen.Name}
	if about := t.data.about(); about != nil {
		groups := chosen.partition()
		for _, c := range about {
			if c.follows(groups) {
				names = append(names, c.Name)
			}
		}
	}
	return names
}

// joined returns, for each of n rows, its cells in some columns.
func joined(columns []Column, between string, n int) []string {
	rows := make([]string, n)
	for j, c := range columns {
		for i, cell := range c.Strings() {
			if j > 0 {
				rows[i] += between
			}
			rows[i] += cell
		}
	}
	for i := range rows {
		rows[i] = strings.Trim(rows[i], " ")
	}
	return rows
}

// title adds to the title what all the rows share: the first such text, which is the narrowest, and any number.
func (t *Table) title() string {
	var shared []string
	hasText := false
	for _, c := range t.data.about() {
		isText := c.Values == nil
		if !t.inTitle(c) || isText && hasText {
			continue
		}
		cell := c.cell(0)
		if cell == "" {
			continue
		}
		hasText = hasText || isText
		if !strings.Contains(t.data.Title, cell) {
			shared = append(shared, cell)
		}
	}
	if shared == nil {
		return t.data.Title
	}
	return strings.TrimPrefix(cmp.Or(t.data.Title, t.subject())+": "+strings.Join(shared, ", "), ": ")
}

// subject says what a table with no title holds, such as "Half-life by place", so that its title is not just a year.
func (t *Table) subject() string {
	labels := seq.Map(t.data.Columns, func(c Column) string { return cmp.Or(c.Label, c.Name) })
	what := "Measures"
	switch {
	case len(labels) == 0:
		return ""
	case t.data.Across != "":
		what = cmp.Or(t.data.Unit, what)
	case len(labels) <= 2:
		what = strings.Join(labels, " and ")
	}
	rows := t.data.tellingKeys()[0]
	if t.inTitle(rows) {
		return what
	}
	if strings.Contains(what, ",") { // as in "Half-life, median"
		what += ","
	}
	return what + " by " + strings.ReplaceAll(rows.Name, "_", " ")
}
