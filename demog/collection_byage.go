package demog

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// byAge holds the quantities that have a value for each age group.
var byAge = map[string]func(member) Vector{
	"counts":             member.counts,
	"shares":             func(mb member) Vector { return mb.counts().Shares().Named("Age structure") },
	"stable":             func(mb member) Vector { return mb.needModel().Stable() },
	"ratios":             func(mb member) Vector { return mb.needPopulation().Ratios() },
	"reproductive_value": func(mb member) Vector { return mb.needModel().ReproductiveValue() },
	"fertility":          member.fertility,
	"mx":                 func(mb member) Vector { return mb.lifeTable().Rates() },
	"qx":                 func(mb member) Vector { return mb.lifeTable().Probabilities() },
	"lx":                 func(mb member) Vector { return mb.lifeTable().Survivors() },
}

// ByAge returns a quantity with a row for each age group and a column for each year, which a heat map draws as a Lexis surface.
// If the members are not the years of one place, the columns have their names. Of both sexes, it takes the women.
//
// The key is "counts", "shares", "stable", "ratios" (to the stable population), "reproductive_value", "fertility", "mx", "qx" or "lx".
func (c Collection) ByAge(key string) *display.Table {
	of, ok := byAge[key]
	if !ok {
		refuse("there is no quantity by age %q; %s. For any other, use ByAgeFunc", key, spelling.Choices(key, slices.Sorted(maps.Keys(byAge))))
	}
	return c.byAge(of)
}

// ByAgeFunc is [Collection.ByAge] for any quantity that a function gives of a population.
func (c Collection) ByAgeFunc(of func(*Population) Vector) *display.Table {
	return c.byAge(func(mb member) Vector { return of(mb.needPopulation()) })
}

func (c Collection) byAge(of func(member) Vector) *display.Table {
	if c.Len() == 0 {
		refuse("the collection is empty")
	}
	header, names := c.columnNames()
	vectors := make([]Vector, c.Len())
	noted := make([]notes.List, c.Len())
	longest := 0
	for i, mb := range c.members {
		if reason := attempt(func() { vectors[i] = of(mb) }); reason != "" {
			noted[i] = notes.List{notes.Remarkf("not defined, because %s.", reason)}
		}
		noted[i] = noted[i].With(mb.provenance().caveats()...).With(vectors[i].from.warnings()...).Of(c.name(i))
		if vectors[i].Len() > vectors[longest].Len() {
			longest = i
		}
	}
	model := vectors[longest]
	if model.Len() == 0 {
		refuse("%s: %s", c.name(0), strings.TrimSuffix(noted[0][0].Text, "."))
	}

	t := model.rows(display.NewTable(titled(model.name, c.onlyPlace())))
	for i, v := range vectors {
		values, cut := v.onGroupsOf(model)
		if values == nil {
			refuse("%s has the groups %s, but %s has %s; choose members with the same groups, or regroup them with Map", c.name(i), v.ages.describe(), c.name(longest), model.ages.describe())
		}
		if v.Len() > 0 && v.unit != model.unit {
			refuse("%s is in %q, but %s in %q; one table needs one unit", c.name(i), v.unit, c.name(longest), model.unit)
		}
		if cut {
			noted[i] = noted[i].With(notes.Note{Subject: c.name(i), Text: fmt.Sprintf("its open group is %s, so its cells from that age on are empty.", v.ages.label(v.Len()-1))})
		}
		t = t.Column(names[i], values)
	}
	return t.Unit(cmp.Or(model.unit, model.name)).Across(header).Blanks().Source(joinSources(c.sources())).
		Annotate(c.ownNotes()...).Annotate(model.from.basis(notes.Remark)...).Annotate(notes.Summarise(noted, nil)...)
}

// onGroupsOf returns the values in the groups of a vector that is at least as long, with NaN at the ages that it lacks.
// An earlier open group is no group of the other's, and is cut. The values are nil if the groups differ in any other way.
func (v Vector) onGroupsOf(other Vector) (values []float64, cut bool) {
	values = slices.Repeat([]float64{math.NaN()}, other.Len())
	n := v.Len()
	cut = n > 0 && v.ages.open && (n < other.Len() || !other.ages.open)
	if cut {
		n--
	}
	for j := range n {
		if v.ages.label(j) != other.ages.label(j) {
			return nil, false
		}
		values[j] = v.values[j]
	}
	return values, cut
}

// columnNames returns the members' years if those tell them apart, and otherwise their names.
func (c Collection) columnNames() (header string, names []string) {
	years := seq.Map(c.members, func(mb member) float64 { return mb.year })
	distinct := len(slices.Compact(slices.Sorted(slices.Values(years)))) == c.Len()
	if distinct && !slices.ContainsFunc(years, math.IsNaN) && len(c.Places()) <= 1 {
		return "Year", seq.Map(years, func(year float64) string { return fmt.Sprint(year) })
	}
	return "Population", c.Names()
}

func (c Collection) onlyPlace() string {
	if places := c.Places(); len(places) == 1 {
		return places[0]
	}
	return ""
}

// counts returns the census of the women, or else the one that a member of parts has.
func (mb member) counts() Vector {
	if mb.parts.Census.values != nil {
		return mb.parts.Census
	}
	return mb.needPopulation().Counts()
}

func (mb member) fertility() Vector {
	if mb.parts.Fertility.values != nil {
		return mb.parts.Fertility
	}
	m := mb.needModel()
	life, fertility, srb := m.schedules("fertility by age")
	unit := "Births per woman per " + life.ages.time.singular()
	if srb == 0 {
		unit = "Daughters per woman per " + life.ages.time.singular()
	}
	return newVector("Fertility", unit, m.provenance(), life.ages, fertility)
}

func (mb member) lifeTable() *LifeTable {
	if mb.parts.LifeTable != nil {
		return mb.parts.LifeTable
	}
	_, life := mb.needModel().vitalRates("mortality by age")
	return life
}
