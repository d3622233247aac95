package demog

import (
	"strings"
	"testing"
)

func TestPeopleWithNoBirthsKeepTheirOtherMeasures(t *testing.T) {
	barren := sixGroups(100).ScaleFertility(0)
	nearAll(t, "the TFR and e₀", list(barren.Measure("tfr"), barren.Measure("life_expectancy")), list(0, 51), 1e-14)
	mentions(t, Collect(barren).Measures("lambda", "reactivity").String(), "every birth rate is 0")
}

// b* belongs to the census. Where the census has none, no later step may stand in for it.
func TestALaterStepDoesNotStandInForTheCensus(t *testing.T) {
	rivals := Must(NewModel(Rows{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}))
	later := census(rivals, 1, 2, 3).ProjectThrough(Must(NewSequence(rivals, leslieModel(list(1, 1, 1), list(1, 1))))).Last()
	mentions(t, attempt(func() { later.Distance(AbsoluteBirths) }), "separate parts")
}

func TestAWhatIfThatTheWholeRefusesKeepsItsReason(t *testing.T) {
	young := sixGroups(100).Women().Below(40)
	changed := young.whatIf(func(m *Model) *Model { return m.ReplaceBirths(list(0, 1, 1, 0)) })
	for _, ask := range []func(){func() { changed.Momentum() }, func() { changed.Transients() }} {
		mentions(t, attempt(ask), "there are 4 birth rates, but the model has 6 groups")
	}
}

func TestDrawsWithNoValueSayWhy(t *testing.T) {
	m := Must(NewModel(Rows{{0, 2}, {0.5, 0.5}}, WithFirstRowBirths()))
	table := m.Uncertainty(FromCounts(20, 20)).Draws(100).IntervalOf("mine", func(drawn *Model) float64 {
		if drawn.Lambda() > m.Lambda() {
			refuse("it grows too fast")
		}
		return 1
	})
	mentions(t, table.String(), "In the first of them, it grows too fast.")
}

func TestAnNRRThatCannotBeFoundIsNoted(t *testing.T) {
	m := Must(NewModel(Rows{{0, 1e-100}, {1e-100, 0.5}}, WithFirstRowBirths()))
	mentions(t, strings.Join(m.Notes(), " "), "The NRR and the generation times cannot be found, because the rates are too extreme")
}

// Greville's ax depends on the death rates on either side, and those on ax. Where the chances of dying leap about, the iteration does not settle.
func TestAnAxThatDoesNotSettleGivesAWarning(t *testing.T) {
	ages := list(0, 1, 5, 10, 15, 20, 25, 30)
	mentions(t, warningsIn(Must(LifeTableFromProbabilities(ages, list(0.5, 0.1, 0.1, 0.95, 0.95, 0.9, 0.001, 1)))), "no ax at age 15–19 agrees")
	for q := 0.001; q < 0.3; q += 0.0007 {
		if got := warningsIn(Must(LifeTableFromProbabilities(ages, list(q, q/2, q/4, q/4, q, 2*q, 3*q, 1)))); got != "" {
			t.Errorf("with q₀ = %v: %s", q, got)
		}
	}
}
