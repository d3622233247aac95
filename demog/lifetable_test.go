package demog

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/seq"
)

func TestLifeTableByHand(t *testing.T) {
	table := Must(LifeTableFromRates(list(0, 1, 5, 10), list(0.05, 0.01, 0.002, 0.2)))
	a0, a1 := 0.053+2.8*0.05, 1.522-1.518*0.05
	q := list(0.05/(1+(1-a0)*0.05), 0.04/(1+(4-a1)*0.01), 0.01/1.005, 1)
	nearAll(t, "qx", table.Probabilities().values, q, 1e-15)
	l1, l5 := 1-q[0], (1-q[0])*(1-q[1])
	l10 := l5 * (1 - q[2])
	years := list(l1+a0*q[0], 4*l5+a1*(l1-l5), 2.5*(l5+l10), 5*l10)
	nearAll(t, "Lx", table.PersonYears().values, years, 1e-15)
	near(t, "e₀", table.Expectancy(0), floats.Sum(years), 1e-15)
	near(t, "e in the open group", table.Expectancy(10), 5, 1e-15)

	m := Must(table.Leslie(list(0, 0.2, 0), 1))
	first, open := years[0]+years[1], years[3]/(years[2]+years[3])
	nearAll(t, "survival", m.Survival().values, list(years[2]/first, open, open), 1e-15)
	nearAll(t, "births", m.rates.Births, list(years[2]*0.2/4, first*0.2/4, 0), 1e-15)
	if got := m.Ages().Labels(); !slices.Equal(got, []string{"0–4", "5–9", "10+"}) {
		t.Errorf("labels %q", got)
	}
}

func TestEveryColumnGivesTheSameTable(t *testing.T) {
	ages := list(0, 1, 5, 10, 15)
	for _, sex := range []Sex{Female, Male, Both} {
		for _, infant := range list(0.02, 0.2) {
			mx := list(infant, 0.01, 0, 0.05, 0.25)
			table := Must(LifeTableFromRates(ages, mx, WithSex(sex)))
			lx, years := linear.Scaled(1000, table.Survivors().values), linear.Scaled(1000, table.PersonYears().values)
			for name, other := range map[string]*LifeTable{
				"qx":        Must(LifeTableFromProbabilities(ages, table.q, WithSex(sex), WithOpenExpectancy(4))),
				"lx":        Must(LifeTableFromSurvivors(ages, lx, WithSex(sex), WithOpenExpectancy(4))),
				"Lx and lx": Must(LifeTableFromPersonYears(ages, years, 1000, WithSurvivors(lx))),
				"Brass":     table.Brass(0, 1),
			} {
				nearAll(t, "mx from "+name, other.Rates().values, mx, 1e-12)
			}
			nearAll(t, "Lx from Lx", Must(LifeTableFromPersonYears(ages, years, 1000)).PersonYears().values, table.PersonYears().values, 1e-14)
		}
	}
}

func TestAwkwardLifeTables(t *testing.T) {
	deadly := Must(LifeTableFromRates(list(0, 5, 10, 15), list(0.01, 3, 0.1, 0.5), WithAxRule(Midpoint)))
	nearAll(t, "survivors", deadly.Survivors().values[2:], list(0, 0), 0)
	near(t, "e at a rate of 3", deadly.Expectancy(5), 1.0/3, 1e-15)
	mentions(t, deadly.String(), "age 5–9", "nobody")
	fails(t, errOf(deadly.Leslie(list(0, 0, 0, 1), 1.05)), "nobody lives to a fertile age")

	adult := Must(LifeTableFromRates(list(20, 30), list(0.02, 0.1)))
	near(t, "e₂₀", adult.Expectancy(20), (10+9)/1.1, 1e-15)
	fails(t, errOf(adult.Leslie(list(1, 1), 1.05)), "from age 0", "starts at age 20")
	uneven := Must(LifeTableFromRates(list(0, 2, 7, 10), list(0.1, 0.1, 0.1, 0.1)))
	near(t, "e₀ at a constant rate", uneven.Expectancy(0), 10, 1e-14)
	fails(t, errOf(uneven.Leslie(list(0, 1, 1, 0), 1.05)), "equal age groups")

	short := Must(LifeTableFromSurvivors(list(0, 10, 20), list(100, 80, 40), WithClosedEnd()))
	nearAll(t, "Lx", short.PersonYears().values, list(9, 6), 1e-15)
	mentions(t, attempt(func() { short.Expectancy(0) }), "stops at age 20")
	mentions(t, strings.Join(Must(LifeTableFromSurvivors(list(0, 10, 20), list(100, 80, 40))).Notes(), ""), "extrapolated")
}

func TestBadLifeTables(t *testing.T) {
	ages := list(0, 5, 10)
	fails(t, errOf(LifeTableFromRates(ages, list(0.01, math.NaN(), 0.5))), "age 5–9", "missing")
	fails(t, errOf(LifeTableFromRates(ages, list(0.01, 0.02, 0))), "age 10+", "is 0")
	fails(t, errOf(LifeTableFromRates(ages, list(0.01, 0.02))), "3 ages but 2 values")
	fails(t, errOf(LifeTableFromRates(list(0, 5, 5), list(1, 1, 1))), "must rise")
	fails(t, errOf(LifeTableFromProbabilities(ages, list(0.1, 1.2, 1))), "age 5–9", "above 1")
	fails(t, errOf(LifeTableFromProbabilities(ages, list(0.1, 0.2, 0.3))), "WithClosedEnd")
	fails(t, errOf(LifeTableFromSurvivors(ages, list(100, 90, 95))), "rises", "age 10")
	fails(t, errOf(LifeTableFromPersonYears(ages, list(495000, 490000, 900000), 1)), "age 0–4", "radix of 1")
	fails(t, errOf(LifeTableFromPersonYears(ages, list(4, 4.5, 9), 1)), "age 5–9")
	table := Must(LifeTableFromRates(ages, list(0.01, 0.02, 0.1)))
	fails(t, errOf(table.Leslie(list(0, 1), 1.05)), "2 fertility rates")
	fails(t, errOf(table.Leslie(list(0, -1, 0), 1.05)), "age 5–9", "negative")
	fails(t, errOf(table.Leslie(list(0, 1, 0), 105)), "boys per girl")
	fails(t, errOf(table.Regroup(list(0, 7))), "age 7")
}

func TestBrassSchedules(t *testing.T) {
	ages := seq.Spaced(0, 1, 91)
	standard := Must(LifeTableFromRates(ages, seq.Of(91, func(x int) float64 { return 0.003 + 1e-4*math.Exp(0.08*float64(x)) })))
	logit := func(table *LifeTable) float64 { return math.Log(1/table.Survivors().At(40)-1) / 2 }
	near(t, "logit", logit(standard.Brass(0.3, 1.2)), 0.3+1.2*logit(standard), 1e-12)
	near(t, "e₀", standard.BrassWithExpectancy(50, 0.9).Expectancy(0), 50, 1e-10)

	fertility := BrassFertility(standard.Ages(), 4, 15, 33)
	near(t, "TFR", fertility.Sum(), 4, 1e-14)
	near(t, "mean age", fertility.Moments().Mean-0.5, 15+13.2, 1e-5)
}
