package xlsx_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/xlsx"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

// The life expectancies are those that each workbook prints.
func TestLifeTablesWithTheSexesSideBySide(t *testing.T) {
	open := func(elem ...string) datasets.Source { return xlsx.Open(testenv.Shared(t, elem...)) }
	ons := open("data", "formats", "nationallifetables3yearuk.xlsx")
	for _, c := range []struct {
		s  datasets.Source
		e0 float64
	}{
		{open("cases", "sex-header-workbook.xlsx").AxRule(demog.Midpoint), 71.32},
		{open("cases", "workbook-with-notes-sheet.xlsx").AxRule(demog.Midpoint).Sex(demog.Male), 67.76},
		{ons.Year(2016), 82.92},
		{ons.Sheet("2016-2018").Sex(demog.Male), 79.25},
	} {
		life, err := c.s.LifeTable()
		if err != nil {
			t.Fatal(err)
		}
		if e0, r := life.Expectancy(0), c.s.Reading(); math.Abs(e0-c.e0) > 0.005 || len(r.Warnings) > 0 {
			t.Errorf("e0 is %v, want %v\n%v", e0, c.e0, r)
		}
	}
	if _, err := ons.LifeTable(); err == nil || !strings.Contains(err.Error(), "sheets of several years") {
		t.Errorf("with no year: %v", err)
	}
}

func TestEurostatsBirthsAreNoCensus(t *testing.T) {
	s := xlsx.Open(testenv.Shared(t, "data", "formats", "demo_fasec.xlsx")).Place("Croatia").Year(2016)
	if r := s.Reading(); len(r.Taken) != 1 || r.Taken[0].Quantity != "births" || !strings.Contains(r.Problem, "that the births happened to") {
		t.Errorf("read as %+v", r)
	}
}
