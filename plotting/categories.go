package plotting

import (
	"cmp"
	"slices"

	"github.com/ergodic/ergodic/internal/seq"
)

// place sets up the x axis, and returns the place of each table's rows on it:
// their numbers where all have some, unless rows are wanted as categories.
func (t tables) place(c *Chart, categories bool) [][]float64 {
	x := make([][]float64, len(t))
	if categories || slices.ContainsFunc(t, func(d table) bool { return d.Index == nil && d.Labels != nil }) {
		return t.categorise(c)
	}
	for i, d := range t {
		x[i] = d.index()
		if d.Ends != nil {
			x[i] = seq.Of(d.size(), func(row int) float64 { return (d.Index[row] + d.Ends[row]) / 2 })
		}
	}
	c.x.tight = true
	return x
}

// categorise lists the rows of all the tables on the x axis, matched by label.
func (t tables) categorise(c *Chart) [][]float64 {
	type row struct {
		label  string
		repeat int
	}
	var rows []row
	number := map[row]float64{}
	ofTable := make([][]row, len(t))
	numbered := true
	for i, d := range t {
		numbered = numbered && (d.Index != nil || d.Labels == nil)
		seen, numbers := map[string]int{}, d.index()
		for j, label := range d.labels() {
			r := row{label, seen[label]}
			seen[label]++
			if _, ok := number[r]; !ok {
				rows = append(rows, r)
				number[r] = numbers[j]
			}
			ofTable[i] = append(ofTable[i], r)
		}
	}
	if numbered && len(t) > 1 {
		slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(number[a], number[b]) })
	}
	position := map[row]float64{}
	for i, r := range rows {
		position[r] = float64(i)
		c.panel.X.Categories = append(c.panel.X.Categories, r.label)
		if numbered {
			c.x.index = append(c.x.index, number[r])
		}
	}
	c.panel.X.Ordered = numbered
	x := make([][]float64, len(t))
	for i := range t {
		for _, r := range ofTable[i] {
			x[i] = append(x[i], position[r])
		}
	}
	return x
}
