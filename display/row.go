package display

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Row is one row of a table, as [Table.Compute] and [Table.FilterFunc] give it to a function.
//
// It knows its group, which is the whole table unless it comes from [Table.GroupBy], and its place among
// the rows of that group. Those are in the table's order, so Sort first where the order matters.
type Row struct {
	group *rowGroup
	at    int // its place in the group, from 0; beyond either end for a row that Lag does not find
}

// A pass is one function's way through all the rows of a table.
type pass struct {
	table   *Table
	columns map[string]Column
	ranks   map[string][]float64

	looksAround bool       // the function has asked for another row than its own
	sums        bool       // it has asked for one that a row of totals would spoil
	doubts      notes.List // about the answers that it was given
}

// A rowGroup is the rows of one group, and what has been worked out from all of them, which is done only once.
type rowGroup struct {
	*pass
	rows    []int
	answers map[question][]float64 // a number for each row
}

type question struct{ method, column string }

func (p *pass) column(name string) Column {
	c, found := p.columns[name]
	if !found {
		c = p.table.data.column(name)
		p.columns[name] = c
	}
	return c
}

func (p *pass) numbers(name string) []float64 {
	c := p.column(name)
	if c.Values == nil {
		refuse("column %q holds text, not numbers; use Text", name)
	}
	return c.Values
}

func (r Row) exists() bool { return r.at >= 0 && r.at < len(r.group.rows) }

// Number returns the row's number in the named column. A missing one is NaN.
func (r Row) Number(name string) float64 {
	values := r.group.numbers(name)
	if !r.exists() {
		return math.NaN()
	}
	return values[r.group.rows[r.at]]
}

// Text returns the row's cell in the named column, as text. A missing one is "".
func (r Row) Text(name string) string {
	c := r.group.column(name)
	if !r.exists() {
		return ""
	}
	return c.cell(r.group.rows[r.at])
}

// String returns the row's cells, each after its column's name.
func (r Row) String() string {
	if r.group == nil {
		return "no row"
	}
	return strings.Join(seq.Map(slices.Concat(r.group.table.data.keys, r.group.table.data.Columns), func(c Column) string {
		return c.Name + ": " + cmp.Or(r.Text(c.Name), missing)
	}), ", ")
}

// Lag returns the row n places before this one in its group, or after it if n is negative, as lag and lead do in R.
// If there is no such row, all its cells are missing.
//
//	r.Number("tfr") - r.Lag(1).Number("tfr")
func (r Row) Lag(n int) Row {
	r.group.looksAround = true
	return Row{r.group, r.at - n}
}

// Position returns the row's place in its group, counting from 1, as row_number does in R.
func (r Row) Position() int { return r.at + 1 }

// Rank returns the row's rank in its group by a column: 1 for the smallest, or with a minus sign, as in "-tfr", for the largest.
// Rows that tie have the same rank, as with min_rank in R. A missing value has no rank.
func (r Row) Rank(name string) float64 {
	g := r.group
	return r.answer(question{"Rank", name}, func() []float64 {
		if g.ranks[name] == nil {
			g.ranks[name] = g.table.signedRanks(name)
		}
		return minRanks(rowset.Pick(g.ranks[name], g.rows))
	})
}

func minRanks(values []float64) []float64 {
	order := seq.Indices(len(values))
	sortRows(order, [][]float64{values})
	ranks := make([]float64, len(values))
	for k, i := range order {
		switch {
		case math.IsNaN(values[i]):
			ranks[i] = math.NaN()
		case k > 0 && values[i] == values[order[k-1]]:
			ranks[i] = ranks[order[k-1]]
		default:
			ranks[i] = float64(k + 1)
		}
	}
	return ranks
}

// CumSum returns the running sum of a column, from the first row of the group to this one. As in R, it is missing from the first missing value on.
func (r Row) CumSum(name string) float64 {
	r.group.sums = true
	return r.answer(question{"CumSum", name}, func() []float64 {
		sums := rowset.Pick(r.group.numbers(name), r.group.rows)
		for k := 1; k < len(sums); k++ {
			sums[k] += sums[k-1]
		}
		return sums
	})
}

// Sum returns the sum of a column over the row's group, as for a share. Missing values are left out, with a warning.
func (r Row) Sum(name string) float64 { return r.summary(name, "sum", sum, Warning) }

// Mean returns the mean of a column over the row's group. Missing values are left out, with a note.
func (r Row) Mean(name string) float64 { return r.summary(name, "mean", mean, Remark) }

func (r Row) summary(name, what string, of func([]float64) float64, ifLacking Severity) float64 {
	g := r.group
	g.sums = true
	return r.answer(question{what, name}, func() []float64 {
		values := presentValues(g.numbers(name), g.rows)
		if len(values) == 0 {
			return slices.Repeat([]float64{math.NaN()}, len(g.rows))
		}
		if len(values) < len(g.rows) {
			g.doubts = g.doubts.With(Note{Text: fmt.Sprintf("%q has missing values, which its %s leaves out.", name, what), Severity: ifLacking})
		}
		return slices.Repeat([]float64{of(values)}, len(g.rows))
	})
}

// answer returns this row's part of what a function works out for its whole group.
func (r Row) answer(q question, forAll func() []float64) float64 {
	g := r.group
	g.looksAround = true
	if g.answers == nil {
		g.answers = map[question][]float64{}
	}
	if g.answers[q] == nil {
		g.answers[q] = forAll()
	}
	if !r.exists() {
		return math.NaN()
	}
	return g.answers[q][r.at]
}
