package display_test

import (
	"strings"
	"testing"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
)

func halfLives() *display.Table {
	return display.NewTable("").
		TextColumn("place", "Mali", "Mali", "Chad", "Chad", "Peru", "Peru").
		Column("year", []float64{2000, 2005, 2000, 2005, 2000, 2005}).
		TextColumn("region", "Africa", "Africa", "Africa", "Africa", "America", "America").
		Column("half_life", []float64{10, 12, 14, 13, 20, 25}).
		Column("total", []float64{1, 3, 2, 1, 5, 6})
}

func says(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

func TestCombineMatchesRowsAndColumns(t *testing.T) {
	ratio := func(a, b float64) float64 { return a / b }
	low := display.NewTable("Total: low").Index("Year", []float64{2000, 2005}).Column("Total", []float64{10, 12}).Unit("women")
	high := display.NewTable("Total: high").Index("Year", []float64{2005, 2000}).Column("Total", []float64{24, 10}).Unit("women")
	combined := low.Combine("Ratio", high, ratio)
	same(t, "the ratios", combined.CSV(), "Year,Ratio\n2000,1\n2005,0.5\n")
	same(t, "the title", combined.Data().Title, "Total: low against high")
	says(t, low.Combine("Ratio", high.Unit("thousand women"), ratio).String(), `Warning: Combine took the numbers as they are`)

	bySex := low.Column("Girls", []float64{5, 3})
	same(t, "one column for all", bySex.Combine("Share", low, ratio).Values("Girls"), []float64{0.5, 0.25})
	says(t, refusal.Catch(func() { low.Combine("Ratio", high.Index("Year", []float64{2005, 2010}), ratio) }).Reason, "different rows")
}

func TestAWeightedMean(t *testing.T) {
	means := halfLives().Filter("year", "==", 2005).GroupBy("region").WeightedMean("total", "half_life")
	same(t, "the means", means.Values("half_life"), []float64{(3*12 + 13) / 4.0, 25})
	negative := halfLives().Compute("total", func(display.Row) float64 { return -1 })
	says(t, refusal.Catch(func() { negative.GroupBy().WeightedMean("total") }).Reason, "row 1 has -1")
}

func TestTextFromEachRow(t *testing.T) {
	named := halfLives().Head(2).ComputeText("name", func(r display.Row) string { return r.Text("place") + " " + r.Text("year") })
	same(t, "the names", named.Strings("name"), []string{"Mali 2000", "Mali 2005"})
}

func TestOneColumnsNameAndDigits(t *testing.T) {
	table := halfLives().Head(1).Select("half_life", "total")
	renamed := table.Rename("T=half_life").DigitsOf("T", 2).Digits(1)
	same(t, "the table", renamed.String(), "    T  total\n10.00    1.0")

	byPosition := table.Rename("half_life", "T")
	same(t, "the names", byPosition.Names(), []string{"half_life", "T"})
	says(t, byPosition.String(), `Warning: Rename named all the columns by position`, `"new=old"`)
	same(t, "with two new names", table.Rename("a", "b").Notes(), []string(nil))
	says(t, refusal.Catch(func() { table.Rename("half_life=T") }).Reason, `"new=old"`, `no column "T"`)
	says(t, refusal.Catch(func() { table.Rename("total=half_life") }).Reason, `"total" already`)
}

func TestAWarningReachesTheRowsThatRestOnItsOwn(t *testing.T) {
	doubtful := halfLives().Annotate(display.Note{Text: "the census is doubtful.", Severity: display.Warning, Subject: "Mali 2000", Row: 1})
	lagged := doubtful.GroupBy("place").Compute("before", func(r display.Row) float64 { return r.Lag(1).Number("half_life") })
	says(t, lagged.Filter("year", "==", 2005).String(), "Warning: for Mali 2000")
	own := doubtful.Compute("twice", func(r display.Row) float64 { return 2 * r.Number("half_life") })
	same(t, "the notes of other rows", own.Filter("year", "==", 2005).Notes(), []string(nil))
}

func TestTheNoteOnUnmatchedRowsIsShortAndGoesWithThem(t *testing.T) {
	gdp := display.NewTable("").TextColumn("place", "Mali", "Tchad").Column("gdp", []float64{1, 2})
	joined := halfLives().JoinBy(gdp, "place")
	says(t, joined.String(), "gdp, for Chad; Peru: JoinBy found no match.\n2 more notes in Notes()")
	says(t, joined.Markdown(), `"Chad" (is it "Tchad"?)`)
	if text := joined.Filter("place", "==", "Mali").String(); strings.Contains(text, "no match") {
		t.Error(text)
	}
}
