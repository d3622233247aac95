package demog

import (
	"fmt"
	"math"

	"github.com/ergodic/ergodic/internal/seq"
)

// Brass returns the life table related to this standard by Brass's logit model:
//
//	Y(x) = α + β·Yₛ(x),  where  Y = ½ ln((1 − lx)/lx).
//
// A larger α means more deaths at all ages, and a larger β moves them from the young
// to the old. Those who die in a group do so at the same point in it as in the
// standard, and the open group's death rate changes as that of the group before it.
func (t *LifeTable) Brass(alpha, beta float64) *LifeTable {
	if !(math.Abs(alpha) <= 10 && beta > 0 && beta <= 10) {
		refuse("Brass's α must be from −10 to 10 and β above 0 and at most 10, but they are %v and %v", alpha, beta)
	}
	l := t.survivors()
	for j, x := range l {
		l[j] = 1 / (1 + math.Exp(2*alpha+beta*math.Log((1-x)/x)))
	}
	name := joinNames(t.desc.name, fmt.Sprintf("Brass α = %.3g, β = %.3g", alpha, beta))
	related := t.withColumns(t.ages, make([]float64, t.ages.n), make([]float64, t.ages.n))
	related.desc = t.desc.named(name)
	related.interpolated = t.interpolated
	check(related.setSurvivors(l))
	for j, q := range t.q {
		switch {
		case t.isOpen(j) && j > 0 && t.q[j-1] > 0 && related.q[j-1] > 0:
			related.lived[j] = t.lived[j] * (t.q[j-1] / t.lived[j-1]) / (related.q[j-1] / related.lived[j-1])
		case t.isOpen(j) || q == 0:
			related.lived[j] = t.lived[j]
		default:
			related.lived[j] = t.width(j) - (t.width(j)-t.lived[j])*related.q[j]/q
		}
	}
	return related
}

// BrassWithExpectancy is [LifeTable.Brass] with the α that gives a life expectancy at the first age.
func (t *LifeTable) BrassWithExpectancy(years, beta float64) *LifeTable {
	at := func(alpha float64) float64 { return t.Brass(alpha, beta).Expectancy(t.ages.bounds[0]) }
	low, high := -4.0, 4.0
	if !(years <= at(low) && years >= at(high)) {
		refuse("this standard gives life expectancies from %.3g to %.3g years, but not %v", at(high), at(low), years)
	}
	for high-low > 1e-13 {
		if middle := (low + high) / 2; at(middle) > years {
			low = middle
		} else {
			high = middle
		}
	}
	return t.Brass(low, beta)
}

// BrassFertility returns Brass's fertility polynomial, c(x − start)(start + span − x)²,
// as births per woman per year in each of the age groups. It begins at age start,
// lasts span years (33 is usual), has its mean at start + 0.4·span, and sums to tfr over a life.
func BrassFertility(ages Ages, tfr, start, span float64) Vector {
	checkFactor("the total fertility rate", tfr)
	if !ages.inYears() {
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
