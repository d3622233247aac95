package demog

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/seq"
)

func TestGrevilleByHand(t *testing.T) {
	ages, mx := list(10, 15, 20, 25, 30), list(0.01, 0.02, 0.3, 0.9, 1)
	q := func(m, a float64) float64 { return 5 * m / (1 + (5-a)*m) }
	a15, a20 := 2.5-25.0/12*(0.02-0.1*math.Log(30)), 2.5-25.0/12*(0.3-0.1*math.Log(45))
	nearAll(t, "qx", Must(LifeTableFromRates(ages, mx)).q, list(q(0.01, 2.5), q(0.02, a15), q(0.3, a20), q(0.9, 0.97), 1), 1e-15)
	nearAll(t, "qx at the midpoint", Must(LifeTableFromRates(ages, mx, WithAxRule(Midpoint))).q, list(q(0.01, 2.5), q(0.02, 2.5), q(0.3, 2.5), 1, 1), 1e-15)
}

func TestBoysHaveTheirOwnInfantValues(t *testing.T) {
	for m0, a := range map[float64][]float64{0.05: {0.045 + 2.684*0.05, 1.651 - 2.816*0.05}, 0.2: {0.33, 1.352}} {
		table := Must(LifeTableFromRates(list(0, 1, 5), list(m0, 0.01, 0.1), WithSex(Male)))
		nearAll(t, "qx", table.q, list(m0/(1+(1-a[0])*m0), 0.04/(1+(4-a[1])*0.01), 1), 1e-15)
	}
}

// Gompertz's law has exact survivors and, by Simpson's rule, person-years.
func TestGrevilleIsNearerTheTruthThanTheMidpoint(t *testing.T) {
	alive := func(x float64) float64 { return math.Exp(-3e-4 * (math.Exp(0.1*x) - math.Exp(4))) }
	ages := seq.Of(13, func(j int) float64 { return 40 + 5*float64(j) })
	mx := seq.Of(13, func(j int) float64 {
		years := 0.0
		for i := range 500 {
			x := ages[j] + 0.01*float64(i)
			years += (alive(x) + 4*alive(x+0.005) + alive(x+0.01)) / 600
		}
		return (alive(ages[j]) - alive(ages[j]+5)) / years
	})
	gap := func(rule AxRule) float64 {
		return math.Abs(Must(LifeTableFromRates(ages, mx, WithAxRule(rule))).Survivors().At(10)/alive(90) - 1)
	}
	if !(gap(Greville) < gap(Midpoint)/10) {
		t.Errorf("the survivors at 90 are out by %v and, at the midpoint, by %v", gap(Greville), gap(Midpoint))
	}
}

func TestGrevilleFromEveryColumn(t *testing.T) {
	ages, mx := list(0, 5, 10, 15, 20, 25, 30), list(0.03, 0.002, 0.01, 0.05, 0.2, 0.45, 0.6)
	table := Must(LifeTableFromRates(ages, mx))
	nearAll(t, "mx from qx", Must(LifeTableFromProbabilities(ages, table.q, WithOpenExpectancy(1/0.6))).Rates().values, mx, 1e-12)
	nearAll(t, "mx from lx", Must(LifeTableFromSurvivors(ages, table.Survivors().values, WithOpenExpectancy(1/0.6))).Rates().values, mx, 1e-12)
}

func TestNoTableEndsEarly(t *testing.T) {
	for _, width := range list(1, 2, 5, 10) {
		for _, m := range list(0.2, 0.4, 1.03, 2, 6, 100) {
			ages := seq.Spaced(0, width, 6)
			table := Must(LifeTableFromRates(ages, slices.Repeat(list(m), 6)))
			if slices.Min(table.Survivors().values) <= 0 {
				t.Errorf("groups of %v years end early at a rate of %v", width, m)
			}
			near(t, "e₀ at a constant rate", table.Expectancy(0)*m, 1, 1e-13)
		}
	}
	larvae := Must(LifeTableFromRates(list(0, 1, 2), list(7, 0.1, 0.1)))
	near(t, "survivors over e⁻⁷", larvae.Survivors().At(1)/math.Exp(-7), 1, 1e-12)
	mentions(t, larvae.String(), "from the rate alone")
}

func TestAGivenAxIsUsed(t *testing.T) {
	ages, nan := list(0, 1, 2), math.NaN()
	near(t, "q₀", Must(LifeTableFromRates(ages, list(0.2, 0.02, 0.02), WithAx(list(0.1, nan, nan)))).q[0], 0.2/1.18, 1e-15)
	near(t, "e₀", Must(LifeTableFromProbabilities(ages, list(0.2, 0.5, 1), WithAx(list(0.1, nan, 10)))).Expectancy(0), 0.82+0.6+4, 1e-15)
	near(t, "L₀", Must(LifeTableFromSurvivors(ages, list(10, 8, 4), WithAx(list(0.1, 0.5, nan)), WithClosedEnd())).PersonYears().At(0), 0.82, 1e-15)
	rates := list(0.1, 0.1, 0.1)
	fails(t, errOf(LifeTableFromRates(ages, rates, WithAx(list(0.5, 1.5, 1)))), "ax at age 1", "longer than the group")
	fails(t, errOf(LifeTableFromRates(ages, rates, WithAx(list(-1, 0.5, 1)))), "ax at age 0", "negative")
	fails(t, errOf(LifeTableFromRates(ages, rates, WithAx(list(0.5)))), "3 ages but 1")
	fails(t, errOf(LifeTableFromRates(list(0, 5, 10), rates, WithAx(list(0.5, 0.5, 0.5)))), "shares of each group")
	fails(t, errOf(LifeTableFromRates(ages, rates, WithAxRule(7))), "Greville or Midpoint")
}

func TestPersonYearsMustFitTheSurvivors(t *testing.T) {
	ages := list(0, 5, 10)
	from := func(years, lx []float64) error {
		return errOf(LifeTableFromPersonYears(ages, years, lx[0], WithSurvivors(lx)))
	}
	fails(t, from(list(490000, 480000, 900000), list(100000, 50000, 20000)), "more person-years at age 5–9", "not of one life table")
	fails(t, from(list(4.5, 4.4, 9), list(1, 0.98, 0.8)), "fewer person-years at age 0–4")
	fails(t, from(list(490000, 480000, 0), list(100000, 97000, 95000)), "age 10+")
	if err := from(list(4.96, 4.93, 60), list(1, 0.99, 0.99)); err != nil {
		t.Errorf("rounding is refused: %v", err)
	}
}

func TestScaleMortality(t *testing.T) {
	ages, mx, fertility := list(0, 1, 5, 10, 15, 20), list(0.08, 0.02, 0.01, 0.01, 0.05, 0.2), list(0, 0.1, 0.3, 0.1, 0)
	from := func(factor float64) *Model {
		return Must(Must(LifeTableFromRates(ages, linear.Scaled(factor, mx))).Leslie(fertility, 1.05))
	}
	for _, factor := range list(0.1, 1, 2) {
		nearAll(t, "the matrix", entries(from(1).ScaleMortality(factor).Matrix()), entries(from(factor).Matrix()), 1e-13)
		nearAll(t, "after a what-if", entries(from(1).ScaleFertility(3).ScaleMortality(factor).Matrix()), entries(from(factor).ScaleFertility(3).Matrix()), 1e-13)
	}
	// Given Lx alone, the force of mortality is scaled. Where that is constant, so is its rate.
	steady := func(m float64) *Model {
		l := seq.Of(5, func(j int) float64 { return math.Exp(-5 * m * float64(j)) })
		years := append(linear.Scaled(-math.Expm1(-5*m)/m, l[:4]), l[4]/m)
		return Must(Must(LifeTableFromPersonYears(list(0, 5, 10, 15, 20), years, 1, WithSurvivors(l))).Leslie(fertility, 1.05))
	}
	nearAll(t, "from Lx", entries(steady(0.03).ScaleMortality(3).Matrix()), entries(steady(0.09).Matrix()), 1e-13)
	immortal := from(1).ScaleMortality(0)
	near(t, "NRR without deaths", immortal.NRR(), 5*0.5/2.05, 1e-13)
	nearAll(t, "survival without deaths", immortal.Survival().values, list(1, 1, 1, 1, 1), 1e-15)
	for _, m := range []*Model{cohen().model, from(1).Regroup(10), from(1).ReplaceSurvival(list(0.9, 0.9, 0.9, 0.9))} {
		mentions(t, m.ScaleMortality(2).String(), "deaths of infants")
	}
}
