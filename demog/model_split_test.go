package demog_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/seq"
)

func says(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("there is no %q in:\n%s", phrase, text)
		}
	}
}

// groupedByFive returns the true model of some single-year fertility, and the one that its five-year groups give.
func groupedByFive(life *demog.LifeTable, fertility []float64) (single, wide *demog.Model) {
	const top = 100
	fine := demog.Must(life.Regroup(seq.Spaced(0, 1, top+1)))
	ages := seq.Spaced(0, 5, top/5+1)
	years := demog.Must(life.Regroup(ages)).PersonYears().Values()
	rates, grouped := make([]float64, top+1), make([]float64, len(ages))
	copy(rates, fertility)
	for x, lived := range fine.PersonYears().Values() {
		grouped[x/5] += lived * rates[x] / years[x/5]
	}
	coarse := demog.Must(demog.LifeTableFromPersonYears(ages, years, 1)) // which has forgotten the single years
	return demog.Must(fine.Leslie(rates, 1.05)), demog.Must(coarse.Leslie(grouped, 1.05))
}

// comeBackWithin groups every year of some real fertility by five, splits it, and holds its half-life against the true one.
func comeBackWithin(t *testing.T, tolerance float64, file string, places ...string) {
	t.Helper()
	open := func(name string) datasets.Source { return datasets.Open(testenv.Shared(t, "data", "formats", name)) }
	life := demog.Must(open("NOR.Mx_1x1.txt").Year(1985).LifeTable())
	var wideErrors, splitErrors []float64
	for _, place := range places {
		for year := 1950; year < 2025; year++ {
			fertility, err := open(file).Place(place).Year(year).Fertility()
			if err != nil || fertility.Ages().Width() != 1 {
				continue
			}
			single, wide := groupedByFive(life, fertility.Values())
			wideErrors = append(wideErrors, wide.HalfLife()/single.HalfLife()-1)
			splitErrors = append(splitErrors, wide.Measure("half_life_single_years")/single.HalfLife()-1)
		}
	}
	if len(splitErrors) < 56 {
		t.Fatalf("%s has only %d years", file, len(splitErrors))
	}
	within(t, file+", the worst error", floats.Norm(splitErrors, math.Inf(1)), 0, tolerance)
	over := floats.Count(func(e float64) bool { return math.Abs(e) > 0.01 }, splitErrors)
	t.Logf("%s, %d years: %+.1f to %+.1f %% by five years; %+.1f to %+.1f %% when split, of which %d are beyond 1 %%", file, len(splitErrors),
		100*slices.Min(wideErrors), 100*slices.Max(wideErrors), 100*slices.Min(splitErrors), 100*slices.Max(splitErrors), over)
}

func TestSplitGroupsHaveTheHalfLifeOfRealSingleYears(t *testing.T) {
	comeBackWithin(t, 0.01, "NORasfrRR.txt", "Norway")
	comeBackWithin(t, 0.01, "DEUTNPasfrRR.txt", "Germany")
}

// A tenth of these miss the goal of 1 %. The bound is the one that the manual states.
func TestRealSingleYearsOfOtherCountries(t *testing.T) {
	testenv.Slow(t)
	comeBackWithin(t, 0.03, "estat_demo_frate.tsv", "CZ", "DE", "FR", "IE", "LT", "MT", "NL", "SE")
}

func TestASmoothScheduleGetsItsHalfLifeBack(t *testing.T) {
	ages := seq.Spaced(0, 1, 101)
	life := demog.Must(demog.LifeTableFromRates(ages, seq.Map(ages, func(x float64) float64 { return 0.03*math.Exp(-x) + 0.0002*math.Exp(x/13) })))
	for _, mean := range []float64{25, 27.5, 31} {
		single, wide := groupedByFive(life, demog.GammaFertility(life.Ages(), 2, mean, 5.5).Values())
		within(t, "split ÷ true", wide.Regroup(1).HalfLife()/single.HalfLife(), 1, 0.01)
		if wide.HalfLife() > 0.9*single.HalfLife() {
			t.Errorf("five-year groups give %v, which should be far below %v", wide.HalfLife(), single.HalfLife())
		}
	}
}

func TestEachGroupKeepsItsPersonYearsItsBirthsAndItsCount(t *testing.T) {
	columns := func(p *demog.Population) map[string][]float64 {
		of := func(quantity string) []float64 { return demog.Collect(p).ByAge(quantity).Data().Columns[0].Values }
		years, births := p.Model().Survivorship().Values(), of("fertility")
		closed := len(years) - 1
		floats.Scale(p.Model().NRR()/floats.Dot(years, births), years) // which makes them person-years, but for the share of girls
		floats.Mul(births, years)
		return map[string][]float64{"person-years": years[:closed], "births": births[:closed], "count": p.Counts().Values()[:closed]}
	}
	for _, wide := range []*demog.Population{datasets.Togo1960(), datasets.Japan1960(), datasets.Sweden1993().ScaleMortality(2).ScaleFertility(1.3)} {
		single := wide.Regroup(1)
		narrow := columns(single)
		for what, totals := range columns(wide) {
			for j, total := range totals {
				parts := narrow[what][5*j : 5*j+5]
				within(t, what, floats.Sum(parts), total, 1e-10*total)
				if least := slices.Min(parts); least < 0 || least == 0 && what != "births" {
					t.Errorf("%s of group %d: %v", what, j+1, parts)
				}
			}
		}
		for _, key := range []string{"nrr", "life_expectancy", "total"} {
			within(t, key, single.Measure(key)/wide.Measure(key), 1, 1e-12)
		}
	}
}

func TestInfantsDieFirstAndTheOpenGroupStays(t *testing.T) {
	ages, mx := []float64{0, 1, 5, 10, 15, 20}, []float64{0.1, 0.01, 0.003, 0.002, 0.003, 0.05}
	life := demog.Must(demog.LifeTableFromRates(ages, mx))
	single := demog.Must(life.Leslie([]float64{0, 0, 0.1, 0.4, 0}, 1.05)).Regroup(1)
	rates := demog.Collect(single).ByAge("mx").Data().Columns[0].Values
	within(t, "the infants' rate", rates[0], 0.1, 1e-12)
	within(t, "the open group's rate", rates[20], 0.05, 1e-12)

	togo := demog.Collect(datasets.Togo1960().Regroup(1)).ByAge("mx").Data().Columns[0].Values
	if togo[0] < 2*togo[2] || togo[2] < togo[4] {
		t.Errorf("death rates under five should fall steeply, but are %v", togo[:5])
	}
}

func TestSplitGroupsSayThatTheyAreEstimated(t *testing.T) {
	const estimated = "Single years are estimated from groups of 5 years"
	japan := datasets.Japan1960()
	many := demog.Collect(japan, datasets.Togo1960()).Regroup(1)
	for _, result := range []interface{ String() string }{japan.Regroup(1), japan.Model().Regroup(1).Stable(), many.Measures("half_life"), many.ByAge("fertility")} {
		says(t, result.String(), estimated)
	}
}

func TestPoorEstimatesOfSingleYearsGetAWarning(t *testing.T) {
	life := demog.Must(demog.LifeTableFromRates([]float64{0, 15, 30, 45}, []float64{0.004, 0.002, 0.004, 0.03}))
	wide := demog.Must(life.Leslie([]float64{0, 0.1, 0.05, 0}, 1.05))
	japan := datasets.Japan1960().Model()
	for phrase, m := range map[string]*demog.Model{"groups of 15 years are too wide": wide, "use Regroup(1) first": japan.ShiftFertilityYears(2).ScaleMortality(2)} {
		says(t, m.Summary().String(), "Warning", phrase)
		says(t, m.Regroup(1).Stable().String(), "Warning", phrase)
		says(t, demog.Collect(m).Measures("half_life_single_years").String(), "Warning", phrase)
	}
	for _, m := range []*demog.Model{japan, japan.ShiftFertilityYears(5), japan.Regroup(1).ShiftFertilityYears(2.5), japan.Regroup(15)} {
		if text := m.Summary().String(); strings.Contains(text, "Warning") {
			t.Errorf("a good estimate warns:\n%s", text)
		}
	}
}

func TestJoinedGroupsKeepTheirInfantDeaths(t *testing.T) {
	togo := datasets.Togo1960().AtReplacement().AtStability()
	joined := togo.Regroup(10)
	for _, key := range []string{"birth_rate", "death_rate", "life_expectancy", "tfr"} {
		within(t, key, joined.Measure(key)/togo.Measure(key), 1, 1e-9)
	}
}

func TestWhatHasNoRatesIsNotSplit(t *testing.T) {
	typed := demog.Must(demog.NewLeslie([]float64{0, 1, 1}, []float64{0.9, 0.8}, demog.WithWidth(5)))
	pulse := demog.Must(datasets.Paste("x,lx,bx\n0,1,0\n2,0.5,1\n4,0.4,2\n").Model())
	refusedWith(t, "no life table and fertility rates", func() { typed.Regroup(1) })
	refusedWith(t, "pulse", func() { pulse.Regroup(1) })
	refusedWith(t, "must divide", func() { datasets.Japan1960().Regroup(2) })
	refusedWith(t, "Leslie matrix", func() { datasets.Loggerhead().Measure("half_life_single_years") })
	says(t, demog.Collect(typed, datasets.Japan1960().Model()).Regroup(1).Measures("half_life").String(), "1 of 2 are left out")
}

func TestGroupsThatWereJoinedComeApartAsTheyWere(t *testing.T) {
	single := datasets.Japan1960().Model().Regroup(1)
	within(t, "the half-life", single.Regroup(5).Measure("half_life_single_years"), single.HalfLife(), 1e-9)
}

func TestASummaryHasBothHalfLives(t *testing.T) {
	summary := datasets.Japan1960().Summary()
	says(t, summary.String(), "Half-life of the waves", "Half-life by single years", "Report the half-life by single years")
	var object map[string]any
	if err := json.Unmarshal(demog.Must(json.Marshal(summary)), &object); err != nil {
		t.Fatal(err)
	}
	// An independent program gives 41.2.
	within(t, "half_life_single_years", object["half_life_single_years"].(float64), 41.2, 0.05)
}

func TestStableCrudeRatesDifferByR(t *testing.T) {
	stages := demog.Must(datasets.Loggerhead().With(slices.Repeat([]float64{1}, datasets.Loggerhead().Ages().Len())))
	for _, p := range []*demog.Population{datasets.Togo1960(), datasets.Austria1985(), datasets.Japan1960().Regroup(1), stages} {
		stable := p.AtStability()
		within(t, "b − d", stable.Measure("birth_rate")-stable.Measure("death_rate"), p.Measure("growth_rate"), 1e-12)
	}
	// A stationary population has b = d = 1/e₀.
	stationary := datasets.Togo1960().AtReplacement().AtStability()
	within(t, "b·e₀", stationary.Measure("birth_rate")*stationary.Measure("life_expectancy"), 1, 1e-10)
}
