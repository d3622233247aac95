package display

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// A summary makes one number of the rows of a group.
type summary struct {
	what   string // names it in the headings
	addsUp bool   // it is spoilt by a value that is missing, or counted twice

	// of returns the number for some rows of a column, and how many of those rows it rests on.
	of func(c Column, rows []int) (result float64, used int)
}

// ofPresent applies a function to the values that are not missing. The result is missing if they all are.
func ofPresent(of func(values []float64) float64) func(Column, []int) (float64, int) {
	return func(c Column, rows []int) (float64, int) {
		values := presentValues(c.Values, rows)
		if len(values) == 0 {
			return math.NaN(), 0
		}
		return of(values), len(values)
	}
}

// presentValues returns the numbers in some rows that are not missing. They are in rising order,
// so that the order of the rows cannot change even the last digit of a sum.
func presentValues(values []float64, rows []int) []float64 {
	present := slices.DeleteFunc(rowset.Pick(values, rows), math.IsNaN)
	slices.Sort(present)
	return present
}

// toSummarise returns the named columns, or else all those of numbers.
func (g Groups) toSummarise(names []string) []Column {
	if len(names) > 0 {
		return seq.Map(names, g.table.numbers)
	}
	return slices.DeleteFunc(slices.Clone(g.table.data.Columns), func(c Column) bool { return c.Values == nil || g.isBy(c) })
}

// Summarise applies a summary of your own, which gets at least one number, in rising order. what names it in the headings.
func (g Groups) Summarise(what string, of func(values []float64) float64, names ...string) *Table {
	return g.summarise(summary{what: what, of: ofPresent(of)}, g.toSummarise(names))
}

func (g Groups) summarise(s summary, columns []Column) *Table {
	if len(columns) == 0 {
		refuse("the table has no numbers to summarise")
	}
	t := g.start(columns)
	for _, c := range columns {
		result, doubts := g.summariseOne(s, c)
		t = t.add(result).Annotate(doubts...)
	}
	totals := g.labelledTotals()
	if totals == nil && s.addsUp {
		totals = slices.Concat(g.unlabelledTotals(columns), g.overlappingAges())
	}
	return t.Annotate(totals...)
}

// summariseOne returns the summary of one column, and notes on the values that it leaves out.
func (g Groups) summariseOne(s summary, c Column) (result Column, doubts []Note) {
	result = Column{Name: c.Name, Label: cmp.Or(c.Label, c.Name) + ", " + s.what, Unit: c.Unit, lore: c.lore}
	result.Values = make([]float64, len(g.rows))
	tooSmall := fmt.Sprintf("the %s of %q leaves out a missing value.", s.what, c.Name)
	lacking := 0
	for group, rows := range g.rows {
		value, used := s.of(c, rows)
		result.Values[group] = value
		lacking += len(rows) - used
		if s.addsUp && used > 0 && used < len(rows) {
			doubts = append(doubts, Note{Text: tooSmall, Severity: Warning, Subject: g.name(group), Row: group + 1})
		}
	}
	if lacking > 0 {
		note := notes.Remarkf("%s: %d of %d values are missing, and are left out.", result.Label, lacking, g.table.Len())
		note.Column = c.Name
		doubts = append(doubts, note)
	}
	return result, doubts
}

// Mean returns each group's mean. Every row counts alike, whatever the size of its population; see [Groups.WeightedMean].
func (g Groups) Mean(names ...string) *Table { return g.Summarise("mean", mean, names...) }

// WeightedMean returns each group's mean, in which a row counts in proportion to its number in the column of weights.
// A row that lacks its value is left out, and so is one that lacks its weight, with a warning.
//
//	t.GroupBy("region").WeightedMean("total", "half_life")
func (g Groups) WeightedMean(weights string, names ...string) *Table {
	w := g.table.numbers(weights)
	if i := slices.IndexFunc(w.Values, func(x float64) bool { return x < 0 || math.IsInf(x, 0) }); i >= 0 {
		refuse("a weight must be finite and not negative, but row %d has %v in the column %q", i+1, w.Values[i], weights)
	}
	columns := g.toSummarise(names)
	if len(names) == 0 {
		columns = slices.DeleteFunc(columns, func(c Column) bool { return c.Name == w.Name })
	}
	weighted := func(c Column, rows []int) (float64, int) {
		var products, used []float64
		for _, i := range rows {
			if !c.lacks(i) && !w.lacks(i) {
				products = append(products, weigh(c.Values[i], w.Values[i]))
				used = append(used, w.Values[i])
			}
		}
		slices.Sort(products)
		slices.Sort(used)
		return sum(products) / sum(used), len(used)
	}
	return g.summarise(summary{what: "mean weighted by " + w.Name, of: weighted}, columns).Annotate(g.lackingWeights(w, columns)...)
}

// lackingWeights warns of each group in which a row has a value and no weight, as after a join that found no partner.
func (g Groups) lackingWeights(w Column, columns []Column) (doubts []Note) {
	text := fmt.Sprintf("a row has no weight in the column %q, and the mean leaves it out.", w.Name)
	unweighed := func(i int) bool {
		return w.lacks(i) && slices.ContainsFunc(columns, func(c Column) bool { return !c.lacks(i) })
	}
	for group, rows := range g.rows {
		if slices.ContainsFunc(rows, unweighed) {
			doubts = append(doubts, Note{Text: text, Severity: Warning, Subject: g.name(group), Row: group + 1})
		}
	}
	return doubts
}

// weigh returns the product, which is 0 for a weight of 0 even if the value is infinite.
func weigh(value, weight float64) float64 {
	if weight == 0 {
		return 0
	}
	return value * weight
}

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
// With no names it adds up every column of numbers, and warns of any that holds years, ages or rates.
func (g Groups) Sum(names ...string) *Table {
	columns := g.toSummarise(names)
	t := g.summarise(summary{what: "sum", of: ofPresent(sum), addsUp: true}, columns)
	if len(names) > 0 {
		return t
	}
	return t.Annotate(unaskedSums(columns)...)
}

// unaskedSums says which columns a Sum with no names has added up.
func unaskedSums(columns []Column) []Note {
	var all, senseless []string
	for _, c := range columns {
		all = append(all, c.Name)
		if c.lore.noSum {
			senseless = append(senseless, c.Name)
		}
	}
	switch {
	case senseless != nil:
		return []Note{notes.Warningf("Sum added up %s, but years, ages and rates have no sum. Name the columns that you want.", quotedList(senseless, 6))}
	case len(all) > 1:
		return []Note{notes.Remarkf("Sum added up every column of numbers, since none was named.")}
	}
	return nil
}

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
