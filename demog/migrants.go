package demog

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Migrants is net migration: arrivals less departures, which may be negative. [People.WithMigrants] applies it.
// If more would leave an age than live there, only those leave who do, and a note says so.
type Migrants struct {
	perYear  float64
	byAge    cohort.BySex // for one step, in place of perYear
	hold     string       // or the measure that they keep as it is
	ages     []float64    // the schedule, if it is not Rogers and Castro's
	women    float64      // their share; NaN for the default
	timing   Timing
	note     string // the user's remarks, which String appends
	warnings notes.List
}

// Timing says when in a step its migrants move.
type Timing int

const (
	// HalfAtEachEnd is the default. Half move as the step begins, and may die in it, and half as it ends.
	// Its births are those of the mean of the women at its two ends, so both halves have a share in them.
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

// isInPersons reports whether their number must be brought to the unit of the counts.
func (m *Migrants) isInPersons() bool { return !m.isByAge() && m.hold == "" }

func (m *Migrants) isStandard() bool { return !m.isByAge() && m.ages == nil && math.IsNaN(m.women) }

func (m Migrants) needTotal(method string) {
	if m.isByAge() {
		refuse("%s spreads a total, and these migrants are by age and sex already", method)
	}
}

// Ages spreads the migrants by a schedule of your own: a weight for each age group, on any scale.
func (m Migrants) Ages(weights []float64) Migrants {
	m.needTotal("Ages")
	check(checkByAge("the migrants' weight", weights, Ages{n: len(weights)}))
	if sum := floats.Sum(weights); sum == 0 || !usable(sum) {
		refuse("the migrants' weights add up to %v", sum)
	}
	m.ages = linear.Shares(weights)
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
// Text that starts with "Warning: " is a warning instead.
func (m Migrants) Note(note string) Migrants {
	if parsed := notes.Parse(note); parsed.Severity == notes.Warning {
		m.warnings = m.warnings.With(parsed)
		return m
	}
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
	c.migrantsChecked = false
	for t := range each {
		m, f := &each[t], &c.migrants[t]
		if t > 0 && m.isStandard() && each[t-1].isStandard() {
			f.Shape = c.migrants[t-1].Shape
		} else {
			f.Shape = p.shape(m)
		}
		f.of, f.Scale, f.AtEnd = m, 1, m.timing == AtTheEnd
		if m.isInPersons() {
			f.Scale = m.perYear * p.Ages().width / p.desc.unit.individuals()
		}
	}
	return &c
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
		by = cohort.BySex{linear.Scaled(women, schedule), linear.Scaled(1-women, schedule)}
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
	schedule := linear.Shares(seq.Of(ages.n, func(j int) float64 {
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
	inStep := first.Scale * (floats.Sum(first.Shape[0]) + floats.Sum(first.Shape[1]))
	if yearly := math.Abs(inStep) / p.Ages().width / p.Total(); yearly > 0.1 {
		warnings = warnings.With(notes.Warningf("net migrants are %.3g%% of the population each year; check their unit against that of the counts (%s).", 100*yearly, p.Unit()))
	}
	return warnings
}

// ResidualMigrants returns the net migrants that take these people to a later census: what their
// rates do not explain, any errors of the counts included. They move [AtTheEnd] of a step.
//
// The census must know its year, and be a whole number of steps later. Over several steps the result is their mean.
func (p *People) ResidualMigrants(women, men Vector) Migrants {
	ages, last := p.Ages(), cohort.New(p.Ages().n)
	year := women.from.description().year
	warnings := p.WithMigrants().warnings()
	for sex, census := range [2]Vector{women, men} {
		desc := census.from.description()
		warnings = warnings.With(census.from.warnings()...)
		if desc.unit.text != p.desc.unit.text {
			warnings = warnings.With(desc.unit.doubts()...).With(p.desc.unit.doubts()...)
		}
		switch {
		case !desc.hasYear || !p.desc.hasYear || desc.year != year:
			refuse("residual migrants need the year of each census; give it with Year or WithYear")
		case census.ages.width != ages.width || census.Len() < ages.n:
			refuse("the later census has the groups %s, but the first has %s", census.ages.describe(), ages.describe())
		case desc.unit.individuals() != p.desc.unit.individuals():
			refuse("the later census counts %s, but the first %s", desc.unit.text, p.Unit())
		case desc.whom == Sex(1-sex).whom(), desc.whom == unstated && strings.EqualFold(census.name, sexNames[1-sex]):
			refuse("give the women first, and then the men")
		}
		for j, x := range census.values {
			last[sex][min(j, ages.n-1)] += x
		}
	}
	steps := (year - p.Year()) / ages.width
	if !(steps > 0.5 && steps < 200) || math.Abs(steps-math.Round(steps)) > 1e-6 {
		refuse("the censuses are of %v and %v, but the second must be a whole number of steps of %v years after the first", p.Year(), year, ages.width)
	}
	each := cohort.Residual(seq.Of(int(math.Round(steps)), func(t int) *cohort.Rates { return p.stepRates(t) }), p.counts, last)
	mean := cohort.New(ages.n)
	for _, step := range each {
		for sex := range mean {
			floats.AddScaled(mean[sex], 1/float64(len(each)), step[sex])
		}
	}
	residual := MigrantsByAge(mean[0], mean[1]).Timed(AtTheEnd).Note(fmt.Sprintf("They are the residual from %v to %v.", p.Year(), year))
	residual.warnings = warnings
	return residual
}

// Migrants returns the net migrants of the coming step, by age and sex, before any are capped.
func (p *People) Migrants() *display.Table {
	f, t := p.flow(), p.Ages().rows(p.provenance().bySex().stepTable("Net migrants in one step")).Unit("Number ("+p.Unit()+")")
	for sex, name := range []string{"Women", "Men"} {
		if f.Scale == 0 {
			f.Shape = cohort.New(p.Ages().n)
		}
		t = t.Column(name, linear.Scaled(f.Scale, f.Shape[sex]))
	}
	return t.Annotate(p.describeMigrants())
}
