package demog

import (
	"errors"
	"strings"
	"testing"
)

type noted interface{ Notes() []string }

func warningsIn(result noted) string {
	var warnings []string
	for _, note := range result.Notes() {
		if strings.HasPrefix(note, "Warning: ") {
			warnings = append(warnings, note)
		}
	}
	return strings.Join(warnings, "\n")
}

// Each constructor is given each option that is not a plain description. The option takes effect, or there is a warning.
func TestAnOptionWithNoEffectGivesAWarning(t *testing.T) {
	ages, mx, fertility := list(0, 10, 20), list(0.01, 0.02, 0.1), list(0, 0.2, 0)
	life := Must(LifeTableFromRates(ages, mx))
	options := map[string]Option{
		"WithWidth": WithWidth(3), "WithOpenGroup": WithOpenGroup(0.5), "WithClosedEnd": WithClosedEnd(),
		"WithBirthMatrix": WithBirthMatrix(Rows{{0, 1, 0}, {0, 0, 0}, {0, 0, 0}}), "WithFirstRowBirths": WithFirstRowBirths(),
		"WithSex": WithSex(Both), "WithAxRule": WithAxRule(Midpoint), "WithAx": WithAx(list(4, 4, 4)),
		"WithOpenExpectancy": WithOpenExpectancy(5), "WithSurvivors": WithSurvivors(list(1, 0.9, 0.7)), "WithScale": WithScale(10),
		"WithTimeUnit": WithTimeUnit("years"),
	}
	if len(options) != len(optionNames) {
		t.Fatalf("the test has %d options, and the library %d", len(options), len(optionNames))
	}
	const ofVectors, ofTables = "Width OpenGroup ClosedEnd Sex Scale", "ClosedEnd Sex Scale AxRule Ax TimeUnit"
	for name, c := range map[string]struct {
		takes string
		build func(Option) noted
	}{
		"NewVector": {ofVectors, func(o Option) noted { return Must(NewVector("x", mx, o)) }},
		"NewLeslie": {ofVectors + " FirstRowBirths", func(o Option) noted { return leslieModel(list(1, 1, 0), list(0.5, 0.5), o) }},
		"NewModel": {"Width ClosedEnd Sex Scale BirthMatrix FirstRowBirths", func(o Option) noted {
			return Must(NewModel(Rows{{0.5, 1, 0}, {0.5, 0, 0}, {0, 0.5, 0}}, o))
		}},
		"FromRates":       {ofTables, func(o Option) noted { return Must(LifeTableFromRates(ages, mx, o)) }},
		"FromProbability": {ofTables + " OpenExpectancy", func(o Option) noted { return Must(LifeTableFromProbabilities(ages, list(0.1, 0.2, 1), o)) }},
		"FromSurvivors":   {ofTables + " OpenExpectancy", func(o Option) noted { return Must(LifeTableFromSurvivors(ages, list(1, 0.9, 0.7), o)) }},
		"FromPersonYears": {"ClosedEnd Sex Scale Survivors TimeUnit", func(o Option) noted { return Must(LifeTableFromPersonYears(ages, list(9.5, 8, 5), 1, o)) }},
		"Leslie":          {"Scale TimeUnit", func(o Option) noted { return Must(life.Leslie(fertility, 1, o)) }},
		"NewVitalRates":   {"Scale", func(o Option) noted { return Must(NewVitalRates(life, life, fertility, 1, o)) }},
	} {
		for optionName, option := range options {
			warnings := warningsIn(c.build(option))
			takes := strings.Contains(" "+c.takes+" ", " "+strings.TrimPrefix(optionName, "With")+" ")
			if warned := strings.Contains(warnings, optionName+" has no effect"); warned == takes {
				t.Errorf("%s with %s has the warnings %q", name, optionName, warnings)
			}
		}
	}
	mentions(t, warningsIn(Must(LifeTableFromRates(ages, mx, WithSex(9)))), "WithSex has no effect, because 9 is not")
	mentions(t, warningsIn(Must(LifeTableFromSurvivors(ages, list(1, 0.9, 0.7), WithClosedEnd(), WithOpenExpectancy(5)))), "no open group")
	mentions(t, warningsIn(Must(VitalRatesFromDeathRates(ages, mx, mx, fertility, 1, WithSex(Male)))), "WithSex has no effect")
	if got := warningsIn(Must(life.Leslie(fertility, 1, WithWidth(10)))); got != "" {
		t.Errorf("the width is the table's own, yet: %s", got)
	}
}

func TestOnlyATransposedLeslieMatrixLooksLikeOne(t *testing.T) {
	mentions(t, warningsIn(Must(NewModel(Rows{{0.1, 0.5, 0}, {1, 0, 0.5}, {2, 0, 0}}))), "transposed")
	if got := warningsIn(Must(NewModel(Rows{{0.04, 0, 0}, {0.1, 0, 0}, {0.09, 0, 0}}))); got != "" {
		t.Errorf("nobody survives in its transpose, yet: %s", got)
	}
}

func TestTry(t *testing.T) {
	if err := Try(func() {}); err != nil {
		t.Error(err)
	}
	fails(t, Try(func() { cohen().Project(-1) }), "demog: the number of steps is negative")
	fails(t, Try(func() { cohen().Counts().Table().Head(0) }), "display: ")

	mine := errors.New("mine")
	err := Try(func() { Must(0, mine) })
	if _, isRefusal := errors.AsType[*Refusal](err); !isRefusal || !errors.Is(err, mine) {
		t.Errorf("Must gave %#v", err)
	}
	defer func() {
		if recover() != "a fault" {
			t.Error("a panic that is no refusal must go on")
		}
	}()
	_ = Try(func() { panic("a fault") })
}
