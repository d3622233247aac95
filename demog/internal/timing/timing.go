// Package timing makes and moves schedules of fertility. A schedule is a rate for each of some equal age groups from age 0.
package timing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mathext"

	"github.com/ergodic/ergodic/internal/seq"
)

// Shift moves a schedule later by a number of groups, which need not be whole. Its mean age moves by just that much.
// lost is the share that falls outside the groups.
func Shift(rates []float64, groups float64) (shifted []float64, lost float64) {
	n := len(rates)
	whole := math.Floor(groups)
	if math.Abs(whole) > float64(n) {
		return make([]float64, n), 1
	}
	moved := shiftWithinGroup(rates, groups-whole)
	shifted = make([]float64, n)
	for j, rate := range moved {
		if to := j + int(whole); to >= 0 && to < n {
			shifted[to] = rate
		} else {
			lost += rate / floats.Sum(rates)
		}
	}
	return shifted, lost
}

// shiftWithinGroup moves a schedule by less than one group, into one group more than it has.
//
// It moves a smooth, rising curve through the births reached by each age (Fritsch and Butland's). To split each group
// between two would be simpler, but would widen the schedule, and so change how fast its waves fade.
func shiftWithinGroup(rates []float64, part float64) []float64 {
	rates = append(slices.Clone(rates), 0)
	if part == 0 || floats.Sum(rates) == 0 {
		return rates
	}
	n := len(rates)
	reached := append([]float64{0, 0}, floats.CumSum(make([]float64, n), rates)...) // flat at both ends
	var curve interp.FritschButland
	_ = curve.Fit(seq.Spaced(-1, 1, n+2), reached) // it returns no error, and panics only on knots that do not rise
	movedBy := func(step float64) []float64 {
		return seq.Of(n, func(j int) float64 { return max(0, curve.Predict(float64(j+1)-step)-curve.Predict(float64(j)-step)) })
	}

	// The curve's own step moves the mean of the groups by a few percent more or less, so it is found by bisection.
	mean, _ := Moments(rates)
	low, high := 0.0, 1.0
	for range 52 {
		middle := (low + high) / 2
		if moved, _ := Moments(movedBy(middle)); moved < mean+part {
			low = middle
		} else {
			high = middle
		}
	}
	return movedBy(low)
}

// GammaStart is the age at which a gamma schedule begins.
const GammaStart = 12

// GammaShare returns the share of births between two ages, for a gamma density from [GammaStart] with some mean and standard deviation.
func GammaShare(from, to, mean, spread float64) float64 {
	scale := spread * spread / (mean - GammaStart)
	shape := (mean - GammaStart) / scale
	later := func(age float64) float64 {
		if age <= GammaStart {
			return 1
		}
		if tail := mathext.GammaIncRegComp(shape, (age-GammaStart)/scale); tail > 1e-12 { // so that childbearing has a last age
			return tail
		}
		return 0
	}
	return max(0, later(from)-later(to))
}

// Moments returns the mean and the standard deviation of the age at births, in groups.
// Sheppard's correction takes from the variance the twelfth that grouping adds.
func Moments(rates []float64) (mean, spread float64) {
	total := floats.Sum(rates)
	middles := seq.Spaced(0.5, 1, len(rates))
	mean = floats.Dot(middles, rates) / total
	variance := 0.0
	for j, middle := range middles {
		variance += (middle - mean) * (middle - mean) * rates[j] / total
	}
	return mean, math.Sqrt(max(variance-1.0/12, 0))
}
