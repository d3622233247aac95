package display

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// operand is one side of a check: a word, or numbers row by row.
type operand struct {
	isText bool
	text   string

	table       *Table // if that is what was given
	values      []float64
	columns     int
	single      bool
	header      string
	index       []float64
	rowNames    []string
	columnNames []string
}

func newOperand(v any) operand {
	if x, ok := number(v); ok {
		return operand{values: []float64{x}, columns: 1, single: true}
	}
	switch x := v.(type) {
	case nil:
		return operand{}
	case bool:
		return operand{isText: true, text: strconv.FormatBool(x)}
	case string:
		return operand{isText: true, text: x}
	case []float64:
		return operand{values: slices.Clone(x), columns: 1}
	case []int:
		o := operand{columns: 1}
		for _, n := range x {
			o.values = append(o.values, float64(n))
		}
		return o
	case [][]float64:
		var o operand
		for i, row := range x {
			if len(row) != len(x[0]) {
				refuse("row %d has %d values, but row 1 has %d", i+1, len(row), len(x[0]))
			}
			o.values = append(o.values, row...)
			o.columns = len(row)
		}
		return o
	case Tabular:
		return tableOperand(x.Table())
	case grid:
		return tableOperand(Matrix("", x))
	}
	refuse("a check cannot compare a %T: give it a number, slice, matrix, table, bool or string", v)
	return operand{}
}

func tableOperand(t *Table) operand {
	axis := t.data.axis()
	o := operand{table: t, header: axis.header, index: axis.index, rowNames: t.rowNames()}
	columns := slices.DeleteFunc(slices.Clone(t.data.Columns), func(c Column) bool { return c.Values == nil })
	o.columns = len(columns)
	for _, c := range columns {
		o.columnNames = append(o.columnNames, c.Name)
	}
	for i := range t.Len() {
		for _, c := range columns {
			o.values = append(o.values, c.Values[i])
		}
	}
	return o
}

func (o operand) blank() bool {
	if o.isText {
		return strings.TrimSpace(o.text) == ""
	}
	return len(o.values) == 0 || slices.ContainsFunc(o.values, math.IsNaN)
}

func (o operand) isLine() bool { return o.columns == 1 || o.columns == len(o.values) }

func (o operand) at(i int) float64 {
	if o.single {
		return o.values[0]
	}
	return o.values[i]
}

// scale is the largest finite size among the values, or 1 if they are all 0.
func (o operand) scale() float64 {
	largest := 0.0
	for _, x := range o.values {
		if !math.IsInf(x, 0) {
			largest = max(largest, math.Abs(x))
		}
	}
	if largest == 0 {
		return 1
	}
	return largest
}

func (o operand) rowName(row int) string {
	if o.rowNames != nil {
		return o.rowNames[row]
	}
	return strconv.Itoa(row + 1)
}

func (o operand) columnName(column int) string {
	if o.columnNames != nil {
		return o.columnNames[column]
	}
	return strconv.Itoa(column + 1)
}

// place names entry i.
func (o operand) place(i int) string {
	row := "row " + o.rowName(i/o.columns)
	if o.columns == 1 {
		return row
	}
	return row + ", column " + o.columnName(i%o.columns)
}

func sameWords(a, b string) bool {
	return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b))
}
