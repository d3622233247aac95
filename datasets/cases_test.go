package datasets_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

// The files of ../shared/cases, with the values that its README gives.

func hard(t *testing.T, names ...string) datasets.Source {
	var paths []string
	for _, name := range names {
		paths = append(paths, testenv.Shared(t, "cases", name))
	}
	return datasets.Open(paths...)
}

func wantWithin(t *testing.T, what string, got, want, gap float64) {
	t.Helper()
	if !(math.Abs(got-want) <= gap) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// children is total fertility.
func children(t *testing.T, s datasets.Source) float64 {
	t.Helper()
	f := must(s.Fertility())(t)
	return f.Sum() * f.Ages().Width()
}

func TestALifeTablesColumnsAreNoCensus(t *testing.T) {
	for _, name := range []string{"dx-under-sex-header.csv", "actuarial-columns.csv"} {
		s := hard(t, name, "fertility.csv")
		_, err := s.Population()
		wantError(t, err, "add counts by age")
		if name == "dx-under-sex-header.csv" {
			s = s.AxRule(demog.Midpoint)
		}
		wantWithin(t, "NRR", must(s.Model())(t).NRR(), 1.1875, 5e-5)
		wantWithin(t, "e0", must(s.LifeTable())(t).Expectancy(0), 71.32, 0.005)
		wantWithin(t, "women", must(hard(t, name, "fertility.csv", "women.csv").Population())(t).Total(), 93150, 0)
	}
}

func TestHardLifeTables(t *testing.T) {
	for _, c := range []struct {
		s  datasets.Source
		e0 float64
	}{
		{hard(t, "wpp-xlsx-life-table-headers.csv"), 71.32},
		{hard(t, "DeathsXYZHMD.csv", "ExposuresXYZHMD.csv").AxRule(demog.Midpoint), 71.32},
		{hard(t, "deaths-without-exposure.csv").Column("pops", "exposure").AxRule(demog.Midpoint), 71.32},
	} {
		wantWithin(t, "e0", must(c.s.LifeTable())(t).Expectancy(0), c.e0, 0.005)
	}
	for name, q0 := range map[string]float64{"who-long-life-table.csv": 0.066504, "ax-ignored.csv": 0.169492, "destatis-life-table.csv": 0.003} {
		wantWithin(t, name, must(hard(t, name).LifeTable())(t).Probabilities().Values()[0], q0, 5e-6) // the WHO's lx is of whole persons
	}
}

func TestHardFertility(t *testing.T) {
	wantWithin(t, "Eurostat", children(t, hard(t, "eurostat-frate-missing-10-14.tsv").Year(1970)), 2.555, 1e-12)
	wantWithin(t, "code and label", children(t, hard(t, "duplicate-age-code-label.csv")), 2.555, 1e-12)
	wantWithin(t, "HFD", children(t, hard(t, "hfd-birthsRR.txt", "hfd-exposRR.txt")), 1.240605, 5e-7)
	wantWithin(t, "Sweden", must(hard(t, "r-missing-outside-childbearing.csv").Model())(t).Lambda(), 1.00111253, 5e-9)
}

func TestHardCounts(t *testing.T) {
	for _, c := range []struct {
		s      datasets.Source
		groups int
		total  float64
		unit   string
	}{
		{hard(t, "wpp-xlsx-population.csv").Year(2010), 21, 10176, "thousand women"},
		{hard(t, "owid-population.csv").Year(2020), 21, 23100, "women"},
		{hard(t, "popF_EXA.tsv").Year(2020), 4, 146.8, "thousand women, on 31 December"},
		{hard(t, "wpp-columns-in-persons.csv"), 3, 1023000, "women"},
	} {
		v := must(c.s.Census())(t)
		if unit := c.s.Reading().Taken[0].Unit; len(v.Values()) != c.groups || math.Abs(v.Sum()-c.total) > 1e-9 || unit != c.unit {
			t.Errorf("%d groups, %v %s; want %d, %v %s", len(v.Values()), v.Sum(), unit, c.groups, c.total, c.unit)
		}
	}
}

func TestHardMatrices(t *testing.T) {
	clonal := must(hard(t, "clonal-matC.csv").Model())(t)
	wantWithin(t, "NRR", clonal.NRR(), 1.888889, 5e-7)
	wantPhrases(t, notesOf(clonal), "clones (matC) are counted as births")
	for _, name := range []string{"ecologist-lx-mx.csv", "ecologist-lx-bx.csv"} {
		m := must(hard(t, name).Model())(t)
		wantWithin(t, "NRR", m.NRR(), 1.2, 1e-12)
		wantWithin(t, "λ", m.Lambda(), 1.117870, 5e-7)
	}
}

func TestHardRefusals(t *testing.T) {
	births := hard(t, "eurostat-births-table.csv").Year(2018)
	for _, c := range []struct {
		s    datasets.Source
		says []string
	}{
		{births, []string{"population or exposure that the births happened to"}},
		{births.Column("value", "births"), []string{"population or exposure that the births happened to"}},
		{hard(t, "hfd-asfrVV.txt"), []string{"age reached during the year", "asfrRR"}},
		{hard(t, "hfd-asfrTR.txt"), []string{"Lexis triangle", "asfrRR"}},
		{published(t, "DEUTNPasfrVV.txt"), []string{"age reached during the year", "asfrRR"}},
		{published(t, "DEUTNPasfrTR.txt"), []string{"Lexis triangle", "asfrRR"}},
		{published(t, "demo_pjan_excerpt.tsv").Place("CZ").Year(2023), []string{"only the total of all ages"}},
		{hard(t, "deaths-without-exposure.csv"), []string{`.Column("pops", "exposure") or --column pops=exposure`}},
		{hard(t, "survivorship-S.csv"), []string{`.Column("S", "lx") or --column S=lx`}},
	} {
		_, err := c.s.Population()
		wantError(t, err, c.says...)
	}
	if _, err := births.Census(); err == nil {
		t.Error("births were read as a census")
	}
}

func TestCohortsAreNamedAsCohorts(t *testing.T) {
	living := must(published(t, "ITA.cMx_1x1.txt").Year(1980).LifeTable())(t)
	wantPhrases(t, notesOf(living), "birth cohort", "stops there")
	if header, _, _ := strings.Cut(strings.SplitN(living.String(), "\n", 2)[1], "\n"); slices.Contains(strings.Fields(header), "ex") {
		t.Errorf("a cohort that is still alive has a life expectancy: %s", header)
	}
	born := published(t, "DEUTNPasfrVH.txt").Where("Cohort", "1956")
	if q := born.Reading().Taken[0]; q.Cohort != "1956" || q.Period != "" {
		t.Errorf("read as %+v", q)
	}
	_, err := published(t, "DEUTNPasfrVH.txt", "NOR.Mx_1x1.txt").Place("Germany", "Norway").Where("Cohort", "1956").In("NOR.Mx_1x1.txt").Year(1985).Model()
	wantError(t, err, "cohort 1956", "cannot be joined")
}

// The expected values are those that the files themselves print.
func TestPublishedFilesAgreeWithThemselves(t *testing.T) {
	for _, c := range []struct {
		s   datasets.Source
		e0  float64
		gap float64
	}{
		{published(t, "PerLifeTables_F_Hist_TR2020.csv").Year(2017), columnOf(t, "PerLifeTables_F_Hist_TR2020.csv", at(","), 7, "2017")[0], 0.005},
		{published(t, "Sterbetafel2022-2024.csv"), 83.19, 0.005},
	} {
		wantWithin(t, "e0", must(c.s.LifeTable())(t).Expectancy(0), c.e0, c.gap)
		if r := c.s.Reading(); len(r.Warnings) > 0 || r.Files[len(r.Files)-1].Publisher == "" {
			t.Errorf("%v", r)
		}
	}
	rates := children(t, published(t, "DEUTNPasfrRR.txt").Year(2000))
	wantWithin(t, "births over exposure", children(t, published(t, "DEUTNPbirthsRR.txt", "DEUTNPexposRR.txt").Year(2000)), rates, 44*5e-6)
	wantPhrases(t, notesOf(must(published(t, "AUS_Deaths_1x1.txt", "AUS_Population.txt").Year(2018).LifeTable())(t)), "on 1 January stands in for the exposure")

	kenya := published(t, "WPP2017_MORT_F04_3_DEATHS_BY_AGE_FEMALE.csv", "WPP2017_POP_F15_3_ANNUAL_POPULATION_BY_AGE_FEMALE.csv").Place("Kenya").Year(2010)
	wantPhrases(t, notesOf(must(kenya.LifeTable())(t)), "the sum over 2010-2015", "of 2010 stands in for the exposure")
	for year, groups := range map[int]int{1950: 17, 2015: 21} { // to 80+, and to 100+
		if v := must(published(t, "WPP2017_POP_F15_3_ANNUAL_POPULATION_BY_AGE_FEMALE.csv").Place("Kenya").Year(year).Census())(t); len(v.Values()) != groups {
			t.Errorf("%d has %d groups, want %d", year, len(v.Values()), groups)
		}
	}
}
