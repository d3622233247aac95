package table

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/grid"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// unsure marks an error that may come from a layout which the reader does not know, and not from a fault in the data.
type unsure struct{ error }

func (u unsure) Unwrap() error { return u.error }

// Unsure adds to an error the first lines of the file, and the call that reads them as they are.
func (t *Table) Unsure(err error) error {
	if t.sheet == nil || t.choice.Each != (Each{}) && t.byPlace == nil && t.rows != nil {
		return err // it is no file, or is one of many populations that would each repeat this
	}
	for _, note := range t.sheet.Notes {
		err = fmt.Errorf("%w. Also, %s", err, note)
	}
	start, headerRows := grid.Start(t.sheet)
	var lines []string
	for _, line := range t.sheet.FirstLines(80) {
		if line.Number < start+headerRows+3 || len(lines) < 4 {
			lines = append(lines, fmt.Sprintf("%5d | %s", line.Number, line.Shown()))
		}
	}
	return fmt.Errorf("%w.\nThe file begins:\n%s\nTo take the table as it is, and tidy it for datasets.FromTable, start from\n    %s",
		err, strings.Join(lines[:min(len(lines), 15)], "\n"), grid.Call(t.sheet, t.path, t.choice.Form))
}

// At says where a row stands: on a line of a file, or in a table that the user made.
func (t *Table) At(line int) string {
	switch {
	case !t.ByNames:
		return fmt.Sprint("line ", max(line, 1)) // 0 is the header of a file that has none
	case line == 0:
		return "the header"
	}
	return fmt.Sprint("row ", line)
}

func (t *Table) atBoth(a, b text.Row) string {
	if t.ByNames {
		return fmt.Sprintf("rows %d and %d", a.Line, b.Line)
	}
	return fmt.Sprintf("lines %d and %d", a.Line, b.Line)
}

func (t *Table) noRows() error {
	if t.ByNames {
		return errors.New("it has no rows of data")
	}
	return fmt.Errorf("line %d is a header, but no rows of data follow it", t.layout.Line)
}
