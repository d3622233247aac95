// Package meaning is the vocabulary of headers and captions. It says what a text names,
// and never what a text might hint at: a word that is not listed here names nothing.
package meaning

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/internal/field"
)

// A Quantity is what a column of numbers measures, as messages name it.
type Quantity string

// The quantities that can be used.
const (
	Counts         Quantity = "population"
	Exposure       Quantity = "exposure"
	Deaths         Quantity = "deaths"
	Births         Quantity = "births"
	DeathRates     Quantity = "death rates"
	Probabilities  Quantity = "probabilities of dying"
	Survivors      Quantity = "survivors"
	PersonYears    Quantity = "person-years"
	Expectancy     Quantity = "life expectancy"
	YearsOfDying   Quantity = "ax"
	Survival       Quantity = "survival"
	Fertility      Quantity = "fertility"
	Daughters      Quantity = "daughters per woman"
	FertilityShare Quantity = "percent of total fertility"
	TotalFertility Quantity = "total fertility"
	SexRatio       Quantity = "sex ratio at birth"
	Migrants       Quantity = "net migrants"

	// Mortality is a column that may hold rates or probabilities.
	Mortality Quantity = "mortality"
)

// Survivors and person-years differ only in letter case, which is often lost. Their values settle these three.
const (
	LowerLx   Quantity = "lx"
	UpperLx   Quantity = "Lx"
	ShoutedLx Quantity = "LX"
)

// What a header may be, short of naming a quantity.
const (
	Unknown Quantity = ""
	Unused  Quantity = "ignore"  // understood, and of no use: dx, Tx
	Figures Quantity = "figures" // "Value", a year or an age: numbers of whatever the table is about
	OneSex  Quantity = "one sex" // "Female", "Total"
	People  Quantity = "people"  // "Women", "Count"
)

// Open reports whether the header leaves it to something else to say what the numbers are.
func (q Quantity) Open() bool { return q == Figures || q == OneSex || q == People }

// Named reports whether q is a quantity that can be used.
func (q Quantity) Named() bool { return q != Unknown && q != Unused && !q.Open() }

// Counted reports whether q adds up over ages, sexes and places.
func (q Quantity) Counted() bool { return q == Counts || q == Exposure || q == Deaths || q == Births }

// Timed reports whether the numbers of q grow with the length of time that they are for.
func (q Quantity) Timed() bool {
	return slices.Contains([]Quantity{Deaths, Births, DeathRates, Probabilities, Mortality, Survival, Fertility, Daughters, Migrants}, q)
}

// Small reports whether the numbers of q are far below 1,000 in their natural unit, so that 1.234 is not a thousand and more.
func (q Quantity) Small() bool {
	return slices.Contains([]Quantity{DeathRates, Probabilities, Mortality, Expectancy, YearsOfDying, Survival,
		Fertility, Daughters, FertilityShare, TotalFertility, SexRatio}, q)
}

// A Sex is as messages name it, or "" where the file does not say.
type Sex string

// The sexes.
const (
	Female Sex = "females"
	Male   Sex = "males"
	Both   Sex = "both sexes"
)

// A Meaning is what a text says of some numbers. What it leaves unsaid is zero.
type Meaning struct {
	Quantity Quantity
	Sex      Sex
	Period   field.Period
	Per      float64 // 1000 for rates per 1,000, and 100 for percentages
	Each     float64 // 1000 for counts in thousands
	Day      string  // of a count, such as "1 January"
	Yearly   bool    // it says "per year"
	Years    float64 // how many years the events were counted over, or 0
	IntoAge  bool    // it is survival from the age before, and not to the next

	Span       string // the words in it for several years, such as "2015-2019", if it does not say that it is their sum
	PerTime    string // "days" if it says "per day", and likewise for hours, weeks and months
	Ecological bool   // its word for births is an ecologist's, such as bx or fecundity
}

// Circumstances returns what a header still says of its numbers once the user has said what they are.
func (m Meaning) Circumstances() Meaning {
	return Meaning{Sex: m.Sex, Period: m.Period, Span: m.Span, PerTime: m.PerTime}
}

// Or fills in what m leaves unsaid, but for the quantity.
func (m Meaning) Or(other Meaning) Meaning {
	return Meaning{
		Quantity: m.Quantity,
		Sex:      cmp.Or(m.Sex, other.Sex),
		Period:   cmp.Or(m.Period, other.Period),
		Per:      cmp.Or(m.Per, other.Per),
		Each:     cmp.Or(m.Each, other.Each),
		Day:      cmp.Or(m.Day, other.Day),
		Yearly:   m.Yearly || other.Yearly,
		Years:    cmp.Or(m.Years, other.Years),
		IntoAge:  m.IntoAge || other.IntoAge,

		Span:       cmp.Or(m.Span, other.Span),
		PerTime:    cmp.Or(m.PerTime, other.PerTime),
		Ecological: m.Ecological || other.Ecological,
	}
}

const survivalIntoAge = "survivalintoage"

var names = []struct {
	quantity Quantity
	names    string
}{
	{Counts, "population pop popn nx nnx kx nkx census populationsize populationcount midyearpopulation residentpopulation populationestimate popestimate estimatedpopulation abundance inhabitants residents bevolkerung einwohner poblacion populacao"},
	{Exposure, "exposure exposures exposuretorisk populationexposure"},
	{Deaths, "deaths death ndeaths numberdeaths sterbefalle deces defunciones"},
	{Births, "births birth livebirths numberbirths numberlivebirths b bx geburten lebendgeborene naissances nacimientos"},
	{DeathRates, "mx nmx 5mx 1mx deathrate deathrates mortrate mortalityrate mortalityrates centraldeathrate asdr asmr agespecificdeathrate agespecificdeathrates agespecificmortalityrate agespecificmortalityrates hazard sterberate"},
	{Probabilities, "qx nqx 5qx 1qx q probabilitydying probabilitiesdying probabilitydeath deathprobability probdeath sterbewahrscheinlichkeit"},
	{Survivors, "survivors survivorship numbersurvivors numbersurviving uberlebende"},
	{PersonYears, "nlx 5lx 1lx llx personyears personyearslived pylived yearslived"},
	{LowerLx, "lx l"},
	{Expectancy, "ex lifeexpectancy lifexp expectationlife"},
	{YearsOfDying, "ax nax 1ax 5ax"},
	{Survival, "survival survivalrate survivalrates survivalratio survivalprobability surv s sx px npx " + survivalIntoAge},
	{Fertility, "fertility fert fertrate asfr fx nfx 5fx fertilityrate fertilityrates agespecificfertilityrate agespecificfertilityrates agespecificfertility birthrate birthrates fecundity fertilitat geburtenziffer geburtenziffern fecondite fecundidad"},
	{Daughters, "daughters maternity"},
	{FertilityShare, "pasfr percentasfr"},
	{TotalFertility, "tfr totalfertility totalfertilityrate"},
	{SexRatio, "srb sexratio sexratioatbirth"},
	{Migrants, "netmigrants migrants netmigration netmig"},
	{Mortality, "mortality mort"},
	{People, "n count counts number numbers persons people size individuals anzahl effectif"},
	{Figures, "value values obsvalue rate rates"},
	{Unused, "ignore dx ndx tx"},
}

// Among reports whether a name is one of a list with spaces between.
func Among(list, name string) bool {
	for word := range strings.SplitSeq(list, " ") {
		if word == name && name != "" {
			return true
		}
	}
	return false
}

var quantities = sync.OnceValue(func() map[string]Quantity {
	byName := map[string]Quantity{}
	for _, entry := range names {
		for name := range strings.FieldsSeq(entry.names) {
			byName[name] = entry.quantity
		}
	}
	return byName
})

// quantityOf looks up a folded name, from which "of" has been left out.
func quantityOf(name string) Quantity { return quantities()[name] }

var sexWords = []struct {
	sex               Sex
	nouns, adjectives string
}{
	{Female, "women woman girls frauen femmes mujeres", "females female weiblich"},
	{Male, "men boys manner hommes hombres", "males male mannlich"},
	{Both, "", "bothsexes both total insgesamt ensemble"},
}

// sexOfWord also reports whether the word stands for the people themselves.
func sexOfWord(word string) (sex Sex, noun bool) {
	for _, entry := range sexWords {
		if noun := Among(entry.nouns, word); noun || Among(entry.adjectives, word) {
			return entry.sex, noun
		}
	}
	return "", false
}

// SexOf reads the value of a sex column. Digits are not read, because
// publishers number the sexes in both orders.
func SexOf(cell string) Sex {
	folded := field.Fold(cell)
	switch folded {
	case "f", "w":
		return Female
	case "m":
		return Male
	case "t", "b", "all", "persons":
		return Both
	}
	sex, _ := sexOfWord(strings.TrimSuffix(folded, "gender")) // Statistics Canada writes "Total - gender"
	return sex
}
