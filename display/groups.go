package display

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Groups is a table whose rows are gathered by some columns. Each summary is a table with a row for
// each group. It covers the named columns, or else all those of numbers. Missing values are left out, with a note.
type Groups struct {
	table *Table
	by    []Column
	rows  [][]int
}

// GroupBy gathers the rows that agree in the named columns. With none, all the rows are one group.
//
//	t.GroupBy("region", "year").Median("half_life")
func (t *Table) GroupBy(names ...string) Groups {
	g := Groups{table: t}
	order := seq.Indices(t.Len())
	for _, name := range slices.Backward(names) {
		t.sortable(name).sort(order, false)
	}
	g.table = t.pick(order)
	for _, name := range names {
		g.by = append(g.by, g.table.data.column(name))
	}
	g.rows = split(g.by, t.Len())
	return g
}

// start returns the table of the groups' names. It keeps what all the rows share, such as their one year.
func (g Groups) start() *Table {
	var firsts []int
	for _, rows := range g.rows {
		firsts = append(firsts, rows[0])
	}
	about := slices.Clone(g.by)
	for _, c := range g.table.data.about() {
		if g.table.inTitle(c) && !g.isBy(c) {
			about = append(about, c)
		}
	}
	groups := g.table.edit(func(d *content) {
		d.Columns = nil
		d.rowKeys = keysFrom(pickColumns(about, firsts))
	})
	groups.rowNotes = g.table.mergeRowNotes(g.rows)
	return groups
}

func (g Groups) isBy(c Column) bool {
	return slices.ContainsFunc(g.by, func(by Column) bool { return by.Name == c.Name })
}

// Count returns the number of rows in each group, in the column "n".
func (g Groups) Count() *Table {
	counts := make([]float64, len(g.rows))
	for i, rows := range g.rows {
		counts[i] = float64(len(rows))
	}
	return g.start().Column("n", counts).Label("n", "Number of rows", "").Unit("")
}

// Table returns the [Groups.Count].
func (g Groups) Table() *Table { return g.Count() }

// Show shows the [Groups.Count].
func (g Groups) Show() { g.Count().Show() }

// String returns the [Groups.Count] as aligned text.
func (g Groups) String() string { return g.Count().String() }

// Notes returns those of the table.
func (g Groups) Notes() []string { return g.table.Notes() }

// Summarise applies a summary of your own, which gets at least one number, in rising order. what names it in the headings.
func (g Groups) Summarise(what string, of func(values []float64) float64, names ...string) *Table {
	return g.summarise(what, of, false, names)
}

// summarise is Summarise. If the summary needs all the values, a group that lacks some gets a warning.
func (g Groups) summarise(what string, of func(values []float64) float64, needsAll bool, names []string) *Table {
	columns := seq.Map(names, g.table.numbers)
	if len(names) == 0 {
		columns = slices.DeleteFunc(slices.Clone(g.table.data.Columns), func(c Column) bool { return c.Values == nil || g.isBy(c) })
	}
	if len(columns) == 0 {
		refuse("the table has no numbers to summarise")
	}
	t := g.start()
	for _, c := range columns {
		summary := Column{Name: c.Name, Label: cmp.Or(c.Label, c.Name) + ", " + what, Unit: c.Unit}
		lacking := 0
		summary.Values = seq.Map(g.rows, func(rows []int) float64 {
			values := slices.DeleteFunc(rowset.Pick(c.Values, rows), math.IsNaN)
			lacking += len(rows) - len(values)
			if len(values) == 0 {
				return math.NaN()
			}
			slices.Sort(values)
			return of(values)
		})
		t = t.add(summary)
		for i, rows := range g.rows {
			if needsAll && !math.IsNaN(summary.Values[i]) && slices.ContainsFunc(rows, c.lacks) {
				whose := joined(pickColumns(g.by, rows[:1]), ", ", 1)[0]
				t = t.Annotate(Note{Text: fmt.Sprintf("the %s of %q leaves out a missing value.", what, c.Name), Severity: Warning, Subject: whose, Row: i + 1})
			}
		}
		if lacking > 0 {
			t = t.Note(fmt.Sprintf("%s: %d of %d values are missing, and are left out.", summary.Label, lacking, g.table.Len()))
		}
	}
	return t
}

// Mean returns each group's mean. Every row counts alike, whatever the size of its population.
func (g Groups) Mean(names ...string) *Table { return g.Summarise("mean", mean, names...) }

// Median returns each group's median.
func (g Groups) Median(names ...string) *Table { return g.Summarise("median", quantile(0.5), names...) }

// Quantile returns the value that a share p of each group lies below, interpolated as R's quantile does by default.
func (g Groups) Quantile(p float64, names ...string) *Table {
	if !(p >= 0 && p <= 1) {
		refuse("a quantile is a share from 0 to 1, such as 0.9, not %v", p)
	}
	return g.Summarise(fmt.Sprint("quantile ", p), quantile(p), names...)
}

// Sum returns each group's sum. A sum that lacks a value is too small, so it gets a warning.
func (g Groups) Sum(names ...string) *Table { return g.summarise("sum", sum, true, names) }

// Min returns each group's least value.
func (g Groups) Min(names ...string) *Table { return g.Summarise("least", slices.Min, names...) }

// Max returns each group's greatest value.
func (g Groups) Max(names ...string) *Table { return g.Summarise("greatest", slices.Max, names...) }

// SD returns each group's standard deviation, with the divisor n − 1. It is missing for a group of one.
func (g Groups) SD(names ...string) *Table {
	return g.Summarise("standard deviation", func(values []float64) float64 {
		centre, squares := mean(values), 0.0
		for _, x := range values {
			squares += (x - centre) * (x - centre)
		}
		return math.Sqrt(squares / float64(len(values)-1))
	}, names...)
}

func quantile(p float64) func(sorted []float64) float64 {
	return func(sorted []float64) float64 {
		whole, part := math.Modf(p * float64(len(sorted)-1))
		if i := int(whole); part > 0 && sorted[i] != sorted[i+1] {
			return (1-part)*sorted[i] + part*sorted[i+1]
		}
		return sorted[int(whole)]
	}
}

// These are not gonum's, so that a cell which only shows a table links no numerical code.

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

func mean(values []float64) float64 { return sum(values) / float64(len(values)) }
