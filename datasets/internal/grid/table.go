package grid

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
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

	t := display.NewTable("")
	var numeric, textual []string
	for j, name := range names {
		if name == fmt.Sprint("#", j+1) && g.isEmpty(j) {
			continue
		}
		if values := g.numbers(j, name, surveys[j], all, decimal); values != nil {
			t = t.Column(name, values)
			numeric = append(numeric, name)
		} else {
			t = t.TextColumn(name, g.columns[j].strings()...)
			textual = append(textual, name)
		}
		g.columns[j] = nil // its memory is needed for the next
	}
	kinds := fmt.Sprintf("Numbers: %s. Text: %s.", cmp.Or(field.List(numeric), "none"), cmp.Or(field.List(textual), "none"))
	return t.Note(g.describe(encoding) + " " + kinds).Annotate(g.notes...), nil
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
		case infinity(cell) != 0, !isCode(cell) && s.marks.Add(cell):
			s.numbers++
		case !field.Missing(cell):
			s.text = row
		}
		return s.text < 0
	})
	return s
}

// infinity returns the infinite number that a cell names as R or pandas write it, or 0.
func infinity(cell string) float64 {
	switch cell {
	case "Inf", "inf":
		return math.Inf(1)
	case "-Inf", "-inf":
		return math.Inf(-1)
	}
	return 0
}

// isCode reports a cell that would lose something as a number: 004, a percentage, or more digits than a float64 holds.
func isCode(cell string) bool {
	leadingZero := len(cell) > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9'
	tooLong := len(cell) > 15 && strings.Trim(cell, "0123456789") == ""
	return leadingZero || tooLong || strings.HasSuffix(cell, "%")
}

// numbers returns the numbers of a column, or nil if it is text. It notes any choice that was not plain.
func (g *Grid) numbers(column int, name string, s survey, all field.Marks, mark byte) []float64 {
	note := func(format string, args ...any) {
		g.notes = g.notes.With(notes.Note{Column: name, Text: fmt.Sprintf("The column %s %s.", field.Quote(name), fmt.Sprintf(format, args...))})
	}
	noteText := func(row int) {
		note("is text, because line %d has %s", g.lines[row], field.Quote(g.columns[column].strings()[row]))
	}
	if s.numbers == 0 {
		return nil
	}
	if s.text >= 0 {
		noteText(s.text)
		return nil
	}

	if mark == 0 && g.workbook && s.marks.Proved() != ',' {
		mark = '.'
	}
	if mark == 0 {
		var err error
		mark, err = s.marks.SettleAmong(all, g.separator == ',')
		// Other columns cannot vouch for 18.300 beside 950, since a table may be put together from two sources.
		amongWholes := s.marks.InDoubt() && s.marks.Whole != ""
		if err == nil && amongWholes && s.marks.EitherMark() == mark && g.separator != ',' {
			err = s.marks.Ambiguous()
		}
		if err != nil {
			note("is text, because %v", err)
			return nil
		}
		if amongWholes || s.marks.InDoubt() && s.marks.EitherMark() != mark {
			value, _ := field.Number(s.marks.Either, mark)
			note("has %s, which is read as %s", field.Quote(s.marks.Either), field.Plain(value))
		} else if mark == ',' {
			g.notes = g.notes.With(notes.Remarkf("A comma is read as the decimal mark."))
		}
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
		value, ok := field.Number(cell, mark)
		switch {
		case ok:
			values[row] = value
		case infinity(cell) != 0:
			values[row] = infinity(cell)
		case field.Missing(cell):
			values[row] = math.NaN()
		default:
			unread = row
		}
		return unread < 0
	})
	return values, unread
}
