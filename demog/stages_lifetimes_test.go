package demog

import (
	"math"
	"testing"
)

func TestLifetimesByHand(t *testing.T) {
	// The young stay, grow or die with chances ½, ¼ and ¼. Adults live on with the chance 0.8.
	m := Must(NewModel(Rows{{0.5, 3}, {0.25, 0.8}}, WithBirthMatrix(Rows{{0, 3}, {0, 0}}), WithLabels("young", "adult"), WithWidth(2)))
	l := m.Lifetimes()
	nearAll(t, "times", entries(l.Times()), list(4, 0, 5, 10), 1e-13)
	nearAll(t, "a newborn", list(l.Expectancy(), l.ChanceOfBreeding(), l.AgeAtFirstBirth()), list(9, 0.5, 6), 1e-13)
	near(t, "a geometric life", l.From("Adult").Variance(), 4*0.8/0.04, 1e-12)
	nearAll(t, "lx and mx", append(l.ByAge(2).Values("Survivorship"), l.ByAge(2).Values("Fertility")[:2]...), list(1, 0.75, 0.575, 0, 1), 1e-13)
	near(t, "λ by age", l.Leslie().Lambda(), m.Lambda(), 1e-9)

	several := Must(NewModel(Rows{{0.1, 2}, {0.3, 1.1}}, WithBirthMatrix(Rows{{0, 2}, {0, 0.5}})))
	near(t, "λ by age, with two kinds of newborn", several.Lifetimes().Leslie().Lambda(), several.Lambda(), 1e-9)

	tooMany := Must(NewModel(Rows{{0, 1, 2}, {0.5, 0.6, 0}, {0, 0.6, 0.5}}, WithFirstRowBirths(), WithLabels("a", "b", "c")))
	mentions(t, tooMany.Lifetimes().String(), "Warning: survival in group 2 (b) adds up to 1.2")
	mentions(t, tooMany.String(), "Warning: survival in group 2")
	mentions(t, attempt(func() { l.From("adlt") }), `did you mean "adult"`)
}

func TestContributions(t *testing.T) {
	diagonal := func(a, b float64) *Model { return Must(NewModel(Rows{{a, b}, {0, 0.1}})) }
	nearAll(t, "λ is the first entry", entries(diagonal(3, 0).Contributions(diagonal(2, 5)).Matrix()), list(1, 0, 0, 0), 1e-13)
	spread := VarianceContributions(diagonal(1, 0), diagonal(2, 1), diagonal(6, 2))
	nearAll(t, "its variance", list(spread.Sum(), spread.Actual()), list(7, 7), 1e-13)
	mentions(t, attempt(func() { diagonal(1, 1).Contributions(cohen().Model()) }), "the stages differ")
}

func TestDampingSensitivities(t *testing.T) {
	for _, m := range []*Model{cohen().Model(), Must(NewModel(Rows{{0.5, 3}, {0.25, 0.8}}))} { // λ₂ is complex in one, and real in the other
		slopes := m.DampingSensitivities()
		for k := range m.n * m.n {
			at := func(change float64) float64 {
				a := m.Matrix().Dense()
				a.RawMatrix().Data[k] += change
				return Must(NewModel(a)).DampingRatio()
			}
			near(t, "slope", slopes.At(k/m.n, k%m.n), (4*at(1e-6)-at(2e-6)-3*at(0))/2e-6, 1e-6)
		}
	}
	for want, a := range map[string]Rows{"repeated": {{2, 0, 0}, {1, 1, 0}, {0, 1, 1}}, "as large,": {{0, 1, 0}, {1, 0, 0}, {1, 0, 2}}, "as large as λ": {{0, 4}, {0.25, 0}}, "is 0": {{1, 2}, {2, 4}}} {
		mentions(t, attempt(func() { Must(NewModel(a)).DampingSensitivities() }), want)
	}
}

func TestResultsSayWhenTheFirstEntryIsTakenForBirths(t *testing.T) {
	m := Must(NewModel(Rows{{0.6, 2}, {0.3, 0.8}}))
	for _, result := range []string{m.Lifetimes().String(), m.Lifetimes().ByAge(3).String(), m.Uncertainty(FromCounts(50, 50)).Draws(100).Table().String()} {
		mentions(t, result, "first row is taken to be births")
	}
}

func firstRowBirths(a Rows) *Lifetimes { return Must(NewModel(a, WithFirstRowBirths())).Lifetimes() }

func TestLifetimesThatExistAreGiven(t *testing.T) {
	// 1 step as a seed, ½ × 1.25 as a juvenile, and ½ × ½ × 2 as an adult. Nobody reaches the last stage.
	unreached := firstRowBirths(Rows{{0, 0, 3, 0}, {0.5, 0.2, 0, 0}, {0, 0.4, 0.5, 0}, {0, 0, 0, 1}})
	near(t, "life expectancy", unreached.Expectancy(), 2.125, 1e-14)
	near(t, "in the last stage", unreached.From("4").Expectancy(), math.Inf(1), 0)

	immortal := firstRowBirths(Rows{{0, 0, 3}, {0.5, 0.2, 0}, {0, 0.4, 1}})
	got := list(immortal.Expectancy(), immortal.Variance(), immortal.ChanceOfBreeding(), immortal.AgeAtFirstBirth())
	nearAll(t, "adults who never die", got, list(math.Inf(1), math.Inf(1), 0.25, 3.25), 1e-14)
	nearAll(t, "lx", immortal.ByAge(3).Values("Survivorship"), list(1, 0.5, 0.3, 0.26), 1e-14)
	nearAll(t, "time spent", immortal.Table().Values("Time spent"), list(1, 0.625, math.Inf(1)), 1e-14)
	mentions(t, immortal.String(), "Nobody ever dies who is once in stage 3")

	rounded := firstRowBirths(Rows{{0, 0, 3}, {0.5, 0.3334, 0}, {0, 0.6667, 0.5}})
	near(t, "a column that sums to 1.0001", rounded.Expectancy(), 2.750225, 1e-7)
	mentions(t, rounded.String(), "Warning: survival in stage 2 adds up to 1.0001")

	growing := firstRowBirths(Rows{{0, 0, 3}, {5, 0, 0}, {0, 5, 0}})
	mentions(t, attempt(func() { growing.Variance() }), "no variance")
}

// λ² = 0.2λ + 0.0001, and the parents' survival is nearly λ, so that the stable births come very late.
func TestAModelByAgeNamesItsLimit(t *testing.T) {
	mentions(t, attempt(func() { firstRowBirths(Rows{{0, 0.001}, {0.1, 0.2}}).Leslie() }), "at most 5000 groups")
	// Here they need 1,000 ages, and lₓ is below the range of floating point from age 450.
	near(t, "λ", firstRowBirths(Rows{{0, 0.01}, {0.1, 0.2}}).Leslie().Lambda(), 0.1+math.Sqrt(0.011), 1e-10)
}

func TestAModelByAgeSaysWhenItsAgesMissSomeBirths(t *testing.T) {
	growing := Must(NewModel(Rows{{0, 0, 30}, {0.5, 0.3, 0}, {0, 0.4, 0.95}}, WithFirstRowBirths()))
	mentions(t, warningsIn(growing.Lifetimes().Leslie()), "of its 171.43 offspring") // 30 × 0.5 × (0.4/0.7) / 0.05
}

func TestAChanceOfBreedingIsNeverAboveOne(t *testing.T) {
	m := Must(NewModel(Rows{{0, 0, 3}, {0.5, 0.9, 0}, {0, 0.9, 0.5}}, WithFirstRowBirths()))
	mentions(t, attempt(func() { m.Lifetimes().ChanceOfBreeding() }), "more than 1")
}
