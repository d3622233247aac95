package demog_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/seq"
)

// The values are from an independent integration.
func TestContributionsOfEntries(t *testing.T) {
	a := demog.Must(demog.NewModel(demog.Rows{{0, 0, 3}, {0.1, 0.4, 0.1}, {0, 0.3, 0.7}}))
	b := demog.Must(demog.NewModel(demog.Rows{{0, 0, 6}, {0.2, 0.3, 0.1}, {0, 0.4, 0.5}}))
	want := demog.Rows{{0, 0, -0.200671}, {-0.200671, -0.064525, 0}, {0, -0.070810, -0.202204}}
	forth, back := a.ContributionsOf("half_life", b), b.ContributionsOf("half_life", a)
	for i, row := range want {
		for j, part := range row {
			within(t, "a part", forth.Matrix().At(i, j), part, 1e-6)
			within(t, "the part the other way", back.Matrix().At(i, j), -part, 1e-6)
		}
	}
	within(t, "the difference", forth.Actual(), 0.627773-1.366654, 1e-6)
}

// arriaga returns each age's part in how much higher the second life expectancy is (Arriaga 1984).
func arriaga(from, to *demog.LifeTable) []float64 {
	l1, l2 := from.Survivors().Values(), to.Survivors().Values()
	years1, years2 := from.PersonYears().Values(), to.PersonYears().Values()
	return seq.Of(len(years1), func(j int) float64 {
		direct := l1[j] * (years2[j]/l2[j] - years1[j]/l1[j])
		if j == len(years1)-1 {
			return direct
		}
		return direct + floats.Sum(years2[j+1:])*(l1[j]/l2[j]-l1[j+1]/l2[j+1])
	})
}

func TestPartsOfLifeExpectancyAreCloseToArriagas(t *testing.T) {
	ages, fertility := []float64{0, 15, 30, 45, 60}, []float64{0, 0.1, 0.1, 0, 0}
	low := demog.Must(demog.LifeTableFromRates(ages, []float64{0.004, 0.002, 0.004, 0.01, 0.06}))
	high := demog.Must(demog.LifeTableFromRates(ages, []float64{0.007, 0.002, 0.003, 0.015, 0.08}))
	parts := demog.Must(low.Leslie(fertility, 1.05)).ContributionsOf("life_expectancy", demog.Must(high.Leslie(fertility, 1.05))).Table()
	forth, back := arriaga(high, low), arriaga(low, high)
	for j, part := range parts.Values("Mortality") {
		within(t, "a part", part, (forth[j]-back[j])/2, 0.02)
	}
	within(t, "fertility", floats.Norm(parts.Values("Fertility"), 1), 0, 0)
}

func TestOnlyTheRatesThatDifferHaveParts(t *testing.T) {
	japan := datasets.Japan1960()
	table := japan.ScaleFertility(2).ContributionsOf("tfr", japan).Table()
	for j, part := range table.Values("Fertility") { // each age adds five years of its rate once more
		within(t, "an age's part", part, 5*demog.Collect(japan).ByAge("fertility").Data().Columns[0].Values[j], 1e-9)
	}
	within(t, "mortality", floats.Norm(table.Values("Mortality"), 1), 0, 0)

	stable := japan.AtStability()
	census := japan.ContributionsOf("momentum", stable).Table().Values("Census")
	within(t, "the census", floats.Sum(census), japan.Momentum()-stable.Momentum(), 1e-9)
}

func TestPartsAddUpToTheDifference(t *testing.T) {
	japan, togo := datasets.Japan1960(), datasets.Togo1960()
	for _, key := range []string{"half_life_single_years", "growth_rate", "momentum", "kullback", "death_rate"} {
		forth, back := japan.ContributionsOf(key, togo), togo.ContributionsOf(key, japan)
		within(t, key, forth.Sum(), japan.Measure(key)-togo.Measure(key), 1e-10)
		opposite := back.Table().Values("Fertility")
		for j, part := range forth.Table().Values("Fertility") {
			within(t, key+", the other way", opposite[j], -part, 1e-5*floats.Norm(opposite, 1))
		}
	}
}

func TestLifeTablesThatEndAtDifferentAges(t *testing.T) {
	model := func(mx ...float64) *demog.Model {
		fertility := make([]float64, len(mx))
		fertility[4], fertility[5], fertility[6] = 0.1, mx[0]*10, 0.05
		return demog.Must(demog.Must(demog.LifeTableFromRates(seq.Spaced(0, 5, len(mx)), mx)).Leslie(fertility, 1.05))
	}
	rates := func(n int, level float64) []float64 {
		return seq.Of(n, func(j int) float64 { return level * (1 + float64(j*j)/20) })
	}
	short, long := model(rates(18, 0.01)...), model(rates(21, 0.005)...)
	refusedWith(t, "Below", func() { short.ContributionsOf("life_expectancy", long) })
	for _, age := range []float64{50, 85} {
		for _, key := range []string{"life_expectancy", "half_life_single_years"} {
			within(t, key, short.Below(age).ContributionsOf(key, long.Below(age)).Sum(), short.Measure(key)-long.Measure(key), 1e-6)
		}
	}
}

func TestContributionsThatAreRefused(t *testing.T) {
	japan, togo := datasets.Japan1960(), datasets.Togo1960()
	refusedWith(t, "split the wider groups with Regroup(1)", func() { japan.Regroup(1).ContributionsOf("half_life", togo) })
	refusedWith(t, "jumps", func() { japan.ContributionsOf("time_to_converge", togo) })
	refusedWith(t, "of each age", func() { japan.ContributionsOf("nrr", togo).Matrix() })

	// On the way, the slowest wave changes from one of about four steps to one of two.
	a := demog.Must(demog.ModelFromWeights([]float64{0.1, 0.1, 0.1, 0.7}))
	b := demog.Must(demog.ModelFromWeights([]float64{0.05, 0.8, 0.05, 0.1}))
	refusedWith(t, "jumps by", func() { a.ContributionsOf("wave_length", b) })
}
