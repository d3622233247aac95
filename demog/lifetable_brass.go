package demog

import (
	"fmt"
	"math"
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
