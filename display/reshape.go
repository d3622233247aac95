package display

import (
	"math"
	"slices"
)

// Select keeps the named columns, in the order given.
func (t *Table) Select(names ...string) *Table {
	columns := make([]Column, len(names))
	for j, name := range names {
		columns[j] = t.column(name)
	}
	return t.edit(func(d *Data) { d.Columns = columns })
}

// Rename gives the columns new names, one for each.
func (t *Table) Rename(names ...string) *Table {
	if len(names) != len(t.data.Columns) {
		refuse("Rename needs one name for each of the %d columns, but has %d", len(t.data.Columns), len(names))
	}
	return t.edit(func(d *Data) {
		for j, name := range names {
			d.Columns[j].Name = name
		}
	})
}

// Join adds the columns of other tables, which must have the same rows.
func (t *Table) Join(others ...Tabular) *Table {
	for _, other := range others {
		o := other.Table()
		t.fit(o.data.Title, o.Len())
		sameRows(t, o)
		t = t.edit(func(d *Data) {
			d.Columns = append(d.Columns, o.data.Columns...)
			if d.Index == nil && d.Labels == nil {
				d.Header, d.Index, d.Labels = o.data.Header, o.data.Index, o.data.Labels
			}
			if len(d.Columns) == len(o.data.Columns) && d.Unit == "" {
				d.Unit = o.data.Unit
			} else if d.Unit != o.data.Unit {
				d.Unit = ""
			}
			for _, note := range o.data.Notes {
				if !slices.Contains(d.Notes, note) {
					d.Notes = append(d.Notes, note)
				}
			}
			if d.Source == "" {
				d.Source = o.data.Source
			} else if o.data.Source != "" && o.data.Source != d.Source {
				d.Source += "; " + o.data.Source
			}
		})
	}
	return t
}

// Beside puts after each column the other table's column of the same name, headed
// by a label such as "printed". The tables must have the same rows.
func (t *Table) Beside(label string, other Tabular) *Table {
	theirs := other.Table().Select(t.Names()...)
	return t.Join(theirs).edit(func(d *Data) {
		d.Columns = nil
		for j, c := range theirs.data.Columns {
			c.Name = label
			d.Columns = append(d.Columns, t.data.Columns[j], c)
		}
	})
}

func sameRows(a, b *Table) {
	mine, theirs := a.rowNames(), b.rowNames()
	for i := range min(len(mine), len(theirs)) {
		if mine[i] != theirs[i] {
			refuse("the tables have different rows: row %d is %q in one and %q in the other", i+1, mine[i], theirs[i])
		}
	}
}

// Head keeps the first n rows.
func (t *Table) Head(n int) *Table { return t.keep(n, func(i int) bool { return i < n }) }

// Tail keeps the last n rows.
func (t *Table) Tail(n int) *Table { return t.keep(n, func(i int) bool { return i >= t.Len()-n }) }

// Every keeps the first row and every nth after it.
func (t *Table) Every(n int) *Table { return t.keep(n, func(i int) bool { return i%n == 0 }) }

// Between keeps the rows whose index (year, step or age) is from low to high, both included.
func (t *Table) Between(low, high float64) *Table {
	x := t.data.Index
	if x == nil {
		refuse("Between needs rows that are numbers, such as years; use Head or Tail")
	}
	kept := t.keep(1, func(i int) bool { return low <= x[i] && x[i] <= high })
	if kept.Len() == 0 {
		refuse("the table has no row from %v to %v", low, high)
	}
	return kept
}

func (t *Table) keep(n int, wanted func(i int) bool) *Table {
	if n < 1 {
		refuse("the number of rows must be 1 or more, not %d", n)
	}
	return t.edit(func(d *Data) {
		d.Index, d.Labels = filter(d.Index, wanted), filter(d.Labels, wanted)
		for j, c := range d.Columns {
			d.Columns[j] = Column{c.Name, filter(c.Values, wanted), filter(c.Text, wanted)}
		}
	})
}

func filter[T any](all []T, wanted func(i int) bool) []T {
	if all == nil {
		return nil
	}
	kept := []T{}
	for i, x := range all {
		if wanted(i) {
			kept = append(kept, x)
		}
	}
	return kept
}

// Map applies f to every number. The unit is dropped, since f may change it.
func (t *Table) Map(f func(float64) float64) *Table {
	return t.transform("", func(Column) func(float64) float64 { return f })
}

// Percent expresses each column as a percentage of the size of its first value.
func (t *Table) Percent() *Table {
	unit := "Percent of first value"
	if names := t.rowNames(); len(names) > 0 && t.data.Header == "Year" {
		unit = "Percent of " + names[0] + " value"
	}
	return t.transform(unit, func(c Column) func(float64) float64 {
		first := math.Abs(c.Values[0])
		if first == 0 || math.IsInf(first, 0) || math.IsNaN(first) {
			refuse("%q starts at %v, so it has no percentages", c.Name, c.Values[0])
		}
		return func(x float64) float64 { return x / first * 100 }
	})
}

func (t *Table) transform(unit string, forColumn func(Column) func(float64) float64) *Table {
	changed := t.edit(func(d *Data) {
		d.Unit = unit
		for j, c := range d.Columns {
			if len(c.Values) == 0 {
				continue
			}
			f, values := forColumn(c), make([]float64, len(c.Values))
			for i, x := range c.Values {
				values[i] = f(x)
			}
			d.Columns[j].Values = values
		}
	})
	changed.style = automatic
	return changed
}

// Tabulate evaluates f at each x, as a table of one column that is ready to chart.
func Tabulate(header string, x []float64, name string, f func(x float64) float64) *Table {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = f(x[i])
	}
	return NewTable("").Index(header, x).Column(name, y).Unit(name)
}
