package wpp

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// A countryTable is a small file with tabs between its cells, and one row for each place.
type countryTable struct {
	path    string
	columns map[string]int      // by their folded headers
	rows    map[string]text.Row // by the place's code
}

func readCountryTable(path string) (*countryTable, error) {
	t := &countryTable{path: path, rows: map[string]text.Row{}}
	width := 0
	add := func(r text.Row) error {
		if t.columns == nil {
			width = len(r.Cells)
			return t.setHeader(r)
		}
		code := t.cell(r, "countrycode")
		before, twice := t.rows[code]
		switch {
		case len(r.Cells) != width:
			return fmt.Errorf("line %d has %d cells where the header has %d; the file may be cut short", r.Line, len(r.Cells), width)
		case twice && !slices.Equal(before.Cells, r.Cells):
			return fmt.Errorf("lines %d and %d are of the same place", before.Line, r.Line)
		case len(t.rows) > 50000:
			return fmt.Errorf("line %d: this is far longer than any WPP table", r.Line)
		}
		t.rows[code] = r.Clone()
		return nil
	}
	if err := (text.Reader{}).Open(path, func(s *text.Sheet) error { return s.Each('\t', add) }); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return t, nil
}

func (t *countryTable) setHeader(r text.Row) error {
	t.columns = map[string]int{}
	for i, header := range r.Cells {
		t.columns[field.Fold(header)] = i
	}
	if _, ok := t.columns["countrycode"]; !ok {
		return fmt.Errorf("line %d is not the header of a WPP table: it has no column country_code between tabs", r.Line)
	}
	return nil
}

func (t *countryTable) cell(r text.Row, header string) string {
	if i, ok := t.columns[header]; ok {
		return r.At(i)
	}
	return ""
}
