package demog

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/display"
	"gonum.org/v1/gonum/floats"
)

// Migrants is net migration: arrivals less departures, which may be negative. [People.WithMigrants] applies it.
// If more would leave an age than live there, only those leave who do, and a note says so.
type Migrants struct {
	perYear float64
	byAge   cohort.BySex // for one step, in place of perYear
	hold    string       // or the measure that they keep as it is
	ages    []float64    // the schedule, if it is not Rogers and Castro's
	women   float64      // their share; NaN for the default
	timing  Timing
	note    string
}

// Timing says when in a step its migrants move.
type Timing int

const (
	// HalfAtEachEnd is the default, and the UN's: half move as the step begins, and have births and deaths in it, and half as it ends.
	HalfAtEachEnd Timing = iota
	// AtTheEnd moves them all as the step ends, so that none has a birth or dies in it.
	AtTheEnd
)

// MigrantsPerYear is a net number of persons a year, even if the counts are in thousands. Half
// are women, and their ages follow Rogers and Castro's schedule, unless you say otherwise.
func MigrantsPerYear(persons float64) Migrants {
	checkFinite("the number of migrants", persons)
	return Migrants{perYear: persons, women: math.NaN()}
}

// MigrantsByAge is the net migrants of one whole step, in the same groups and unit as the counts. Either sex may be nil, for none.
func MigrantsByAge(women, men []float64) Migrants {
	for _, x := range slices.Concat(women, men) {
		checkFinite("a number of migrants", x)
	}
	if women == nil && men == nil {
		refuse("there are no migrants of either sex")
	}
	return Migrants{byAge: cohort.BySex{slices.Clone(women), slices.Clone(men)}}
}

// MigrantsToHold is, in each step, as many as keep a measure where it is: "total" or "old_age_dependency".
// Their ages and sexes are as for [MigrantsPerYear].
func MigrantsToHold(key string) Migrants {
	if key != "total" && key != "old_age_dependency" {
		refuse(`migrants can hold "total" or "old_age_dependency", and not %q`, key)
	}
	return Migrants{hold: key, women: math.NaN()}
}

func (m Migrants) isByAge() bool { return m.byAge[0] != nil || m.byAge[1] != nil }

func (m *Migrants) isStandard() bool { return !m.isByAge() && m.ages == nil && math.IsNaN(m.women) }

func (m Migrants) needTotal(method string) {
	if m.isByAge() {
		refuse("%s spreads a total, and these migrants are by age and sex already", method)
	}
}

// Ages spreads the migrants by a schedule of your own: a weight for each age group, on any scale.
func (m Migrants) Ages(weights []float64) Migrants {
	m.needTotal("Ages")
	if err := checkByAge("the migrants' weight", weights, Ages{n: len(weights)}); err != nil {
		panic(err)
	}
	if sum := floats.Sum(weights); sum == 0 || !usable(sum) {
		refuse("the migrants' weights add up to %v", sum)
	}
	m.ages = shares(weights)
	return m
}

// Women sets the share of the migrants who are women, from 0 to 1.
func (m Migrants) Women(share float64) Migrants {
	if m.needTotal("Women"); !(share >= 0 && share <= 1) {
		refuse("the share of women is from 0 to 1, not %v", share)
	}
	m.women = share
	return m
}

// Timed chooses when in a step the migrants move.
func (m Migrants) Timed(timing Timing) Migrants {
	if timing != HalfAtEachEnd && timing != AtTheEnd {
		refuse("there is no timing %d: choose HalfAtEachEnd or AtTheEnd", timing)
	}
	m.timing = timing
	return m
}

// Note records an assumption about the migrants, which is then shown with the results.
func (m Migrants) Note(note string) Migrants {
	m.note = strings.TrimSpace(m.note + " " + note)
	return m
}

// String describes the migrants in a sentence.
func (m Migrants) String() string {
	text := fmt.Sprintf("Net migrants are %s persons a year", strconv.FormatFloat(math.Round(m.perYear*10)/10, 'f', -1, 64))
	if m.hold != "" {
		text = fmt.Sprintf("Net migrants are as many as hold %q", m.hold)
	}
	switch {
	case m.isByAge():
		text = fmt.Sprintf("Net migrants are given by age, and add up to %.7g a step", floats.Sum(m.byAge[0])+floats.Sum(m.byAge[1]))
	case m.ages == nil:
		text += ", at the ages of Rogers and Castro's schedule"
	}
	if !m.isByAge() && !math.IsNaN(m.women) {
		text += fmt.Sprintf(", and %.4g%% of them women", 100*m.women)
	}
	return strings.TrimSpace(text + [...]string{"; half move at each end of a step. ", "; they move at the end of a step. "}[m.timing] + m.note)
}

// A flow is migrants in the groups and unit of some people.
type flow struct {
	cohort.Flow
	of *Migrants
}

// WithMigrants replaces the migrants: one argument for each step, and the last from then on. With none, the population is closed.
func (p *People) WithMigrants(each ...Migrants) *People {
	c, each := *p, slices.Clone(each)
	c.migrants = make([]flow, len(each))
	for t := range each {
		m, f := &each[t], &c.migrants[t]
		if t > 0 && m.isStandard() && each[t-1].isStandard() {
			f.Shape = c.migrants[t-1].Shape
		} else {
			f.Shape = p.shape(m)
		}
		if f.of, f.Scale, f.Early = m, 1, [...]float64{0.5, 0}[m.timing]; !m.isByAge() && m.hold == "" {
			f.Scale = m.perYear * p.Ages().width / personsIn(p.info.unit)
		}
	}
	return &c
}

// personsIn returns how many persons one of some counts is.
func personsIn(unit string) float64 {
	switch unit = strings.ToLower(unit); {
	case strings.Contains(unit, "thousand"):
		return 1e3
	case strings.Contains(unit, "million"):
		return 1e6
	case strings.Contains(unit, "percent"):
		refuse("the counts are percentages, so a number of persons has no meaning among them")
	}
	return 1
}

func (p *People) shape(m *Migrants) cohort.BySex {
	ages := p.Ages()
	by, schedule, women := m.byAge, m.ages, m.women
	if !m.isByAge() {
		if schedule == nil {
			schedule = standardAges(ages)
		}
		if math.IsNaN(women) {
			women = map[bool]float64{false: 0.5, true: 1}[p.alone]
		}
		by = cohort.BySex{scaled(women, schedule), scaled(1-women, schedule)}
	}
	for sex := range by {
		switch {
		case by[sex] == nil || sex == 1 && p.alone:
			by[sex] = make([]float64, ages.n)
		case len(by[sex]) != ages.n:
			refuse("the migrants have %d age groups, but the population has %d, %s", len(by[sex]), ages.n, ages.describe())
		}
	}
	return by
}

var knownSchedules sync.Map

// standardAges returns each group's share of Rogers and Castro's schedule, integrated to age 110 or the open group.
func standardAges(ages Ages) []float64 {
	key := [2]float64{float64(ages.n), ages.width}
	if known, ok := knownSchedules.Load(key); ok {
		return known.([]float64)
	}
	schedule := shares(fill(ages.n, func(j int) float64 {
		from, to := ages.start(j), ages.end(j)
		if j == ages.n-1 {
			to = max(to, 110)
		}
		const parts = 100
		sum, each := 0.0, (to-from)/parts
		for k := range parts {
			sum += each * cohort.RogersCastro(from+(float64(k)+0.5)*each)
		}
		return sum
	}))
	knownSchedules.Store(key, schedule)
	return schedule
}

func (p *People) migrantNotes() []string {
	if len(p.migrants) == 0 {
		return []string{"There are no migrants."}
	}
	first := p.migrants[0]
	note := first.of.String()
	if len(p.migrants) > 1 {
		note = "The migrants change from step to step. In the first: " + strings.ToLower(note[:1]) + note[1:]
	}
	if m := first.of; p.alone && (m.byAge[1] != nil || !m.isByAge() && m.women < 1) {
		note += " Only the women among them are counted."
	}
	if yearly := math.Abs(first.Scale*(floats.Sum(first.Shape[0])+floats.Sum(first.Shape[1]))) / p.Ages().width / p.Total(); first.of.hold == "" && yearly > 0.1 {
		return []string{note, fmt.Sprintf("Warning: net migrants are %.3g%% of the population each year; check their unit against that of the counts (%s).", 100*yearly, p.Unit())}
	}
	return []string{note}
}

// ResidualMigrants returns the net migrants that take these people to a later census: what their
// rates do not explain, any errors of the counts included. They move [AtTheEnd] of a step.
//
// The census must know its year, and be a whole number of steps later. Over several steps the result is their mean.
func (p *People) ResidualMigrants(women, men Vector) Migrants {
	ages, last := p.Ages(), cohort.New(p.Ages().n)
	for sex, census := range [2]Vector{women, men} {
		switch {
		case census.info == nil || !census.info.hasYear || !p.info.hasYear || census.info.year != women.info.year:
			refuse("residual migrants need the year of each census; give it with Year or WithYear")
		case census.ages.width != ages.width || census.Len() < ages.n:
			refuse("the later census has the groups %s, but the first has %s", census.ages.describe(), ages.describe())
		case personsIn(census.info.unit) != personsIn(p.info.unit):
			refuse("the later census counts %s, but the first %s", census.info.unit, p.Unit())
		case strings.EqualFold(strings.TrimPrefix(census.name, "Thousand "), sexNames[1-sex]):
			refuse("give the women first, and then the men")
		}
		for j, x := range census.values {
			last[sex][min(j, ages.n-1)] += x
		}
	}
	steps := (women.info.year - p.Year()) / ages.width
	if !(steps > 0.5 && steps < 200) || math.Abs(steps-math.Round(steps)) > 1e-6 {
		refuse("the censuses are of %v and %v, but the second must be a whole number of steps of %v years after the first", p.Year(), women.info.year, ages.width)
	}
	each := cohort.Residual(fill(int(math.Round(steps)), func(t int) *cohort.Rates { return p.stepRates(t) }), p.counts, last)
	mean := cohort.New(ages.n)
	for _, step := range each {
		for sex := range mean {
			floats.AddScaled(mean[sex], 1/float64(len(each)), step[sex])
		}
	}
	return MigrantsByAge(mean[0], mean[1]).Timed(AtTheEnd).Note(fmt.Sprintf("They are the residual from %v to %v.", p.Year(), women.info.year))
}

// Migrants returns the net migrants of the coming step, by age and sex, before any are capped.
func (p *People) Migrants() *display.Table {
	f, t := p.flow(), p.Ages().table(titled("Net migrants in one step", p.info.name)).Unit("Number ("+p.Unit()+")")
	for sex, name := range []string{"Women", "Men"} {
		if f.Scale == 0 {
			f.Shape = cohort.New(p.Ages().n)
		}
		t = t.Column(name, scaled(f.Scale, f.Shape[sex]))
	}
	return noted(t, p.migrantNotes())
}
