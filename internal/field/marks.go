package field

import (
	"cmp"
	"fmt"
	"strings"
)

// Marks gathers what cells reveal about their decimal mark. Each field holds
// the first cell of its kind.
type Marks struct {
	Point  string // is a number only if the mark is a point
	Comma  string // only if it is a comma
	Either string // is a different number with each, such as 1,234
	Whole  string // is the same number with both
}

// Add takes one cell into account. It reports whether the cell is a number with either mark.
func (m *Marks) Add(s string) bool {
	if at, ok := simple(s); ok {
		switch digits := strings.TrimPrefix(s, "-"); {
		case at < 0:
			m.Whole = cmp.Or(m.Whole, s)
		case at <= 3 && len(digits)-at == 4 && digits[0] != '0': // the point could mark off thousands
			m.Either = cmp.Or(m.Either, s)
		default:
			m.Point = cmp.Or(m.Point, s)
		}
		return true
	}
	p, point := Number(s, '.')
	c, comma := Number(s, ',')
	var kind *string
	switch {
	case point && comma && p == c:
		kind = &m.Whole
	case point && comma:
		kind = &m.Either
	case point:
		kind = &m.Point
	case comma:
		kind = &m.Comma
	default:
		return false
	}
	*kind = cmp.Or(*kind, s)
	return true
}

// Proved returns the one decimal mark that the cells allow, or 0.
func (m Marks) Proved() byte {
	switch {
	case m.Point != "" && m.Comma == "":
		return '.'
	case m.Comma != "" && m.Point == "":
		return ','
	}
	return 0
}

// mixed is the error for cells of which some have a decimal point and some a comma.
func (m Marks) mixed() error {
	return fmt.Errorf("%s has a decimal point and %s a decimal comma; write all the numbers one way", Quote(m.Point), Quote(m.Comma))
}

// ambiguous is the error for cells that could have either mark.
func (m Marks) ambiguous() error {
	point, _ := Number(m.Either, '.')
	comma, _ := Number(m.Either, ',')
	return fmt.Errorf("%s may be %s or %s; give the decimal mark with Decimal (or --decimal)", Quote(m.Either), Plain(point), Plain(comma))
}

// A Context is what is known of the decimal mark of some cells, apart from the cells themselves.
// The zero value is that of text typed in Go, or of a file with commas between its cells: a point is the usual mark.
type Context struct {
	Stated    byte // the mark that the user gave, or 0
	Shown     byte // the mark that other columns of the table prove, or 0
	Open      bool // neither mark is the usual one, as in a file with semicolons
	Fractions bool // the numbers are known to be small, or to be written with decimal points
}

// Settle returns the decimal mark of a column. It is the one rule for every reader, and for Table.AsNumbers.
// What the user stated decides, then the column's own cells, and then what is usual around them.
func (m Marks) Settle(c Context) (byte, error) {
	switch {
	case c.Stated != 0:
		return c.Stated, nil
	case m.Point != "" && m.Comma != "":
		return 0, m.mixed()
	case m.Proved() != 0:
		return m.Proved(), nil
	case m.Either == "":
		return '.', nil
	case c.Fractions && m.EitherMark() == '.' && c.Shown != ',':
		return '.', nil
	case c.Open && c.Shown == 0:
		return 0, m.ambiguous()
	}
	// 18.300 beside 950 looks like thousands. Other columns cannot vouch for it, since a table may be put
	// together from two sources, unless the commas between the cells say the same as they do.
	usual := cmp.Or(c.Shown, '.')
	looksLikeThousands := m.Whole != "" && m.EitherMark() == usual
	if looksLikeThousands && (c.Open || c.Shown == 0) {
		return 0, m.ambiguous()
	}
	return usual, nil
}

// Reading says how the cell that could be read in two ways is read with a mark.
func (m Marks) Reading(mark byte) string {
	value, _ := Number(m.Either, mark)
	return Quote(m.Either) + " is read as " + Plain(value)
}

// InDoubt reports that the cells could be read in two ways, and do not themselves show which is right.
func (m Marks) InDoubt() bool { return m.Either != "" && m.Point == "" && m.Comma == "" }

// EitherMark returns the mark in the cell that could be read in two ways.
func (m Marks) EitherMark() byte {
	if strings.ContainsAny(m.Either, ",，") {
		return ','
	}
	return '.'
}
