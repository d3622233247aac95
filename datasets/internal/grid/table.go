package grid

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/known"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A survey is what the cells of one column could be.
type survey struct {
	marks   field.Marks
	numbers int
	text    int // the first row that is neither a number nor missing, or -1
}

// Table returns the grid with its columns of numbers read, and notes on what was chosen.
// decimal is the decimal mark, or 0 to tell it from the numbers.
func (g *Grid) Table(encoding string, decimal byte) (*display.Table, error) {
	names, err := g.names()
	if err != nil {
		return nil, err
	}
	surveys := make([]survey, len(names))
	var all field.Marks
	for j := range names {
		surveys[j] = g.columns[j].survey()
		if own := surveys[j].marks; surveys[j].text < 0 {
			all.Point = cmp.Or(all.Point, own.Point)
			all.Comma = cmp.Or(all.Comma, own.Comma)
		}
	}

	context := field.Context{Stated: decimal, Shown: all.Proved(), Open: g.separator != ','}
	units := g.unitsUnderHeader()

	t := display.NewTable("")
	var numeric, textual []string
	for j, name := range names {
		if name == fmt.Sprint("#", j+1) && g.isEmpty(j) {
			continue
		}
		g.noteUncomputed(j, name)
		if values := g.numbers(j, name, surveys[j], context); values != nil {
			t = t.Column(name, values)
			numeric = append(numeric, name)
		} else {
			t = t.TextColumn(name, g.columns[j].strings()...)
			textual = append(textual, name)
		}
		t = known.Tell(t, name, known.Column{Numbers: context, NoSum: meaning.HasNoSum(name)})
		if units[j] != "" {
			t = t.Label(name, "", units[j])
		}
		g.columns[j] = nil // its memory is needed for the next
	}
	kinds := notes.Detailf("%s Numbers: %s. Text: %s.", g.describe(encoding), cmp.Or(field.List(numeric), "none"), cmp.Or(field.List(textual), "none"))
	return t.Annotate(kinds).Annotate(g.notes...), nil
}

// unitsUnderHeader returns, by column, the scales such as "thousands" that the first row gives, if that row goes on with the header.
// It stays a row, since the user has said how many the header has, and a note says how to change that.
func (g *Grid) unitsUnderHeader() map[int]string {
	if len(g.header) == 0 || len(g.lines) < 2 {
		return nil
	}
	first := seq.Map(g.columns, func(c *cells) string { return c.at(0) })
	second := seq.Map(g.columns, func(c *cells) string { return c.at(1) })
	if !ContinuesHeader(first) || !slices.ContainsFunc(second, field.Numeric) {
		return nil
	}
	g.notes = g.notes.With(notes.Note{Row: 1, Subject: fmt.Sprint("line ", g.lines[0]),
		Text: fmt.Sprintf("It looks like a part of the header; if it is, add datasets.HeaderRows(%d).", len(g.header)+1)})
	units := map[int]string{}
	for j, cell := range first {
		if unit, ok := meaning.OfUnit(cell); ok && (unit.Each > 1 || unit.Per > 1) {
			units[j] = cell
		}
	}
	return units
}

func (g *Grid) noteUncomputed(column int, name string) {
	if g.workbook && strings.Contains(g.columns[column].text.String(), field.Uncomputed) {
		g.notes = g.notes.With(notes.Warningf("the column %s has formulas with no values; %s.", field.Quote(name), field.HowToCompute))
	}
}

func (g *Grid) describe(encoding string) string {
	header := "no header"
	if n := len(g.header); n == 1 {
		header = fmt.Sprintf("the header on line %d", g.header[0].Line)
	} else if n > 1 {
		header = fmt.Sprintf("the header on lines %d to %d", g.header[0].Line, g.header[n-1].Line)
	}
	if g.workbook || len(g.columns) == 1 {
		return fmt.Sprintf("Read as %s, with %s.", cmp.Or(encoding, "a workbook"), header)
	}
	return fmt.Sprintf("Read as %s, with %s between the cells and %s.", encoding, g.separator.Name(), header)
}

func (c *cells) survey() survey {
	s := survey{text: -1}
	c.each(func(row int, cell string) bool {
		switch {
		case field.Infinity(cell) != 0, !isCode(cell) && s.marks.Add(cell):
			s.numbers++
		case !field.Missing(cell):
			s.text = row
		}
		return s.text < 0
	})
	return s
}

// isCode reports a cell that would lose something as a number: 004, a percentage, or more digits than a float64 holds.
func isCode(cell string) bool {
	leadingZero := len(cell) > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9'
	tooLong := len(cell) > 15 && strings.Trim(cell, "0123456789") == ""
	return leadingZero || tooLong || strings.HasSuffix(cell, "%")
}

// numbers returns the numbers of a column, or nil if it is text. It notes any choice that was not plain.
func (g *Grid) numbers(column int, name string, s survey, context field.Context) []float64 {
	note := func(format string, args ...any) {
		g.notes = g.notes.With(notes.Note{Column: name, Text: fmt.Sprintf("The column %s %s.", field.Quote(name), fmt.Sprintf(format, args...))})
	}
	noteText := func(row int) {
		note("is text, because line %d has %s", g.lines[row], field.Quote(g.columns[column].at(row)))
	}
	if s.numbers == 0 {
		return nil
	}
	if s.text >= 0 {
		noteText(s.text)
		return nil
	}

	mark, err := s.marks.Settle(context)
	switch {
	case err != nil:
		note("is text, because %v", err)
		return nil
	case context.Stated != 0:
	case s.marks.InDoubt() && (s.marks.Whole != "" || s.marks.EitherMark() != mark):
		value, _ := field.Number(s.marks.Either, mark)
		note("has %s, which is read as %s", field.Quote(s.marks.Either), field.Plain(value))
	case mark == ',':
		g.notes = g.notes.With(notes.Detailf("A comma is read as the decimal mark."))
	}

	values, unread := g.columns[column].parse(mark)
	if unread >= 0 {
		noteText(unread)
		return nil
	}
	return values
}

// parse reads the cells as numbers. It returns the first row that is none with this decimal mark, or -1.
func (c *cells) parse(mark byte) (values []float64, unread int) {
	values = make([]float64, len(c.ends))
	unread = -1
	c.each(func(row int, cell string) bool {
		value, ok := field.Value(cell, mark)
		values[row] = value
		if !ok {
			unread = row
		}
		return unread < 0
	})
	return values, unread
}
