package wpp

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
)

// The medium variant starts where the estimates stop, and runs in periods of five years.
const (
	Start, End = 2020, 2100
	width      = 5
	Periods    = (End - Start) / width
)

// Migration is the net migrants of each place and period, in thousands.
type Migration struct{ table *countryTable }

// ReadMigration reads them from a folder that has [All] the tables.
func ReadMigration(folder string) (Migration, error) {
	table, err := readCountryTable(filepath.Join(folder, migration.Name))
	return Migration{table}, err
}

// PerYear returns the persons a year in each period of the medium variant. The place is given as its name and its codes.
func (m Migration) PerYear(place []string) ([]float64, error) {
	known := slices.IndexFunc(place, func(code string) bool { return m.table.rows[code].Cells != nil })
	if known < 0 {
		return nil, fmt.Errorf("%s has no row for %s", m.table.path, place[0])
	}
	row := m.table.rows[place[known]]
	var perYear []float64
	for year := Start; year < End; year += width {
		cell := m.table.cell(row, field.Fold(fmt.Sprint(year, "-", year+width)))
		thousands, ok := field.Number(cell, '.')
		if !ok {
			return nil, fmt.Errorf("%s: line %d has %s where the migrants of %d belong", m.table.path, row.Line, field.Quote(cell), year)
		}
		perYear = append(perYear, thousands*1000/width)
	}
	return perYear, nil
}
