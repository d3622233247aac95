package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
)

// mark decides the decimal mark of a column. Its own numbers decide if they
// can, then the others in the table, and then what is usual.
func (c *Column) mark() (mark byte, note string, err error) {
	t := c.Table
	var own field.Marks
	for _, cell := range c.cells {
		own.Add(cell.text)
	}
	large := slices.Contains([]Quantity{Counts, Exposure, Deaths, Births, Survivors, PersonYears}, c.Quantity)
	either := byte('.')
	if strings.ContainsAny(own.Either, ",，") {
		either = ','
	}
	switch {
	case t.choice.Decimal != 0:
		return t.choice.Decimal, "", nil
	case own.Point != "" && own.Comma != "":
		return 0, "", mixedMarks(own)
	case own.Proved() != 0:
		return own.Proved(), "", nil
	case own.Either == "":
		return '.', "", nil
	case t.marks.Proved() != 0:
		mark = t.marks.Proved()
	case either == '.' && t.Publisher != "" && t.Publisher != pyramid:
		return '.', "", nil
	case !large:
		mark = either
	case either == '.' && t.Tab != "", t.layout.sep == ',' && (either == ',' || own.Whole == ""):
		mark = '.'
	default:
		return 0, "", ambiguousMark(own)
	}
	if large && (mark == ',' || either == ',' || t.marks.Proved() == 0 || own.Whole != "" && t.Publisher == "") {
		v, _ := field.Number(own.Either, mark)
		note = fmt.Sprintf("%s is read as %s", field.Quote(own.Either), Plain(v))
	}
	return mark, note, nil
}

func mixedMarks(m field.Marks) error {
	return fmt.Errorf("%s has a decimal point and %s a decimal comma; write all the numbers one way", field.Quote(m.Point), field.Quote(m.Comma))
}

func ambiguousMark(m field.Marks) error {
	point, _ := field.Number(m.Either, '.')
	comma, _ := field.Number(m.Either, ',')
	return fmt.Errorf("%s may be %s or %s; give the decimal mark with %s", field.Quote(m.Either), Plain(point), Plain(comma), howDecimal)
}
