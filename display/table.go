package display

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Tabular is any result that can be set out as a table.
type Tabular interface {
	Table() *Table
}

// Table is a small data frame: a titled set of columns, with its notes. Its methods return new tables.
//
// Its rows are named by key columns, which are never drawn or summed as data. [Table.Index] makes one of numbers,
// such as years, and [Table.Rows] one of labels. [Table.RowsBy] turns ordinary columns into keys, such as place and year.
type Table struct {
	data   content
	format numberFormat // of the columns that have none of their own
	blank  bool         // a missing number is an empty cell

	notes    notes.List   // on the whole table
	rowNotes []notes.List // on each row, or nil
	shared   []string     // the names of the keys that stand in the title, and not beside the rows
}

type content struct {
	Title, Unit, Source string
	Across              string
	rowKeys
	Columns []Column
}

// Data is a copy of the content of a [Table], for a program to read.
type Data struct {
	Title  string
	Header string // what the rows are, such as "Year"
	Unit   string // what the numbers are; a chart's value axis
	Source string

	// Index and Labels are the rows as an axis of a chart. Both are worked out from the key columns.
	Index   []float64 // a number for each row, or nil
	Labels  []string  // a name for each row, or nil
	Ends    []float64 // where each row's interval ends, or nil: see [Table.UpTo]
	Columns []Column
	Notes   []string // as [Table.Notes] gives them

	// Annotations are the same notes, with their severities.
	Annotations []Note

	// About holds the key columns that [Table.RowsBy] made, such as place and year, or is nil.
	About []Column

	// Across says what the columns are, such as "Year", if they are the values of one thing. See [Table.Across].
	Across string
}

// NewTable returns an empty table.
func NewTable(title string) *Table { return &Table{data: content{Title: title}} }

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
		names = append(names, name)
		values = append(values, value)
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
	return seq.Of(n, func(i int) string { return strconv.Itoa(i + 1) })
}

// Table returns t, which makes it [Tabular].
func (t *Table) Table() *Table { return t }

// Len returns the number of rows.
func (t *Table) Len() int {
	switch {
	case len(t.data.Columns) > 0:
		return t.data.Columns[0].size()
	case len(t.data.keys) > 0:
		return t.data.keys[0].size()
	}
	return 0
}

// edit returns a copy after a change. Slices are shared, so a change replaces them whole.
func (t *Table) edit(change func(*content)) *Table {
	c := *t
	c.data.Columns = slices.Clone(t.data.Columns)
	c.data.keys = slices.Clone(t.data.keys)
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
	labels := t.data.axis().labels
	return t.edit(func(d *content) { d.rowKeys = oneKey(header, slices.Clone(x), labels) })
}

// UpTo says that each row is an interval, such as an age group, from its index up to an end.
// A line chart then draws the row at the middle of its interval. Call it after Index and Rows.
func (t *Table) UpTo(ends []float64) *Table {
	if t.data.axis().index == nil || t.data.byColumns {
		refuse("UpTo needs rows that have an Index")
	}
	t.fit("UpTo", len(ends))
	return t.edit(func(d *content) { d.ends = slices.Clone(ends) })
}

// Rows gives each row a label.
func (t *Table) Rows(header string, labels ...string) *Table {
	t.fit(header, len(labels))
	index := t.data.axis().index
	return t.edit(func(d *content) { d.rowKeys = oneKey(header, index, slices.Clone(labels)) })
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
	return t.edit(func(d *content) { d.Columns = append(d.Columns, c) })
}

// Title replaces the title.
func (t *Table) Title(title string) *Table { return t.edit(func(d *content) { d.Title = title }) }

// Unit says what the numbers are. A chart labels its value axis with it.
func (t *Table) Unit(unit string) *Table { return t.edit(func(d *content) { d.Unit = unit }) }

// Across says what the columns are, where each is one value of something, such as a year. A heat map labels its horizontal axis with it.
// [Table.Wide] sets it.
func (t *Table) Across(header string) *Table { return t.edit(func(d *content) { d.Across = header }) }

// Source says where the numbers come from.
func (t *Table) Source(source string) *Table { return t.edit(func(d *content) { d.Source = source }) }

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

// Data returns a copy of all that the table holds.
func (t *Table) Data() Data {
	axis, shown := t.data.axis(), t.shownNotes()
	d := Data{
		Title:       t.title(),
		Header:      axis.header,
		Unit:        t.data.Unit,
		Source:      t.data.Source,
		Across:      t.data.Across,
		Index:       slices.Clone(axis.index),
		Labels:      slices.Clone(axis.labels),
		Ends:        slices.Clone(t.data.ends),
		Columns:     cloneColumns(t.data.Columns),
		Notes:       shown.Strings(),
		Annotations: slices.Clone(shown),
	}
	if t.data.byColumns {
		d.About = cloneColumns(t.data.keys)
	}
	return d
}

func cloneColumns(columns []Column) []Column {
	clones := slices.Clone(columns) // which stays nil if they are
	for j, c := range columns {
		clones[j] = Column{Name: c.Name, Values: slices.Clone(c.Values), Text: slices.Clone(c.Text), Label: c.Label, Unit: c.Unit}
	}
	return clones
}

// String returns the title, and a line for each column.
func (d Data) String() string {
	lines := seq.Map(slices.Concat(d.Keys(), d.Columns), Column.String)
	return strings.TrimSpace(d.Title + "\n" + strings.Join(lines, "\n"))
}

// Pick returns the data of some rows, counting from 0. They keep the index and the labels that they have in the whole.
func (d Data) Pick(rows []int) Data {
	d.Index = rowset.Pick(d.Index, rows)
	d.Labels = rowset.Pick(d.Labels, rows)
	d.Ends = rowset.Pick(d.Ends, rows)
	d.Columns = pickColumns(d.Columns, rows)
	d.About = pickColumns(d.About, rows)
	return d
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
