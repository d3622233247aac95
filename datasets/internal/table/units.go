package table

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// multipleIn returns 1000 if one of some cells says "thousands", and likewise for millions. Otherwise it returns 0.
func multipleIn(r text.Row, columns []int) float64 {
	for _, j := range columns {
		if unit, ok := meaning.OfUnit(r.At(j)); ok && unit.Each > 1 {
			return unit.Each
		}
	}
	return 0
}

// applyTitleUnit gives the "thousands" of a title to the counts, if the table has only one kind of them.
// Of several kinds it is not known which the title means, and a warning says so.
func (t *Table) applyTitleUnit() {
	each := t.layout.Says.Each
	if each <= 1 || slices.ContainsFunc(t.columns, func(c *Column) bool { return c.Each == each }) {
		return
	}
	counts := slices.DeleteFunc(slices.Clone(t.columns), func(c *Column) bool {
		return c.Each != 0 || !c.Quantity.Counted() && c.Quantity != meaning.Migrants
	})
	oneKind := !slices.ContainsFunc(counts, func(c *Column) bool { return c.Quantity != counts[0].Quantity })
	for _, c := range counts {
		if oneKind {
			c.Each = each
			c.note("the numbers under %s are in units of %s, as the title says", field.Quote(c.Header), field.Plain(each))
		} else {
			c.notes = append(c.notes, notes.Warningf("the title counts in units of %s, but %s is read as persons; if that is wrong, add %s", field.Plain(each), field.Quote(c.Header), c.Call(string(c.Quantity)+" in "+multipleName(each))))
		}
	}
}

func multipleName(each float64) string {
	if each == 1e6 {
		return "millions"
	}
	return "thousands"
}

// tellThousands gives counts their publisher's usual unit, unless they would outnumber mankind.
func (c *Column) tellThousands() {
	if !c.Table.layout.Thousands || !c.Quantity.Counted() && c.Quantity != meaning.Migrants || c.Each != 0 || c.Per == 100 {
		return
	}
	groups := c.numbers()
	switch whole := !slices.ContainsFunc(groups, func(g Group) bool { return g.Value != math.Trunc(g.Value) }); {
	case len(groups) > 1 && largest(groups) > 2e5*max(1, groups[len(groups)-1].From-groups[len(groups)-2].From):
		c.Each = 1
		c.note("the publisher counts in thousands, but the numbers under %s would outnumber mankind, so they are read as persons", field.Quote(c.Header))
	case whole:
		c.note("the numbers under %s are assumed to be thousands, as the publisher's are; if they were converted, say %s", field.Quote(c.Header), c.Call(string(c.Quantity)+" in persons"))
		fallthrough
	default:
		c.Each = 1000
	}
}
