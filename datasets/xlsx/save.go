package xlsx

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/notes"
)

// Save writes a table as a workbook, which Excel opens with every accent right. The first sheet has
// the columns of the table's CSV, with any warnings in the last. The second has its title, notes and source.
//
// It replaces a file on the same terms as [display.Table.Save].
func Save(result display.Tabular, path string) error {
	content, err := workbookOf(result.Table().Data())
	switch {
	case !strings.EqualFold(filepath.Ext(path), ".xlsx"):
		err = errors.New("the name must end in .xlsx")
	case files.IsInput(path):
		err = errors.New("the data was read from that file; choose another name")
	case err == nil:
		err = files.Save(path, content)
	}
	return cellmode.Unsaved(path, err, display.InNotebook())
}

func workbookOf(data display.Data) ([]byte, error) {
	book := excelize.NewFile()
	defer book.Close()
	if err := book.SetSheetName("Sheet1", "Table"); err != nil {
		return nil, err
	}
	if _, err := book.NewSheet("Notes"); err != nil {
		return nil, err
	}

	columns := slices.Concat(data.Keys(), data.Columns)
	if warnings := notes.List(data.Annotations).Only(notes.Warning).Strings(); warnings != nil && columns != nil {
		rows := len(columns[0].Strings())
		columns = append(columns, display.Column{Name: notes.ColumnName, Text: slices.Repeat([]string{strings.Join(warnings, " ")}, rows)})
	}
	about := slices.DeleteFunc(slices.Concat([]string{data.Unit}, data.Notes, []string{data.Source}), func(line string) bool { return line == "" })
	if err := errors.Join(fillSheet(book, "Table", columns), fillSheet(book, "Notes", []display.Column{{Name: data.Title, Text: about}})); err != nil {
		return nil, err
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

func fillSheet(book *excelize.File, sheet string, columns []display.Column) error {
	for j, c := range columns {
		cells := []any{c.Name}
		for _, text := range c.Text {
			cells = append(cells, text) // a string is stored as text, and never as a formula
		}
		for _, x := range c.Values {
			cells = append(cells, numberCell(x))
		}
		top, err := excelize.CoordinatesToCellName(j+1, 1)
		if err == nil {
			err = book.SetSheetCol(sheet, top, &cells)
		}
		if err != nil {
			return fmt.Errorf("the column %q does not fit in a workbook: %w", c.Name, err)
		}
	}
	return nil
}

// numberCell leaves a missing number empty, and writes an infinite one as text, since a workbook has no such number.
func numberCell(x float64) any {
	switch {
	case math.IsNaN(x):
		return nil
	case math.IsInf(x, 1):
		return "Inf"
	case math.IsInf(x, -1):
		return "-Inf"
	}
	return x
}
