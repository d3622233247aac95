package display

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

func countries() *Table {
	return NewTable("").
		TextColumn("place", "Chad", "Chad", "Mali", "Mali", "Peru", "Peru").
		Column("year", []float64{1950, 2015, 1950, 2015, 1950, 2015}).
		TextColumn("region", "Africa", "Africa", "Africa", "Africa", "America", "America").
		Column("tfr", []float64{6, 5.8, 7, 5.9, 6.9, 2.3}).
		Column("e0", []float64{36, 53, 27, 58, 44, 76}).RowsBy("place", "year", "region")
}

func TestANoteFollowsItsRowAndItsColumn(t *testing.T) {
	table := countries().Annotate(
		Note{Text: "the census is doubtful.", Severity: Warning, Subject: "Mali 1950", Row: 3},
		Note{Text: "an estimate.", Subject: "Peru 2015", Row: 6, Column: "e0"})
	const doubt, estimate = "Warning: for Mali 1950: the census is doubtful.", "e0, for Peru 2015: an estimate."
	other := countries().Select("tfr").Sort("-tfr")
	for name, c := range map[string]struct {
		table *Table
		want  []string
	}{
		"whole":    {table, []string{estimate, doubt}},
		"2015":     {table.Filter("year", "==", 2015), []string{estimate}},
		"sorted":   {table.Sort("-tfr").Head(2), []string{doubt}},
		"selected": {table.Select("tfr"), []string{doubt}},
		"dropped":  {table.Drop("e0"), []string{doubt}},
		"groups":   {table.GroupBy("region").Mean().Filter("region", "==", "America"), []string{"e0, mean, for Peru 2015: an estimate."}},
		"wide":     {table.Select("tfr").Wide("year", "tfr").Head(2), []string{doubt}},
		"long":     {table.Long().Filter("year", "==", 1950), []string{doubt}},
		"joined":   {other.Join(table.Select("tfr")).Head(2), []string{doubt}},
		"percent":  {table.Tail(4).Select("tfr").Percent().Tail(1), []string{doubt}},
	} {
		if got := c.table.Notes(); !slices.Equal(got, c.want) {
			t.Errorf("%s: the notes are %q, want %q", name, got, c.want)
		}
	}
}

func TestACSVHasEachRowsWarnings(t *testing.T) {
	plain := countries().Head(2).Note("Only a remark.")
	if header, _, _ := strings.Cut(plain.CSV(), "\n"); header != "place,year,region,tfr,e0" {
		t.Errorf("with no warning, the header is %s", header)
	}
	warned := plain.Note(`Warning: all, "all" of it.`).Annotate(Note{Text: "one\nrow.", Severity: Warning, Row: 2})
	rows, err := csv.NewReader(strings.NewReader(warned.CSV())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	got := []string{rows[0][5], rows[1][5], rows[2][5]}
	if want := []string{"warning", `Warning: all, "all" of it.`, `Warning: all, "all" of it. Warning: one row.`}; !slices.Equal(got, want) {
		t.Errorf("the last column is %q, want %q", got, want)
	}
}

func TestTheTitleHasOnlyWhatWasChosen(t *testing.T) {
	latest := countries().Filter("year", "==", 2015)
	for want, table := range map[string]*Table{
		"tfr and e0 by place: 2015":         latest.Top(2, "tfr"), // both happen to be African
		"tfr and e0 by place: 2015, Africa": latest.Filter("region", "==", "Africa"),
		"tfr and e0 by year: Mali":          countries().Filter("place", "==", "Mali"),
	} {
		if got := table.Data().Title; got != want {
			t.Errorf("the title is %q, want %q", got, want)
		}
	}
	if shown := latest.Top(2, "tfr").String(); strings.Count(shown, "Africa") != 2 {
		t.Errorf("the region should be a column:\n%s", shown)
	}
}
