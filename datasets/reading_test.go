package datasets_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
)

func TestAReadingSaysWhatWasTaken(t *testing.T) {
	counts := save(t, "counts.csv", tableOf("year,age,men,women,remark", "2020,%s,%g,%g,7", men, women))
	rates := save(t, "rates.csv", tableOf("age,mx per 1000,asfr", "%s,%g,%g", times(1000, deathRate), asfr))
	r := datasets.Open(counts, rates).Reading()
	ages := "0–4 to 55+, in 12 groups"
	want := []datasets.Taken{
		{Quantity: "population", File: "counts.csv", Column: "women", Sex: "females", Period: "2020", Unit: "women", Ages: ages},
		{Quantity: "death rates", File: "rates.csv", Column: "mx per 1000", Unit: "per 1,000 persons per year", Ages: ages},
		{Quantity: "fertility", File: "rates.csv", Column: "asfr", Unit: "per woman per year", Ages: ages},
		{Quantity: "population", File: "counts.csv", Column: "men", Sex: "males", Period: "2020", Unit: "men", Ages: ages},
	}
	if !slices.Equal(r.Taken, want) || r.Problem != "" || !slices.Equal(r.Files[0].Unused, []string{"remark"}) {
		t.Errorf("got %+v", r)
	}
	wantPhrases(t, r.String(), "What was read", "Unused columns: remark")
}

func TestAReadingOfAFileThatCannotBeReadWhole(t *testing.T) {
	text := "country,year,age,women,odd\n" + rowsOf("A,2019,%s,%g,1", women) + rowsOf("A,2020,%s,%g,1", women) + rowsOf("B,2021,%s,%g,1", women)
	r := datasets.Paste(text).Reading()
	wantPhrases(t, r.String(), "Places: A, B", "Columns: country, year, age, women, odd", "choose one place")
	if f := datasets.Paste(text).Place("A").Reading().Files[0]; !slices.Equal(f.Years, []string{"2019", "2020"}) {
		t.Errorf("the years of A are %v", f.Years)
	}
	wantPhrases(t, datasets.Open("no such file.csv").Reading().Problem, "no such file.csv")
	wantPhrases(t, datasets.Paste(tableOf("age,deaths", "%s,%g", women)).Reading().Taken[0].Quantity, "deaths")
}

func TestResultsAreHeldAgainstTheFileAndAgainstSense(t *testing.T) {
	for name, c := range map[string]struct{ text, says string }{
		"a printed ex":  {"age,mx,ex\n0,0.1,30\n1,0.1,10\n2+,0.1,10\n", "prints a life expectancy of 30"},
		"a printed qx":  {"age,Lx,lx,qx\n0,0.9,1,0.4\n1,0.7,0.8,0.25\n2+,2,0.6,1\n", "at age 0 the file prints a qx of 0.4"},
		"a total":       {tableOf("age,women", "%s,%g", women) + "Total,200000\n", "the file's total is 200000"},
		"a hidden sum":  {edit(tableOf("age,women", "%s,%g", women), "55+", "55-59") + "60+,107500\n", "as many as all the others together"},
		"the sexes":     {tableOf("age,women,men,total", "%s,%g,%g,%g", women, men, men), "females and males add up to"},
		"long lives":    {tableOf("age,mx", "%s,%g", times(0.1, deathRate)), "outside all human experience"},
		"the old":       {"age,mx\n0,0.01\n40,0.02\n80+,0.01\n", "100.0 years at age 80"},
		"many children": {tableOf("age,fertility per woman", "%s,%g", times(5, asfr)), "outside all human experience"},
		"a printed TFR": {tableOf("age,asfr", "%s,%g", asfr) + "TFR,3.5\n", "prints a total fertility of 3.5"},
	} {
		t.Run(name, func(t *testing.T) {
			r := datasets.Paste(c.text).Reading()
			wantPhrases(t, strings.Join(r.Warnings, "\n"), c.says)
			if !strings.HasPrefix(r.String(), "Warning: ") {
				t.Errorf("the warning is not at the top of\n%v", r)
			}
		})
	}
	if r := datasets.Paste(clean).Reading(); len(r.Warnings) > 0 {
		t.Errorf("a sound table has warnings: %v", r.Warnings)
	}
	doubtful := must(datasets.Paste(tableOf("age,women,mx,asfr", "%s,%g,%g,%g", women, times(0.1, deathRate), asfr)).Population())(t).Summary().Table()
	for form, text := range map[string]string{"text": doubtful.String(), "HTML": doubtful.HTML(), "Markdown": doubtful.Markdown()} {
		if at := strings.Index(text, "Warning"); at < 0 || at > strings.Index(text, "Growth factor") {
			t.Errorf("in %s the warning is not above the results:\n%s", form, text)
		}
	}
	wantPhrases(t, doubtful.LaTeX(), "Warning")
}

func TestAnAgeThatIsACode(t *testing.T) {
	const table = "age,women\n0,40\n1,30\n2,20\n3,10\n"
	wantNear(t, "counts", must(datasets.Paste(table+"999,100\n").Census())(t).Values(), []float64{40, 30, 20, 10}, 0)
	_, err := datasets.Paste(table + "998,7\n").Census()
	wantError(t, err, "age 998", "a code and no age")
}
