package datasets_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

func wantToThePerson(t *testing.T, f *demog.Future) {
	t.Helper()
	women, _ := f.At(1).Counts()
	printed := []float64{302392, 298682, 252007, 244150, 268267, 293515, 320624, 284767, 288031, 303166, 322062, 243989, 205841, 205516, 205270, 194771, 142565, 131966}
	if !slices.EqualFunc(women.Values(), printed, func(a, b float64) bool { return math.Round(a) == b }) || math.Round(women.Sum()) != 4507581 {
		t.Errorf("got %v", women.Values())
	}
}

func TestTheTextbooksExamples(t *testing.T) {
	sweden := datasets.Sweden1993People()
	wantToThePerson(t, sweden.WithMigrants(datasets.Sweden1993Migrants()).Project(1))
	wantToThePerson(t, datasets.Sweden1993().WithMigrants(datasets.Sweden1993Migrants()).Project(1))
	wantNear(t, "men", sweden.Project(1).Totals().Values("Men")[1:], []float64{4354684.8}, 0.05/4354684.8)
	wantNear(t, "Western Asia", []float64{datasets.WesternAsia1995().PrestonGuillot(87176, 70.3)}, []float64{1.609443}, 5e-7/1.6)
	wantToThePerson(t, must(datasets.Open(testenv.Shared(t, "figures", "sweden-1993-two-sexes.csv")).People())(t).Project(1))
}

func TestReadingPeople(t *testing.T) {
	moves := []float64{4, -2, 0, 8, 20, 10, 0, 0, -6, 0, 0, 2}
	file := func(migrants string) datasets.Source {
		return datasets.Paste(tableOf("age,women,men,mx women,mx men,fertility,"+migrants, "%s,%.0f,%.0f,%g,%g,%g,%g", women, times(2, women), deathRate, times(1.5, deathRate), asfr, moves)).AxRule(demog.Midpoint)
	}
	for header, want := range map[string][2]float64{
		"net migrants men": {0, 1}, "net migrants": {0.5, 0.5}, "net migration per year": {2.5, 2.5}, "migrants female (thousands)": {1000, 0},
	} {
		got := must(file(header).People())(t).Migrants()
		wantNear(t, header, slices.Concat(got.Values("Women"), got.Values("Men")), slices.Concat(times(want[0], moves), times(want[1], moves)), 1e-12)
	}
	_, men := must(file("remark").People())(t).Project(1).Last().Counts()
	years := yearsFrom(times(1.5, deathRate))
	wantNear(t, "men of 5-9", men.Values()[1:2], []float64{2 * women[0] * years[1] / years[0]}, 1e-12)

	wantError(t, second(file("net migrants per 1000").People()), "not rates")
	wantError(t, second(datasets.Paste(clean).People()), "counts of men")
	wantError(t, second(datasets.Paste(tableOf("age,women,men,mx,fertility", "%s,%.0f,%.0f,%g,%g", women, women, deathRate, asfr)).People()), "mortality of men")
}

func TestTheMediumVariant(t *testing.T) {
	folder := testenv.Shared(t, "data", "wpp2019")
	all, closed := must(datasets.MediumVariants(folder))(t), 0
	var gaps []float64
	for _, v := range all {
		gap := math.Abs(v.Comparison().Values("Gap")[16])
		if gaps = append(gaps, gap); slices.ContainsFunc(v.Balance().Values("Net migrants"), func(m float64) bool { return m != 0 }) {
			continue
		}
		if closed++; gap > 0.02 {
			t.Errorf("%s is off by %.3g%%", v.At(0).Name(), gap)
		}
		for _, sex := range []string{"Women", "Men"} {
			wantNear(t, v.At(0).Name(), v.Last().Table().Values(sex)[:18], v.Published(2100).Table().Values(sex)[:18], 0.0015)
		}
	}
	if slices.Sort(gaps); len(all) != 201 || closed != 8 || math.Abs(gaps[100]-0.75) > 0.01 { // the median of an independent computation
		t.Errorf("%d countries, %d without migrants, and a median gap of %.3g%%", len(all), closed, gaps[len(gaps)/2])
	}
	wantError(t, second(datasets.MediumVariant(folder, "Norwey")), `did you mean "Norway"`)
}

// The residual counts as migrants the children whom migrants bear within the step, and the UN counts those as births.
func TestResidualMigrantsAreNearTheUNs(t *testing.T) {
	norway := datasets.UN().Folder(testenv.Shared(t, "data", "wpp2019")).Place("Norway").BothSexes()
	years := must(norway.EachYear())(t).People()
	residual := years[12].WithMigrants(years[12].ResidualMigrants(years[13].Counts())).Migrants()
	women, men := residual.Values("Women"), residual.Values("Men")

	closed, _ := years[12].Project(1).Last().Counts()
	later, _ := years[13].Counts()
	wantNear(t, "the census less the closed projection", women, later.Minus(closed).Values(), 1e-9)

	children := 5.0 / 2 * floats.Dot(years[12].Rates()[0].Table().Values("Fertility"), women)
	published := fieldsOf(t, at("\t"), "data", "wpp2019", "migration.txt")
	row := slices.IndexFunc(published, func(cells []string) bool { return cells[1] == "Norway" })
	wantNear(t, "2010-2015", []float64{floats.Sum(women) + floats.Sum(men) - children}, numbersOf(t, published[row][14:15]), 0.02)
}
