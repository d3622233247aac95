package demog

import (
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
)

// flow returns the migrants of the coming step.
func (p *People) flow() cohort.Flow {
	if len(p.migrants) == 0 {
		return cohort.Flow{}
	}
	f := p.migrants[0]
	if f.of.hold != "" {
		f.Scale = p.migrantsThatHold(f)
	}
	return f.Flow
}

// migrantsThatHold returns the number of a flow's migrants that keeps its measure as it is.
// The excess after a step is linear in that number, so two trial steps give the number at which it is 0.
func (p *People) migrantsThatHold(f flow) float64 {
	excess := p.excessOver(f.of.hold)
	excessWith := func(migrants float64) float64 {
		next := cohort.New(p.Ages().n)
		f.Scale = migrants
		p.stepRates(0).Linear(next, p.counts, f.Flow)
		return excess(next)
	}
	trial := p.Total()
	closed := excessWith(0)
	migrants := trial * closed / (closed - excessWith(trial))
	if !usable(math.Abs(migrants)) {
		refuse("no number of migrants of these ages holds %q", f.of.hold)
	}
	return migrants
}

// excessOver returns a linear function of the counts, which is 0 where the measure of a key is as it is now.
func (p *People) excessOver(key string) func(cohort.BySex) float64 {
	if key == "total" {
		return func(x cohort.BySex) float64 { return x.Total() - p.Total() }
	}
	_, ratio := p.everyone().Dependency()
	working, old := p.Ages().between(15, 65)
	return func(x cohort.BySex) float64 {
		both := x.Both()
		return floats.Sum(both[old:]) - ratio*floats.Sum(both[working:old])
	}
}

// A flow is migrants in the groups and unit of some people.
type flow struct {
	cohort.Flow
	of *Migrants
}

// WithMigrants replaces the migrants: one argument for each step, and the last from then on. With none, the population is closed.
// The name says so, which tells the scenario from others in a chart.
func (p *People) WithMigrants(each ...Migrants) *People {
	if len(each) == 0 && len(p.migrants) == 0 {
		return p
	}
	c := p.withMigrants(each...)
	c.migrantsInName = nameOfMigrants(each)
	c.desc = p.desc.named(joinNames(p.nameWithoutMigrants(), c.migrantsInName))
	return c
}

// nameWithoutMigrants takes out of the name what an earlier WithMigrants put there.
func (p *People) nameWithoutMigrants() string {
	if p.migrantsInName == "" {
		return p.desc.name
	}
	return strings.TrimPrefix(strings.Replace(", "+p.desc.name, ", "+p.migrantsInName, "", 1), ", ")
}

// withMigrants is WithMigrants under the same name.
func (p *People) withMigrants(each ...Migrants) *People {
	c, each := *p, slices.Clone(each)
	c.migrants = make([]flow, len(each))
	c.migrantsChecked = false
	for t := range each {
		m, f := &each[t], &c.migrants[t]
		if t > 0 && m.isStandard() && each[t-1].isStandard() {
			f.Shape = c.migrants[t-1].Shape
		} else {
			f.Shape = p.shape(m)
		}
		f.of = m
		f.Scale = 1
		f.AtEnd = m.timing == AtTheEnd
		if m.isInPersons() {
			f.Scale = m.perYear * p.Ages().width / p.desc.unit.individuals()
		}
	}
	return &c
}

// shape returns the migrants by sex and age: their numbers if those were given, and otherwise shares that sum to 1.
func (p *People) shape(m *Migrants) cohort.BySex {
	ages := p.Ages()
	by := m.byAge
	if !m.isByAge() {
		schedule := m.ages
		if schedule == nil {
			schedule = standardAges(ages)
		}
		women := p.shareOfWomen(m)
		by = cohort.BySex{linear.Scaled(women, schedule), linear.Scaled(1-women, schedule)}
	}
	if p.alone {
		by[1] = nil
	}
	for sex := range by {
		if by[sex] == nil {
			by[sex] = make([]float64, ages.n)
		}
		if len(by[sex]) != ages.n {
			refuse("the migrants have %d age groups, but the population has %d, %s", len(by[sex]), ages.n, ages.describe())
		}
	}
	return by
}

func (p *People) shareOfWomen(m *Migrants) float64 {
	switch {
	case !math.IsNaN(m.women):
		return m.women
	case p.alone:
		return 1
	}
	return 0.5
}

// knownSchedules holds each standard schedule that has been integrated, by its number of groups and their width.
var knownSchedules sync.Map

// standardAges returns each group's share of Rogers and Castro's schedule. The last group runs to age 110.
func standardAges(ages Ages) []float64 {
	key := [2]float64{float64(ages.n), ages.width}
	if known, ok := knownSchedules.Load(key); ok {
		return known.([]float64)
	}
	schedule := cohort.StandardSchedule(ages.n, ages.width)
	knownSchedules.Store(key, schedule)
	return schedule
}

// describeMigrants says who moves in the coming step.
func (p *People) describeMigrants() notes.Note {
	if len(p.migrants) == 0 {
		return notes.Remarkf("There are no migrants.")
	}
	first := p.migrants[0].of
	text := first.String()
	if len(p.migrants) > 1 {
		text = "The migrants change from step to step. In the first: " + strings.ToLower(text[:1]) + text[1:]
	}
	includeMen := first.byAge[1] != nil || !first.isByAge() && first.women < 1
	if p.alone && includeMen {
		text += " Only the women among them are counted."
		return notes.Note{Text: text}
	}
	if p.migrantsInName != "" || len(p.migrants) > 1 { // the title says enough, or the first step's would say too little
		return notes.Detailf("%s", text)
	}
	return notes.Note{Text: text}
}

// migrantWarnings returns the migrants' own warnings, and any doubt that they are in the unit of the counts.
func (p *People) migrantWarnings() notes.List {
	var warnings notes.List
	for _, f := range p.migrants {
		warnings = warnings.With(f.of.warnings...)
		if f.of.isInPersons() {
			warnings = warnings.With(p.desc.unit.doubts()...)
		}
	}
	if len(p.migrants) == 0 || p.migrants[0].of.hold != "" || p.migrantsChecked {
		return warnings
	}
	first := p.migrants[0]
	inStep := first.Scale * first.Shape.Total()
	if yearly := math.Abs(inStep) / p.Ages().width / p.Total(); yearly > 0.1 {
		warnings = warnings.With(notes.Warningf("net migrants are %.3g%% of the population each year; check their unit against that of the counts (%s).", 100*yearly, p.Unit()))
	}
	return warnings
}

// Migrants returns the net migrants of the coming step, by age and sex, before any are capped.
func (p *People) Migrants() *display.Table {
	f := p.flow()
	if f.Scale == 0 {
		f.Shape = cohort.New(p.Ages().n)
	}
	t := p.provenance().bySex().stepTable("Net migrants in one step")
	return p.Ages().rows(t).
		Unit("Number ("+p.Unit()+")").
		Column("Women", linear.Scaled(f.Scale, f.Shape[0])).
		Column("Men", linear.Scaled(f.Scale, f.Shape[1])).
		Annotate(p.describeMigrants())
}
