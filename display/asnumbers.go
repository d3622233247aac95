package display

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// AsNumbers turns columns of text into numbers, by the rule of datasets.ReadTable. It reads "12,345" and "1,5",
// and takes an empty cell, NA or a dash for a missing number. A column that was read from a file remembers that file's decimal mark.
// A number that could be read in two ways, such as 18.300 beside 950, is refused.
func (t *Table) AsNumbers(names ...string) *Table {
	for _, j := range t.choose(names) {
		c := t.data.all()[j]
		if c.Values != nil {
			continue
		}
		marks, readings := c.decimalMarks()
		c.Values = make([]float64, len(c.Text))
		for i, cell := range c.Text {
			x, ok := field.Value(cell, marks[c.context(i)])
			if !ok {
				refuse("row %d has %q in the column %q, which is not a number%s; change it with Replace or Recode, or leave the row out with Filter",
					i+1, cell, c.Name, withMark(cell, marks[c.context(i)]))
			}
			c.Values[i] = x
		}
		c.Text, c.lore.numbers = nil, nil
		t = t.edit(func(d *content) { *d.at(j) = c })
		t = t.withoutNotesOn([]string{c.Name}).Annotate(readings...) // the old notes said why it was text
	}
	return t
}

// decimalMarks settles the decimal mark of the cells from each source, and notes any reading that the user may not expect.
func (c Column) decimalMarks() (map[field.Context]byte, []Note) {
	var sources []field.Context
	seen := map[field.Context]*field.Marks{}
	whole, percentage := "", ""
	for i, cell := range c.Text {
		source := c.context(i)
		if seen[source] == nil {
			seen[source] = &field.Marks{}
			sources = append(sources, source)
		}
		seen[source].Add(cell)
		whole = cmp.Or(whole, seen[source].Whole)
		if percentage == "" && strings.HasSuffix(cell, "%") {
			percentage = cell
		}
	}

	marks := map[field.Context]byte{}
	var readings []Note
	note := func(text string) {
		reading := notes.Remarkf("In the column %q, %s.", c.Name, text)
		reading.Column = c.Name
		readings = append(readings, reading)
	}
	for _, source := range sources {
		own := seen[source]
		own.Whole = whole // which casts the same doubt on 18.300, wherever it came from
		mark, err := own.Settle(source)
		if err != nil {
			refuse("in the column %q, %s", c.Name, whyUnsettled(*own, err))
		}
		if own.InDoubt() && source.Stated == 0 && own.EitherMark() != mark {
			note(own.Reading(mark))
		}
		marks[source] = mark
	}
	if percentage != "" {
		note("a percentage such as " + field.Quote(percentage) + " is divided by 100")
	}
	return marks, readings
}

// withMark names the decimal mark that keeps a cell from being a number, if that is the cause.
func withMark(cell string, mark byte) string {
	if !field.Numeric(cell) {
		return ""
	}
	return " with the decimal mark " + field.Quote(string(mark))
}

// whyUnsettled says why some cells have no one decimal mark, and what to do in a table that has been read already.
func whyUnsettled(cells field.Marks, err error) string {
	if !cells.InDoubt() {
		return err.Error() + ", with Replace"
	}
	return fmt.Sprintf(`the %[2]q in %[1]q may mark off thousands. If so, Replace %[2]q by ""; if not, read the table with datasets.Decimal(%[2]q)`,
		cells.Either, string(cells.EitherMark()))
}
