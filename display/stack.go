package display

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Stack adds the rows of other tables under this one's, as R's rbind does. They must have columns
// of the same names, in any order. A column that is text in one table is text in the result.
func (t *Table) Stack(others ...Tabular) *Table {
	for _, other := range others {
		t = t.stack(other.Table())
	}
	return t
}

func (t *Table) stack(other *Table) *Table {
	mine := seq.Map(t.data.all(), func(c Column) string { return c.Name })
	theirs := seq.Map(other.data.all(), func(c Column) string { return c.Name })
	if !sameInAnyOrder(mine, theirs) {
		refuse("Stack needs the same columns in both tables, but one has %q and the other %q; use Rename, Select or Tag first", mine, theirs)
	}
	if t.data.Unit != other.data.Unit && t.data.Unit != "" && other.data.Unit != "" {
		refuse("Stack needs one unit, but one table is in %q and the other in %q", t.data.Unit, other.data.Unit)
	}
	var mixed []Note
	under := func(c Column) Column {
		twin := other.data.column(c.Name)
		if c.Unit != twin.Unit && c.Unit != "" && twin.Unit != "" {
			refuse("the column %q is in %q in one table, and in %q in the other", c.Name, c.Unit, twin.Unit)
		}
		mixed = append(mixed, mixedUnits(c.Name, []Column{c, twin})...)
		return stacked([]Column{c, twin})
	}
	both := t.edit(func(d *content) {
		d.Columns = seq.Map(d.Columns, under)
		d.keys = seq.Map(d.keys, under)
		d.positions = inBoth(d.positions, other.data.positions)
		d.ends = inBoth(d.ends, other.data.ends)
		d.Source = joinSources(d.Source, other.data.Source)
	})
	if t.rowNotes != nil || other.rowNotes != nil {
		both.rowNotes = slices.Concat(t.notesOnRows(), other.notesOnRows())
	}
	return both.Annotate(other.notes...).Annotate(mixed...)
}

// inBoth joins two lists, or returns nil if either is.
func inBoth(a, b []float64) []float64 {
	if a == nil || b == nil {
		return nil
	}
	return slices.Concat(a, b)
}

func (t *Table) notesOnRows() []notes.List { return seq.Of(t.Len(), t.notesOn) }

// stacked puts columns end to end, under the first one's name. They are numbers unless one has some text.
func stacked(columns []Column) Column {
	first := columns[0]
	all := Column{Name: first.Name, Label: first.Label, Unit: first.Unit, lore: first.lore}
	all.lore.numbers = nil
	size := 0
	for _, c := range columns {
		size += c.size()
	}
	hasText := slices.ContainsFunc(columns, func(c Column) bool { return slices.ContainsFunc(c.Text, isFilled) })
	hasNumbers := slices.ContainsFunc(columns, func(c Column) bool { return c.Values != nil })
	if hasText || !hasNumbers {
		columns = seq.Map(columns, Column.asText)
		all.Text = make([]string, 0, size)
		all.lore.numbers = stackedContexts(columns)
	} else {
		all.Values = make([]float64, 0, size)
	}
	for _, c := range columns {
		if c.Unit != all.Unit {
			all.Unit = ""
		}
		if c.lore.format != all.lore.format {
			all.lore.format = numberFormat{}
		}
		switch {
		case all.Text != nil:
			all.Text = append(all.Text, c.Text...)
		case c.Values != nil:
			all.Values = append(all.Values, c.Values...)
		default:
			all.Values = append(all.Values, slices.Repeat([]float64{math.NaN()}, len(c.Text))...)
		}
	}
	return all
}

// stackedContexts returns what is known of the decimal mark of each cell, for columns of text that are put end to end.
func stackedContexts(columns []Column) []field.Context {
	differs := func(c Column) bool { return len(c.lore.numbers) > 1 || c.context(0) != columns[0].context(0) }
	if !slices.ContainsFunc(columns, differs) {
		return columns[0].lore.numbers
	}
	var all []field.Context
	for _, c := range columns {
		all = append(all, seq.Of(c.size(), c.context)...)
	}
	return all
}

// mixedUnits returns a note if columns that are put end to end under a name differ in their units.
func mixedUnits(name string, columns []Column) []Note {
	if !slices.ContainsFunc(columns, func(c Column) bool { return c.Unit != columns[0].Unit }) {
		return nil
	}
	units := seq.Map(columns, func(c Column) string { return c.Name + " in " + cmp.Or(c.Unit, "no stated unit") })
	note := notes.Captionf("The column %q mixes units: %s.", name, abridged(units, 6))
	note.Column = name
	return []Note{note}
}

func isFilled(cell string) bool { return cell != "" && cell != missing }

// joinSources credits two sources, each once.
func joinSources(mine, theirs string) string {
	switch {
	case mine == "":
		return theirs
	case theirs == "" || slices.Contains(strings.Split(mine, "; "), theirs) || mine == theirs:
		return mine
	}
	return mine + "; " + theirs
}
