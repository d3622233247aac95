package display

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// Filter keeps the rows in which a column compares so with a value. The comparison is one of
// == != < <= > >=. With == and != there may be several values. A missing number passes none.
//
//	t.Filter("tfr", "<", 2.1).Filter("region", "==", "Europe", "Asia")
//
// Text matches as it is written, or failing that in another letter case. An age group such as "15-19" compares with a number by its first age,
// and there is a warning if the number falls inside a group.
func (t *Table) Filter(name, comparison string, values ...any) *Table {
	holds, known := comparisons[comparison]
	equality := comparison == "==" || comparison == "!="
	switch {
	case !known:
		refuse("there is no comparison %q; there are == != < <= > >=", comparison)
	case len(values) == 0 || len(values) > 1 && !equality:
		refuse("the comparison %s needs one value, not %d", comparison, len(values))
	}
	c := t.data.column(name)
	var doubts []Note
	if x, numeric := number(values[0]); numeric {
		labels := t.sortable(name)
		c = labels.withFirstAges()
		doubts = labels.cutAges(comparison, x)
	}
	if c.Values == nil && !equality {
		c.refuseComparison()
	}

	var matches func(i int) bool
	if c.Values == nil {
		matches, doubts = c.matchText(values)
	} else {
		matches = c.matchNumbers(values, holds)
	}
	wantsMatch := comparison != "!="
	kept := t.pick(t.where(func(i int) bool {
		missingNumber := c.Values != nil && c.lacks(i)
		return matches(i) == wantsMatch && !missingNumber
	}))
	if comparison == "==" && len(values) == 1 {
		kept.shared = slices.Concat(t.shared, t.decidedBy(c))
	}
	return kept.Annotate(doubts...)
}

// comparisons holds the test that each makes of a cell and a value. != then keeps the other rows.
var comparisons = map[string]func(cell, value float64) bool{
	"==": func(cell, value float64) bool { return cell == value },
	"!=": func(cell, value float64) bool { return cell == value },
	"<":  func(cell, value float64) bool { return cell < value },
	"<=": func(cell, value float64) bool { return cell <= value },
	">":  func(cell, value float64) bool { return cell > value },
	">=": func(cell, value float64) bool { return cell >= value },
}

func (c Column) refuseComparison() {
	refuse("column %q holds text, so compare it with == or != and a text in quotation marks, or use AsNumbers first", c.Name)
}

// matchNumbers returns a test of whether a row's number holds against any of some values.
func (c Column) matchNumbers(values []any, holds func(cell, value float64) bool) func(i int) bool {
	numbers := seq.Map(values, func(value any) float64 {
		x, numeric := number(value)
		if !numeric || math.IsNaN(x) {
			refuse("column %q holds numbers, and %#v is not one", c.Name, value)
		}
		return x
	})
	return func(i int) bool {
		return slices.ContainsFunc(numbers, func(x float64) bool { return holds(c.Values[i], x) })
	}
}

// matchText returns a test of whether a row's text is any of some values. Text that no cell has is taken for a misspelling.
// Where the column has a value in several letter cases, a note says which were taken.
func (c Column) matchText(values []any) (matches func(i int) bool, doubts []Note) {
	groups := c.partition()
	labels := rowset.Pick(c.Text, groups.Firsts)
	wanted := map[string]bool{}
	var texts []string
	for _, value := range values {
		text, isText := value.(string)
		if !isText {
			c.refuseComparison()
		}
		meant := spelling.InAnyCase(text, labels)
		if meant == nil && c.size() > 0 {
			refuse("no row has %q in column %q; %s", text, c.Name, spelling.Choices(text, labels))
		}
		if len(meant) > 1 {
			doubts = append(doubts, notes.Warningf("no row has just %q in the column %q, so Filter took it for all of %s.", text, c.Name, quotedList(meant, 6)))
		}
		for _, label := range meant {
			wanted[label] = true
		}
		texts = append(texts, text)
	}
	for _, label := range labels {
		at := slices.IndexFunc(texts, func(text string) bool { return strings.EqualFold(text, label) })
		if at >= 0 && !wanted[label] {
			doubts = append(doubts, notes.Captionf("Filter tells %q from %q, which the column %q has too.", texts[at], label, c.Name))
		}
	}
	ofGroup := seq.Map(labels, func(label string) bool { return wanted[label] })
	return func(i int) bool { return ofGroup[groups.Of[i]] }, doubts
}
