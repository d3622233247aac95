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

func TestAFilesOwnAx(t *testing.T) {
	for _, c := range []struct {
		source datasets.Source
		q0     float64
		note   string
	}{
		{datasets.Paste("age,mx,ax\n0,0.2,0.1\n1,0.02,0.5\n2+,0.02,50"), 0.2 / 1.18, ""},
		{datasets.Paste("age,mx,ax\n0,0.2,0.1\n1,0.02,\n2+,0.02,").AxRule(demog.Midpoint), 0.2 / 1.13, `in place of the column "ax"`},
		{datasets.Paste("age,mx,ax\n0,0.1,0.2\n5,0.02,0.5\n10+,0.02,0.5"), 0.5 / 1.4, "shares of each group"},
		{datasets.Paste("age,mx,qx\n0,0.100000,0.357143\n5+,0.2,1"), 0.357143, ""},
	} {
		life := must(c.source.LifeTable())(t)
		wantNear(t, "q₀", life.Probabilities().Values()[:1], []float64{c.q0}, 1e-14)
		wantPhrases(t, notesOf(life), c.note)
	}
}

// The rule for ages 0–4 was drawn from the UN's tables. The HMD's, which it never saw, test it.
func TestAFirstGroupOfFiveYears(t *testing.T) {
	for _, year := range []int{1846, 1985, 2022} {
		for _, sex := range []demog.Sex{demog.Female, demog.Male} {
			single := must(published(t, "NOR.Mx_1x1.txt").Year(year).Sex(sex).LifeTable())(t)
			joined := must(single.Regroup([]float64{0, 5}))(t)
			gap := func(rule demog.AxRule) float64 {
				table := must(demog.LifeTableFromRates([]float64{0, 5}, joined.Rates().Values(), demog.WithSex(sex), demog.WithAxRule(rule)))(t)
				return math.Abs(table.PersonYears().At(0) - joined.PersonYears().At(0))
			}
			if !(gap(demog.Greville) < gap(demog.Midpoint)/4) {
				t.Errorf("%s, %d: L₀ is out by %v, and by %v at the midpoint", sex, year, gap(demog.Greville), gap(demog.Midpoint))
			}
		}
	}
	read := func(name string) *demog.Model {
		return must(datasets.Open(testenv.Shared(t, "cases", name)).Model())(t)
	}
	wantNear(t, "NRR", []float64{read("first-group-0-4.csv").NRR()}, []float64{read("first-group-split.csv").NRR()}, 1e-3)
	wantPhrases(t, notesOf(read("first-group-0-4.csv")), "Those who die at ages 0–4")
}

func TestTwoYearsAreNotOnePopulation(t *testing.T) {
	years := func(header string, values []float64, labels ...string) string {
		text := "year,age," + header + "\n"
		for _, year := range labels {
			text += rowsOf(year+",%s,%g", values)
		}
		return save(t, header+".csv", text)
	}
	counts := years("women", women, "1985", "2022")
	_, err := datasets.Open(counts).Year(1985, 2022).Census()
	wantError(t, err, "has both 1985 and 2022", "end with EachYear")
	joined := must(datasets.Open(counts, years("Lx", lived, "1985", "2022"), years("fertility", asfr, "2022")).Year(1985, 2022).Population())(t)
	if joined.Year() != 1985 || !slices.ContainsFunc(joined.Model().Notes(), func(n string) bool { return strings.Contains(n, "fertility.csv is of 2022") }) {
		t.Errorf("the year is %v, with the notes %q", joined.Year(), joined.Model().Notes())
	}
}

func TestFilesOfTheYoungAgesGiveNoMomentum(t *testing.T) {
	young := clean[:strings.Index(clean, "55+")]
	for _, p := range []*demog.Population{must(datasets.Paste(young).Population())(t), datasets.US1965()} {
		wantPhrases(t, refusalOf(func() { p.Momentum() }), "needs every age")
	}
}
