package display

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// This file has the verbs that change the cells of a column, for tidying a table that was read from a file.

// replaced returns the table with another column in the place of the named one.
func (t *Table) replaced(name string, c Column) *Table {
	j := t.data.find(name)
	return t.edit(func(d *content) {
		if n := len(d.Columns); j < n {
			d.Columns[j] = c
		} else {
			d.keys[j-n] = c
		}
	})
}

// asText returns a column with its numbers, if it has any, written as text.
func (c Column) asText() Column {
	c.Text = c.Strings()
	c.Values = nil
	return c
}

// FillDown fills each empty cell of the named columns from the nearest one above, as R's fill does.
// It is for a label that is written once, at the top of its rows.
func (t *Table) FillDown(names ...string) *Table {
	if len(names) == 0 {
		refuse("FillDown needs the name of a column")
	}
	for _, name := range names {
		c := t.data.column(name)
		from := seq.Indices(t.Len())
		for i := 1; i < len(from); i++ {
			if c.lacks(i) {
				from[i] = from[i-1]
			}
		}
		t = t.replaced(name, c.pick(from))
	}
	return t
}

// Replace replaces a piece of text wherever it stands in a column: t.Replace("age", " ans", "").
// To change whole cells, use [Table.Recode].
func (t *Table) Replace(name, old, replacement string) *Table {
	c := t.data.column(name)
	if c.Values != nil {
		refuse("the column %q holds numbers, and Replace is for text; use Recode or Compute", name)
	}
	if old == "" || t.Len() > 0 && !slices.ContainsFunc(c.Text, func(cell string) bool { return strings.Contains(cell, old) }) {
		refuse("no cell of the column %q has %q in it; %s", name, old, spelling.Choices(old, c.Text))
	}
	c.Text = seq.Map(c.Text, func(cell string) string { return strings.TrimSpace(strings.ReplaceAll(cell, old, replacement)) })
	return t.replaced(name, c)
}

// Recode changes whole cells of a column, given as old, new, old, new. The column becomes text.
//
//	t.Recode("sex", "1", "male", "2", "female")
func (t *Table) Recode(name string, pairs ...string) *Table {
	if len(pairs) == 0 || len(pairs)%2 != 0 {
		refuse("Recode takes a column's name, and then pairs of an old cell and a new one")
	}
	c := t.data.column(name).asText()
	changes := map[string]string{}
	for pair := range slices.Chunk(pairs, 2) {
		if _, twice := changes[pair[0]]; twice {
			refuse("Recode has %q twice", pair[0])
		}
		if t.Len() > 0 && !slices.Contains(c.Text, pair[0]) {
			refuse("no row has %q in column %q; %s", pair[0], name, spelling.Choices(pair[0], c.Text))
		}
		changes[pair[0]] = pair[1]
	}
	for i, cell := range c.Text {
		if changed, ok := changes[cell]; ok {
			c.Text[i] = changed
		}
	}
	return t.replaced(name, c)
}

// Split puts several columns of text in the place of one, by cutting each cell at a separator, as R's separate does.
// The last of them takes all that is left. A new name of "" drops that part.
//
//	t.Split("who", " ", "year", "sex") // "2022 Female"
func (t *Table) Split(name, separator string, into ...string) *Table {
	if separator == "" || len(into) < 2 {
		refuse("Split needs a separator, and the names of two or more new columns")
	}
	j := t.data.find(name)
	if j >= len(t.data.Columns) {
		refuse("%q names the rows, so it cannot be split", name)
	}
	parts := seq.Map(into, func(name string) Column { return Column{Name: name, Text: make([]string, t.Len())} })
	for i, cell := range t.data.Columns[j].Strings() {
		pieces := strings.SplitN(cell, separator, len(into))
		if len(pieces) < len(into) && cell != "" {
			refuse("row %d has %q in the column %q, which %q does not cut into %d parts", i+1, cell, name, separator, len(into))
		}
		for k, piece := range pieces {
			parts[k].Text[i] = strings.TrimSpace(piece)
		}
	}
	parts = slices.DeleteFunc(parts, func(c Column) bool { return c.Name == "" })
	split := t.edit(func(d *content) { d.Columns = slices.Replace(d.Columns, j, j+1, parts...) })
	split.needOnce(into...)
	return split
}

// needOnce refuses a table in which a new column has the name of another.
func (t *Table) needOnce(names ...string) {
	for _, name := range names {
		others := slices.DeleteFunc(t.data.all(), func(c Column) bool { return c.Name != name })
		if len(others) > 1 && name != "" {
			refuse("the table has a column %q already; give the new one another name", name)
		}
	}
}

// AsNumbers turns columns of text into numbers, which must have a decimal point and no marks between thousands.
// An empty cell, or NA, is a missing number.
func (t *Table) AsNumbers(names ...string) *Table {
	for _, j := range t.choose(names) {
		c := t.data.all()[j]
		if c.Values != nil {
			continue
		}
		if cell := mayHaveThousands(c.Text); cell != "" {
			refuse(`the column %q has %q among whole numbers, so its point may mark off thousands. If so, Replace "." by ""; if not, read the table with datasets.Decimal(".")`, c.Name, cell)
		}
		c.Values = make([]float64, len(c.Text))
		for i, cell := range c.Text {
			x, err := strconv.ParseFloat(cell, 64)
			if cell == "" || cell == missing {
				x = math.NaN()
			} else if err != nil || strings.ContainsAny(cell, "xX_") {
				refuse("row %d has %q in the column %q, which is not a number; change it with Replace or Recode, or leave the row out with Filter", i+1, cell, c.Name)
			}
			c.Values[i] = x
		}
		c.Text = nil
		t = t.replaced(c.Name, c).withoutNotesOn([]string{c.Name}) // which said why it was text
	}
	return t
}

// mayHaveThousands returns a cell such as 18.300, if all the cells with a point are like that and others have none. Otherwise it returns "".
func mayHaveThousands(cells []string) (doubtful string) {
	hasWhole := false
	for _, cell := range cells {
		whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(cell, "-"), ".")
		switch {
		case !hasPoint:
			hasWhole = hasWhole || isFilled(cell)
		case len(fraction) != 3 || len(whole) > 3 || strings.TrimLeft(whole, "0") == "":
			return ""
		default:
			doubtful = cell
		}
	}
	if !hasWhole {
		return ""
	}
	return doubtful
}

// Tag adds a column with the same text in every row, such as the sex of a block that is to be stacked on another.
func (t *Table) Tag(name, text string) *Table {
	tagged := t.TextColumn(name, slices.Repeat([]string{text}, t.Len())...)
	tagged.needOnce(name)
	return tagged
}

// choose returns the places in all of some columns. "1990:2020" is those two and all between. Names that
// start with a minus sign, if no others are given, choose all the columns of data but those.
func (t *Table) choose(names []string) []int {
	if len(names) == 0 {
		refuse("name at least one column")
	}
	var chosen, spared []int
	for _, name := range names {
		if _, err := t.data.search(name); err != nil && strings.HasPrefix(name, "-") {
			spared = append(spared, t.span(name[1:])...)
		} else {
			chosen = append(chosen, t.span(name)...)
		}
	}
	if chosen == nil {
		chosen = seq.Indices(len(t.data.Columns))
	}
	var places []int
	for _, j := range chosen {
		if !slices.Contains(spared, j) && !slices.Contains(places, j) {
			places = append(places, j)
		}
	}
	return places
}

// span returns the place of one column, or those of a range of them.
func (t *Table) span(name string) []int {
	from, to, isRange := strings.Cut(name, ":")
	if _, err := t.data.search(name); err == nil || !isRange {
		return []int{t.data.find(name)}
	}
	first, last := t.data.find(from), t.data.find(to)
	if last < first {
		refuse("in the range %q, the column %q comes before %q", name, to, from)
	}
	return seq.Of(last-first+1, func(i int) int { return first + i })
}
