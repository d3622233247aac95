package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
)

// This file holds a series against the total of all ages, which is never itself an age group.

// Sum adds the values that are not missing.
func Sum(groups []Group) float64 {
	sum := 0.0
	for _, g := range groups {
		if !g.Missing() {
			sum += g.Value
		}
	}
	return sum
}

func (s *Series) checkTotal(total, unknown float64) {
	if unknown > 0 {
		s.Note("%s of unknown age are left out of the %s", field.Plain(unknown), s.Quantity)
	}
	if g := slices.MaxFunc(s.Groups, func(a, b Group) int { return cmp.Compare(a.Value, b.Value) }); len(s.Groups) > 8 && g.Value > 100 && s.isSumOfTheRest(g) {
		s.Warn("under %s, age %s holds as many as all the others together; if that row is their total, call it Total", field.Quote(s.Header), g)
	}
	if sum := Sum(s.Groups) + unknown; math.Abs(sum-total) > 0.001*total {
		s.Warn("the ages under %s add up to %s, but the file's total is %s; a row may be missing or mistyped", field.Quote(s.Header), field.Plain(sum), field.Plain(total))
	}
}

func (s *Series) isSumOfTheRest(g Group) bool {
	return math.Abs(Sum(s.Groups)-2*g.Value) <= 0.001*g.Value
}

// dropCodedTotal deals with a last age such as 999, which is a code and no age. It returns the total.
func (s *Series) dropCodedTotal(total float64) (float64, error) {
	n, last := len(s.Groups), *s.Last()
	if n < 4 || !last.Bare() || last.From < 99 || last.From-s.Groups[n-2].From <= 10*(s.Groups[n-2].From-s.Groups[n-3].From) {
		return total, nil
	}
	if !s.Quantity.Counted() || !s.isSumOfTheRest(last) || s.Table.ByNames {
		return 0, s.Fault(last, "so long after %s, this must be a code and no age; if it is for all ages or for unknown ones, call it Total or Unknown", s.Groups[n-2])
	}
	s.Groups = s.Groups[:n-1]
	s.Note("age %s holds the sum of the others, so it is read as their total", last)
	return last.Value, nil
}
