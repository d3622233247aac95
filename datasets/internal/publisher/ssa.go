package publisher

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
)

// The US Social Security Administration's life tables, to age 119. The columns after e(x) are
// actuarial: M(x) is no death rate, N(x) no population, and a(x) an annuity. The sex has a line of
// its own. Only the word "Birth" over "Year" tells a table of cohorts.
//
//	United States life table functions and actuarial functions at 2.3 percent interest
//	Year,x,q(x),l(x),d(x),L(x),T(x),e(x),D(x),M(x),A(x),N(x),a(x),12a(x)

var (
	ssaSex   = pattern(`(?m)^(Females|Males)\W*$`)
	ssaBirth = pattern(`(?m)^Birth\b`)
)

func ssa(h *layout.Head) (*layout.Layout, error) {
	l, top := h.Table(), h.Top(6)
	if l == nil || !contains(top, "united states life table functions and actuarial functions") {
		return nil, nil
	}
	l.Values = slices.DeleteFunc(l.Values, func(v layout.Value) bool { return !v.Chosen && !meaning.Among("q(x) l(x) L(x) e(x)", v.Label) })
	l.Publisher = "US Social Security Administration"
	l.Units = perPerson
	l.Of = []string{"United States", "USA", "US"}
	if sex := ssaSex(top); sex != nil {
		l.Says.Sex = meaning.SexOf(sex[1])
	}
	l.Cohort = ssaBirth(top) != nil || strings.HasPrefix(h.Stem, "Coh")
	return l, nil
}
