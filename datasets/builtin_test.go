package datasets_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/display"
)

// Sweden's and Cohen's values are published. The rest were computed independently of this module.
func TestBuiltInReferenceValues(t *testing.T) {
	us, sweden, austria := datasets.US1965(), datasets.Sweden1993(), datasets.Austria1985()
	four := []demog.Distance{demog.Kullback, demog.Absolute, demog.Power(2), demog.Power(4)}
	teens := austria.OnlyAges(10, 20)
	var a2, a3 []float64
	for _, d := range four {
		a3 = append(a3, austria.Distance(d.Weights(datasets.EdievStandard(5).Potentials())))
		if d.Name() == "Kullback" {
			d = d.DropEmpty()
		}
		a2 = append(a2, austria.DistanceTo(teens, d))
	}
	for name, check := range map[string]display.Comparison{
		"table 1":       display.Check("", us.CohenS(18).Join(us.CohenR(18)), datasets.CohenTable1()).Digits(0),
		"τ":             display.Check("", demog.Birkhoff(us.Model().Matrix().Power(3)), 0.406763).Digits(6),
		"Sweden":        display.Check("", sweden.Project(2).Totals(), []int{4397428, 4449570, 4478712}).Digits(0),
		"Sweden's λ":    display.Check("", sweden.Model().Lambda(), 1.00111253).Digits(8),
		"Austria":       display.Check("", []float64{austria.Model().Lambda(), austria.Model().Potentials().Sum()}, []float64{0.937549, 5.422188}).Digits(6),
		"A1":            display.Check("", austria.Distances(four...), []float64{0.005901, 0.473289, 0.063363, 0.001699}).Digits(6),
		"A2":            display.Check("", a2, []float64{-0.367683, 6.723912, 9.104179, 20.868421}).Digits(6),
		"A2, all terms": display.Check("", austria.DistanceTo(teens, demog.Kullback), math.Inf(1)),
		"A3":            display.Check("", a3, []float64{-0.006169, 0.569916, 0.086554, 0.003316}).Digits(6),
		"entropy":       display.Check("", []float64{datasets.Togo1960().Model().Entropy(), datasets.Japan1960().Model().Entropy()}, []float64{0.3329, 0.2564}).Digits(4),
	} {
		if check.Outcome() != display.Agrees {
			t.Errorf("%s does not agree", name)
		}
	}
}

// figures returns the numbers of a file's rows, from a column on.
func figures(t *testing.T, name string, from int) (rows [][]float64) {
	file, err := os.Open(testenv.Shared(t, "figures", name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	for _, record := range demog.Must(csv.NewReader(file).ReadAll())[1:] {
		var row []float64
		for _, cell := range record[from:] {
			row = append(row, demog.Must(strconv.ParseFloat(cell, 64)))
		}
		rows = append(rows, row)
	}
	return rows
}

func TestBuiltInFiguresMatchTheirSources(t *testing.T) {
	for name, file := range map[string]string{
		"Austria 1985": "austria-1985.csv", "Sweden 1993": "sweden-1993.csv", "Togo 1960": "togo-1960-65.csv", "Japan 1960": "japan-1960-65.csv",
	} {
		if display.Check("", datasets.BuiltIn(name), figures(t, file, 1)).Within(0).Outcome() != display.Agrees {
			t.Errorf("%s differs from %s", name, file)
		}
	}
	rows := figures(t, "us-women-by-race.csv", 3)
	for y, year := range []int{1990, 1995, 2000} {
		for g, row := range []int{7, 5, 1, 0, 6, 4, 2, 3} {
			if group := datasets.USWomen(year)[g]; !slices.Equal(group.Values(), rows[8*y+row]) {
				t.Errorf("%s in %d differs", group.Name(), year)
			}
		}
	}
}

func TestModelPopulationsAreSeeded(t *testing.T) {
	births := func(m *demog.Model) string { return fmt.Sprint(m.Births().Values()) }
	third := births(datasets.ModelPopulations(3, 1)[2])
	if third != births(datasets.ModelPopulation(3, 1)) || third == births(datasets.ModelPopulation(3, 2)) {
		t.Error("a model must depend on its number and seed, and on nothing else")
	}
}

func ExampleSweden1993() {
	datasets.Sweden1993().Project(2).Totals().Digits(0).Show()
	// Output:
	// Total population: Sweden 1993 · Number (women)
	// Year    Total
	// 1993  4397428
	// 1998  4449570
	// 2003  4478712
	// Women only; a step is 5 years.
	// Source: Preston, Heuveline and Guillot, Demography (2001), Box 6.1, as given in Germán Rodríguez's course notes
}

func TestKeyfitzAndFliegersSchedules(t *testing.T) {
	models := datasets.KeyfitzFlieger()
	wantWithin(t, "entropy's rank correlation", demog.Collect(models...).Study().Correlation("Entropy H"), -0.975, 5e-4) // as ../shared/theory.md has it
	rows := fieldsOf(t, at(","), "figures", "keyfitz-flieger-net-maternity.csv")[1:]
	if len(rows) != len(models) {
		t.Fatalf("%d models for %d rows", len(models), len(rows))
	}
	for i, row := range rows {
		want := []float64{0}
		for _, cell := range row[2:] {
			want = append(want, must(strconv.ParseFloat(cell, 64))(t))
		}
		wantNear(t, row[0], models[i].Births().Values(), want, 0)
	}
}
