package datasets

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
)

// US1965 returns Cohen's example: the women of the United States in 1965, in thousands, in three groups of 15 years, to age 44.
func US1965() *demog.Population {
	model := demog.Must(demog.NewLeslie([]float64{0.4271, 0.8498, 0.1273}, []float64{0.9924, 0.9826},
		demog.WithName("United States 1965"), demog.WithYear(1965), demog.WithWidth(15), demog.WithClosedEnd(), demog.WithUnit("thousand women"),
		demog.WithAbout("place", "United States of America"), demog.WithAbout("region", "Northern America"),
		demog.WithSource("Keyfitz, Introduction to the Mathematics of Population (1968), as given in Cohen (1979)")))
	return demog.Must(model.With([]float64{29413, 20886, 18040}))
}

// Austria1985 returns the women of Austria in 1985. Ediev (2003) studies the same
// population, but from another source, so his tables agree closely and not exactly.
func Austria1985() *demog.Population { return austria1985.population() }

// Sweden1993 returns the women of Sweden in 1993, the projection example of Preston, Heuveline and Guillot.
func Sweden1993() *demog.Population { return sweden1993.population() }

// Togo1960 returns the women of Togo in 1960, under the rates of 1960–65. It stands in for Kim's Togo 1961.
func Togo1960() *demog.Population { return togo1960.population() }

// Japan1960 returns the women of Japan in 1960, under the rates of 1960–65. It stands in for Kim's Japan 1963.
func Japan1960() *demog.Population { return japan1960.population() }

// Examples returns the five built-in populations as a collection.
func Examples() demog.Collection {
	return demog.Collect(Austria1985(), Japan1960(), Sweden1993(), Togo1960(), US1965())
}

// Inputs is the figures that a built-in population is made from.
type Inputs struct {
	name, region, source          string
	year, srb                     float64
	women, personYears, fertility []float64
}

const builtInRadix = 100_000

// BuiltIn returns the inputs of "Austria 1985", "Sweden 1993", "Togo 1960" or "Japan 1960".
func BuiltIn(name string) Inputs {
	var names []string
	for _, in := range []Inputs{austria1985, sweden1993, togo1960, japan1960} {
		names = append(names, in.name)
		if strings.EqualFold(in.name, strings.TrimSpace(name)) {
			return in
		}
	}
	panic(refusal.New("datasets", "there are no built-in inputs for %q; there are for %q", name, names))
}

// Women returns the number of women in each age group.
func (in Inputs) Women() []float64 { return slices.Clone(in.women) }

// PersonYears returns the life table's Lx, on a radix of 100,000.
func (in Inputs) PersonYears() []float64 { return slices.Clone(in.personYears) }

// Fertility returns births of both sexes per woman per year, in each age group.
func (in Inputs) Fertility() []float64 {
	all := make([]float64, len(in.women))
	copy(all, in.fertility)
	return all
}

// SRB returns the number of boys born for each girl.
func (in Inputs) SRB() float64 { return in.srb }

// LifeTable returns the women's life table.
func (in Inputs) LifeTable() *demog.LifeTable {
	ages := make([]float64, len(in.women))
	for j := range ages {
		ages[j] = 5 * float64(j)
	}
	return demog.Must(demog.LifeTableFromPersonYears(ages, in.personYears, builtInRadix,
		demog.WithName(in.name), demog.WithYear(in.year), demog.WithSource(in.source),
		demog.WithAbout("place", strings.Fields(in.name)[0]), demog.WithAbout("region", in.region)))
}

func (in Inputs) population() *demog.Population {
	model := demog.Must(in.LifeTable().Leslie(in.Fertility(), in.srb, demog.WithUnit("women")))
	return demog.Must(model.With(in.women))
}

// Table returns the columns "Women", "Lx" and "Fertility".
func (in Inputs) Table() *display.Table {
	ages := in.LifeTable().Ages()
	return display.NewTable(in.name).Index(ages.Header(), ages.Starts()).Rows(ages.Header(), ages.Labels()...).
		Column("Women", in.women).Column("Lx", in.personYears).Column("Fertility", in.Fertility()).Source(in.source).
		Note(fmt.Sprintf("Lx is on a radix of 100,000. Fertility is births of both sexes per woman per year, with %v boys for each girl.", in.srb))
}

// Show shows the inputs.
func (in Inputs) Show() { in.Table().Show() }

// String returns the inputs as aligned text.
func (in Inputs) String() string { return in.Table().String() }

// Notes returns the units of the inputs.
func (in Inputs) Notes() []string { return in.Table().Notes() }

// usGroups is in the order of Ediev's table 8.3.
var usGroups = [...]string{
	"White", "Black", "Am. Indian", "Am. Indian, Hisp.", "White, Hisp.", "Black, Hisp.", "Asian, Hisp.", "Asian",
}

const allUSWomen = "All U.S."

// USWomen returns censuses of the women of the United States under 50, by race and
// Hispanic origin, for 1990, 1995 or 2000: eight groups in the order of Ediev's table 8.3,
// and then their sum. A name without "Hisp." is the non-Hispanic group; "Asian" includes
// Pacific Islanders, and "Am. Indian" Alaska Natives. They are estimates revised after
// the 2000 census, and so not the ones that Ediev used.
func USWomen(year int) []demog.Vector {
	for _, known := range usWomen {
		if known.year != year {
			continue
		}
		census := func(name string, counts [10]float64) demog.Vector {
			return demog.Must(demog.NewVector(name, counts[:], demog.WithWidth(5), demog.WithYear(float64(year)),
				demog.WithName(fmt.Sprintf("United States %d", year)), demog.WithUnit("women"),
				demog.WithSource("US National Cancer Institute, SEER bridged-race estimates, 2024 vintage")))
		}
		var groups []demog.Vector
		var all [10]float64
		for g, counts := range known.counts {
			groups = append(groups, census(usGroups[g], counts))
			for j, count := range counts {
				all[j] += count
			}
		}
		return append(groups, census(allUSWomen, all))
	}
	panic(refusal.New("datasets", "the U.S. groups are built in for 1990, 1995 and 2000, but not for %d", year))
}
