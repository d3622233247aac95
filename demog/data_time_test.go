package demog

import (
	"math"
	"strings"
	"testing"
)

func TestATimeUnitNamesEveryDuration(t *testing.T) {
	life := Must(LifeTableFromRates(list(0, 1, 2, 3), list(0.1, 0.1, 0.2, 0.5), WithTimeUnit("day"), WithName("Aphids"), WithYear(2020)))
	near(t, "q of the first day, with deaths halfway through it", life.Probabilities().At(0), 0.1/1.05, 1e-15)
	p := Must(Must(life.Leslie(list(0, 2, 2, 0), 0)).With(list(5, 3, 2, 1)))
	path := p.Project(3)
	near(t, "the time of the last step", path.Last().Year(), 3, 0)
	for _, text := range []string{
		life.Table().CSV(), life.Rates().String(), life.PersonYears().String(), p.String(), p.Model().Stable().String(), p.Model().Roots().String(),
		p.Model().Lifetimes().String(), path.Growth().String(), path.Last().Counts().String(), Collect(p).Measures("half_life", "life_expectancy").Drop("year").String(),
		plainMean(p.Model(), p.Model()).String(), p.Model().Vary(FertilityTiming).Over(list(-0.1, 0), "lambda").String(),
	} {
		if lower := strings.ToLower(text); !strings.Contains(lower, "day") || strings.Contains(lower, "year") {
			t.Errorf("not all in days:\n%s", text)
		}
	}
	mentions(t, attempt(func() { p.ProjectTo(2030) }), "steps in years")
	mentions(t, attempt(func() { p.Counts().Dependency() }), "ages in years")
	mentions(t, attempt(func() { p.WithMigrants(MigrantsPerYear(1)) }), "ages in years")
}

func TestUnitsOfTimeAreNeverMixed(t *testing.T) {
	weekly := leslieModel(list(1, 1), list(0.5), WithWidth(1), WithTimeUnit("weeks"))
	yearly := leslieModel(list(1, 1), list(0.5), WithWidth(1))
	near(t, "r", weekly.GrowthRate(), math.Log((1+math.Sqrt(3))/2), 1e-15)
	mentions(t, attempt(func() { weekly.Stable().Minus(yearly.Stable()) }), "in weeks in one, and in years in the other")
	mentions(t, Collect(weekly, yearly).Measures("half_life").String(), "Warning: Half-life is not in one unit")
	_, err := NewLeslie(list(1, 1), list(0.5), WithWidth(1), WithTimeUnit("moons"))
	fails(t, err, `no unit of time "moons"`)
}

func TestTitlesTellScenariosAndYearsApart(t *testing.T) {
	p := somePeople().Named("Utopia")
	open := p.WithMigrants(MigrantsPerYear(500))
	for want, got := range map[string]string{
		"Utopia, 500 migrants a year":            open.Name(),
		"Utopia, no migrants":                    open.WithMigrants().Name(),
		"Utopia, toward Utopia in 3 steps":       p.Toward(p, 3).Name(),
		"Total population, projected to 2010: X": dated().ProjectTo(2010).Totals().Data().Title,
		"X, projected to 2010":                   dated().Project(2).Last().Table().Data().Title,
		"X":                                      dated().Project(2).At(0).Table().Data().Title,
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func dated() *Population {
	return Must(leslieModel(list(1, 1), list(0.5), WithWidth(5), WithYear(2000), WithName("X")).With(list(1, 1)))
}
