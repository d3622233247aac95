package datasets_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/testenv"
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

	t.Run("agrees with a 60-digit computation", func(t *testing.T) {
		for i, row := range fieldsOf(t, at(","), "expected", "wpp2019.csv")[1:] {
			both := []*demog.Population{named[row[1]+" "+row[2]]}
			if i%4 == 0 {
				year := must(strconv.Atoi(row[2][:4]))(t)
				both = append(both, must(datasets.OpenWorld(folder).Place(row[1]).Year(year).Population())(t).Below(50))
			}
			for _, p := range both {
				m := p.Model()
				got := []float64{m.Lambda(), m.NRR(), m.DampingRatio(), m.Entropy(), p.KeyfitzDelta(), p.CohenD1(), p.CohenD2(), p.Distance(demog.Kullback), p.Distance(demog.Hilbert)}
				wantNear(t, p.Name(), got, numbersOf(t, row[3:]), 1e-9) // ten digits are given
			}
		}
	})

	t.Run("gives the independent rank correlations", func(t *testing.T) {
		study := demog.Study(demog.Models(world))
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

// The UN graduates the years lived by those who die, where we take half the
// group, so the two life expectancies are close and not equal.
func TestTheUNsLifeExpectancies(t *testing.T) {
	rates := map[string]string{}
	rows := fieldsOf(t, at("\t"), "data", "wpp2019", "mxF.txt")
	for _, row := range rows[1:] {
		rates[row[0]] += strings.Join(row[:17], "\t") + "\n"
	}
	var gaps []float64
	for _, row := range fieldsOf(t, at("\t"), "data", "wpp2019", "e0F.txt")[1:] {
		place := datasets.Open(save(t, "mxF.txt", strings.Join(rows[0][:17], "\t")+"\n"+rates[row[0]]))
		printed := numbersOf(t, row[2:16])
		for _, year := range []int{1950, 1985, 2015} {
			got := must(place.Year(year).LifeTable())(t).Expectancy(0)
			if row[1] == "Reunion" && year == 2015 {
				// The UN prints 83.75, but its own rates give this, as computed apart in Python.
				wantNear(t, "Reunion", []float64{got}, []float64{84.494}, 1e-5)
				continue
			}
			gaps = append(gaps, math.Abs(got-printed[(year-1950)/5]))
		}
	}
	slices.Sort(gaps)
	median, worst := gaps[len(gaps)/2], gaps[len(gaps)-1]
	t.Logf("%d life tables: the median gap is %.3f years, the 99th percentile %.3f and the worst %.3f", len(gaps), median, gaps[len(gaps)*99/100], worst)
	if median > 0.05 || worst > 0.5 {
		t.Error("the gaps are more than the choice of ax explains")
	}
}

func TestOneCountryOfTheWorld(t *testing.T) {
	world := datasets.OpenWorld(testenv.Shared(t, "data", "wpp2019"))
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
	_, err = world.Place("Togo").Year(2020).Population()
	wantError(t, err, "there is no year 2020")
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
		wantError(t, err, name, "has no row")
	}
}

func TestNoWorldAtHand(t *testing.T) {
	t.Setenv("ERGODIC_WPP", "")
	t.Setenv("ERGODIC_DOWNLOAD", "0")
	t.Setenv("ERGODIC_CACHE", t.TempDir())
	_, all := datasets.World("")
	_, one := datasets.OpenWorld("").Place("Togo").Population()
	for _, err := range []error{all, one} {
		if wantError(t, err, "download.World()", "ERGODIC_WPP"); !errors.Is(err, datasets.ErrNoWorld) {
			t.Errorf("%v is not ErrNoWorld", err)
		}
	}
	_, err := datasets.World(t.TempDir())
	if wantError(t, err, "lacks UNlocations.txt"); errors.Is(err, datasets.ErrNoWorld) {
		t.Error("a wrong folder passes for no data")
	}
}
