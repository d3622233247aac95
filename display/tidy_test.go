package display_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
)

func untidyTable() *display.Table {
	return display.NewTable("").TextColumn("who", "1 North", "", "2 South Cape").
		Column("2000", []float64{1, 2, 3}).Column("2005", []float64{4, 5, math.NaN()})
}

func TestTidyingVerbs(t *testing.T) {
	u := untidyTable()
	for name, c := range map[string]struct {
		table *display.Table
		want  string
	}{
		"FillDown":           {u.FillDown("who").FillDown("2005"), "who,2000,2005|1 North,1,4|1 North,2,5|2 South Cape,3,5"},
		"Gather":             {u.Head(1).Gather("year", "n", "2000:2005").Filter("year", ">", 2000), "who,year,n|1 North,2005,4"},
		"Gather all but one": {u.Tail(1).Gather("year", "n", "-who"), "who,year,n|2 South Cape,2000,3|2 South Cape,2005,NA"},
		"Gather text":        {u.Head(1).Gather("k", "v", "who", "2000"), "2005,k,v|4,who,1 North|4,2000,1"},
		"Replace":            {u.Replace("who", "th", "").Select("who"), `who|1 Nor|""|2 Sou Cape`},
		"Recode":             {u.Recode("2000", "1", "2", "2", "1").Select("2000"), "2000|2|1|3"},
		"Split":              {u.Split("who", " ", "code", "place").AsNumbers("code").Select("code", "place"), "code,place|1,North|NA,|2,South Cape"},
		"Stack":              {u.Head(1).Tag("sex", "m").Stack(u.Tail(1).Select("2005", "2000", "who").Tag("sex", "f")), "who,2000,2005,sex|1 North,1,4,m|2 South Cape,3,NA,f"},
	} {
		if got := strings.ReplaceAll(strings.TrimSpace(c.table.CSV()), "\n", "|"); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
	if u.CSV() != untidyTable().CSV() {
		t.Error("a verb changed the table that it was called on")
	}

	for says, mistake := range map[string]func(){
		`no cell of the column "who" has "x"`: func() { u.Replace("who", "x", "") },
		`did you mean "1 North"`:              func() { u.Recode("who", "1 Nort", "x") },
		`does not cut into 3 parts`:           func() { u.Split("who", " ", "a", "b", "c") },
		`has a column "who" already`:          func() { u.Gather("who", "n", "2000") },
		`row 1 has "1 North"`:                 func() { u.AsNumbers("who") },
		`may mark off thousands`:              func() { u.Recode("2000", "1", "18.300").AsNumbers("2000") },
		`Replace is for text`:                 func() { u.Replace("2000", "1", "") },
		`the same columns in both`:            func() { u.Stack(u.Drop("who")) },
		`one table is in "a"`:                 func() { u.Unit("a").Stack(u.Unit("b")) },
		`rows 1 and 2 of the other table`:     func() { u.JoinBy(u.FillDown("who"), "who") },
		`write "who=that name"`:               func() { u.JoinBy(u.Drop("who"), "who") },
	} {
		if refused := refusal.Catch(mistake); refused == nil || !strings.Contains(refused.Error(), says) {
			t.Errorf("got %v, want a refusal with %s", refused, says)
		}
	}
}

func TestJoinBy(t *testing.T) {
	world := display.NewTable("").TextColumn("place", "Peru", "United States of America", "Peru", "Viet Nam", "").
		Column("year", []float64{2000, 2000, 2005, 2000, 2000}).Column("x", []float64{1, 2, 3, 4, 5}).RowsBy("place", "year")
	own := display.NewTable("").TextColumn("country", "Vietnam", "United States", "PERU ", "Peru", "", "").
		Column("year", []float64{2000, 2000, 2005, 2000, 2000, 2000}).Column("x", []float64{10, 20, 30, 40, 50, 60}).
		Annotate(display.Note{Text: "a guess.", Severity: display.Warning, Row: 3})

	joined := world.JoinBy(own, "place=country", "year")
	if got := strings.Join(joined.Strings("x_2"), ","); got != "40,,30,," {
		t.Errorf("got %s", got)
	}
	for _, phrase := range []string{"3 of 5 rows have no match", `"United States of America, 2000" (is it "United States, 2000"?)`, `(is it "Vietnam, 2000"?)`} {
		if notes := strings.Join(joined.Notes(), "\n"); !strings.Contains(notes, phrase) {
			t.Errorf("%s is not in\n%s", phrase, notes)
		}
	}
	if strings.Contains(joined.Head(2).CSV(), "a guess") || !strings.Contains(joined.Filter("year", "==", 2005).CSV(), "a guess") {
		t.Errorf("the warning did not follow its row:\n%s", joined.CSV())
	}
}

func TestNotesStayTextInMarkdown(t *testing.T) {
	got := display.NewTable("Title ").Column("x", []float64{1}).Note("1. One").Note("+ two").Note("---").Note("    code").Note("2015 was wet").Markdown()
	for _, line := range []string{"**Title**", `1\. One`, `\+ two`, `\---`, "code", "2015 was wet"} {
		if !strings.Contains("\n"+got, "\n"+line+"\n") {
			t.Errorf("no line %q in\n%s", line, got)
		}
	}
}

func TestASumThatLacksAValueHasAWarning(t *testing.T) {
	if csv := untidyTable().GroupBy().Sum("2005").CSV(); !strings.Contains(csv, "leaves out a missing value") {
		t.Errorf("got %s", csv)
	}
}
