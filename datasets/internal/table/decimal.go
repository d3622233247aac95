package table

import (
	"github.com/ergodic/ergodic/datasets/internal/publisher"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// mark decides the decimal mark of a column. It notes a reading that the user may not expect, or else returns no note.
func (c *Column) mark() (mark byte, note []notes.Note, err error) {
	t := c.Table
	if c.exact {
		return '.', nil, nil
	}
	var own field.Marks
	for _, cell := range c.cells {
		own.Add(cell.text)
	}
	small := c.Quantity.Small() && !t.ByNames
	published := t.Publisher != "" && t.Publisher != publisher.Pyramid
	context := field.Context{Stated: t.choice.Decimal, Shown: t.marks.Proved(), Open: t.separator != ',', Fractions: small || published}
	mark, err = own.Settle(context)
	if context.Stated != 0 || !own.InDoubt() {
		return mark, nil, err
	}

	// Unlike a table, a census cannot hold a column back as text. So more is taken as evidence before it is refused.
	switch {
	case err == nil:
	case small && (t.separator == ';' || context.Shown == ','):
		return ',', nil, nil
	case context.Shown != 0:
		return context.Shown, []notes.Note{notes.Warningf("%s, as the other columns suggest; if it has a mark between thousands, write it without", own.Reading(context.Shown))}, nil
	default:
		return 0, nil, err
	}
	readAsDecimal := mark == own.EitherMark()
	vouchedFor := mark == '.' && context.Shown != 0 && own.Whole == ""
	if readAsDecimal && (c.Quantity.Small() || published || vouchedFor) {
		return mark, nil, nil
	}
	return mark, []notes.Note{{Text: own.Reading(mark)}}, nil
}
