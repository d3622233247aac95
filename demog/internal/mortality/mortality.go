// Package mortality links death rates m to the chances of dying q. In a group k years wide,
//
//	q = km / (1 + (k − a)m)
//
// where a is the years lived in the group by those who die in it. A [Rule] supplies a.
//
// Groups are given by their n + 1 bounds, the last of which is +Inf for an open group.
package mortality

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/wide"
)

// A Rule says how to find a.
type Rule struct {
	Midpoint bool      // half the group, in place of Greville's rule and of the value for ages 0–4
	Boys     float64   // the share of males: 0, 1 or ½
	Given    []float64 // a itself, where it is not NaN; may be nil
	NotHuman bool      // the ages are not in years, so a is half the group wherever it is not given
}

func (r *Rule) given(j int) bool { return r.Given != nil && !math.IsNaN(r.Given[j]) }

// EstimatesFirstFive reports whether the first group is 0–4, and its a is estimated from its rate.
func (r *Rule) EstimatesFirstFive(bounds []float64) bool {
	return !r.Midpoint && !r.NotHuman && !r.given(0) && bounds[0] == 0 && bounds[1] == 5
}

func fiveWide(bounds []float64, j int) bool {
	return j >= 0 && j+1 < len(bounds) && bounds[j+1]-bounds[j] == 5
}

func (r *Rule) usesGreville(bounds []float64, j int) bool {
	return !r.Midpoint && !r.NotHuman && !r.given(j) && bounds[j] >= 15 && fiveWide(bounds, j)
}

// YearsOfDying returns a for the closed group j.
func (r *Rule) YearsOfDying(bounds, m []float64, j int) float64 {
	if r.usesGreville(bounds, j) {
		return greville(bounds, m, j)
	}
	infants := !r.NotHuman && bounds[0] == 0 && bounds[1] == 1
	mix := func(girls, boys float64) float64 { return (1-r.Boys)*girls + r.Boys*boys }
	switch {
	case r.given(j):
		return r.Given[j]
	case infants && j == 0 && m[0] >= 0.107: // these four are Coale and Demeny's
		return mix(0.35, 0.33)
	case infants && j == 0:
		return mix(0.053+2.8*m[0], 0.045+2.684*m[0])
	case infants && j == 1 && bounds[2] == 5 && m[0] >= 0.107:
		return mix(1.361, 1.352)
	case infants && j == 1 && bounds[2] == 5:
		return mix(1.522-1.518*m[0], 1.651-2.816*m[0])
	case j == 0 && r.EstimatesFirstFive(bounds): // lines through the tables of World Population Prospects 2019
		return mix(min(0.45+17*m[0], 1.2), min(0.45+14*m[0], 1.15))
	}
	return (bounds[j+1] - bounds[j]) / 2
}

// greville is the rule as the UN uses it: deaths come earlier in a group the higher its
// rate, and later the faster the rate rises from the group before to the one after.
func greville(bounds, m []float64, j int) float64 {
	slope := 0.095 // Greville's own, for a group that lacks a neighbour
	if fiveWide(bounds, j-1) && j+1 < len(m) && bounds[j+2]-bounds[j+1] >= 5 && m[j-1] > 0 && m[j+1] > 0 {
		slope = 0.1 * math.Log(m[j+1]/m[j-1])
	}
	a := 2.5 - 25.0/12*(m[j]-slope)
	if a > 0.97 && a < 5-0.97 { // as nearly always
		return a
	}
	return max(0.97, min(a, 5-0.97))
}

// ScaleForce multiplies the force of mortality in a finished table, which raises each group's survival
// to that power. The years lived by those who die change as they would if the force were constant.
func ScaleForce(bounds, q, lived []float64, factor float64) (newQ, newLived []float64) {
	newQ = slices.Clone(q)
	newLived = slices.Clone(lived)
	for j := range q {
		switch k, force := bounds[j+1]-bounds[j], -math.Log1p(-q[j]); {
		case q[j] == 1:
			newLived[j] = min(k, lived[j]/factor)
		case q[j] > 0:
			a := min(k, (lived[j]-k*(1-q[j]))/q[j]*SteadyShare(factor*force)/SteadyShare(force))
			newQ[j] = -math.Expm1(-factor * force)
			newLived[j] = k*(1-newQ[j]) + a*newQ[j]
		}
	}
	return newQ, newLived
}

// SteadyShare returns a/k for a group over which a constant force of mortality adds up to the given amount.
// A negative amount gives that of deaths which rise through the group.
func SteadyShare(force float64) float64 {
	if math.Abs(force) < 1e-4 {
		return 0.5 - force/12
	}
	return 1/force - 1/math.Expm1(force)
}

// FromRates sets q, and the years lived in each group by one who enters it. As am nears 1 the
// formula leaves nobody alive, which no finite rate does; strained lists the groups where it fails so.
func (r *Rule) FromRates(q, lived, bounds, m []float64) (strained []int) {
	for j := range m { // apart from the divisions below, which then need not wait for the logarithms
		lived[j] = r.YearsOfDying(bounds, m, j)
	}
	for j, rate := range m {
		k, a := bounds[j+1]-bounds[j], lived[j]
		if math.IsInf(k, 1) {
			q[j], lived[j] = 1, 1/rate
			continue
		}
		lived[j] = k / (1 + (k-a)*rate)
		q[j] = rate * lived[j]
		if q[j] < 0.5 { // no rule fails there
			continue
		}
		if survive, fails := r.mend(bounds, j, 1-q[j], math.Exp(-k*rate)); fails {
			q[j] = 1 - survive
			if !r.Midpoint {
				q[j] = min(q[j], 1-wide.Epsilon)
			}
			lived[j] = q[j] / rate
			strained = append(strained, j)
		}
	}
	return strained
}

// mend sets the share that survives by the formula against that at a constant force of mortality.
func (r *Rule) mend(bounds []float64, j int, formula, steady float64) (survive float64, fails bool) {
	switch {
	case r.Midpoint:
		return 0, formula <= 0
	case r.given(j):
		return steady, formula <= 0
	case r.usesGreville(bounds, j): // a force that rises within the group does leave fewer
		return steady / 100, formula <= steady/100
	}
	return steady, formula <= steady/2
}

// Unsettled describes the group whose years lived still changed most when the iteration ended.
type Unsettled struct {
	Group  int
	Change float64 // relative
}

// FromProbabilities returns the years lived in each closed group by one who enters it. openRate
// is the death rate in an open group, or NaN. a depends on m and m on a, so it is a fixed-point iteration.
// A rule with a jump in it may have no fixed point, and the second result then says where.
func (r *Rule) FromProbabilities(bounds, q []float64, openRate float64) ([]float64, *Unsettled) {
	const maxRounds = 500
	m := make([]float64, len(q))
	lived := make([]float64, len(q))
	var worst Unsettled
	for range maxRounds {
		worst = Unsettled{}
		for j := range q {
			k := bounds[j+1] - bounds[j]
			if math.IsInf(k, 1) {
				m[j] = openRate
				continue
			}
			years := k*(1-q[j]) + r.YearsOfDying(bounds, m, j)*q[j]
			if change := math.Abs(years-lived[j]) / years; change > worst.Change {
				worst = Unsettled{j, change}
			}
			lived[j], m[j] = years, q[j]/years
		}
		if worst.Change <= wide.Epsilon {
			break
		}
	}
	if worst.Change > 1e-9 { // any less is rounding error
		return lived, &worst
	}
	return lived, nil
}
