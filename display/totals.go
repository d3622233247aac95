package display

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// This file finds rows that are the total of others in their group, which a summary would count twice.

// labels returns the columns of text that may differ within a group.
func (g Groups) labels() []Column {
	return slices.DeleteFunc(g.table.data.all(), func(c Column) bool { return c.Values != nil || g.isBy(c) })
}

// labelledTotals returns a warning if a group has a row such as "Total" beside other rows.
func (g Groups) labelledTotals() []Note {
	for _, c := range g.labels() {
		if !slices.ContainsFunc(c.Text, field.IsTotal) {
			continue
		}
		isTotal := func(i int) bool { return field.IsTotal(c.Text[i]) }
		for _, rows := range g.rows {
			at := slices.IndexFunc(rows, isTotal)
			if at >= 0 && slices.ContainsFunc(rows, func(i int) bool { return !isTotal(i) }) {
				return []Note{notes.Warningf("the rows with %q in the column %q are counted beside the others, whose total they seem to be. To leave them out, use Filter(%[2]q, \"!=\", %[1]q).",
					c.Text[rows[at]], c.Name)}
			}
		}
	}
	return nil
}

// unlabelledTotals returns a warning if the numbers show that some rows are the total of the others, as a country's is of its regions.
func (g Groups) unlabelledTotals(summed []Column) []Note {
	for _, c := range summed {
		for _, labels := range g.labels() {
			if label, found := g.halfOfEverySum(c, labels.cell); found {
				return []Note{notes.Warningf("in the column %q, the rows with %q in %q add up to as much as all the others. If they are a total, leave them out with Filter(%[3]q, \"!=\", %[2]q).",
					c.Name, label, labels.Name)}
			}
		}
		if g.hasOneRowForAll(c) {
			return []Note{notes.Warningf("in the column %q, one row of each group holds as much as all the others. If it is their total, leave it out with Filter.", c.Name)}
		}
	}
	return nil
}

// halfOfEverySum returns a label whose rows hold half the sum of a column in every group that can show it.
func (g Groups) halfOfEverySum(c Column, label func(row int) string) (found string, ok bool) {
	var evidence evidence
	for _, rows := range g.rows {
		sums := map[string]float64{}
		for _, i := range rows {
			if c.Values[i] > 0 {
				sums[label(i)] += c.Values[i]
			}
		}
		if len(sums) < leastParts+1 {
			continue
		}
		largest, total := "", 0.0
		for label, sum := range sums {
			total += sum
			if sum > sums[largest] {
				largest = label
			}
		}
		if !evidence.add(sums[largest], total, len(sums)-1) || ok && largest != found {
			return "", false
		}
		found, ok = largest, true
	}
	return found, evidence.isEnough()
}

// hasOneRowForAll reports whether one row holds half the sum of a column, in every group that can show it.
func (g Groups) hasOneRowForAll(c Column) bool {
	var evidence evidence
	for _, rows := range g.rows {
		largest, total, count := 0.0, 0.0, 0
		for _, i := range rows {
			if x := c.Values[i]; x > 0 {
				largest = max(largest, x)
				total += x
				count++
			}
		}
		if count > leastParts && !evidence.add(largest, total, count-1) {
			return false
		}
	}
	return evidence.isEnough()
}

// leastParts is how many other rows a total must have. Of two equal rows, neither is one.
const leastParts = 2

// evidence weighs the groups in which one part is half of the sum, since 1 + 2 = 3 may well be chance.
type evidence struct {
	groups  int
	telling bool // some group has numbers too large or too fine to agree by chance
}

// add reports whether the largest part is the sum of the others, but for their rounding.
func (e *evidence) add(largest, total float64, others int) bool {
	const smallCount, rounding = 20, 1e-4
	if !(math.Abs(total-2*largest) <= rounding*largest) {
		return false
	}
	e.groups++
	e.telling = e.telling || largest > smallCount || others > 2*leastParts
	return true
}

func (e evidence) isEnough() bool { return e.groups > 1 || e.telling }
