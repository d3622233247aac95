package demog

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/timing"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// This file has the schedules of fertility that go with a life table.

// BrassFertility returns Brass's fertility polynomial, c(x − start)(start + span − x)²,
// as births per woman per year in each of the age groups. It begins at age start,
// lasts span years (33 is usual), has its mean at start + 0.4·span, and sums to tfr over a life.
func BrassFertility(ages Ages, tfr, start, span float64) Vector {
	checkFactor("the total fertility rate", tfr)
	if !ages.areYears() {
		refuse("a fertility schedule needs age groups in years")
	}
	end := ages.end(ages.n - 1)
	if ages.open {
		end = ages.start(ages.n - 1)
	}
	if !(span > 0 && start >= ages.start(0) && start+span <= end) {
		refuse("childbearing from age %v for %v years does not fit in the closed age groups, which run from %v to %v", start, span, ages.start(0), end)
	}
	borne := func(age float64) float64 { // the share of the tfr that is reached by an age
		y := max(0, min(1, (age-start)/span))
		return y * y * (6 - 8*y + 3*y*y)
	}
	return newVector("Fertility", "Births per woman per year", provenance{}, ages, seq.Of(ages.n, func(j int) float64 {
		from, to := ages.start(j), ages.end(j)
		return tfr * max(0, borne(to)-borne(from)) / (to - from)
	}))
}

// GammaFertility returns a schedule with a total fertility rate, a mean age at childbearing and a spread, which is the standard
// deviation of that age. It is a gamma density from age 12, summed over each group, as births per woman per year.
//
// The few births that would come after the closed groups are shared among the others. A note says so if they are over 0.1 %.
func GammaFertility(ages Ages, tfr, mean, spread float64) Vector {
	checkFactor("the total fertility rate", tfr)
	switch {
	case !ages.areYears():
		refuse("a fertility schedule needs age groups in years")
	case !(mean > timing.GammaStart && mean < 100):
		refuse("the mean age at childbearing must be above %d, where the schedule starts, and below 100, not %v", timing.GammaStart, mean)
	case !(spread >= 0.1 && spread <= mean-timing.GammaStart):
		refuse("with a mean age of %.4g, the spread of childbearing must be from 0.1 to %.4g years, not %.4g", mean, mean-timing.GammaStart, spread)
	}
	shares := make([]float64, ages.n)
	for j := range ages.closed() {
		shares[j] = timing.GammaShare(ages.start(j), ages.end(j), mean, spread)
	}
	held := floats.Sum(shares)
	if held < 0.95 {
		refuse("with a mean age of %.4g and a spread of %.4g, %.0f %% of the births fall outside the closed groups of %s", mean, spread, 100*(1-held), ages.describe())
	}

	var from provenance
	if held < 0.999 {
		from = from.noting(notes.Remarkf("%.1f %% of the births would fall outside the closed age groups, and are shared among the others. That lowers their mean age and spread a little.", 100*(1-held)))
	}
	if peak := floats.MaxIdx(shares); spread < (ages.end(peak)-ages.start(peak))/2 {
		from = from.noting(notes.Warningf("a spread of %.3g years is under half the width of an age group. The groups cannot hold so narrow a schedule, so its mean and spread are not those asked for.", spread))
	}
	return newVector("Fertility", "Births per woman per year", from, ages, seq.Of(ages.n, func(j int) float64 {
		return tfr * shares[j] / held / (ages.end(j) - ages.start(j))
	}))
}

// shiftedSchedule moves rates later by some years, and keeps their sum. It refuses to move births out of the closed groups.
func shiftedSchedule(rates []float64, ages Ages, years float64) []float64 {
	checkFinite("the shift in years", years)
	closed := ages.closed()
	if floats.Sum(rates[closed:]) > 0 {
		refuse("shifting fertility needs a last age of childbearing, but the open group gives birth")
	}
	shifted, lost := timing.Shift(rates[:closed], years/ages.Width())
	if lost > 1e-9 {
		refuse("shifting fertility by %v %s would move %.3g %% of the births below age 0 or past the closed groups of %s", years, ages.timeUnit(), 100*lost, ages.describe())
	}
	return append(shifted, rates[closed:]...)
}

func shiftName(years float64, ages Ages) string {
	return fmt.Sprintf("fertility shifted by %+.4g %s", years, ages.timeUnit())
}
