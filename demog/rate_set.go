package demog

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/timing"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A rateValue is a rate, and the value to give it.
type rateValue struct {
	Rate
	value float64
}

func (v rateValue) String() string {
	return fmt.Sprintf("%s = %.6g", uncapitalised(v.Rate.String()), v.value)
}

// set returns the member with other values of some rates, whatever their order.
// The mean and the spread of childbearing make one schedule, so they are set together and first.
func (mb member) set(values ...rateValue) member {
	ofSchedule := slices.DeleteFunc(slices.Clone(values), func(v rateValue) bool { return !v.isOfSchedule() })
	if len(ofSchedule) > 0 {
		mb = mb.changed(
			func(m *Model) *Model { return m.withGamma(ofSchedule) },
			func(p *People) *People { return p.withGamma(ofSchedule) })
	}
	inTurn := func(a, b rateValue) int { return a.turn(mb) - b.turn(mb) }
	for _, v := range slices.SortedStableFunc(slices.Values(values), inTurn) {
		if !v.isOfSchedule() {
			mb = mb.changed(v.setInModel, v.setInPeople)
		}
	}
	return mb
}

// turn says when a rate is set. Those of the matrix come last, since they discard the vital rates behind it.
// Of those, a fall comes before a rise, so that survival does not pass 1 on the way.
func (v rateValue) turn(mb member) int {
	switch {
	case !v.isOfMatrix():
		return 0
	case v.value <= v.present(mb):
		return 1
	}
	return 2
}

// changed applies whichever of two changes of the rates suits the member.
func (mb member) changed(change func(*Model) *Model, changePeople func(*People) *People) member {
	switch {
	case mb.people != nil:
		return changePeople(mb.people).asMember()
	case mb.population != nil:
		return mb.population.whatIf(change).asMember()
	}
	return change(mb.needModel()).asMember()
}

func (v rateValue) setInModel(m *Model) *Model {
	switch v.kind {
	case fertilityLevel:
		return m.ScaleFertility(v.value)
	case fertilityTiming:
		return m.ShiftFertilityYears(v.value)
	case mortalityLevel:
		return m.ScaleMortality(v.value)
	}
	checkFactor(v.inSentence(), v.value)
	part := v.partOf(m)
	if greatest := part.greatest(m); v.value > greatest+1e-12 {
		refuse("%s cannot be %v, since survival %s would then be above 1; the most that it can be is %.6g", v.inSentence(), v.value, m.Ages().place(part.column), greatest)
	}
	desc := m.desc.withScenario(v.String())
	if v.kind == entryRate && part.value == 0 && m.KnowsBirths() {
		kind := "survival"
		if floats.Sum(part.births) > 0 {
			kind = "births"
		}
		desc = desc.noting(notes.Remarkf("%s was 0, and is taken to be %s.", v.Rate, kind))
	}
	return part.setIn(m, v.value, desc)
}

func (v rateValue) setInPeople(p *People) *People {
	switch v.kind {
	case fertilityTiming:
		return p.ShiftFertilityYears(v.value)
	case mortalityLevel:
		return p.ScaleMortality(v.value)
	}
	return p.ScaleFertility(v.value) // Vary has refused the rates of a matrix
}

var gammaNote = notes.Remarkf("The fertility schedule is replaced by a gamma density with the same total fertility rate.")

func (m *Model) withGamma(values []rateValue) *Model {
	life, fertility, _ := m.schedules(values[0].inSentence())
	gamma := gammaLike(fertility, fertility, life.ages, m.n, values)
	return m.withFertility(gamma.values, m.desc.withScenario(namesOf(values)).noting(gammaNote).noting(gamma.from.notes()...))
}

func (p *People) withGamma(values []rateValue) *People {
	assumed := notes.List{gammaNote}
	changed := p.whatIf(namesOf(values), func(r *VitalRates) ([2]*LifeTable, []float64) {
		gamma := gammaLike(r.step.Fertility, p.rates[0].step.Fertility, r.ages, r.ages.n, values)
		assumed = assumed.With(gamma.from.notes()...)
		return r.life, gamma.values
	})
	return changed.described(changed.desc.noting(assumed...))
}

// gammaLike returns a gamma schedule in the first n groups, with the total of another. It has that one's mean and spread too, unless they are among the values.
// The values are those of the first step, and a later step's mean and spread change by as much as that step's do.
func gammaLike(fertility, ofFirstStep []float64, ages Ages, n int, values []rateValue) Vector {
	mean, spread := momentsOf(fertility, ages)
	firstMean, firstSpread := momentsOf(ofFirstStep, ages)
	for _, v := range values {
		if v.kind == fertilityMean {
			mean = v.value + (mean - firstMean)
		} else {
			spread = v.value + (spread - firstSpread)
		}
	}
	gamma := GammaFertility(ages.first(n), floats.Sum(fertility)*ages.width, mean, spread)
	gamma.values = append(gamma.values, make([]float64, ages.n-n)...)
	return gamma
}

// momentsOf returns the mean and the standard deviation of the age at childbearing, in years.
func momentsOf(fertility []float64, ages Ages) (mean, spread float64) {
	mean, spread = timing.Moments(fertility)
	return mean * ages.width, spread * ages.width
}

func namesOf(values []rateValue) string {
	return strings.Join(seq.Map(values, rateValue.String), ", ")
}
