package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// A Column holds one quantity for one sex. Its cells stay unread until they are
// asked for, so that a fault in a column that is not needed does no harm.
type Column struct {
	Table     *Table
	Header    string
	Quantity  Quantity
	Sex       Sex
	Per       float64 // 1000 for rates per 1,000; 0 if the file does not say
	Thousands bool

	cells []cell
	notes []string
}

type cell struct {
	row       text.Row
	age, text string
}

// Columns returns the table's columns of one quantity, or nil.
func (t *Table) Columns(q Quantity) []*Column {
	var columns []*Column
	for _, c := range t.columns {
		if c.Quantity == q {
			columns = append(columns, c)
		}
	}
	return columns
}

// gather sorts the cells of the rows kept into columns.
func (t *Table) gather() error {
	l := t.layout
	type key struct {
		index          int
		indicator, sex string
	}
	found := map[key]*Column{}
	for _, r := range t.rows {
		for _, v := range l.values {
			k := key{v.index, r.At(l.indicator), r.At(l.sex)}
			age := r.At(l.age)
			if l.wide() {
				k.index, age = 0, v.age
			}
			if field.Numeric(age) && r.At(l.span) == "-1" {
				age += "+"
			}
			c, ok := found[k]
			if !ok {
				if len(found) > 500 {
					return fmt.Errorf("the chosen rows hold too many different series; narrow them with %s", HowWhere)
				}
				var err error
				if c, err = t.newColumn(v, r); err != nil {
					return err
				}
				found[k] = c
			}
			value := r.At(v.index)
			if t.Publisher == eurostat {
				value = withoutFlags(value)
			}
			c.cells = append(c.cells, cell{r, age, value})
			t.marks.Add(value)
		}
	}
	// A column with nothing in it is no source of its quantity.
	var empty []string
	t.columns = slices.DeleteFunc(t.columns, func(c *Column) bool {
		if slices.ContainsFunc(c.cells, func(c cell) bool { return !field.Missing(c.text) }) {
			return false
		}
		empty = append(empty, c.Header)
		t.FemalesEmpty = t.FemalesEmpty || c.Sex == Female
		return true
	})
	if len(t.columns) == 0 {
		return errors.New("every value in the chosen rows is missing")
	}
	if empty != nil {
		t.note("there are no values under %s", field.List(empty))
	}
	return t.identify()
}

func (t *Table) newColumn(v valueColumn, r text.Row) (*Column, error) {
	l, m := t.layout, v.meaning
	header := l.headers[v.index]
	if l.wide() {
		header = "the ages"
	}
	if indicator := r.At(l.indicator); indicator != "" && m.quantity == unnamed {
		name, renamed := lookUp(t.choice.Renames, indicator)
		if !renamed {
			name = indicator
		}
		said := meaningOf(name)
		if said.quantity == "" {
			said = meaningIn(name)
		}
		if said.quantity == "" {
			said.quantity = unused
		}
		m, header = m.or(said), indicator
	}
	if name, ok := lookUp(t.choice.Renames, "value"); ok && m.quantity == unnamed && slices.Contains([]Quantity{"", unused, Mortality}, t.context.quantity) {
		m = m.or(meaningOf(name))
	}
	if sex := r.At(l.sex); l.sex >= 0 && m.sex == "" {
		m.sex = sexOfCell(sex)
		if _, chosen := lookUp(t.choice.Where, l.headers[l.sex]); m.sex == "" && !chosen && !among("unk unknown", field.Fold(sex)) {
			return nil, fmt.Errorf("line %d: the sex %s is not understood; write female, male or total, or choose the rows of women with %s", r.Line, field.Quote(sex), HowWhere)
		} else if m.sex == "" && !chosen {
			m.quantity = unused
		}
	}
	m = t.complete(m)
	c := &Column{Table: t, Header: header, Quantity: m.quantity, Sex: m.sex, Per: m.per, Thousands: m.thousands}
	// "Female" and "female" in the column of sexes are one series.
	for _, other := range t.columns {
		if l.sex >= 0 && other.Header == c.Header && other.Sex == c.Sex && other.Quantity == c.Quantity && other.cells[0].row.At(l.sex) != r.At(l.sex) {
			return other, nil
		}
	}
	t.columns = append(t.columns, c)
	return c, nil
}

// identify settles the quantities that headers alone leave open.
func (t *Table) identify() error {
	var headers []string
	for _, c := range t.columns {
		switch c.Quantity {
		case eitherLx:
			if err := c.tellLx(); err != nil {
				return err
			}
		case unnamed:
			people := among("women men", field.Fold(c.Header)) || t.Publisher == pyramid
			large := slices.ContainsFunc(c.cells, func(c cell) bool {
				v, _ := field.Number(c.text, ',')
				w, ok := field.Number(c.text, '.')
				return w > 20 || !ok && v > 20 || people && w >= 1
			})
			if !large || t.Publisher == wpp || strings.HasPrefix(field.Fold(c.Header), "rate") || c.Per > 1 {
				headers = append(headers, c.Header)
				continue
			}
			c.Quantity = Counts
			if !people {
				c.notes = append(c.notes, "the file does not say what its numbers are; they are read as population counts")
			}
		case Counts:
			if c.Per == 100 && slices.ContainsFunc(t.Columns(Counts), func(other *Column) bool { return other.Per != 100 && other.Sex == c.Sex }) {
				c.Quantity = unused // percentages beside the counts themselves
			}
		case unused:
			headers = append(headers, c.Header)
		}
	}
	if len(headers) == len(t.columns) {
		return fmt.Errorf(`nothing says that the numbers under %s are population, fertility, mx, qx, lx or Lx; say which with %s, where the header "value" stands for all of them`, field.List(slices.Compact(headers)), HowColumn)
	}
	return nil
}

// tellLx tells survivors (lx) from person-years (Lx). Letter case is often
// lost, so the values have the last word: survivors start at the radix, a power
// of ten, and person-years a little under the radix times the group's width.
func (c *Column) tellLx() error {
	name := c.Header
	if renamed, ok := lookUp(c.Table.choice.Renames, name); ok {
		name = renamed
	}
	at := max(0, strings.Index(strings.ToLower(name), "lx"), strings.Index(strings.ToLower(name), "l("))
	lower := strings.HasPrefix(name[min(at, len(name)):], "l")
	shouted := name == strings.ToUpper(name) && len(name) > 1
	written := PersonYears
	if lower {
		written = Survivors
	}
	c.Quantity = written
	s, err := c.Series()
	if err != nil || len(s.Groups) < 2 || !(s.Groups[0].Value > 0) {
		return nil //nolint:nilerr // The fault is reported if the column is used.
	}
	first := s.Groups[0]
	_, fits := Radix(first)
	twin := slices.ContainsFunc(c.Table.columns, func(other *Column) bool {
		return other != c && other.Sex == c.Sex && (other.Quantity == eitherLx || other.Quantity == Survivors)
	})
	round := math.Abs(math.Remainder(leadingDigit(first.Value), 0.5)) < 1e-9 // as a radix of 5,000 is
	switch {
	case math.Abs(math.Remainder(math.Log10(first.Value), 1)) < 1e-12:
		c.Quantity = Survivors
	case fits && !round && (s.Last().From >= 40 || twin) && (first.From == 0 || first.Width() > 2 && first.Width() < 8 && leadingDigit(first.Value) < 5):
		c.Quantity = PersonYears
	case shouted:
		return fmt.Errorf(`the column %s may be survivors (lx) or person-years (Lx); call it "survivors" or "person-years", in the file or with %s`, field.Quote(c.Header), HowColumn)
	}
	if c.Quantity != written || shouted {
		c.notes = append(c.notes, fmt.Sprintf("the column %s starts at %s, so it is read as %s", field.Quote(c.Header), Plain(first.Value), c.Quantity))
	}
	return nil
}

func leadingDigit(v float64) float64 { return v / math.Pow(10, math.Floor(math.Log10(v))) }

// Radix returns the power of ten that suits the person-years of a first age
// group, and whether it suits them well.
func Radix(first Group) (float64, bool) {
	alive := first.Value / first.Width()
	radix := math.Pow(10, math.Ceil(math.Log10(alive)-1e-12))
	return radix, alive > 0.55*radix
}
