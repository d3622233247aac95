package demog

import (
	"testing"

	"github.com/ergodic/ergodic/internal/seq"
)

// sixGroups has ten years in each group and no deaths before the last. Women of 20–29 have 0.1 children a year, and half are girls.
func sixGroups(count float64, options ...Option) *People {
	ages, mx := list(0, 10, 20, 30, 40, 50), list(0, 0, 0, 0, 0, 1)
	rates := Must(VitalRatesFromDeathRates(ages, mx, mx, list(0, 0, 0.1, 0, 0, 0), 1, options...))
	counts := seq.Of(6, func(int) float64 { return count })
	return Must(rates.With(counts, counts))
}

func arrivals(p *People) float64 {
	return p.WithMigrants(MigrantsPerYear(3)).Project(1).Balance().Values("Net migrants")[0]
}

func TestAUnitHasANumericScale(t *testing.T) {
	for text, scale := range map[string]float64{
		"": 1, "women": 1, "Number of persons": 1, "thousand women": 1e3, "Thousands": 1e3, "1000s": 1e3, "women (000s)": 1e3, "'000": 1e3,
		"in 1,000s": 1e3, "1 000 persons": 1e3, "x1000": 1e3, "× 10³": 1e3, "10^6": 1e6, "millions of people": 1e6, "tens of thousands": 1e4, "100,000s": 1e5,
		"thousands (000s)": 1e3, "women, thousands (x1000)": 1e3, "hundred thousand": 1e5,
	} {
		p := sixGroups(100, WithUnit(text))
		near(t, text, arrivals(p), 30/scale, 1e-12)
		if got := warningsIn(p.WithMigrants(MigrantsPerYear(3))); got != "" {
			t.Errorf("%q: %s", text, got)
		}
	}
	if got := sixGroups(100, WithUnit("women (000s)")).Unit(); got != "thousand people" {
		t.Errorf("both sexes are counted in %q", got)
	}
	for _, text := range []string{"percent of women", "%", "‰", "per 1000", "per thousand women"} {
		mentions(t, attempt(func() { arrivals(sixGroups(100, WithUnit(text))) }), "no meaning")
	}
}

func TestAUnitThatIsNotUnderstoodGivesAWarning(t *testing.T) {
	for text, atOnce := range map[string]bool{"Tsd. Frauen": true, "100s": true, "thousands (millions)": true, "milliers": true, "千人": false, "women aged 15-49": false, "women in 2000": false} {
		p := sixGroups(100, WithUnit(text))
		if warned := warningsIn(p) != ""; warned != atOnce {
			t.Errorf("%q, before its scale is needed, has the warnings %q", text, warningsIn(p))
		}
		mentions(t, p.WithMigrants(MigrantsPerYear(3)).Project(2).Last().Women().String(), "WithScale")
		mentions(t, p.Women().Uncertainty(FromCounts()).Draws(100).String(), "WithScale")

		stated := sixGroups(100, WithScale(100), WithUnit(text))
		near(t, text, arrivals(stated), 0.3, 1e-12)
		if got := warningsIn(stated.WithMigrants(MigrantsPerYear(3))); got != "" {
			t.Errorf("%q with a scale: %s", text, got)
		}
	}
	if got := sixGroups(100, WithUnit("women"), WithScale(1000)).Women().Counts().Table().Data().Unit; got != "Number (thousand women)" {
		t.Errorf("the unit is %q", got)
	}
	fails(t, errOf(NewVector("x", list(1), WithScale(0))), "scale must be a positive number")
}

// 100 women bear 0.1 children a year for ten years. With half at each end, 500 more are there at the start, and 500 at the end.
func TestMigrantsWhoArriveAtTheEndHaveNoBirths(t *testing.T) {
	women := MigrantsByAge(list(0, 0, 1000, 0, 0, 0), nil)
	for timing, want := range map[Timing]float64{AtTheEnd: 100, HalfAtEachEnd: 600} {
		future := sixGroups(100).WithMigrants(women.Timed(timing)).Project(1)
		near(t, "births", future.Balance().Values("Births")[0], want, 1e-14)
	}
}

func TestATableSaysHowLongAStepIsAndWhomItCounts(t *testing.T) {
	people := sixGroups(100)
	women := people.Women()
	mentions(t, women.String(), "per step of 10 years", "Women only; a step is 10 years.")
	mentions(t, Collect(women).Measures("damping_ratio").String(), "Women only; a step is 10 years.")
	mentions(t, people.Project(1).Balance().String(), "Both sexes; a step is 10 years.")
	paths := Must(NewEnvironment([]*Model{women.Model()})).Project(women.Counts().Values(), 2, 10, 1)
	mentions(t, paths.String(), "Total, women only", "There are no migrants.")
}

func TestCountsAreSubtractedInOneUnit(t *testing.T) {
	thousands := Must(NewVector("a", list(100, 50), WithUnit("thousand women")))
	persons := Must(NewVector("b", list(100_000, 20_000), WithUnit("persons")))
	nearAll(t, "in thousands", thousands.Minus(persons).Values(), list(0, 30), 1e-12)
	nearAll(t, "in persons", persons.Minus(thousands).Values(), list(0, -30_000), 1e-12)
}
