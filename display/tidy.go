package display

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// This file has the verbs that change the cells of a column, for tidying a table that was read from a file.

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
	if strings.ContainsAny(replacement, ".,") { // the marks are now the user's, and no longer the file's
		c.lore.numbers = []field.Context{{Open: replacement != ".", Fractions: replacement == "."}}
	}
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
	c.lore.numbers = seq.Of(len(c.Text), c.context)
	for i, cell := range c.Text {
		if changed, ok := changes[cell]; ok {
			c.Text[i] = changed
			// Among decimal commas, the user may have written a number in the file's way or in Go's.
			was := c.lore.numbers[i]
			c.lore.numbers[i] = field.Context{Open: was.Open || was.Stated == ','}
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
	whole := t.data.Columns[j].asText()
	parts := seq.Map(into, func(name string) Column {
		return Column{Name: name, Text: make([]string, t.Len()), lore: lore{numbers: whole.lore.numbers}}
	})
	for i, cell := range whole.Text {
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

// Tag adds a column with the same text in every row, such as the sex of a block that is to be stacked on another.
func (t *Table) Tag(name, text string) *Table {
	tagged := t.TextColumn(name, slices.Repeat([]string{text}, t.Len())...)
	tagged.needOnce(name)
	return tagged
}
