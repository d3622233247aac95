package demog

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/internal/seq"
)

// ResidualMigrants returns the net migrants that take these people to a later census: what their
// rates do not explain, any errors of the counts included. They move [AtTheEnd] of a step.
//
// The census must know its year, and be a whole number of steps later. Over several steps the result is their mean.
func (p *People) ResidualMigrants(women, men Vector) Migrants {
	ages := p.Ages()
	last := cohort.New(p.Ages().n)
	year := women.from.description().year
	warnings := p.withMigrants().warnings()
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
	rates := seq.Of(int(math.Round(steps)), p.stepRates)
	each := cohort.Residual(rates, p.counts, last)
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
