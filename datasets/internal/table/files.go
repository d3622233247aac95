package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// Pasted stands for the name of a file when there is none.
const Pasted = "the table"

// ReadText reads a table that was typed or pasted.
func ReadText(s string, c Choice) ([]*Table, error) {
	sheet, err := text.Read(strings.NewReader(s))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Pasted, err)
	}
	t, err := read(sheet, Pasted, c)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Pasted, err)
	}
	t.Stem = ""
	return []*Table{t}, c.checkUsed([]*Table{t})
}

// ReadFiles reads a table from each file, and from each sheet that has one.
func ReadFiles(paths []string, c Choice) ([]*Table, error) {
	if len(paths) == 0 {
		return nil, errors.New("there is nothing to read: name at least one file")
	}
	var tables []*Table
	for _, path := range paths {
		more, err := readFile(path, c)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		tables = append(tables, more...)
	}
	return tables, c.checkUsed(tables)
}

func readFile(path string, c Choice) ([]*Table, error) {
	var tables []*Table
	var tabs, skipped []string
	var failure error
	err := text.Open(path, func(s *text.Sheet) error {
		if s.Tab != "" {
			if tabs = append(tabs, s.Tab); c.Sheet != "" && field.Fold(c.Sheet) != field.Fold(s.Tab) {
				return nil
			}
		}
		t, err := read(s, path, c)
		switch {
		case err == nil:
			tables = append(tables, t)
		case s.Tab == "":
			return err
		case errors.Is(err, errNoTable) && c.Sheet == "":
			skipped = append(skipped, s.Tab)
			if failure == nil || len(s.Head('\t')) > 1 {
				failure = fmt.Errorf("sheet %q: %w", s.Tab, err)
			}
		case len(tabs) > 1 && c.Sheet == "":
			return fmt.Errorf("sheet %q: %w (to read one sheet alone, name it with %s)", s.Tab, err, HowSheet)
		default:
			return fmt.Errorf("sheet %q: %w", s.Tab, err)
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case tables == nil && failure != nil:
		return nil, failure
	case tables == nil:
		return nil, fmt.Errorf("there is no sheet %q; %sthe workbook has %s", c.Sheet, field.Suggest(c.Sheet, tabs), field.List(tabs))
	case skipped != nil:
		tables[0].note("no table is recognised in the other sheets: %s", field.List(skipped))
	}
	return tables, nil
}

// checkUsed refuses a choice that applies to none of the files: it is misspelt.
func (c Choice) checkUsed(tables []*Table) error {
	var headers, names []string
	workbook := false
	for _, t := range tables {
		if workbook = workbook || t.Tab != ""; t.layout != nil {
			headers = append(headers, t.layout.headers...)
			names = append(names, distinct(t.rows, t.layout.indicator)...)
		}
	}
	if c.Sheet != "" && !workbook {
		return fmt.Errorf("there is no sheet %q, because none of the files is a workbook", c.Sheet)
	}
	for i, p := range slices.Concat(c.Where, c.Renames) {
		known := headers
		if i >= len(c.Where) {
			known = slices.Concat(headers, names, []string{"value"})
			if name := field.Fold(p.Value); meaningOf(p.Value).quantity == "" && !among(strings.Join([]string{ageHeaders, placeHeaders, yearHeaders, sexHeaders}, " "), name) {
				return fmt.Errorf("a column cannot be read as %q; use age, place, year, sex, population, fertility, mx, qx, lx, Lx, births, survival, deaths, exposure or ignore", p.Value)
			}
		}
		if !slices.ContainsFunc(known, func(h string) bool { _, ok := lookUp([]Pair{p}, h); return ok }) {
			return fmt.Errorf("there is no column %q; %sthe columns are %s", p.Header, field.Suggest(p.Header, headers), field.List(headers))
		}
	}
	return nil
}
