package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/grid"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/refusal"
)

// ReadTable reads any table as it is, whether or not it is about ages. It settles only the encoding, the separator
// and which columns are numbers, and its notes say what it chose. The first line is the header, unless a setting says otherwise.
//
//	gdp, err := datasets.ReadTable("gdp.csv")
//	deaths, err := datasets.ReadTable("deaths.csv", datasets.Lines(4, 26), datasets.HeaderRows(2))
//
// A column is numbers if all its cells are numbers or missing. Codes such as 004 stay text. The file may be
// packed with gzip, bzip2 or xz, or be a zip with one table in it. For a workbook, see package xlsx.
// Of R's files (.rds, .rda and .RData) it reads a data frame or a matrix, whose columns keep their kinds; [Sheet] chooses among several objects.
// The limits are 1 GiB of text and 100 million cells.
//
// Tidy the table with its verbs, such as [display.Table.Gather], and read populations from it with [FromTable].
func ReadTable(path string, settings ...Setting) (*display.Table, error) {
	all := combine(settings)
	headerRows := 1
	if all.form.HasHeaderRows {
		headerRows = all.form.HeaderRows
	}
	return tableOf(path, all, grid.MaxBytes, func(sheet *text.Sheet) (*display.Table, error) {
		if sheet.Frame != nil {
			return frameTable(sheet.Frame, all)
		}
		cells, err := grid.Read(sheet, all.form, headerRows)
		if err != nil {
			return nil, err
		}
		t, err := cells.Table(sheet.Encoding, all.decimal)
		if err != nil {
			return nil, err
		}
		warnings, _ := sheet.Warnings()
		return t.Annotate(warnings...), nil
	})
}

// FirstLines shows the first 20 lines of a file that are not blank, with their numbers, to choose the settings of [ReadTable] by.
// With [Lines] it shows up to 80 others. A tab, or the border between two cells of a workbook, is shown as →.
func FirstLines(path string, settings ...Setting) (*display.Table, error) {
	all := combine(settings)
	count := 20
	if all.form.Lines.Last > 0 {
		count = 80
	}
	return tableOf(path, all, text.MaxBytes, func(sheet *text.Sheet) (*display.Table, error) {
		var numbers []float64
		var lines []string
		for _, line := range sheet.FirstLines(count) {
			numbers = append(numbers, float64(line.Number))
			lines = append(lines, line.Shown())
		}
		return display.NewTable("").Index("line", numbers).TextColumn("text", lines...), nil
	})
}

// tableOf makes a table of the chosen sheet of a file, or else of the first that has anything in it.
func tableOf(path string, s Setting, limit int64, read func(*text.Sheet) (*display.Table, error)) (*display.Table, error) {
	files.MarkInput(path)
	var t *display.Table
	var tabs []string
	taken := ""
	err := text.Reader{Encoding: s.form.Encoding, Decimal: s.decimal, Limit: limit, Object: s.sheet}.Open(path, func(sheet *text.Sheet) (err error) {
		tabs = append(tabs, sheet.Tab)
		wanted := field.Fold(s.sheet) == field.Fold(sheet.Tab) || s.sheet == ""
		exact := s.sheet != "" && s.sheet == sheet.Tab // which wins over an earlier sheet in another spelling
		if t != nil && !exact || !wanted || len(sheet.FirstLines(1)) == 0 {
			return nil
		}
		if err := sheet.Apply(s.form); err != nil {
			return err
		}
		t, err = read(sheet)
		if err != nil {
			return err
		}
		for _, note := range sheet.Notes {
			t = t.Note(strings.ToUpper(note[:1]) + note[1:] + ".")
		}
		taken = sheet.Tab
		return nil
	})
	if t == nil {
		err = cmp.Or(err, noSheet(s.sheet, tabs))
	}
	if err != nil {
		return nil, refusal.Wrap(fmt.Errorf("%s: %w", path, err))
	}
	if len(tabs) > 1 && s.sheet == "" {
		t = t.Note(fmt.Sprintf("This is the sheet %s, of %s. Choose another with datasets.Sheet.", field.Quote(taken), field.List(tabs)))
	}
	return t.Source(filepath.Base(path)), nil
}

func noSheet(name string, tabs []string) error {
	switch {
	case name == "":
		return errors.New("the workbook is empty")
	case len(tabs) == 1 && tabs[0] == "":
		return fmt.Errorf("there is no sheet %q, because this is not a workbook", name)
	}
	return fmt.Errorf("there is no sheet %q with anything in it; %sthe workbook has %s", name, field.Suggest(name, tabs), field.List(tabs))
}
