package wpp

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
)

// Migration is the net migrants of each place and period, in thousands.
type Migration struct {
	table *countryTable
	start int // of the medium variant
}

// ReadMigration reads them from a folder that has all the tables. It returns nil for a revision whose migrants are by age.
func (r *Revision) ReadMigration(folder string) (*Migration, error) {
	if r.migrantTotals.Name == "" {
		return nil, nil
	}
	table, err := readCountryTable(filepath.Join(folder, r.migrantTotals.Name))
	return &Migration{table, r.LastPeriod + Width}, err
}

// PerYear returns the persons a year in each period of the medium variant. The place is given as its name and its codes.
func (m *Migration) PerYear(place []string) ([]float64, error) {
	known := slices.IndexFunc(place, func(code string) bool { return m.table.rows[code].Cells != nil })
	if known < 0 {
		return nil, fmt.Errorf("%s has no row for %s", m.table.path, place[0])
	}
	row := m.table.rows[place[known]]
	var perYear []float64
	for year := m.start; year < End; year += Width {
		cell := m.table.cell(row, field.Fold(fmt.Sprint(year, "-", year+Width)))
		thousands, ok := field.Number(cell, '.')
		if !ok {
			return nil, fmt.Errorf("%s: line %d has %s where the migrants of %d belong", m.table.path, row.Line, field.Quote(cell), year)
		}
		perYear = append(perYear, thousands*1000/Width)
	}
	return perYear, nil
}
