package xlsx_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/xlsx"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

func wantCensus(t *testing.T, source datasets.Source, want ...float64) {
	t.Helper()
	if census, err := source.Census(); err != nil || !slices.Equal(census.Values(), want) {
		t.Errorf("got %v and %v, want %v", census.Values(), err, want)
	}
}

func wantNote(t *testing.T, table *display.Table, phrase string) {
	t.Helper()
	if !strings.Contains(table.String(), phrase) {
		t.Errorf("%q is not in:\n%s", phrase, table)
	}
}

func TestNumbersStoredAsTextAreReadAsInACSV(t *testing.T) {
	const path = "testdata/text-cells.xlsx"
	table := demog.Must(xlsx.ReadTable(path))
	wantNote(t, table, `"women" is text, because "1.234" may be`)
	for _, source := range []datasets.Source{datasets.FromTable(table), xlsx.Open(path)} {
		_, err := source.Census()
		wantError(t, err, `"1.234" may be 1.234 or 1234`)
	}
	wantCensus(t, xlsx.Open(path).Decimal(","), 987, 1234, 876, 12345)
}

func TestStoredNumbersAreNeverInDoubt(t *testing.T) {
	path := workbook(t.TempDir(), false, sheet{"n", [][]any{{"age", "women"}, {}, {"0-4", 987}, {"5-9", 1.234}, {"10+", 12.345}}})
	for _, settings := range [][]datasets.Setting{nil, {datasets.Decimal(",")}} {
		wantCensus(t, xlsx.Open(path).Settings(settings...), 987, 1.234, 12.345)
		wantCensus(t, datasets.FromTable(demog.Must(xlsx.ReadTable(path, settings...))), 987, 1.234, 12.345)
	}
}

func TestFormulasWithNoValuesAreNamed(t *testing.T) {
	const path = "testdata/formulas-no-values.xlsx"
	_, err := xlsx.Open(path).Census()
	wantError(t, err, "formulas with no values under women; open the workbook in Excel")
	wantNote(t, demog.Must(xlsx.ReadTable(path)), `Warning: the column "women" has formulas with no values`)
}

func TestASheetsExactNameWins(t *testing.T) {
	path := workbook(t.TempDir(), false,
		sheet{"A-1", [][]any{{"age", "women"}, {"0-4", 1}, {"5+", 2}}}, sheet{"A 1", [][]any{{"age", "women"}, {"0-4", 3}, {"5+", 4}}})
	wantCensus(t, xlsx.Open(path).Sheet("A 1"), 3, 4)
	wantCensus(t, datasets.FromTable(demog.Must(xlsx.ReadTable(path, datasets.Sheet("A 1")))), 3, 4)
}
