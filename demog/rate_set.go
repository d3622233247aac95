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

// set returns the member with other values of some rates, in their order.
// The mean and the spread of childbearing make one schedule, so they are set together and first.
func (mb member) set(values ...rateValue) member {
	ofSchedule := slices.DeleteFunc(slices.Clone(values), func(v rateValue) bool { return !v.isOfSchedule() })
	if len(ofSchedule) > 0 {
		mb = mb.changed(
			func(m *Model) *Model { return m.withGamma(ofSchedule) },
			func(p *People) *People { return p.withGamma(ofSchedule) })
	}
	for _, v := range values {
		if !v.isOfSchedule() {
			mb = mb.changed(v.setInModel, v.setInPeople)
		}
	}
	return mb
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
	return part.setIn(m, v.value, m.desc.withScenario(v.String()))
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
	gamma := gammaLike(fertility, life.ages, m.n, values)
	return m.withFertility(gamma.values, m.desc.withScenario(namesOf(values)).noting(gammaNote).noting(gamma.from.notes()...))
}

func (p *People) withGamma(values []rateValue) *People {
	assumed := notes.List{gammaNote}
	changed := p.whatIf(namesOf(values), func(r *VitalRates) ([2]*LifeTable, []float64) {
		gamma := gammaLike(r.step.Fertility, r.ages, r.ages.n, values)
		assumed = assumed.With(gamma.from.notes()...)
		return r.life, gamma.values
	})
	return changed.described(changed.desc.noting(assumed...))
}

// gammaLike returns a gamma schedule in the first n groups, with the total of another. It has that one's mean and spread too, unless they are among the values.
func gammaLike(fertility []float64, ages Ages, n int, values []rateValue) Vector {
	mean, spread := momentsOf(fertility, ages)
	for _, v := range values {
		if v.kind == fertilityMean {
			mean = v.value
		} else {
			spread = v.value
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
