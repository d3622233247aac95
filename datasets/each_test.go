package datasets_test

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

// block is the fixture's rows after some key columns, with fertility scaled.
func block(keys string, factor float64) string {
	return rowsOf(keys+",%s,%.0f,%.0f,%g", women, lived, times(factor, asfr))
}

const childrenEach = 2.67 // 5 × the sum of asfr

func wantNames(t *testing.T, c demog.Collection, want string) {
	t.Helper()
	if got := strings.Join(c.Names(), "|"); got != want {
		t.Errorf("got %s, want %s; %s", got, want, c.LeftOut())
	}
}

func TestEachPlaceAndYear(t *testing.T) {
	path := save(t, "all.csv", "country,continent,year,age,population,Lx,fertility\n"+block("Aland,North,2000", 1)+block("Bland,South,2000", 2)+
		block("Aland,North,2005", 0.5)+edit(block("Bland,South,2005", 1), "9900", "NA")+block("Cland,South,2005", 1.5))
	all := must(datasets.Open(path).EachPlaceAndYear())(t)
	wantNames(t, all, "Aland 2000|Aland 2005|Bland 2000|Cland 2005")
	wantNear(t, "tfr", all.Measures("tfr").Values("tfr"), times(childrenEach, []float64{1, 0.5, 2, 1.5}), 1e-9)
	wantLeslie(t, all.At(2).Model(), times(1e-5, lived), times(2, asfr), 1.05)
	wantPhrases(t, all.Region("South").LeftOut().String()+all.LeftOut().String(), "Bland", "line 42", "age 20-24", "missing")
	wantPhrases(t, all.Measures("nrr").Markdown(), "Warning: 1 of 5 are left out", "1.05 boys")

	wantNames(t, must(datasets.Open(path).Place("aland").EachYear())(t), "Aland 2000|Aland 2005")
	wantNames(t, must(datasets.Open(path).Place("Cland", "Aland").Year(2005).EachPlace())(t), "Aland 2005|Cland 2005")
	south := must(datasets.Open(path).Where("continent", "South").Year(2000).SRB(1).EachPlace())(t)
	wantLeslie(t, south.Find("Bland").Model(), times(1e-5, lived), times(2, asfr), 1)
	if left := south.LeftOut().Strings("place"); !slices.Equal(left, []string{"Cland"}) {
		t.Errorf("Cland alone lacks that year, but %q are left out", left)
	}
	for want, err := range map[string]error{
		"use EachPlaceAndYear":     second(datasets.Open(path).EachYear()),
		`did you mean "Aland"`:     second(datasets.Open(path).Place("Alnd", "Bland").EachPlaceAndYear()),
		"no year 1990":             second(datasets.Open(path).Place("Aland").Year(1990).EachYear()),
		`no column "popul"`:        second(datasets.Open(path).Column("popul", "women").EachPlaceAndYear()),
		"no file states its year":  second(datasets.Paste(clean).EachYear()),
		"no file states its place": second(datasets.Paste(clean).EachPlace()),
		"not a table of matrices":  second(datasets.Open(path).EachSpecies()),
		"was read from that file":  all.Measures("tfr").Save(path),
	} {
		wantError(t, err, want)
	}
}

func second[T any](_ T, err error) error { return err }

func TestEachJoinsFiles(t *testing.T) {
	counts := func(keys ...string) (rows string) {
		for _, key := range keys {
			rows += rowsOf(key+",%s,%.0f", women)
		}
		return rows
	}
	rates := func(key string, factor float64) string { return rowsOf(key+",%s,%.0f,%g", lived, times(factor, asfr)) }
	t.Run("the years that they share, and a hole", func(t *testing.T) {
		a := save(t, "counts.csv", "year,age,population\n"+counts("1999", "2000", "2001", "2002", "2003"))
		b := save(t, "rates.csv", "year,age,Lx,fertility\n"+rates("2000", 1)+rates("2002", 2)+rates("2003", 3)+rates("2004", 4))
		c := must(datasets.Open(a, b).EachYear())(t)
		wantNear(t, "years", c.Measures("tfr").Values("year"), []float64{2000, 2002, 2003}, 0)
		wantPhrases(t, c.LeftOut().String(), "rates.csv: there is no year 2001")
		fixed := must(datasets.Open(a, b).In("counts.csv").Year(1999).EachYear())(t).Measures("tfr")
		wantNear(t, "years under one census", fixed.Values("year"), []float64{2000, 2002, 2003, 2004}, 0)
		wantPhrases(t, fixed.String(), "counts.csv is the same in every year")
	})
	t.Run("a file for each year", func(t *testing.T) {
		header := "year,age,population,Lx,fertility\n"
		c := must(datasets.Open(save(t, "b.csv", header+block("2010", 2)), save(t, "a.csv", header+block("2000", 1))).EachYear())(t)
		wantNear(t, "tfr", c.Measures("tfr").Values("tfr"), []float64{childrenEach, 2 * childrenEach}, 1e-9)
	})
	t.Run("places in another order, of one name, or under another", func(t *testing.T) {
		a := save(t, "counts.csv", "country,code,age,population\n"+counts("Congo,CG", "Congo,CD", "Burma,MM", "Lone,LO"))
		b := save(t, "rates.csv", "country,code,age,Lx,fertility\n"+rates("Myanmar,MM", 3)+rates("Congo,CD", 2)+rates("Congo,CG", 1))
		c := must(datasets.Open(a, b).EachPlace())(t)
		wantNear(t, "tfr", c.Measures("tfr").Values("tfr"), times(childrenEach, []float64{1, 2, 3}), 1e-9)
		wantPhrases(t, c.Table().String(), "Myanmar in rates.csv is taken to be Burma", "Lone: rates.csv does not have this place")
	})
	t.Run("less than a population", func(t *testing.T) {
		models := must(datasets.Paste("year,age,Lx,fertility\n"+rates("2000", 1)).EachYear())(t).Measures("tfr", "momentum")
		wantPhrases(t, models.CSV()+models.String(), ",\n", "not whole populations", "needs counts")
		tables := must(datasets.Paste("year,age,Lx\n" + rowsOf("2000,%s,%.0f", lived) + rowsOf("2001,%s,%.0f", lived)).EachYear())(t)
		wantNear(t, "e0", tables.Measures("life_expectancy").Values("life_expectancy"), []float64{69.897, 69.897}, 1e-12)
	})
}

func TestEachOfTheWorld(t *testing.T) {
	world := must(datasets.UN().Folder(testenv.Shared(t, "data", "wpp2019")).EachPlaceAndYear())(t)
	if world.Len() != 2814 || world.LeftOut().Len() > 0 || world.Year(2015).Find("Norway").Region() != "Europe" {
		t.Fatal(world)
	}
	wantNames(t, must(datasets.UN().Folder(testenv.Shared(t, "data", "wpp2019")).Place("Democratic Republic of the Congo", "Togo").Year(1950).EachPlace())(t), "Dem. Republic of the Congo 1950-1955|Togo 1950-1955")
	rows := fieldsOf(t, func(line string) []string { return must(csv.NewReader(strings.NewReader(line)).Read())(t) }, "expected", "wpp2019-all-ages.csv")
	for _, row := range rows[1:] {
		p := world.Year(must(strconv.Atoi(row[2]))(t)).Find(row[1])
		for j, want := range numbersOf(t, row[3:]) {
			if key := strings.Replace(rows[0][3+j], "e0", "life_expectancy", 1); slices.Contains(demog.Keys(), key) {
				wantNear(t, p.Name()+" "+key, []float64{p.Measure(key)}, []float64{want}, map[bool]float64{false: 2e-8, true: 1e-6}[p.Name() == "Sri Lanka 1950-1955"])
			}
		}
	}
}

func TestEachOfThePublishers(t *testing.T) {
	file := func(name string) string { return testenv.Shared(t, "data", "formats", name) }
	source := datasets.Open(file("NOR.Population.txt"), file("NOR.Mx_1x1.txt"), file("NORasfrRR.txt"))
	norway := must(source.EachYear())(t)
	wantNames(t, norway, "Norway 1985|Norway 2022")
	if one := must(source.Year(2022).Population())(t); one.String() != norway.At(1).String() || norway.LeftOut().Len() > 0 {
		t.Errorf("alone it is\n%s\nand among the years\n%s", one, norway.At(1))
	}
	species := must(datasets.Open(testenv.Shared(t, "data", "comadre-3.0.1.csv.gz")).EachSpecies())(t)
	if species.Len() != 2168 || species.LeftOut().Len() != 109 {
		t.Errorf("%d were read and %d left out", species.Len(), species.LeftOut().Len())
	}
	wantNear(t, "COMADRE-183", species.Where("matrix", "COMADRE-183").Measures("nrr").Values("nrr"), []float64{1.36}, 1e-9)
}
