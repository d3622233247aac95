package table

import (
	"fmt"

	"github.com/ergodic/ergodic/datasets/internal/publisher"
	"github.com/ergodic/ergodic/internal/field"
)

// mark decides the decimal mark of a column, and notes a reading that the user may not expect.
func (c *Column) mark() (mark byte, note string, err error) {
	t := c.Table
	if c.exact {
		return '.', "", nil
	}
	if t.choice.Decimal != 0 {
		return t.choice.Decimal, "", nil
	}
	var own field.Marks
	for _, cell := range c.cells {
		own.Add(cell.text)
	}
	mark, err = own.SettleAmong(t.marks, t.separator == ',')
	if !own.InDoubt() {
		return mark, "", err
	}

	isPoint := own.EitherMark() == '.'
	switch {
	case isPoint && t.Publisher != "" && t.Publisher != publisher.Pyramid && t.marks.Proved() != ',':
		return '.', "", nil
	case err == nil:
	case c.Quantity.Small() && !t.ByNames && (isPoint || t.separator == ';'):
		mark = own.EitherMark()
	case isPoint && t.Tab != "":
		mark = '.'
	default:
		return 0, "", err
	}

	expected := mark == '.' && isPoint && t.marks.Proved() != 0 && (own.Whole == "" || t.Publisher != "")
	if c.Quantity.Small() && mark == own.EitherMark() || expected {
		return mark, "", nil
	}
	v, _ := field.Number(own.Either, mark)
	return mark, fmt.Sprintf("%s is read as %s", field.Quote(own.Either), field.Plain(v)), nil
}
