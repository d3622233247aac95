package display

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/rowset"
)

// RowsBy makes some columns name the rows, as place and year do in a table of many populations. They come first,
// stay through [Table.Select], and are never drawn or summed as if they were data. If all the rows have the
// same value in one, now or after a [Table.Filter] asks for that value, it is shown once in the title. A CSV keeps the column.
func (t *Table) RowsBy(names ...string) *Table {
	about := t.data.rowColumns()
	for _, name := range names {
		if j := t.data.find(name); j < len(t.data.Columns) {
			about = append(about, t.data.Columns[j])
			t = t.edit(func(d *Data) { d.Columns = slices.Delete(d.Columns, j, j+1) })
		}
	}
	return t.namedBy(about)
}

// namedBy returns the table with other columns to name its rows. Those that are the same in every row go to the title.
func (t *Table) namedBy(about []Column) *Table {
	named := t.edit(func(d *Data) {
		d.About = about
		d.nameRows()
	})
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

// decidedBy returns the names of a column and of those columns of About that follow from it, as a region does from a place.
func (t *Table) decidedBy(chosen Column) []string {
	names := []string{chosen.Name}
	values := len(split([]Column{chosen}, t.Len()))
	for _, c := range t.data.About {
		if !c.constant() && len(split([]Column{chosen, c}, t.Len())) == values {
			names = append(names, c.Name)
		}
	}
	return names
}

// rowColumns returns what names the rows, as columns.
func (d Data) rowColumns() []Column {
	switch {
	case d.About != nil:
		return slices.Clone(d.About)
	case d.Labels != nil:
		return []Column{{Name: d.Header, Text: d.Labels}}
	case d.Index != nil:
		return []Column{{Name: d.Header, Values: d.Index}}
	}
	return nil
}

// nameRows works out the header, index and labels from About. The index is the first number that varies,
// and a label joins as many columns as it takes to tell the rows apart.
func (d *Data) nameRows() {
	d.Header, d.Index, d.Labels = "", nil, nil
	if len(d.About) == 0 {
		d.About = nil
		return
	}
	var telling []Column
	for _, c := range d.About {
		if len(split(append(slices.Clip(telling), c), c.size())) > max(1, len(split(telling, c.size()))) {
			telling = append(telling, c)
		}
	}
	if telling == nil {
		telling = d.About[:1]
	}
	d.Header = telling[0].Heading()
	if j := slices.IndexFunc(telling, func(c Column) bool { return c.Values != nil && !slices.ContainsFunc(c.Values, math.IsNaN) }); j >= 0 {
		d.Header, d.Index = telling[j].Heading(), telling[j].Values
	}
	if len(telling) > 1 || d.Index == nil {
		d.Labels = joined(telling, " ", telling[0].size())
	}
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

// split groups n rows by their cells in some columns, in the order in which the groups first appear.
func split(columns []Column, n int) [][]int { return rowset.Group(joined(columns, "\x00", n)) }

// constant reports whether a column has several rows, all the same.
func (c Column) constant() bool { return c.size() > 1 && len(slices.Compact(c.Strings())) == 1 }

// title adds to the title what all the rows share: the first such text, which is the narrowest, and any number.
func (t *Table) title() string {
	var shared []string
	text := false
	for _, c := range t.data.About {
		if t.inTitle(c) && c.Strings()[0] != "" && (c.Values != nil || !text) {
			text = text || c.Values == nil
			if cell := c.Strings()[0]; !strings.Contains(t.data.Title, cell) {
				shared = append(shared, cell)
			}
		}
	}
	if t.data.Title == "" || shared == nil {
		return t.data.Title + strings.Join(shared, ", ")
	}
	return t.data.Title + ": " + strings.Join(shared, ", ")
}
