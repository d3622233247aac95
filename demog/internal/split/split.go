// Package split estimates narrow age groups from wide ones, so that each wide group keeps its total.
package split

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/ergodic/ergodic/demog/internal/mortality"
	"github.com/ergodic/ergodic/internal/seq"
)

// Counts divides each of some equal groups into k, by the differences of a natural cubic spline through their running sum.
// Any that is negative becomes 0, and each group is then scaled back to its total.
func Counts(totals []float64, k int) []float64 {
	narrow := make([]float64, k*len(totals))
	if len(totals) == 0 {
		return narrow
	}
	sums := make([]float64, len(totals)+1)
	floats.CumSum(sums[1:], totals)
	var curve interp.NaturalCubic
	if err := curve.Fit(seq.Spaced(0, float64(k), len(sums)), sums); err != nil {
		panic(err) // its equations are diagonally dominant, and so always have a solution
	}
	for j, total := range totals {
		parts := narrow[j*k : (j+1)*k]
		for i := range parts {
			from := float64(j*k + i)
			parts[i] = max(0, curve.Predict(from+1)-curve.Predict(from))
		}
		scaleTo(total, parts)
	}
	return narrow
}

// Shaped is [Counts] for totals that follow a known shape in the narrow groups, as a census follows its life table. The spline is then of
// their ratio to that shape, which changes gently even at the oldest ages. There a spline of the counts themselves would fall below 0.
func Shaped(totals, shape []float64, k int) []float64 {
	ratios := make([]float64, len(totals))
	for j, total := range totals {
		ratios[j] = total / floats.Sum(shape[j*k:(j+1)*k])
		if math.IsNaN(ratios[j]) || math.IsInf(ratios[j], 0) { // the shape has nobody at these ages
			ratios[j] = 0
		}
	}
	narrow := Counts(ratios, k)
	for j, total := range totals {
		parts, own := narrow[j*k:(j+1)*k], shape[j*k:(j+1)*k]
		floats.Mul(parts, own)
		if slices.Contains(parts, 0) { // the curve cannot follow so steep a change, and must not invent an empty age
			copy(parts, own)
		}
		scaleTo(total, parts)
	}
	return narrow
}

// scaleTo makes some parts add up to a total. If they are all 0, they become equal.
func scaleTo(total float64, parts []float64) {
	if floats.Sum(parts) == 0 {
		floats.AddConst(1, parts)
	}
	sum := floats.Sum(parts)
	for i, part := range parts {
		parts[i] = total * (part / sum)
	}
}

// Deaths divides one group of a life table at some shares of its width, which rise from 0 to 1. It is given the chance of dying in
// the group, and the share of its width that is lived by one who enters it. It returns the same two things for each part, whose
// times are still shares of the whole group's width.
//
// Deaths are taken to rise or fall exponentially through the group, at the one pace that gives its person-years. So they crowd
// into the first year in childhood, and grow with age later on. A spline would let the survivors rise.
func Deaths(q, lived float64, cuts []float64) (partQ, partLived []float64) {
	pace := 0.0
	if q > 0 {
		pace = paceOf((lived - (1 - q)) / q)
	}
	alive := seq.Map(cuts, func(t float64) float64 { return 1 - q*diedBy(pace, t) })
	alive[len(cuts)-1] = 1 - q
	years := make([]float64, len(cuts)-1)
	for i := range years {
		width := cuts[i+1] - cuts[i]
		years[i] = width * (alive[i+1] + (alive[i]-alive[i+1])*meanTime(pace*width))
	}
	floats.Scale(lived/floats.Sum(years), years) // which differs from 1 only where rounded data has no such pace

	for i, y := range years {
		if alive[i] <= 0 {
			partQ = append(partQ, 1)
			partLived = append(partLived, (cuts[i+1]-cuts[i])/2)
			continue
		}
		partQ = append(partQ, 1-alive[i+1]/alive[i])
		partLived = append(partLived, y/alive[i])
	}
	return partQ, partLived
}

// diedBy returns the share of a group's deaths that come before a share t of its width, if their density is in proportion to exp(pace·t).
func diedBy(pace, t float64) float64 {
	if pace == 0 {
		return t
	}
	return math.Expm1(pace*t) / math.Expm1(pace)
}

// meanTime returns the mean of t from 0 to 1, under that density.
func meanTime(pace float64) float64 { return mortality.SteadyShare(-pace) }

// paceOf inverts meanTime, by bisection.
func paceOf(mean float64) float64 {
	const steepest, halvings = 500.0, 56
	low, high := -steepest, steepest
	for range halvings {
		if middle := (low + high) / 2; meanTime(middle) < mean {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}
