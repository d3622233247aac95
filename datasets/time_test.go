package datasets_test

import (
	"testing"

	"github.com/ergodic/ergodic/datasets"
)

// 7,500 births in five years to 30,000 women, over 30 years of age, are 1.5 children per woman.
const fiveYearsOfBirths = "\n0-14,30000,0.002,0\n15-29,30000,0.001,7500\n30-44,30000,0.002,7500\n45-59,30000,0.006,0\n60+,20000,0.05,0\n"

func TestCountsThatMayBeOfSeveralYearsGetAWarning(t *testing.T) {
	plain := "age,women,mx,births" + fiveYearsOfBirths
	sources := map[string]datasets.Source{
		"a title":       datasets.Paste("Births in 2015-2019, by age\n" + plain),
		"a file's name": datasets.Open(save(t, "town_2015-2019.csv", plain)),
	}
	for _, header := range []string{"births 2015-2019", "births 2015-2020", "births (5 years)"} {
		sources[header] = datasets.Paste(edit(plain, "births", header))
	}
	for _, header := range []string{"births 2015-19", "births_5yr", "births per 5 years"} {
		source := datasets.Paste(edit(plain, "births", header))
		sources[header] = source.Column(header, "births")
		rates := must(source.Column(header, "births in 5 years").Fertility())(t)
		wantNear(t, header, []float64{15 * rates.Sum()}, []float64{1.5}, 1e-12)
		wantNoWarning(t, rates)
		wantNoWarning(t, must(source.Column(header, "births in 1 year").Fertility())(t))
	}
	for name, source := range sources {
		t.Run(name, func(t *testing.T) {
			wantPhrases(t, warningsOf(must(source.Fertility())(t)), "those of one year", `"births in 5 years"`)
		})
	}

	beside := datasets.Paste("age,women,deaths,births in 5 years\n0-14,30000,60,0\n15-29,30000,30,7500\n30-44,30000,60,7500\n45+,30000,900,0\n")
	wantPhrases(t, warningsOf(must(beside.LifeTable())(t)), "the deaths, unlike the births, are taken to be those of one year")
	for _, title := range []string{"Births, in 5 year age groups", "Births, as of 2019-12-31", "Births in 2019"} {
		wantNoWarning(t, must(datasets.Paste(title+"\n"+plain).Fertility())(t))
	}
}

func TestANameInATitleIsNoUnit(t *testing.T) {
	const counts = "\nage,women\n0-14,3000\n15-29,3000\n30-44,3000\n45+,3000\n"
	const births = "age,births\n15-29,150\n30-44,150\n"
	for title, want := range map[string]float64{
		"Population of Thousand Oaks by age":   1.5,
		"Population in Thousand Oaks, by age":  1.5,
		"Thousand Islands: population by age":  1.5,
		"Population by age (Thousand Persons)": 0.0015,
	} {
		rates, err := datasets.Open(save(t, "a.csv", title+counts), save(t, "b.csv", births)).Fertility()
		if want < 1 {
			wantError(t, err, "far too few")
			continue
		}
		wantNear(t, title, []float64{15 * must(rates, err)(t).Sum()}, []float64{want}, 1e-12)
	}
}

// Σlₓmₓ = 0.5 × 10 + 0.2 × 5 = 6.
const insects = "\n0,1,0\n1,0.8,0\n2,0.5,10\n3,0.2,5\n"

func TestAnInsectsBirthsHaveOneMeaningHoweverTheyAreNamed(t *testing.T) {
	for _, header := range []string{"fecundity", "fecundity (daily)", "fecundity per day", "mx (eggs/female/day)", "bx"} {
		source := datasets.Paste("age in days,lx," + header + insects)
		for _, s := range []datasets.Source{source, source.Column(header, "bx"), source.Column(header, "fecundity")} {
			wantNear(t, header, []float64{must(s.Model())(t).NRR()}, []float64{6}, 1e-12)
		}
	}
	unknown := datasets.Paste("age in days,lx,eggs" + insects)
	_, err := unknown.Model()
	wantError(t, err, `.Column("eggs", "bx")`)
	wantNear(t, "the advice", []float64{must(unknown.Column("eggs", "bx").Model())(t).NRR()}, []float64{6}, 1e-12)
}

func TestARateMustBeInTheUnitOfTheAges(t *testing.T) {
	_, err := datasets.Paste("age in weeks,lx,fecundity per day" + insects).Model()
	wantError(t, err, "per day, but the ages are in weeks")
	unstated := datasets.Paste("age,lx,eggs/day"+insects).Column("eggs/day", "bx")
	wantPhrases(t, warningsOf(must(unstated.Model())(t)), "per day, but the ages are read as years", `"age in days"`)

	everyOtherDay := datasets.Paste("age in days,lx,fecundity per day\n0,1,0\n2,0.8,0\n4,0.5,10\n")
	wantPhrases(t, warningsOf(must(everyOtherDay.Model())(t)), "a whole step of 2 days")
}

func TestTheUnitOfAgesIsFoundOrAskedFor(t *testing.T) {
	for header, want := range map[string]string{"age (d)": "per day", "x (d)": "per day", "age (wk)": "per week", "Alter (Tage)": "per day"} {
		wantPhrases(t, must(datasets.Paste(header+",lx,mx"+insects).Model())(t).String(), want)
	}
	titled := datasets.Paste("Aphids, with age in days\nx,lx,mx" + insects)
	wantPhrases(t, warningsOf(must(titled.Model())(t)), "the title speaks of ages in days")
	wantNoWarning(t, must(titled.Column("x", "age in days").Model())(t))

	_, err := datasets.Paste("age,lx,mx\n0 days,1,0\n1 days,0.8,0\n2 days,0.5,10\n").Model()
	wantError(t, err, `"age in days"`)
}

func TestAnErrorNamesTheCaptionThatMisled(t *testing.T) {
	source := datasets.Open(save(t, "death_valley.csv", "age,women,men\n0-14,300,310\n15-29,320,330\n30+,290,280\n"))
	_, err := source.Census()
	wantError(t, err, "read as deaths, as the file's name says", `.Column("value", "population")`)
	wantNear(t, "the women", []float64{must(source.Column("value", "population").Census())(t).Sum()}, []float64{910}, 0)
}
