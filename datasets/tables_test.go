package datasets_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

// The small inputs in testdata/tables each once gave a wrong number in silence, or advice that did not work.

func small(name string) string { return filepath.Join("testdata", "tables", name) }

func smallTable(t *testing.T, name string, settings ...datasets.Setting) *display.Table {
	t.Helper()
	return must(datasets.ReadTable(small(name), settings...))(t)
}

func typedTable(t *testing.T, content string, settings ...datasets.Setting) *display.Table {
	t.Helper()
	return must(datasets.ReadTable(save(t, "typed.csv", content), settings...))(t)
}

func warningsOf(result interface{ Notes() []string }) string {
	return strings.Join(slices.DeleteFunc(result.Notes(), func(note string) bool { return !strings.HasPrefix(note, "Warning: ") }), "\n")
}

func wantNoWarning(t *testing.T, result interface{ Notes() []string }) {
	t.Helper()
	if warnings := warningsOf(result); warnings != "" {
		t.Error(warnings)
	}
}

func wantCells(t *testing.T, table *display.Table, column string, want ...string) {
	t.Helper()
	if got := table.Strings(column); !slices.Equal(got, want) {
		t.Errorf("the column %q is %q, want %q", column, got, want)
	}
}

func TestTextRemembersItsDecimalMark(t *testing.T) {
	stated := smallTable(t, "asnumbers-thousands.csv", datasets.Decimal(",")).Tail(3)
	wantCells(t, stated.AsNumbers("women").GroupBy().Sum("women"), "women", "67899")
	wantNear(t, "the census", []float64{must(datasets.FromTable(stated).Census())(t).Sum()}, []float64{67899}, 0)

	unstated := smallTable(t, "asnumbers-thousands.csv").Tail(3)
	wantError(t, demog.Try(func() { unstated.AsNumbers("women") }), `"12.345" may mark off thousands`)
	wantCells(t, unstated.Replace("women", ".", "").AsNumbers("women"), "women", "12345", "45678", "9876")

	mixed := typedTable(t, "place;1990;2000\nA;1,234;x\nB;2,5;1.500\n", datasets.Decimal(","))
	wantCells(t, mixed.Gather("year", "n", "1990:2000").Recode("n", "x", "").AsNumbers("n"), "n", "1.234", "2.5", "", "1500")
	wantCells(t, mixed.Recode("1990", "2.5", "").AsNumbers("1990"), "1990", "1.234", "")

	points := typedTable(t, "n\nx\n1.500\n", datasets.Decimal("."))
	commas := typedTable(t, "n\nx\n1.500\n", datasets.Decimal(","))
	wantCells(t, points.Stack(commas).Filter("n", "!=", "x").AsNumbers("n"), "n", "1.5", "1500")

	byHand := typedTable(t, "a;n\nx;none given\ny;1,234\n", datasets.Decimal(",")).Tail(1)
	wantCells(t, byHand.Replace("n", ",", ".").AsNumbers("n"), "n", "1.234")
}

// A column is read alike whether it is in a file, or is text that AsNumbers reads after a stray row has been left out.
func TestOneRuleForNumbers(t *testing.T) {
	for name, c := range map[string]struct {
		cells []string
		want  []float64 // nil if they could be read in two ways
	}{
		"a decimal comma":        {[]string{"1,5", "20", "3"}, []float64{1.5, 20, 3}},
		"both marks":             {[]string{"12,345.5", "1,234", "3"}, []float64{12345.5, 1234, 3}},
		"spaces":                 {[]string{"12 345", "1", "3"}, []float64{12345, 1, 3}},
		"two marks of thousands": {[]string{"1.234.567", "1.234", "3"}, []float64{1234567, 1234, 3}},
		"among whole numbers":    {[]string{"18.300", "950", "3"}, nil},
		"all in doubt":           {[]string{"1,234", "2,345", "3,456"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			rows := fmt.Sprintf("0-4;%s\n5-9;%s\n10+;%s\n", c.cells[0], c.cells[1], c.cells[2])
			path := save(t, "n.csv", "age;women\n"+rows)
			whole := must(datasets.ReadTable(path))(t)
			census, err := datasets.Open(path).Census()
			text := typedTable(t, "age;women\nstray;row\n"+rows).Tail(3)
			if c.want == nil {
				wantPhrases(t, notesOf(whole), "is text, because")
				wantError(t, err, "may be")
				wantError(t, demog.Try(func() { text.AsNumbers("women") }), "may mark off thousands")
				return
			}
			wantNear(t, "ReadTable", whole.Values("women"), c.want, 0)
			wantNear(t, "Open", must(census, err)(t).Values(), c.want, 0)
			wantNear(t, "AsNumbers", text.AsNumbers("women").Values("women"), c.want, 0)
		})
	}
	typed := display.NewTable("").TextColumn("a", "12,345", "7").TextColumn("b", "1,5", "-").AsNumbers("a", "b")
	wantCells(t, typed, "a", "12345", "7")
	wantCells(t, typed, "b", "1.5", "")
}

func TestAnExactNameWins(t *testing.T) {
	long := smallTable(t, "filter-lx-Lx.csv").Gather("column", "value", "lx", "Lx")
	wantCells(t, long.Filter("column", "==", "Lx").GroupBy().Sum("value"), "value", "1.3")
	wantCells(t, long.Filter("column", "!=", "Lx").GroupBy().Sum("value"), "value", "1.8")
	wantPhrases(t, warningsOf(long.Filter("column", "==", "LX")), `all of "lx", "Lx"`)

	meanings := display.NewTable("").TextColumn("column", "Lx").TextColumn("meaning", "person-years")
	wantCells(t, long.Filter("age", "==", 0).JoinBy(meanings, "column"), "meaning", "", "person-years")

	rows := "age,kind,women\n0-4,a,1\n5+,a,2\n0-4,A,10\n5+,A,20\n"
	wantNear(t, "Where", must(datasets.Paste(rows).Where("kind", "A").Census())(t).Values(), []float64{10, 20}, 0)

	stages := demog.Must(demog.NewModel(demog.Rows{{0, 2}, {0.3, 0.8}}, demog.WithLabels("s", "S"), demog.WithFirstRowBirths()))
	wantNear(t, "a stage", []float64{stages.Vary(demog.Entry("S", "S")).Value()}, []float64{0.8}, 0)
	both := demog.Collect(stages.Named("one"), demog.Must(demog.NewLeslie([]float64{1, 1}, []float64{0.5}, demog.WithAbout("plot", "b"))),
		demog.Must(demog.NewLeslie([]float64{1, 1}, []float64{0.5}, demog.WithAbout("plot", "B"))))
	if n := both.Where("plot", "B").Len(); n != 1 {
		t.Errorf("%d members are of the plot B", n)
	}
}

func TestWideKeepsEveryColumn(t *testing.T) {
	trees := typedTable(t, "site,species,n\nnorth,oak,5\nsouth,elm,9\n")
	for _, table := range []*display.Table{trees, trees.RowsBy("site", "species")} {
		wide := table.Wide("species", "n")
		wantCells(t, wide, "site", "north", "south")
		wantCells(t, wide, "oak", "5", "")
		wantCells(t, wide, "elm", "", "9")
	}
}

func TestJoinByPositionHasAWarning(t *testing.T) {
	a, b := smallTable(t, "join-a.csv"), smallTable(t, "join-b.csv")
	wantPhrases(t, warningsOf(a.Join(b)), "joined by position", "JoinBy")
	wantPhrases(t, warningsOf(a.RowsBy("age").Join(b)), "joined by position")
	wantCells(t, a.JoinBy(b, "age=Age group"), "deaths", "10", "1", "100")
}

func TestASumWarnsOfATotal(t *testing.T) {
	table := smallTable(t, "sum-with-total.csv")
	wantPhrases(t, warningsOf(table.GroupBy("age").Sum("women")), `"Total" in the column "region"`)
	wantPhrases(t, warningsOf(table.Recode("region", "Total", "Norway").GroupBy("age").Sum("women")), `"Norway"`, "as much as all the others")
	wantPhrases(t, warningsOf(table.Recode("region", "Total", "Norway").GroupBy().Sum("women")), `"Norway"`)
	wantPhrases(t, warningsOf(typedTable(t, "code,n\n1,120\n2,345\n999,465\n").GroupBy().Sum("n")), "as much as all the others")
	wantNoWarning(t, table.GroupBy("region").Sum("women"))
	wantNoWarning(t, table.Filter("region", "!=", "Total").GroupBy("age").Sum("women"))
	wantNoWarning(t, typedTable(t, "a,n\nx,1\ny,2\nz,3\n").GroupBy().Sum("n"))

	rates := typedTable(t, "sex,year,women,mx\nf,2000,10,0.01\nf,2005,30,0.02\n")
	wantPhrases(t, warningsOf(rates.GroupBy("sex").Sum()), `"year", "mx"`)
	wantNoWarning(t, rates.GroupBy("sex").Sum("women"))
}

func TestAgesSortAsAges(t *testing.T) {
	table := smallTable(t, "age-order.csv").Sort("-women")
	wantCells(t, table.Sort("age"), "age", "0-4", "5-9", "10-14", "15+")
	wantCells(t, table.Sort("-age"), "age", "15+", "10-14", "5-9", "0-4")
	wantCells(t, table.GroupBy("age").Sum("women"), "age", "0-4", "5-9", "10-14", "15+")
	wantCells(t, table.Filter("age", ">=", 10), "age", "15+", "10-14")

	for _, want := range [][]string{
		{"<1", "1-4", "5-9", "10-14", "100+", "Total", "Unknown"},
		{"Y_LT5", "Y5-9", "Y10-14", "Y_GE85"},
		{"0 anni", "1 anni", "2 anni", "3 anni", "4 anni", "5 anni", "6 anni", "7 anni", "8 anni", "9 anni", "10 anni"},
		{"2019-12-01", "2020-01-05", "2020-02-03"},
	} {
		backward := slices.Clone(want)
		slices.Reverse(backward)
		wantCells(t, display.NewTable("").TextColumn("x", backward...).Sort("x"), "x", want...)
	}
}

func TestFillDownWithinGroups(t *testing.T) {
	table := smallTable(t, "filldown-two-levels.csv")
	for _, filled := range []*display.Table{table.FillDown("province", "district"), table.FillDown("district")} {
		wantCells(t, filled, "district", "", "Alpha", "Beta", "Beta", "Gamma")
		wantPhrases(t, warningsOf(filled), `"Beta" from the province "East" on into "West"`)
	}
	within := table.FillDown("province").GroupBy("province").FillDown("district")
	wantCells(t, within, "district", "", "Alpha", "Beta", "", "Gamma")
	wantNoWarning(t, within)
}

func TestAColumnCarriesItsUnit(t *testing.T) {
	table := typedTable(t, "age,women\nyears,thousands\n0-4,12\n5+,30\n")
	wantPhrases(t, notesOf(table), "HeaderRows(2)")
	census := must(datasets.FromTable(table.Tail(2).AsNumbers("women")).Census())(t)
	wantPhrases(t, notesOf(census), "42 thousand women")

	mixed := display.NewTable("").Column("a", []float64{1}).Column("b", []float64{2}).Label("a", "", "years").Label("b", "", "days")
	wantPhrases(t, mixed.Gather("what", "x", "a", "b").String(), "mixes units: a in years, b in days")
}

func TestAFilesNameYieldsToTheUserAndSetsNoUnit(t *testing.T) {
	oaks := must(datasets.Open(small("Thousand-Oaks.csv")).Census())(t)
	wantPhrases(t, notesOf(oaks), "63,000 women")
	wantNoWarning(t, oaks)
	wantPhrases(t, warningsOf(must(datasets.Open(save(t, "population_thousands.csv", "age,women\n0-4,5\n5+,7\n")).Census())(t)), "a name sets no unit")

	for _, name := range []string{"births.csv", "deaths.csv", "other.csv"} {
		census := must(datasets.Open(save(t, name, "age,Female,N\n0-14,1,100\n15-29,2,200\n30+,3,300\n")).Column("N", "women").Census())(t)
		wantNear(t, name, census.Values(), []float64{100, 200, 300}, 0)
	}
}

func TestAgesInDays(t *testing.T) {
	content := string(must(os.ReadFile(small("ages-in-days.csv")))(t))
	for name, source := range map[string]datasets.Source{
		"the advice": datasets.Open(small("ages-in-days.csv")).Column("day", "age"),
		"a header":   datasets.Paste(edit(content, "day", "Age (days)")),
		"a choice":   datasets.Paste(edit(content, "day", "x")).Column("x", "age in days"),
	} {
		m := must(source.Model())(t)
		// 1/λ + 1/λ² = 1, so λ is the golden ratio.
		wantNear(t, name, []float64{m.GrowthRate()}, []float64{math.Log(math.Phi)}, 1e-12)
		wantPhrases(t, m.String()+m.Stable().String(), "per day", "step is 1 day", "Age (days)")
		if text := m.Table().Head(11).CSV(); strings.Contains(text, "year") {
			t.Errorf("%s speaks of years:\n%s", name, text)
		}
	}
	_, err := datasets.Open(small("ages-in-days.csv"), save(t, "n.csv", "age,women\n0,5\n1,3\n2,1\n")).In("ages-in-days.csv").Column("day", "age").Population()
	wantError(t, err, "are in days, but those in n.csv are in years")
}

func TestCountsOfSeveralYears(t *testing.T) {
	source := datasets.Open(small("five-years-births.csv"))
	_, err := source.Fertility()
	wantError(t, err, `.Column("births", "births in 5 years")`)
	rates := must(source.Column("births", "births in 5 years").Fertility())(t)
	wantNear(t, "the TFR", []float64{5 * rates.Sum()}, []float64{6.2}, 1e-12)

	deaths := datasets.Paste("age,exposure,deaths in 3 years\n0-4,100,3\n5+,100,30\n")
	_, err = deaths.LifeTable()
	wantError(t, err, "exposure in 3 years", "exposure in 1 year")
	life := must(deaths.Column("exposure", "exposure in 1 year").LifeTable())(t)
	wantNear(t, "mx", life.Rates().Values(), []float64{0.01, 0.1}, 1e-12)
}

func TestAnEcologistsUnequalAges(t *testing.T) {
	m := must(datasets.Open(small("unequal-ages.csv")).Model())(t)
	r := m.GrowthRate()
	wantNear(t, "the NRR, and Euler's sum", []float64{m.NRR(), 0.6*math.Exp(-0.75*r) + 0.3*math.Exp(-1.75*r)}, []float64{0.9, 1}, 1e-12)
	wantNoWarning(t, m)

	narrowing := must(datasets.Paste("x,lx,bx\n0,1,0\n2,0.5,1\n2.5,0.4,2\n").Model())(t)
	wantNear(t, "the NRR", []float64{narrowing.NRR()}, []float64{1.3}, 1e-12)
	lostRow := must(datasets.Paste("x,lx,bx\n0,1,0\n1,0.5,1\n3,0.3,2\n4,0.2,2\n").Model())(t)
	wantPhrases(t, warningsOf(lostRow), "no row gives age 2")
}

func TestMigrantsNeedNoRates(t *testing.T) {
	wantPhrases(t, must(datasets.Open(small("migrants-alone.csv")).Migrants())(t).String(), "add up to 11 a step")
}

func TestAdviceThatWorks(t *testing.T) {
	_, err := datasets.Open(small("rates_deaths.csv")).LifeTable()
	wantError(t, err, `.Column("value", "mx")`)
	life := must(datasets.Open(small("rates_deaths.csv")).Column("value", "mx").LifeTable())(t)
	wantNear(t, "mx", life.Rates().Values(), []float64{0.008, 0.004, 0.07}, 1e-12)

	_, err = datasets.Open(small("dash-for-zero.csv")).LifeTable()
	wantError(t, err, `datasets.FromTable(t.Recode("deaths", "", "0"))`)
	life = must(datasets.FromTable(smallTable(t, "dash-for-zero.csv").Recode("deaths", "", "0")).LifeTable())(t)
	wantNear(t, "mx", life.Rates().Values(), []float64{0.01, 0, 0.024}, 1e-12)

	wantPhrases(t, warningsOf(must(datasets.Open(small("qx-message.csv")).LifeTable())(t)), "a qx of 0.641, but its death rates give 0.7302")
}

func TestBlanksInAlignedColumns(t *testing.T) {
	table := smallTable(t, "aligned-blanks.txt")
	wantCells(t, table, "births", "", "30", "")
	wantCells(t, table, "deaths", "12", "4", "20")
	wantNoWarning(t, table)
}

func TestFertilityThatPandasLeftEmpty(t *testing.T) {
	rows := "age,fertility\n10-14,NaN\n15-19,0.02\n20-24,0.1\n25-29,0.1\n30-34,0.1\n35-39,0.05\n40-44,0.005\n45-49,NaN\n50+,NaN\n"
	rates := must(datasets.Paste(rows).Fertility())(t)
	wantNear(t, "the TFR", []float64{5 * rates.Sum()}, []float64{1.875}, 1e-12)
	wantPhrases(t, notesOf(rates), "is read as 0")
}
