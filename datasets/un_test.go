package datasets_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

func revision(t *testing.T, year int) datasets.Source {
	return datasets.UN().Folder(testenv.Shared(t, "data", fmt.Sprint("wpp", year))).Revision(year)
}

func TestTheRevisionOf2024(t *testing.T) {
	t.Parallel()
	world := must(revision(t, 2024).EachPlaceAndYear())(t)
	if world.Len() != 236*15 || world.LeftOut().Len() > 0 {
		t.Fatalf("there are %d populations, and these are left out:\n%s", world.Len(), world.LeftOut())
	}
	for place, want := range map[string][]float64{"Japan": {64600.330, 1.2387, 87.63, 0.5999, 37.6}, "Niger": {11675.859, 6.0732, 61.64, 2.5066, 10.33}} {
		p := world.Latest().Find(place)
		wantNear(t, place, []float64{p.Total(), p.Measure("tfr"), p.Measure("life_expectancy"), p.Measure("nrr"), p.Measure("half_life")}, want, 3e-4)
	}
	table := world.Place("South Korea").Year(2020).Measures("tfr")
	wantPhrases(t, table.CSV(), "country_code", "Republic of Korea,2020,Eastern Asia,Asia,410,")
	wantPhrases(t, table.String(), "World Population Prospects 2024")
	wantPhrases(t, notesOf(table), "partly projected")
	wantPhrases(t, world.Place("Japan").Study().String(), "World Population Prospects 2024")
}

func TestLifeExpectanciesOf2024AreTheUNs(t *testing.T) {
	t.Parallel()
	published := must(datasets.ReadTable(testenv.Shared(t, "data", "wpp2024", "e0F5.txt")))(t)
	ours := must(revision(t, 2024).Year(2015).EachPlace())(t).Measures("life_expectancy").JoinBy(published.Select("country_code", "2015-2020"), "country_code")
	var gaps []float64
	for i, theirs := range ours.Values("2015-2020") {
		gaps = append(gaps, math.Abs(ours.Values("life_expectancy")[i]-theirs))
	}
	slices.Sort(gaps)
	if len(gaps) != 236 || math.IsNaN(gaps[0]) || gaps[118] > 0.05 {
		t.Errorf("the gaps in years are %v", gaps)
	}
}

func TestTheMediumVariantOf2024(t *testing.T) {
	t.Parallel()
	variants := must(revision(t, 2024).MediumVariants())(t)
	var gaps []float64
	for _, v := range variants {
		if v.At(0).Total() > 90 { // thousands
			gaps = append(gaps, 100*math.Abs(v.Last().Total()/v.Published(2100).Total()-1))
		}
	}
	slices.Sort(gaps)
	if median, worst := gaps[len(gaps)/2], gaps[len(gaps)-1]; len(variants) != 236 || len(gaps) != 201 || median > 0.3 || worst > 4 {
		t.Errorf("%d of %d countries differ from the UN by %.2f %% at the median, and %.1f %% at worst", len(gaps), len(variants), median, worst)
	}
}

func TestEachResultNeedsOnlyItsOwnTables(t *testing.T) {
	for year, women := range map[int]float64{2019: 64723.413, 2024: 64600.330} {
		t.Run(fmt.Sprint(year), func(t *testing.T) {
			t.Parallel()
			japan := revision(t, year).Place("Japan")
			census := must(japan.Year(2020).AxRule(demog.Midpoint).Census())(t)
			wantNear(t, "the women of 2020", []float64{census.Sum()}, []float64{women}, 1e-9)
			if strings.Contains(census.String(), "projected") {
				t.Errorf("a census of 2020 is an estimate:\n%s", census)
			}
			people := must(japan.Year(2015).People())(t)
			wantNear(t, "both sexes", []float64{must(japan.Year(2015).Sex(demog.Both).Census())(t).Sum()}, []float64{people.Total()}, 1e-7)
			men := must(japan.Year(2015).Sex(demog.Male).LifeTable())(t)
			printed := map[int]float64{2019: 81.28, 2024: 81.14}[year]
			wantNear(t, "the men's life expectancy", []float64{men.Expectancy(0), people.LifeTable(demog.Male).Expectancy(0)}, []float64{printed, printed}, 3e-4)

			later := must(japan.Year(2050).Population())(t)
			wantPhrases(t, later.Counts().String(), "Japan 2050-2055, projected", fmt.Sprint(year, ", projected by its medium variant"))
		})
	}
}

func TestTheCensusOf2020UnderEarlierRates(t *testing.T) {
	japan := revision(t, 2019).Place("Japan")
	earlier := must(japan.Year(2015).Population())(t)
	for _, source := range []datasets.Source{japan.Year(2015).In("popF.txt").Year(2020).In("popM.txt").Year(2020), japan.Year(2020, 2015)} {
		p := must(source.Population())(t)
		wantNear(t, "the women and the TFR", []float64{p.Total(), p.Measure("tfr")}, []float64{64723.413, earlier.Measure("tfr")}, 1e-6)
	}
}

func TestEverydayNamesOfCountries(t *testing.T) {
	for _, year := range []int{2019, 2024} {
		un := revision(t, year).Year(2015)
		for name, want := range map[string]string{"South Korea": "Republic of Korea", "usa": "United States", "Türkiye": "rk", "Turkey": "rk", "Russia": "Russian Federation", "Europe": "Europe", "004": "Afghanistan", "North America": "Northern America"} {
			wantPhrases(t, must(un.Place(name).Fertility())(t).String(), want)
		}
		_, err := un.Place("Korea").Census()
		wantError(t, err, `did you mean "Dem. People's Republic of Korea" or "Republic of Korea"`)
		_, err = un.Place("Holy See").LifeTable()
		wantError(t, err, "has no numbers by age for it")
	}
}

func TestTheFolderOfOneRevisionLeadsToTheOther(t *testing.T) {
	t.Setenv("ERGODIC_CACHE", t.TempDir())
	t.Setenv("ERGODIC_DOWNLOAD", "0")
	read := func(year int) error {
		_, err := datasets.UN().Revision(year).Place("Togo").Year(1960).Fertility()
		return err
	}
	for _, folder := range []string{"", "wpp2019", "wpp2024"} {
		t.Setenv("ERGODIC_WPP", testenv.Shared(t, "data", folder))
		if err := errors.Join(read(2019), read(2024)); err != nil {
			t.Error(err)
		}
	}
	_, err := datasets.UN().Folder(testenv.Shared(t, "data", "wpp2024")).Place("Togo").Year(1960).Census()
	wantError(t, err, "choose that one with Revision")

	alone := t.TempDir()
	if err := os.CopyFS(alone, os.DirFS(testenv.Shared(t, "data", "wpp2019"))); err != nil {
		t.Fatal(err)
	}
	t.Setenv("ERGODIC_WPP", alone)
	if err := read(2024); !errors.Is(err, datasets.ErrNoWorld) || !strings.Contains(err.Error(), "2024 is not on this computer") {
		t.Errorf("got %v", err)
	}
}
