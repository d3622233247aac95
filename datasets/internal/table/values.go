package table

import (
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// agesAcross recognises a table with a column for each age group.
func (l *layout) agesAcross(names []string, below []text.Row) bool {
	var values []valueColumn
	keys, groups, last := 0, 0, -1.0
	for j, name := range names {
		age, ok := field.ParseAge(name)
		if _, isYear := field.ParsePeriod(name); !ok || isYear {
			if name != "" && !field.Missing(name) && len(values) == 0 {
				keys++
			}
			continue
		}
		if age.Kind < field.Rest {
			if age.Kind == field.Start && (age.From <= last || age.From != float64(int(age.From))) {
				return false
			}
			groups, last = groups+1, age.From
		}
		values = append(values, valueColumn{j, meaning{quantity: unnamed}, name})
	}
	if groups < 3 || len(below) == 0 {
		return false
	}
	if _, isAge := field.ParseAge(below[0].At(0)); isAge && l.year != 0 && l.place != 0 && len(below) > 1 &&
		(keys == 0 || below[0].At(0) == values[0].age) {
		return false // a matrix, labelled with its ages
	}
	if keys == 0 && (len(below) > 1 && values[0].index == 0 || field.Numeric(values[0].age)) {
		return false
	}
	if keys > 0 && field.Numeric(values[0].age) && max(l.age, l.place, l.year, l.sex, l.indicator) < 0 {
		return false // a row of a matrix, after its label
	}
	if l.indicator < 0 && values[0].index == 1 && meaningOf(below[0].At(0)).quantity != "" {
		l.indicator = 0 // a table on its side, with a row for each quantity
	}
	l.age, l.span, l.values = -1, -1, values
	return true
}

// agesDown finds the columns of numbers in a table with a row for each age.
func (l *layout) agesDown(names []string, above, below []text.Row) {
	if len(below) > 0 && l.age < 0 && names[0] == "" {
		if age, ok := field.ParseAge(below[0].At(0)); ok && age.Kind != field.Start {
			l.age = 0 // R's row names
		}
	}
	// A row of sexes or years may stand over the header, and one of units or
	// sexes under it. A cell merged across columns is written once.
	var over, under text.Row
	if n := len(above); n > 0 && len(above[n-1].Cells) > 1 && l.sep != text.Spaces && l.sep != text.Gaps {
		over = above[n-1]
	}
	if len(below) > 0 && !slices.ContainsFunc(below[0].Cells, field.Numeric) && !l.composite {
		if _, isAge := field.ParseAge(below[0].At(l.age)); !isAge {
			under = below[0]
		}
	}
	var group meaning
	for j, name := range names {
		if name == "" && j > 0 && under.At(j) != "" && j-1 != l.age {
			name, names[j] = names[j-1], names[j-1]
		}
		if over.At(j) != "" {
			group = meaningOf(over.At(j))
		}
		if slices.Contains([]int{l.age, l.place, l.year, l.sex, l.indicator}, j) {
			group = meaning{}
			continue
		}
		m := meaningOf(name)
		if among("m f", l.folded[j]) && l.column("m") >= 0 && l.column("f") >= 0 {
			m = meaning{quantity: unnamed, sex: sexOfCell(name)}
		}
		if l.folded[j] == "n" && l.isWidth(j, below) {
			continue
		}
		if l.folded[j] == "f" && m.quantity == "" && l.column("s sx px survival") >= 0 {
			m.quantity = Fertility
		}
		if m.quantity == "" || m.quantity == unused {
			continue
		}
		for _, more := range []meaning{meaningOf(under.At(j)), group} {
			if m = m.or(more); m.period.Label == "" {
				m.period = more.period
			}
		}
		l.values = append(l.values, valueColumn{index: j, meaning: m})
	}
}

// isWidth tells the life table's n, the width of a group, from a count.
func (l *layout) isWidth(j int, below []text.Row) bool {
	if len(below) < 2 {
		return false
	}
	for i := range min(len(below)-1, 3) {
		a, _ := field.ParseAge(below[i].At(l.age))
		b, _ := field.ParseAge(below[i+1].At(l.age))
		if n, _ := field.Number(below[i].At(j), '.'); n != b.From-a.From {
			return false
		}
	}
	return true
}
