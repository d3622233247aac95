package datasets_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

func published(t *testing.T, names ...string) datasets.Source {
	var paths []string
	for _, name := range names {
		paths = append(paths, testenv.Shared(t, "data", "formats", name))
	}
	return datasets.Open(paths...)
}

// fieldsOf splits a shared file with none of the code under test.
func fieldsOf(t *testing.T, split func(string) []string, elem ...string) [][]string {
	var rows [][]string
	for line := range strings.Lines(string(must(os.ReadFile(testenv.Shared(t, elem...)))(t))) {
		rows = append(rows, split(strings.TrimSpace(line)))
	}
	return rows
}

func at(sep string) func(string) []string {
	return func(s string) []string { return strings.Split(s, sep) }
}

// columnOf returns the numbers in one column of the rows that have all the keys.
func columnOf(t *testing.T, name string, split func(string) []string, column int, keys ...string) []float64 {
	var values []float64
	for _, row := range fieldsOf(t, split, "data", "formats", name) {
		if !slices.ContainsFunc(keys, func(key string) bool { return !slices.Contains(row[:min(column, len(row))], key) }) {
			v, _ := strconv.ParseFloat(row[column], 64)
			values = append(values, v)
		}
	}
	return values
}

func TestNorwayFromThreeFiles(t *testing.T) {
	norway := published(t, "NORasfrRR.txt", "NOR.Mx_1x1.txt", "NOR.Population.txt")
	p := must(norway.Year(1985).Population())(t)
	counts := columnOf(t, "NOR.Population.txt", strings.Fields, 2, "1985")
	wantNear(t, "counts", p.Counts().Values(), append(counts[:106:106], counts[106]+counts[107]+counts[108]+counts[109]+counts[110]), 0)

	rates := columnOf(t, "NOR.Mx_1x1.txt", strings.Fields, 2, "1985")[:107]
	years, alive := make([]float64, len(rates)), 1.0
	for age, m := range rates {
		a := 0.5
		if age == 0 {
			a = 0.053 + 2.8*m
		}
		if years[age] = alive / (1 + (1-a)*m); age == 106 {
			years[age] = alive / m
		}
		alive -= m * years[age]
	}
	fertility := make([]float64, len(years))
	copy(fertility[12:], columnOf(t, "NORasfrRR.txt", strings.Fields, 2, "1985"))
	wantLeslie(t, p.Model(), years, fertility, 1.05)
	wantPhrases(t, p.String(), "Norway 1985", "closes at 106+")
	must(norway.Year(2022).Population())(t)
	must(published(t, "NOR.Mx_1x1.txt").Year(1846).Sex(demog.Male).LifeTable())(t)
}

func TestTheHMDsLifeExpectancies(t *testing.T) {
	for _, name := range []string{"USA.fltper_1x1.txt", "USA.fltper_5x1.txt"} {
		life := must(published(t, name).Place("USA").Year(1959).LifeTable())(t)
		printed := columnOf(t, name, strings.Fields, 9, "1959")
		// The file rounds ex to two decimals, and lx and Lx to whole women.
		for j, age := range life.Ages().Starts() {
			if got := life.Expectancy(age); age <= 85 && math.Abs(got-printed[j]) > 0.006 {
				t.Errorf("%s: life expectancy at %v is %v, printed as %v", name, age, got, printed[j])
			}
		}
	}
}

func TestPublishedCountsAndRates(t *testing.T) {
	five := columnOf(t, "USA.Population5.txt", strings.Fields, 2, "1959+")
	five[1] += five[0]
	for name, c := range map[string]struct {
		read func() (demog.Vector, error)
		want []float64
	}{
		"after a change of territory": {published(t, "USA.Population.txt").Year(1959).Census, columnOf(t, "USA.Population.txt", strings.Fields, 2, "1959")},
		"before it":                   {published(t, "USA.Population.txt").Where("Year", "1959-").Census, columnOf(t, "USA.Population.txt", strings.Fields, 2, "1959-")},
		"abridged":                    {published(t, "USA.Population5.txt").Year(1959).Census, five[1:]},
		"populationpyramid.net":       {published(t, "Nigeria-2024.csv").Place("nigeria").Census, columnOf(t, "Nigeria-2024.csv", at(","), 2)[1:]},
		"Data Portal counts":          {published(t, "un_uk_pop.csv").Year(2020).Census, columnOf(t, "un_uk_pop.csv", at("|"), 31, "2020", "Female")},
		"Data Portal fertility":       {published(t, "un_uk_fert.csv").Fertility, append(make([]float64, 15), times(0.001, columnOf(t, "un_uk_fert.csv", at("|"), 31, "2021"))...)},
		"WPP 2024": {published(t, "WPP2024_Fertility_by_Age5_2019.csv").Place("reunion").Fertility,
			append(make([]float64, 2), times(0.001, columnOf(t, "WPP2024_Fertility_by_Age5_2019.csv", at(","), 17, "Réunion"))...)},
	} {
		wantNear(t, name, must(c.read())(t).Values(), c.want, 1e-12)
	}
	for _, s := range []datasets.Source{published(t, "demo_pjan_excerpt.tsv").Place("CZ").Year(2021), published(t, "demo_pjan_excerpt_sdmx.csv").Year(2019)} {
		_, err := s.Census()
		wantError(t, err, "only the total of all ages")
	}
}

func TestCOMADRE(t *testing.T) {
	m := must(published(t, "comadre.csv").Place("Japan").Year(1975).Model())(t)
	if a := m.Matrix(); !m.IsLeslie() || m.Size() != 12 || a.At(0, 4) != 0.30873 || a.At(1, 0) != 0.99828 {
		t.Errorf("got\n%v", a)
	}
	_, err := published(t, "comadre.csv").Place("Japan").Model()
	wantError(t, err, "1965, 1975")
}

func TestPublishedFigures(t *testing.T) {
	figures := func(name string) datasets.Source { return datasets.Open(testenv.Shared(t, "figures", name)) }
	sweden := must(figures("sweden-1993.csv").Population())(t)
	austria := must(figures("austria-1985.csv").SRB(1.055).Model())(t)
	if got := sweden.Model().Lambda(); math.Abs(got-1.00111253) > 5e-9 || math.Abs(austria.Lambda()-0.937549) > 5e-7 {
		t.Errorf("λ is %v for Sweden and %v for Austria", got, austria.Lambda())
	}
	byRace := figures("us-women-by-race.csv").Year(1990)
	_, err := byRace.Census()
	wantError(t, err, "race has american_indian, api, black, white; origin has hispanic, non_hispanic")
	wantNear(t, "counts", must(byRace.Where("race", "api").Where("origin", "hispanic").Census())(t).Values()[:2], []float64{25516, 22510}, 0)
}
