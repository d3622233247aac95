package display

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
)

// Tabular is any result that can be set out as a table.
type Tabular interface {
	Table() *Table
}

// Table is a titled set of columns, with rows named by a numeric index (years,
// say), by labels, or by both. Its methods return new tables.
type Table struct {
	data   Data
	digits int
	style  numberStyle
	blank  bool // a missing number is an empty cell

	notes    notes.List   // on the whole table
	rowNotes []notes.List // on each row, or nil
	shared   []string     // the names of the columns of About that stand in the title, and not beside the rows
}

// Data is the content of a [Table].
type Data struct {
	Title  string
	Header string // what the rows are, such as "Year"
	Unit   string // what the numbers are; a chart's value axis
	Source string

	Index   []float64 // a number for each row, or nil
	Labels  []string  // a name for each row, or nil
	Columns []Column
	Notes   []string // as [Table.Notes] gives them

	// Annotations are the same notes, with their severities.
	Annotations []Note

	// About holds the columns that say whose row it is, such as place and year: see [Table.RowsBy].
	// Header, Index and Labels are then worked out from them.
	About []Column
}

// Column holds either numbers or text.
type Column struct {
	Name   string // what a program asks for, and what heads it in a CSV
	Values []float64
	Text   []string

	Label string // what a reader sees in place of Name, or ""
	Unit  string // its own, where the columns differ in theirs
}

// Heading returns the column's label or name, with its own unit.
func (c Column) Heading() string {
	if c.Unit == "" {
		return cmp.Or(c.Label, c.Name)
	}
	return cmp.Or(c.Label, c.Name) + " (" + c.Unit + ")"
}

// Strings returns the column's text, or its numbers as text. A missing number is "".
func (c Column) Strings() []string {
	if c.Values == nil {
		return slices.Clone(c.Text)
	}
	cells := make([]string, len(c.Values))
	for i, x := range c.Values {
		if !math.IsNaN(x) {
			cells[i] = general(x, 15)
		}
	}
	return cells
}

func (c Column) size() int { return max(len(c.Values), len(c.Text)) }

// NewTable returns an empty table.
func NewTable(title string) *Table { return &Table{data: Data{Title: title}} }

// Values is a table of single numbers, given as name, number, name, number.
//
//	display.Values("Growth", "λ", m.Lambda(), "NRR", m.NRR()).Show()
func Values(title string, pairs ...any) *Table {
	if len(pairs)%2 != 0 {
		refuse("Values takes a title and then pairs of a name and a number, but the last name has no number")
	}
	var names []string
	var values []float64
	for i := 0; i < len(pairs); i += 2 {
		name, isName := pairs[i].(string)
		value, isNumber := number(pairs[i+1])
		if !isName || !isNumber {
			refuse("Values takes pairs of a name and a number, but pair %d is %v and %v", i/2+1, pairs[i], pairs[i+1])
		}
		names, values = append(names, name), append(values, value)
	}
	return NewTable(title).Rows("", names...).Column("Value", values).Significant(7)
}

// Matrix sets out any gonum matrix as a table, with rows and columns numbered from 1.
func Matrix(title string, m grid) *Table {
	rows, columns := m.Dims()
	t := NewTable(title).Rows("", numbered(rows)...)
	for j, name := range numbered(columns) {
		values := make([]float64, rows)
		for i := range values {
			values[i] = m.At(i, j)
		}
		t.data.Columns = append(t.data.Columns, Column{Name: name, Values: values})
	}
	if result, ok := m.(Tabular); ok {
		t = t.Annotate(result.Table().shownNotes().Only(Warning)...)
	}
	return t
}

func numbered(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

// Table returns t, which makes it [Tabular].
func (t *Table) Table() *Table { return t }

// Len returns the number of rows.
func (t *Table) Len() int {
	n := max(len(t.data.Index), len(t.data.Labels))
	if len(t.data.Columns) > 0 {
		n = max(n, t.data.Columns[0].size())
	}
	return n
}

// edit returns a copy after a change. Slices are shared, so a change replaces them whole.
func (t *Table) edit(change func(*Data)) *Table {
	c := *t
	c.data.Columns = slices.Clone(t.data.Columns)
	c.data.About = slices.Clone(t.data.About)
	change(&c.data)
	return &c
}

func (t *Table) fit(what string, n int) {
	if have := t.Len(); n != have && (have > 0 || len(t.data.Columns) > 0) {
		refuse("%q has %d values, but the table has %d rows", what, n, have)
	}
}

// Index gives each row a number, such as its year. A chart puts these on its x axis.
func (t *Table) Index(header string, x []float64) *Table {
	t.fit(header, len(x))
	return t.edit(func(d *Data) { d.Header, d.Index, d.About = header, slices.Clone(x), nil })
}

// Rows gives each row a label.
func (t *Table) Rows(header string, labels ...string) *Table {
	t.fit(header, len(labels))
	return t.edit(func(d *Data) { d.Header, d.Labels, d.About = header, slices.Clone(labels), nil })
}

// Column adds a column of numbers.
func (t *Table) Column(name string, values []float64) *Table {
	return t.add(Column{Name: name, Values: append([]float64{}, values...)})
}

// TextColumn adds a column of text.
func (t *Table) TextColumn(name string, values ...string) *Table {
	return t.add(Column{Name: name, Text: append([]string{}, values...)})
}

func (t *Table) add(c Column) *Table {
	t.fit(c.Name, c.size())
	return t.edit(func(d *Data) { d.Columns = append(d.Columns, c) })
}

// Title replaces the title.
func (t *Table) Title(title string) *Table { return t.edit(func(d *Data) { d.Title = title }) }

// Unit says what the numbers are. A chart labels its value axis with it.
func (t *Table) Unit(unit string) *Table { return t.edit(func(d *Data) { d.Unit = unit }) }

// Source says where the numbers come from.
func (t *Table) Source(source string) *Table { return t.edit(func(d *Data) { d.Source = source }) }

// Blanks shows and exports each missing number as an empty cell, in place of NA.
func (t *Table) Blanks() *Table {
	c := *t
	c.blank = true
	return &c
}

func (t *Table) missing() string {
	if t.blank {
		return ""
	}
	return missing
}

// Digits shows every number with n decimals. The numbers themselves are not rounded.
func (t *Table) Digits(n int) *Table { return t.styled(decimals, n, 0) }

// Significant shows every number with up to n significant digits.
func (t *Table) Significant(n int) *Table { return t.styled(significant, n, 1) }

func (t *Table) styled(style numberStyle, n, least int) *Table {
	if n < least || n > 17 {
		refuse("cannot show %d digits: choose from %d to 17", n, least)
	}
	c := *t
	c.style, c.digits = style, n
	return &c
}

// Data returns a copy of all that the table holds.
func (t *Table) Data() Data {
	d := t.data
	d.Index, d.Labels = slices.Clone(d.Index), slices.Clone(d.Labels)
	d.Columns, d.About = slices.Clone(d.Columns), slices.Clone(d.About)
	shown := t.shownNotes()
	d.Notes, d.Annotations = shown.Strings(), slices.Clone(shown)
	for _, columns := range [][]Column{d.Columns, d.About} {
		for j, c := range columns {
			columns[j].Values, columns[j].Text = slices.Clone(c.Values), slices.Clone(c.Text)
		}
	}
	d.Title = t.title()
	return d
}

// rowNames returns what stands at the start of each row, or nil.
func (t *Table) rowNames() []string {
	if t.data.Labels != nil || t.data.Index == nil {
		return t.data.Labels
	}
	names := make([]string, len(t.data.Index))
	for i, x := range t.data.Index {
		names[i] = general(x, 10)
	}
	return names
}

// caption joins the title and the unit.
func (t *Table) caption() string {
	title, unit := t.title(), t.data.Unit
	switch {
	case title == "":
		return unit
	case strings.Contains(strings.ToLower(title), strings.ToLower(unit)):
		return title
	}
	return title + " · " + unit
}
