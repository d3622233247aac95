package demog

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/notes"
)

// Migrants is net migration: arrivals less departures, which may be negative. [People.WithMigrants] applies it.
// Emigration from an age group is capped at the number of people in it, and a note then says so.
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

// String says when the migrants move.
func (t Timing) String() string {
	if t == AtTheEnd {
		return "they move at the end of a step"
	}
	return "half move at each end of a step"
}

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
	m.needTotal("Women")
	if !(share >= 0 && share <= 1) {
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
	text += "; " + m.timing.String() + ". "
	return strings.TrimSpace(text + m.note)
}

// nameOfMigrants says in a few words who moves, for the name of the people that they join.
func nameOfMigrants(each []Migrants) string {
	switch {
	case len(each) == 0:
		return "no migrants"
	case len(each) > 1:
		return "changing migrants"
	case each[0].isByAge():
		return fmt.Sprintf("%.7g migrants a step", floats.Sum(each[0].byAge[0])+floats.Sum(each[0].byAge[1]))
	case each[0].hold != "":
		return "migrants that hold " + each[0].hold
	}
	return strconv.FormatFloat(math.Round(each[0].perYear), 'f', -1, 64) + " migrants a year"
}
