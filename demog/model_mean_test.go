package demog

import (
	"math"
	"testing"
)

// lasting has a last stage that only survives, and sets λ. Its zeros are those of a Leslie matrix, but its births are not the whole first row.
func lasting(stay float64) *Model {
	return Must(NewModel(Rows{{0.3, 0.2, 0}, {0.2, 0, 0}, {0, 0.5, stay}}, WithBirthMatrix(Rows{{0, 0.2, 0}, {0, 0, 0}, {0, 0, 0}})))
}

func within(t *testing.T, what string, got Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) <= 4*got.Error+1e-9) {
		t.Errorf("%s = %v ± %v, want %v", what, got.Value, got.Error, want)
	}
}

func TestAMeanKeepsItsKindAndItsBirths(t *testing.T) {
	a, b := lasting(0.95), lasting(0.9)
	e := Must(NewEnvironment([]*Model{a, b}))
	growth := (math.Log(0.95) + math.Log(0.9)) / 2 // of the last stage alone
	within(t, "growth", e.Growth(200_000, 1), growth)
	within(t, "forgetting", e.Forgetting(200_000, 1), growth-math.Log(0.4))
	near(t, "Tuljapurkar", e.Tuljapurkar(), -0.078327, 1e-6)
	near(t, "the elasticity of staying", e.Elasticities(10_000, 1).At(2, 2), 1, 1e-9)

	byHand := Must(NewModel(a.Matrix().Plus(b.Matrix()).Scale(0.5)))
	for name, mean := range map[string]*Model{"the environment's": e.Mean(), "by hand": byHand} {
		near(t, name+" λ", mean.Lambda(), 0.925, 1e-14)
		nearAll(t, name+" births", entries(mean.BirthMatrix()), entries(a.BirthMatrix()), 1e-15)
	}

	nearAll(t, "contributions", entries(a.Contributions(b).Matrix()), list(0, 0, 0, 0, 0, 0, 0, 0, 0.05), 1e-14)
	nearAll(t, "to the variance", entries(VarianceContributions(a, b).Matrix()), list(0, 0, 0, 0, 0, 0, 0, 0, 0.00125), 1e-14)
	if notes := a.Contributions(b).Notes(); notes != nil {
		t.Errorf("the terms are exact, yet: %q", notes)
	}
}

func TestAMeanOfStagesIsNoLeslieMatrix(t *testing.T) {
	// Survival is above 1 in the first, and the mean's is not.
	above := Must(NewModel(Rows{{0, 0.1, 0}, {1.2, 0, 0}, {0, 0.5, 0.9}}))
	mean := Must(NewEnvironment([]*Model{above, lasting(0.9)})).Mean()
	if mean.IsLeslie() || mean.KnowsBirths() {
		t.Errorf("it is a Leslie matrix (%v), or knows its births (%v)", mean.IsLeslie(), mean.KnowsBirths())
	}
	near(t, "λ", mean.Lambda(), 0.9, 1e-14)
}

func TestAnOpenGroupThatOutlastsTheFertileAgesSetsTheGrowth(t *testing.T) {
	rows := []Rows{{{2, 6, 0}, {0.5, 0, 0}, {0, 0.5, 0.8}}, {{0.02, 0.06, 0}, {0.5, 0, 0}, {0, 0.5, 0.8}}}
	models := []*Model{Must(NewModel(rows[0])), Must(NewModel(rows[1]))}
	for _, e := range []*Environment{Must(NewEnvironment(rows, 0.25, 0.75)), Must(NewEnvironment(models, 0.25, 0.75))} {
		growth := e.Growth(10_000, 1)
		near(t, "growth", growth.Value, math.Log(0.8), 1e-9)
		mentions(t, growth.String(), "those of the total")
		near(t, "the elasticity of staying", e.Elasticities(10_000, 1).At(2, 2), 1, 1e-9)
	}
}

func TestArithmeticKeepsBirthsOrSaysThatTheyAreNotKnown(t *testing.T) {
	a, b := lasting(0.95).Matrix(), lasting(0.9).Matrix()
	midpoint := Must(NewModel(a.Plus(b.Minus(a).Scale(0.5))))
	near(t, "λ", midpoint.Lambda(), 0.925, 1e-12)
	near(t, "the NRR", midpoint.NRR(), 0.2*0.2/0.7, 1e-12)
	for name, matrix := range map[string]Matrix{"a power": a.Power(1), "a sum with rows": a.Plus(Rows{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}})} {
		m := Must(NewModel(matrix))
		near(t, name, m.Lambda(), 0.95, 1e-12)
		mentions(t, attempt(func() { m.NRR() }), "births is not known")
	}
}

func TestAnEnvironmentOfRowsHasTheWarningsOfItsMean(t *testing.T) {
	e := Must(NewEnvironment([]Rows{{{0.3, 0.2, 0}, {0.2, 0, 0}, {0, 0.5, 0.95}}, {{0.3, 0.2, 0}, {0.2, 0, 0}, {0, 0.5, 0.9}}}))
	mentions(t, e.Elasticities(1000, 1).String(), "Warning: for the mean matrix", "open group")
	x, y := Must(NewModel(Rows{{0.3, 0.2, 0}, {0.2, 0, 0}, {0, 0.5, 0.95}})), Must(NewModel(Rows{{0.3, 0.2, 0}, {0.2, 0, 0}, {0, 0.5, 0.9}}))
	mentions(t, x.Contributions(y).String(), "Warning:", "open group")
}
