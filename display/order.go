package display

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Sort orders the rows by a column, and ties by the next. A minus sign, as in "-momentum", puts the largest first.
// Missing values come last either way. Ages such as "5-9" and "85+" go by age, and other text by the alphabet.
func (t *Table) Sort(names ...string) *Table {
	if len(names) == 0 {
		refuse("Sort needs the name of a column")
	}
	order := seq.Indices(t.Len())
	sortRows(order, seq.Map(names, t.signedRanks))
	return t.pick(order)
}

// signedRanks returns the ranks of a column, turned round if its name has a minus sign before it.
func (t *Table) signedRanks(name string) []float64 {
	rest, falling := strings.CutPrefix(name, "-")
	if _, err := t.data.search(name); err == nil || !falling {
		return t.sortable(name).ranks()
	}
	return negated(t.sortable(rest).ranks())
}

func negated(values []float64) []float64 {
	return seq.Map(values, func(x float64) float64 { return -x })
}

// sortable finds a column. Rows that have both labels and numbers, as age groups do, go by their numbers.
func (t *Table) sortable(name string) Column {
	if d := t.data; d.find(name) == len(d.Columns) && d.positions != nil {
		return Column{Name: name, Values: d.positions}
	}
	return t.data.column(name)
}

// ranks returns a number for each cell that puts it in order, or NaN for a missing one. It must not be changed.
func (c Column) ranks() []float64 {
	if c.Values != nil {
		return c.Values
	}
	groups := c.partition()
	labels := rowset.Pick(c.Text, groups.Firsts)
	sorted := slices.Clone(labels)
	field.SortLabels(sorted)
	rankOf := make(map[string]float64, len(sorted))
	for rank, label := range sorted {
		rankOf[label] = float64(rank)
	}
	rankOf[""] = math.NaN()
	return ofEachRow(groups, seq.Map(labels, func(label string) float64 { return rankOf[label] }))
}

// ofEachRow gives each row the number of its group.
func ofEachRow(groups rowset.Partition, numbers []float64) []float64 {
	return seq.Map(groups.Of, func(group int32) float64 { return numbers[group] })
}

// sortRows orders some rows by their ranks in one column after another. NaN comes last, and ties keep the table's order.
func sortRows(rows []int, columns [][]float64) {
	slices.SortFunc(rows, func(a, b int) int {
		for _, ranks := range columns {
			// cmp.Compare puts NaN first, so it is given both numbers and their order reversed.
			if order := cmp.Compare(-ranks[b], -ranks[a]); order != 0 {
				return order
			}
		}
		return a - b
	})
}

// Top keeps the n rows with the largest numbers in a column, the largest first.
func (t *Table) Top(n int, name string) *Table { return t.extreme(n, negated(t.numbers(name).Values)) }

// Bottom keeps the n rows with the smallest numbers in a column, the smallest first.
func (t *Table) Bottom(n int, name string) *Table { return t.extreme(n, t.numbers(name).Values) }

// extreme keeps the n rows of the lowest ranks.
func (t *Table) extreme(n int, ranks []float64) *Table {
	needRows(n)
	order := t.where(func(i int) bool { return !math.IsNaN(ranks[i]) })
	sortRows(order, [][]float64{ranks})
	kept := t.pick(order[:min(n, len(order))])
	if n < len(order) && ranks[order[n]] == ranks[order[n-1]] {
		return kept.Note("The last row ties with one that is left out.")
	}
	return kept
}
