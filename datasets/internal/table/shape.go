package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
)

// What a series by age looks like. These only ever rule a reading out, or order the advice.

func largest(groups []Group) (top float64) {
	for _, g := range groups {
		top = max(top, g.Value)
	}
	return top
}

func leadingDigit(v float64) float64 { return v / math.Pow(10, math.Floor(math.Log10(v))) }

func powerOfTen(v float64) bool { return v > 0 && math.Abs(math.Remainder(math.Log10(v), 1)) < 1e-12 }

// Radix returns the power of ten that suits the person-years of a first age
// group, and whether it suits them well.
func Radix(first Group) (float64, bool) {
	alive := first.Value / first.Width()
	radix := math.Pow(10, math.Ceil(math.Log10(alive)-1e-12))
	return radix, alive > 0.55*radix
}

// Human reports whether childbearing starts as late as ours does.
func Human(births []Group) bool {
	first := slices.IndexFunc(births, func(g Group) bool { return g.Value > 0 })
	return first >= 0 && !births[first].notYears && (births[first].From >= 10 || births[first].kind == field.Exact && births[first].From == 0 && births[first].To >= 14) // "under 15"
}

// perYear returns the mean for one year of age, over the groups that start within a range, or NaN.
func perYear(groups []Group, from, to float64) float64 {
	sum, years := 0.0, 0.0
	for j := 1; j < len(groups); j++ {
		if g := groups[j-1]; g.From >= from && g.From < to {
			sum, years = sum+g.Value, years+groups[j].From-g.From
		}
	}
	return sum / years
}

// likeDeaths reports far more of the old, or of infants, than of the young, over a human span of ages.
func likeDeaths(groups []Group) bool {
	return len(groups) > 0 && !groups[0].notYears && groups[len(groups)-1].From >= 60 &&
		(perYear(groups, 60, 85) > 4*perYear(groups, 5, 30) || perYear(groups, 0, 1) > 3*perYear(groups, 1, 10))
}

func likeSurvivors(groups []Group) bool {
	return len(groups) > 2 && powerOfTen(groups[0].Value) && groups[len(groups)-1].Value < groups[0].Value &&
		slices.IsSortedFunc(groups, func(a, b Group) int { return cmp.Compare(b.Value, a.Value) })
}

// likeExpectancy reports a fall of about one for each year of age.
func likeExpectancy(groups []Group) bool {
	young := slices.IndexFunc(groups, func(g Group) bool { return g.From >= 5 })
	adult := slices.IndexFunc(groups, func(g Group) bool { return g.From >= 35 })
	return largest(groups) < 110 && young >= 0 && adult > young &&
		math.Abs((groups[young].Value-groups[adult].Value)/(groups[adult].From-groups[young].From)-0.85) < 0.16
}

// likeWidths reports values that are mostly the distances between the ages, as a life table's n is.
func likeWidths(groups []Group) bool {
	same := 0
	for j := 1; j < len(groups); j++ {
		if Same(groups[j-1].Value, groups[j].From-groups[j-1].From) {
			same++
		}
	}
	return 2*same >= len(groups) && same > 0
}

func likePopulation(groups []Group) bool {
	return len(groups) > 0 && groups[0].From == 0 && groups[0].Value > 0 && largest(groups) > 20 && !likeDeaths(groups) && !likeSurvivors(groups) && !likeExpectancy(groups)
}

func proportional(a, b []Group) bool {
	if len(a) != len(b) || len(a) < 3 || a[0].Value == 0 || b[0].Value == 0 {
		return false
	}
	for j := range a {
		if math.Abs(a[j].Value/a[0].Value-b[j].Value/b[0].Value) > 0.006 {
			return false
		}
	}
	return true
}
