package datasets_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

func numbersOf(t *testing.T, cells []string) []float64 {
	var values []float64
	for _, c := range cells {
		values = append(values, must(strconv.ParseFloat(c, 64))(t))
	}
	return values
}

func TestTheWorld(t *testing.T) {
	folder := testenv.Shared(t, "data", "wpp2019")
	t.Setenv("ERGODIC_WPP", folder)
	world := must(datasets.World(""))(t)
	named := map[string]*demog.Population{}
	for _, p := range world {
		if named[p.Name()] = p; p.Model().Size() != 10 || !strings.Contains(p.Name(), " "+strconv.Itoa(int(p.Year()))+"-") {
			t.Fatalf("%s has %d groups and the year %v", p.Name(), p.Model().Size(), p.Year())
		}
	}
	if len(world) != 2814 || len(named) != 2814 {
		t.Fatalf("%d populations with %d names", len(world), len(named))
	}

	t.Run("by the midpoint rule, agrees with a 60-digit computation", func(t *testing.T) {
		midpoint := must(datasets.WorldWithAxRule("", demog.Midpoint))(t)
		for i, row := range fieldsOf(t, at(","), "expected", "wpp2019.csv")[1:] {
			both := []*demog.Population{midpoint[slices.Index(world, named[row[1]+" "+row[2]])]}
			if i%4 == 0 {
				year := must(strconv.Atoi(row[2][:4]))(t)
				both = append(both, must(datasets.UN().Folder(folder).Place(row[1]).Year(year).AxRule(demog.Midpoint).Population())(t).Below(50))
			}
			for _, p := range both {
				m := p.Model()
				got := []float64{m.Lambda(), m.NRR(), m.DampingRatio(), m.Entropy(), p.KeyfitzDelta(), p.CohenD1(), p.CohenD2(), p.Distance(demog.Kullback), p.Distance(demog.Hilbert)}
				wantNear(t, p.Name(), got, numbersOf(t, row[3:]), 1e-9) // ten digits are given
			}
		}
	})

	t.Run("agrees with an independent computation over all ages", func(t *testing.T) {
		names := map[string]string{}
		for _, row := range fieldsOf(t, at("\t"), "data", "wpp2019", "tfr.txt") {
			names[row[0]] = row[1]
		}
		for i, row := range fieldsOf(t, func(line string) []string { return must(csv.NewReader(strings.NewReader(line)).Read())(t) }, "expected", "wpp2019-all-ages.csv")[1:] {
			year := must(strconv.Atoi(row[2]))(t)
			young, want := named[fmt.Sprintf("%s %d-%d", names[row[0]], year, year+5)], numbersOf(t, row[3:8])
			tolerance := 1e-8 // nine digits are given
			if young.Name() == "Sri Lanka 1950-1955" {
				tolerance = 2e-7 // there nobody reaches 100, and here 3 in a million do
			}
			measures := func(p *demog.Population) []float64 {
				return []float64{p.Model().Lambda(), p.Model().NRR(), p.Model().DampingRatio(), p.Momentum()}
			}
			wantNear(t, young.Name(), measures(young), want[1:], tolerance)
			if i%10 == 0 || tolerance > 1e-8 || row[1] == "Nigeria" {
				source := datasets.UN().Folder(folder).Place(row[0]).Year(year)
				whole := must(source.Population())(t)
				wantNear(t, whole.Name(), append([]float64{must(source.LifeTable())(t).Expectancy(0)}, measures(whole)...), want, tolerance)
				if hilbert := whole.Distance(demog.Hilbert); math.IsInf(hilbert, 1) && slices.Min(whole.Counts().Values()) > 0 {
					t.Errorf("%s is at an infinite distance", whole.Name())
				}
			}
		}
	})

	t.Run("gives the independent rank correlations", func(t *testing.T) {
		study := demog.Collect(world...).Study()
		for measure, want := range map[string]float64{
			"Entropy H": -0.977, "u/μ: μ₃/σ³": -0.990, "u/μ: μ₃/(mean·σ²)": -0.989, "u/μ: μ₃/mean³": -0.981, "f: CV": -0.957, "φ: CV": -0.966,
			"f: mean": 0.603, "f: variance": -0.793, "f: third moment": -0.950, "φ: mean": 0.137, "φ: variance": -0.836, "φ: third moment": -0.888,
		} {
			if got := study.Correlation(measure); !(math.Abs(got-want) <= 0.0005) {
				t.Errorf("%s: %v, want %v", measure, got, want)
			}
		}
	})
}

// unRates returns the death rates of every country in every period, by its code and first year.
func unRates(t *testing.T, file string) map[[2]string][]float64 {
	rates := map[[2]string][]float64{}
	rows := fieldsOf(t, at("\t"), "data", "wpp2019", file)
	for _, row := range rows[1:] {
		for j := 3; j < 17 && must(strconv.Atoi(row[0]))(t) < 900; j++ {
			key := [2]string{row[0], rows[0][j][:4]}
			rates[key] = append(rates[key], numbersOf(t, row[j:j+1])...)
		}
	}
	return rates
}

func TestTheUNsLifeExpectancies(t *testing.T) {
	ages := []float64{0, 1}
	for age := 5.0; age <= 100; age += 5 {
		ages = append(ages, age)
	}
	for letter, sex := range map[string]demog.Sex{"F": demog.Female, "M": demog.Male} {
		var gaps []float64
		rates := unRates(t, "mx"+letter+".txt")
		for _, row := range fieldsOf(t, at("\t"), "data", "wpp2019", "e0"+letter+".txt")[1:] {
			for i, printed := range numbersOf(t, row[2:16]) {
				mx := rates[[2]string{row[0], strconv.Itoa(1950 + 5*i)}]
				if mx == nil {
					continue
				}
				table := must(demog.LifeTableFromRates(ages, mx, demog.WithSex(sex)))(t)
				if gaps = append(gaps, math.Abs(table.Expectancy(0)-printed)); slices.Min(table.Survivors().Values()) == 0 {
					t.Errorf("the table of %s ends early", row[1])
				}
				if row[1] == "Togo" { // the reader tells the sex from the file's name
					read := must(datasets.Open(testenv.Shared(t, "data", "wpp2019", "mx"+letter+".txt")).Place("Togo").Year(1950 + 5*i).LifeTable())(t)
					wantNear(t, "Togo", []float64{read.Expectancy(0)}, []float64{table.Expectancy(0)}, 0)
				}
			}
		}
		slices.Sort(gaps)
		median := gaps[len(gaps)/2]
		t.Logf("%d %s tables: the median gap is %.4f years, the 99th percentile %.3f and the worst %.3f", len(gaps), sex, median, gaps[len(gaps)*99/100], gaps[len(gaps)-1])
		if len(gaps) != 2814 || median > 0.005 {
			t.Errorf("the %s tables are not the UN's", sex)
		}
	}
}

// Doubling a model's mortality is doubling the rates that it was built from.
func TestScaledMortalityReachesInfants(t *testing.T) {
	folder := testenv.Shared(t, "data", "wpp2019")
	source := datasets.UN().Folder(folder).Place("Togo").Year(1960)
	table, fertility := must(source.LifeTable())(t), must(source.Fertility())(t).Values()
	doubled := must(demog.LifeTableFromRates(table.Ages().Starts(), table.Rates().Scale(2).Values()))(t)
	want := must(doubled.Leslie(append(fertility, make([]float64, 21-len(fertility))...), 1.018))(t).GrowthRate()
	togo := must(source.Population())(t)
	for _, p := range []*demog.Population{togo.ScaleMortality(2), togo.Below(50).ScaleMortality(4).ScaleMortality(0.5)} {
		wantNear(t, p.Name(), []float64{p.Model().GrowthRate()}, []float64{want}, 1e-9)
	}
	if t.Log("from Lx alone, r is", datasets.Togo1960().ScaleMortality(2).Model().GrowthRate()); math.Abs(want-0.0100) > 5e-5 {
		t.Errorf("r is %v, want 0.0100", want)
	}
}

func TestOneCountryOfTheWorld(t *testing.T) {
	world := datasets.UN().Folder(testenv.Shared(t, "data", "wpp2019"))
	togo := must(world.Place("togo").Year(1960).Population())(t)
	if togo.Name() != "Togo 1960-1965" || togo.Year() != 1960 || togo.Model().Size() != 21 {
		t.Errorf("%s of %v has %d groups", togo.Name(), togo.Year(), togo.Model().Size())
	}
	rates := datasets.Open(testenv.Shared(t, "data", "wpp2019", "mxF.txt")).Place("Togo")
	wantPhrases(t, notesOf(must(rates.Year(1964).LifeTable())(t)), "1964 lies in the period 1960-1965")
	_, err := world.Place("Tongo").Year(1960).Population()
	wantError(t, err, `"Togo"`, `"Tonga"`)
	_, err = world.Place("Latin America and the Caribbean").Year(1960).Population()
	wantError(t, err, "(1830)", "(904)")
	_, err = world.Place("Togo").Year(2021).Population()
	wantError(t, err, "there is no year 2021")
}

func TestAWorldThatIsCutShort(t *testing.T) {
	for _, name := range []string{"UNlocations.txt", "popF.txt", "tfr.txt", "mxF.txt"} {
		folder := t.TempDir()
		if err := os.CopyFS(folder, os.DirFS(testenv.Shared(t, "data", "wpp2019"))); err != nil {
			t.Fatal(err)
		}
		text := string(must(os.ReadFile(filepath.Join(folder, name)))(t))
		text = text[:strings.Index(text, "Kenya")]
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text[:strings.LastIndex(text, "\n")]), 0o644); err != nil {
			t.Fatal(err)
		}
		_, err := datasets.World(folder)
		wantError(t, err, name)
	}
}

func TestNoWorldAtHand(t *testing.T) {
	t.Setenv("ERGODIC_WPP", "")
	t.Setenv("ERGODIC_DOWNLOAD", "0")
	t.Setenv("ERGODIC_CACHE", t.TempDir())
	_, all := datasets.World("")
	_, one := datasets.UN().Place("Togo").Population()
	for _, err := range []error{all, one} {
		if wantError(t, err, "download.All()", "ERGODIC_WPP"); !errors.Is(err, datasets.ErrNoWorld) {
			t.Errorf("%v is not ErrNoWorld", err)
		}
	}
	_, err := datasets.World(t.TempDir())
	if wantError(t, err, "lacks UNlocations.txt"); errors.Is(err, datasets.ErrNoWorld) {
		t.Error("a wrong folder passes for no data")
	}
}
