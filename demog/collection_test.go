package demog

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// fromRates has no deaths before 60 and all then live 10 years, so e₀ is 70. Its women have 3 children.
func fromRates(place string, year float64) *Population {
	life := Must(LifeTableFromRates(list(0, 20, 40, 60), list(0, 0, 0, 0.1), WithName(fmt.Sprint(place, " ", year)), WithYear(year), WithAbout("place", place)))
	return census(Must(life.Leslie(list(0, 0.1, 0.05, 0), 1, WithUnit("women"))), 40, 30, 20, 10)
}

func TestVitalMeasures(t *testing.T) {
	p := fromRates("A", 2000)
	both := Must(p.WithMen(list(10, 20, 30, 40)))
	c := Collect(p, p.ScaleFertility(0.5).ScaleMortality(2), p.Below(60), both.AtReplacement(), both.Project(1).At(0))
	table := c.Measures("tfr", "life_expectancy", "median_age")
	nearAll(t, "tfr", table.Values("tfr"), list(3, 1.5, 3, 2, 3), 1e-12)
	nearAll(t, "e0", table.Values("life_expectancy"), list(70, 65, 70, 70, 70), 1e-12)
	nearAll(t, "median age", table.Values("median_age"), list(80.0/3, 80.0/3, 80.0/3, 40, 80.0/3), 1e-12)
	mentions(t, table.String(), "Warning: Median age is not in one unit", "both sexes", "fertility × 0.5, mortality × 2")
	mentions(t, attempt(func() { p.Model().ReplaceBirths(list(1, 1, 0, 0)).TotalFertility() }), "births were changed")
	mentions(t, attempt(func() { p.Model().ReplaceSurvival(list(1, 0.5, 0.5)).LifeExpectancy() }), "needs the life table")
}

func TestEveryKeyIsInTheJSON(t *testing.T) {
	p := fromRates("A", 2000)
	var object map[string]any
	if err := json.Unmarshal(Must(json.Marshal(p.Summary())), &object); err != nil {
		t.Fatal(err)
	}
	table := Collect(p).Measures(Keys()...)
	for _, key := range Keys()[:slices.Index(Keys(), "births")] { // the rest are of both sexes
		value, has := object[key]
		if got := table.Values(key)[0]; !has || value != nil && value != got || value == nil && usable(math.Abs(got)) {
			t.Errorf("%s is %v in the table, and %v in JSON", key, got, value)
		}
	}
	if !slices.Equal(table.Names(), Keys()) {
		t.Errorf("the columns are %q", table.Names())
	}
}

func TestCollections(t *testing.T) {
	c := Collect(fromRates("A", 2000), fromRates("A", 2020), fromRates("B", 2000), cohen().Named("US"))
	for want, got := range map[string]Collection{
		"A 2000|B 2000":    c.Year(2000),
		"A 2020|B 2000|US": c.Latest(),
		"A 2020":           c.Place("a").Between(2010, 2030),
		"US":               c.Filter(func(p *Population) bool { return p.Total() > 1000 }),
	} {
		if names := strings.Join(got.Names(), "|"); names != want {
			t.Errorf("got %s, want %s", names, want)
		}
	}
	calls := 0
	own := c.Place("B").WithMeasure("first", func(p *Population) float64 { return p.Shares().At(0) }).WithMeasure("unasked", func(*Population) float64 { calls++; return 0 })
	if got := own.Measures("first").Values("first")[0]; got != 0.4 || calls > 0 {
		t.Errorf("got %v, with %d needless calls", got, calls)
	}
	table := c.Measures("tfr")
	mentions(t, table.Markdown(), "Total fertility, for US: not defined, because", "An empty cell")
	mentions(t, table.CSV(), "US,\n")

	cut := c.Map(func(p *Population) *Population { return p.Below(60) })
	mentions(t, cut.Measures("lambda").String(), "Warning: 1 of 4 are left out")
	mentions(t, cut.LeftOut().String(), "US", "no age group begins or ends at age 60")
	for want, call := range map[string]func(){
		`did you mean "damping_ratio"`: func() { c.Measures("dampingratio") },
		`did you mean "growth_rate"`:   func() { c.Measures("r") },
		"a value for each age":         func() { c.Measures("stable") },
		"2 populations of A":           func() { c.Find("A") },
		"US was left out":              func() { cut.Find("US") },
		"no year 1999":                 func() { c.Year(2000, 1999) },
		"factor on fertility":          func() { c.ScaleFertility(-1) },
		"is taken":                     func() { c.WithMeasure("tfr", (*Population).Total) },
	} {
		mentions(t, attempt(call), want)
	}
}

func TestAMatrixOfRows(t *testing.T) {
	m := Must(NewModel(Rows{{0, 4}, {0.5, 1}}, WithBirthMatrix(Rows{{0, 4}, {0, 0}})))
	near(t, "λ", m.Lambda(), 2, 1e-14)
	fails(t, errOf(NewModel(Rows{{0, 4}, {0.5}})), "row 2 of the matrix has 1 numbers")
	fails(t, errOf(NewModel(Rows{})), "empty")
}
