package display

import (
	"math"
	"slices"
)

// Join adds the columns of other tables, which must have the same rows.
func (t *Table) Join(others ...Tabular) *Table {
	for _, other := range others {
		o := other.Table()
		t.fit(o.data.Title, o.Len())
		sameRows(t, o)
		t = t.edit(func(d *Data) {
			d.Columns = append(d.Columns, o.data.Columns...)
			if d.Index == nil && d.Labels == nil {
				d.Header, d.Index, d.Labels, d.About = o.data.Header, o.data.Index, o.data.Labels, o.data.About
			} else if d.About != nil && o.data.About != nil { // only what is true of both
				d.About = slices.DeleteFunc(d.About, func(c Column) bool {
					return slices.ContainsFunc(o.data.About, func(other Column) bool { return other.Name == c.Name && !slices.Equal(other.Strings(), c.Strings()) })
				})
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
			c.Name, c.Label, c.Unit = label, "", ""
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
			d.Columns[j].Values, d.Columns[j].Unit = values, ""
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
