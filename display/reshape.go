package display

import (
	"math"
)

// Map applies f to every number. The unit is dropped, since f may change it.
func (t *Table) Map(f func(float64) float64) *Table {
	return t.transform("", func(Column) func(float64) float64 { return f })
}

// Percent expresses each column as a percentage of the size of its first value.
func (t *Table) Percent() *Table {
	unit := "Percent of first value"
	if names := t.rowNames(); len(names) > 0 && t.data.axis().header == "Year" {
		unit = "Percent of " + names[0] + " value"
	}
	if t.Len() > 0 { // every row now rests on the first
		t = t.Annotate(t.notesOn(0).Only(Warning)...)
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
	changed := t.edit(func(d *content) {
		d.Unit = unit
		for j, c := range d.Columns {
			if len(c.Values) == 0 {
				continue
			}
			f := forColumn(c)
			values := make([]float64, len(c.Values))
			for i, x := range c.Values {
				values[i] = f(x)
			}
			d.Columns[j] = Column{Name: c.Name, Label: c.Label, Values: values}
		}
	})
	changed.format = numberFormat{}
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
