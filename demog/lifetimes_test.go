package demog

import "testing"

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
	mentions(t, attempt(func() { tooMany.Lifetimes() }), "group 2 (b) adds up to 1.2")
	mentions(t, tooMany.String(), "Warning: survival in group 2")
	mentions(t, attempt(func() { Must(NewModel(Rows{{0.2, 2}, {0.5, 1}}, WithFirstRowBirths())).Lifetimes() }), "ever dies")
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
