package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// allValues is the header that stands, in a choice, for all the columns that leave their quantity open.
const allValues = "value"

// A Column holds one quantity for one sex. Its cells stay unread until they are
// asked for, so that a fault in a column that is not needed does no harm.
type Column struct {
	meaning.Meaning
	Table  *Table
	Header string
	Chosen bool // the user said what it is
	Pulse  bool // it is an ecologist's births, at exact ages

	exact bool             // its cells were numbers already, so their decimal mark is known
	open  meaning.Quantity // what its own header is, if that names no quantity
	cells []cell
	notes []notes.Note
}

type cell struct {
	row       text.Row
	age, text string
}

func (c *Column) note(format string, args ...any) {
	c.notes = append(c.notes, notes.Remarkf(format, args...))
}

// Columns returns the table's columns of one quantity, or nil.
func (t *Table) Columns(q meaning.Quantity) []*Column {
	var columns []*Column
	for _, c := range t.columns {
		if c.Quantity == q {
			columns = append(columns, c)
		}
	}
	return columns
}

// Headers returns all that a choice of column can name, but for years and ages that run across.
func (t *Table) Headers() []string {
	if t.layout == nil {
		return nil
	}
	var headers []string
	values := slices.Concat(t.layout.Values, t.layout.Unknown)
	for j, header := range t.layout.Headers {
		isAge := slices.ContainsFunc(values, func(v layout.Value) bool { return v.Index == j && v.Age != "" })
		if _, isYear := field.ParsePeriod(header); !isYear && !isAge {
			headers = append(headers, header)
		}
	}
	for _, c := range t.columns {
		if !slices.Contains(headers, c.Header) {
			headers = append(headers, c.Header)
		}
	}
	return headers
}

// IsKey reports whether a header is of a column that says whose numbers a row holds, or of the matrix.
func (t *Table) IsKey(header string) bool {
	j := slices.Index(t.layout.Headers, header)
	_, chosen := t.wanted(j)
	long := t.layout.Indicator >= 0 && slices.ContainsFunc(t.layout.Values, func(v layout.Value) bool { return v.Index == j && v.Quantity.Open() })
	return j >= 0 && (chosen || long || slices.Contains(t.layout.Keys(), j))
}

// gather sorts the cells of the rows kept into columns.
func (t *Table) gather() error {
	l := t.layout
	t.dropFootnotes()
	type key struct {
		label, indicator, sex string
		index                 int
	}
	found := map[key]*Column{}
	values := slices.Concat(l.Values, l.Unknown[:min(len(l.Unknown), 50)])
	for _, r := range t.rows {
		for _, v := range values {
			k := key{v.Label, r.At(l.Indicator), r.At(l.Sex), -1}
			age := v.Age
			if age == "" {
				age, k.index = l.AgeLabel(r.At(v.AgeAt)), v.Index
			}
			if age == string(meaning.Unused) {
				continue
			}
			if r.At(l.Span) == "-1" && field.Numeric(age) {
				age += "+"
			}
			c, ok := found[k]
			if !ok {
				if len(found) > 2000 {
					return fmt.Errorf("the chosen rows hold too many different series; narrow them with %s", HowWhere)
				}
				var err error
				c, err = t.newColumn(v, r)
				if err != nil {
					return err
				}
				found[k] = c
				c.cells = slices.Grow(c.cells, min(len(t.rows), 32))
			}
			c.cells = append(c.cells, cell{r, age, r.At(v.Index)})
			if v.Quantity != meaning.Unknown && !c.exact {
				t.marks.Add(r.At(v.Index))
			}
		}
	}
	if err := t.noteUncomputed(); err != nil {
		return err
	}
	// A column with nothing in it is no source of its quantity.
	var empty []string
	t.columns = slices.DeleteFunc(t.columns, func(c *Column) bool {
		if slices.ContainsFunc(c.cells, func(c cell) bool { return !field.Missing(c.text) }) {
			return false
		}
		if c.Quantity != meaning.Unknown {
			empty = append(empty, c.Header)
			t.FemalesEmpty = t.FemalesEmpty || c.Sex == meaning.Female
		}
		return true
	})
	if len(t.columns) == 0 && empty != nil {
		return errors.New("every value in the chosen rows is missing")
	}
	if empty != nil {
		t.note("there are no values under %s", field.List(empty))
	}
	for _, c := range t.columns {
		if !t.ofNoUse(c) {
			c.spellAges()
		}
	}
	t.applyTitleUnit()
	return t.identify()
}

// noteUncomputed warns of the columns that have formulas with no values. If no cell has a value, that is an error.
func (t *Table) noteUncomputed() error {
	var headers []string
	hasValue := false
	for _, c := range t.columns {
		if slices.ContainsFunc(c.cells, func(c cell) bool { return c.text == field.Uncomputed }) {
			headers = append(headers, c.Header)
		}
		hasValue = hasValue || slices.ContainsFunc(c.cells, func(c cell) bool { return !field.Missing(c.text) })
	}
	if headers == nil {
		return nil
	}
	t.uncomputed = fmt.Sprintf("there are formulas with no values under %s; %s", field.List(headers), field.HowToCompute)
	if !hasValue {
		return errors.New(t.uncomputed)
	}
	t.Notes = append(t.Notes, notes.Warningf("%s: %s", t.Name, t.uncomputed))
	return nil
}

// newColumn adds to what a header says what the row's own cells say, then the user, and then the sheet.
func (t *Table) newColumn(v layout.Value, r text.Row) (*Column, error) {
	l := t.layout
	c := &Column{Table: t, Header: v.Label, Meaning: v.Meaning, Chosen: v.Chosen, exact: slices.Contains(t.numeric, v.Index)}
	if indicator := r.At(l.Indicator); indicator != "" && c.Quantity.Open() {
		said := meaning.OfLabel(indicator)
		if q, ok := l.Indicators[field.Fold(indicator)]; ok {
			said.Quantity = q
		}
		c.Header = indicator
		c.Meaning = said.Or(c.Meaning)
		c.rename(indicator, text.Distinct(t.rows, l.Indicator))
	}
	if c.Quantity.Open() {
		c.open = c.Quantity
		c.rename(allValues, nil)
	}
	if unit, ok := meaning.OfUnit(r.At(l.Unit)); ok {
		c.Meaning = c.Or(unit)
	}
	c.Meaning = c.Or(t.units[v.Index])
	if c.Each == 0 && t.Publisher == "" {
		c.Each = multipleIn(r, l.Spare())
	}
	if sex := r.At(l.Sex); l.Sex >= 0 && c.Sex == "" {
		c.Sex = meaning.SexOf(sex)
		if _, chosen := t.wanted(l.Sex); c.Sex == "" && !chosen && !meaning.Among("unk unknown", field.Fold(sex)) {
			return nil, fmt.Errorf("%s: the sex %s is not understood; write female, male or total, or choose the rows of women with %s", t.At(r.Line), field.Quote(sex), HowWhere)
		} else if c.Sex == "" && !chosen {
			c.Quantity = meaning.Unused
		}
	}
	c.complete()
	// "Female" and "female" in the column of sexes are one series.
	for _, other := range t.columns {
		if l.Sex >= 0 && other.Header == c.Header && other.Sex == c.Sex && other.Quantity == c.Quantity && other.cells[0].row.At(l.Sex) != r.At(l.Sex) {
			return other, nil
		}
	}
	t.columns = append(t.columns, c)
	return c, nil
}

// rename applies the user's choice for a label, if there is one. labels are all that its column has.
func (c *Column) rename(label string, labels []string) {
	p, ok := layout.LookUp(c.Table.choice.Renames, label, labels)
	if ok && !slices.Contains(c.Table.layout.Renamed, p) {
		kept := c.Circumstances()
		kept.Each = c.Each
		c.Meaning = meaning.OfHeader(p.Value).Or(kept)
		c.Chosen = true
		c.Table.renamed = append(c.Table.renamed, p)
	}
}

// complete adds what the publisher or a caption says of the whole sheet.
func (c *Column) complete() {
	l := c.Table.layout
	says := l.Says
	if c.Quantity.Open() && says.Quantity.Named() && (l.LeavesQuantityOpen() || l.Publisher != "" && !l.Doubtful) {
		c.Quantity = says.Quantity
		if l.Caption != "" {
			c.note("the numbers under %s are read as %s, as %s says", field.Quote(c.Header), c.Quantity, l.Caption)
		}
	}
	if c.open == meaning.Unknown && c.Quantity != says.Quantity { // the title's unit is that of another column
		says.Per = 0
		says.Each = 0
		says.Day = ""
		says.Yearly = false
		says.PerTime = ""
	}
	if c.Quantity == meaning.Births || slices.ContainsFunc(l.Values, func(v layout.Value) bool { return v.Sex != "" && v.Sex != says.Sex }) {
		says.Sex = "" // it is that of the mothers, or of some columns only
	}
	if c.Sex == "" && says.Sex == meaning.Male && l.SexByName {
		c.note("the numbers under %s are taken to be of males, as the file's name says", field.Quote(c.Header))
	}
	c.Meaning = c.Or(says)
	if l.Units != nil && c.Quantity != meaning.Migrants { // which are no rate, and may be in the unit of the counts
		l.Units(&c.Meaning)
	}
}

// SameAges reports whether two columns have the same ages.
func (c *Column) SameAges(other *Column) bool {
	return slices.EqualFunc(c.numbers(), other.numbers(), func(a, b Group) bool { return a.From == b.From })
}

// numbers returns a column's cells by age, as far as they can be read, to judge what it could be.
func (c *Column) numbers() (groups []Group) {
	mark, _, _ := c.mark()
	groups = slices.Grow(groups, len(c.cells))
	for _, cell := range c.cells {
		age, isAge := field.ParseAge(cell.age)
		if v, ok := field.Number(cell.text, cmp.Or(mark, '.')); isAge && ok && age.Kind < field.Rest {
			groups = append(groups, Group{From: age.From, To: age.To, Value: v, kind: age.Kind, notYears: !c.Table.InYears()})
		}
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(a.From, b.From) })
	return groups
}

func (c *Column) headerIs(names string) bool {
	header, _, _ := strings.Cut(c.Header, "#")
	return meaning.Among(names, field.Fold(header))
}

// MatrixColumns names the columns that a matrix in a row was taken from, or is "".
func (t *Table) MatrixColumns() string {
	var names []string
	if t.layout == nil {
		return ""
	}
	for _, header := range t.layout.Headers {
		if name := strings.ToLower(header); name == "mata" || t.Matrix.Births != nil && meaning.Among("matf matc", name) {
			names = append(names, header)
		}
	}
	return strings.Join(names, ", ")
}
