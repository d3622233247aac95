package notebookstest

import (
	"errors"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/plotting"
)

// lines counts a cell's lines of code, and fails the test if they need Go's own constructs.
func lines(t *testing.T, source string) (n int) {
	if regexp.MustCompile(`\b(for|struct|append|mat)\b`).MatchString(source) {
		t.Errorf("this needs a loop, a struct or gonum:\n%s", source)
	}
	for line := range strings.Lines(source) {
		if line = strings.TrimSpace(line); line != "" && line != "%%" {
			n++
		}
	}
	return n
}

func TestTheGuidesJobsAreShort(t *testing.T) {
	cells, jobs := runtest.Load(t, committed(t, "08-many-populations.ipynb")).Cells, 0
	for i, c := range cells {
		if regexp.MustCompile(`(?m)^## \d\. `).MatchString(string(c.Source)) {
			if jobs++; lines(t, string(cells[i+1].Source)) > 6 {
				t.Errorf("job %d takes more than six lines", jobs)
			}
		}
	}
	if jobs != 9 {
		t.Errorf("there are %d jobs", jobs)
	}
}

func TestTheQuestionsAboutRatesAreShort(t *testing.T) {
	jobs := 0
	for _, name := range []string{"09-real-populations.ipynb", "10-stages.ipynb"} {
		for _, c := range runtest.Load(t, committed(t, name)).Cells {
			if source := string(c.Source); strings.Contains(source, ".Vary(") {
				if jobs++; lines(t, source) > 6 {
					t.Errorf("this takes more than six lines:\n%s", source)
				}
			}
		}
	}
	if jobs != 4 {
		t.Errorf("there are %d jobs", jobs)
	}
}

func TestATypedStageMatrixTakesEightLinesMore(t *testing.T) {
	for _, c := range runtest.Load(t, committed(t, "10-stages.ipynb")).Cells {
		if source := string(c.Source); strings.HasPrefix(source, "turtle :=") {
			if n := lines(t, regexp.MustCompile(`(?m)^\s*\{[\d., ]+\},$`).ReplaceAllString(source, "")); n > 8 {
				t.Errorf("it takes %d lines", n)
			}
			return
		}
	}
	t.Error("the notebook has no such cell")
}

func TestACountrysYearsGoIntoAPaper(t *testing.T) {
	from, to := testenv.Shared(t, "data", "formats")+"/", t.TempDir()+"/"

	norway := demog.Must(datasets.Open(from+"NOR.Population.txt", from+"NOR.Mx_1x1.txt", from+"NORasfrRR.txt").EachYear())
	table := norway.Measures("growth_rate", "damping_ratio", "momentum", "kullback")
	runtest.Must(t, errors.Join(plotting.Lines(table).Save(to+"n.pdf"), table.Save(to+"n.csv"), table.Save(to+"n.tex")))

	for name, want := range map[string]string{"n.pdf": "%PDF", "n.csv": "place,year,growth_rate,damping_ratio,momentum,kullback\nNorway,1985,-0.00783", "n.tex": `\caption{Measures by year: Norway}`} {
		if saved := demog.Must(os.ReadFile(to + name)); !strings.Contains(string(saved), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
}

func TestNorwayForFiftyYears(t *testing.T) {
	from := testenv.Shared(t, "data", "formats") + "/"

	norway := demog.Must(datasets.Open(from+"NOR.Population.txt", from+"NOR.Mx_1x1.txt", from+"NORasfrRR.txt").Year(2022).People())
	future := norway.WithMigrants(demog.MigrantsPerYear(20000)).Project(50)
	pyramid, line := plotting.PyramidBySex(future.Last(), norway), plotting.Lines(future.Measures("old_age_dependency"))

	balance := future.Balance()
	if !strings.Contains(pyramid.HTML(), "in 2072") || !strings.Contains(line.HTML(), "Old-age dependency (both sexes)") || math.Abs(balance.Values("Net migrants")[49]-20000) > 1e-6 {
		t.Error(balance)
	}
}

func TestTheWorldJoinsAFileOfOnesOwn(t *testing.T) {
	t.Setenv("ERGODIC_WPP", testenv.Shared(t, "data", "wpp2019"))
	world := demog.Must(datasets.UN().Year(2015).EachPlace())
	halfLives := world.Measures("half_life")
	income := demog.Must(datasets.ReadTable(committed(t, "data/income.csv")))

	if notes := strings.Join(halfLives.JoinBy(income, "place=country").Notes(), " "); !strings.Contains(notes, `"United States of America" (is it "United States"?)`) {
		t.Errorf("the name that differs is not listed: %s", notes)
	}
	joined := halfLives.JoinBy(income.Recode("country", "United States", "United States of America"), "place=country")
	togo := joined.Filter("place", "==", "Togo")
	if togo.Values("gdp")[0] != 700 || togo.Values("half_life")[0] != world.Find("Togo").Measure("half_life") {
		t.Error(togo)
	}
	for want, chart := range map[string]*plotting.Chart{
		"from 20 points":   plotting.Scatter(joined, "gdp", "half_life").LogX().FitLine(),
		"10 to under 15":   plotting.Histogram(halfLives, "half_life"),
		"Median of 2 rows": plotting.BoxPlot(halfLives, "half_life", "region"), // Canada and the United States
	} {
		if !strings.Contains(chart.HTML(), want) {
			t.Errorf("a chart lacks %q", want)
		}
	}
}

func TestNorwayWithLaterBirthsAndLongerLives(t *testing.T) {
	from := testenv.Shared(t, "data", "formats") + "/"

	norway := demog.Must(datasets.Open(from+"NOR.Population.txt", from+"NOR.Mx_1x1.txt", from+"NORasfrRR.txt").Year(2022).People())
	mortality := norway.ShiftFertilityYears(5).Vary(demog.MortalityLevel)
	changed := mortality.At(mortality.Solve("life_expectancy", 92))

	meanAge := func(p *demog.People) float64 { return p.Vary(demog.FertilityMean).Value() }
	for name, gap := range map[string]float64{
		"life expectancy": changed.Measure("life_expectancy") - 92,
		"TFR":             changed.Measure("tfr") - norway.Measure("tfr"),
		"mean age":        meanAge(changed) - meanAge(norway) - 5,
	} {
		if !(math.Abs(gap) < 1e-6) {
			t.Errorf("the %s is off by %v", name, gap)
		}
	}
}
