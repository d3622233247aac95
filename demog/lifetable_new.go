package demog

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/mortality"
	"github.com/ergodic/ergodic/internal/notes"
)

// newLifeTable checks a column and its ages, and returns a table that is yet to be filled.
// The constructor has taken the instructions that only it can follow.
func newLifeTable(constructor, what string, ages, column []float64, s *settings) (*LifeTable, error) {
	n := len(ages)
	closedEnd := s.take(giveClosedEnd)
	switch {
	case n == 0:
		return nil, problem("the life table has no ages")
	case n > maxLeslieSize:
		return nil, problem("%d age groups are too many: the limit is %d", n, maxLeslieSize)
	case len(column) != n:
		return nil, problem("the life table has %d ages but %d values", n, len(column))
	case closedEnd && n < 2:
		return nil, problem("a life table with a closed end needs at least two ages")
	case s.given&giveOpenExpectancy != 0 && (!usable(s.openExpectancy) || s.openExpectancy == 0):
		return nil, problem("life expectancy in the open group must be a positive number of years, not %v", s.openExpectancy)
	}
	for j, age := range ages {
		if !usable(age) {
			return nil, problem("the age in row %d %s", j+1, fault(age))
		}
		if j > 0 && age <= ages[j-1] {
			return nil, problem("the ages must rise, but %v follows %v", age, ages[j-1])
		}
	}
	end := math.Inf(1)
	if closedEnd {
		end = 2*ages[n-1] - ages[n-2]
	}
	room := make([]float64, 3*n+1)
	bounds := room[2*n:]
	copy(bounds, ages)
	bounds[n] = end
	t := &LifeTable{ages: boundedAges(bounds, s.time), q: room[:n:n], lived: room[n : 2*n : 2*n], method: s.method, ruled: true}
	if err := s.check(n); err != nil {
		return nil, err
	}
	t.ages.labels = s.labels
	if closedEnd {
		s.ignore(giveOpenExpectancy, "the life table has no open group")
	}
	if s.hasWidth {
		s.fixWidth(t.widest())
	}
	s.take(giveSex | giveTimeUnit)
	s.partial = closedEnd
	t.desc = s.finish(constructor)
	return t, cmp.Or(checkByAge(what, column, t.ages), t.checkAx())
}

func (t *LifeTable) note(format string, args ...any) {
	t.desc = t.desc.noting(notes.Remarkf(format, args...))
}

func (t *LifeTable) isOpen(j int) bool { return t.ages.open && j == t.ages.n-1 }

// LifeTableFromRates builds a life table from death rates mx. ages holds the first
// age of each group, such as 0, 1, 5, 10. In a group k years wide,
//
//	q = km / (1 + (k − a)m)
//
// where a comes from [WithAx], or else from the [AxRule]. Those who enter the open group live 1/m years.
func LifeTableFromRates(ages, mx []float64, options ...Option) (*LifeTable, error) {
	return lifeTableFromRates(ages, mx, applyOptions(&undescribed, options))
}

func lifeTableFromRates(ages, mx []float64, s *settings) (*LifeTable, error) {
	s.take(giveAxRule | giveAx)
	s.ignore(giveOpenExpectancy, "the death rate m of the open group fixes its life expectancy, as 1/m")
	t, err := newLifeTable("LifeTableFromRates", "the death rate", ages, mx, s)
	if err != nil {
		return nil, err
	}
	if last := len(mx) - 1; t.ages.open && mx[last] == 0 {
		return nil, problem("the death rate %s is 0, so nobody in the open group would ever die", t.ages.place(last))
	}
	t.noteFirstFive(mx)
	strained := t.rule().FromRates(t.q, t.lived, t.ages.bounds, mx)
	if strained == nil {
		return t, nil
	}
	if j := strained[0]; t.method.axRule == Midpoint {
		t.note("The death rate %s (%.4g) is so high that, by the midpoint rule, nobody is taken to survive that group.", t.ages.place(j), mx[j])
	} else {
		t.note("The death rate %s (%.4g) is so high that its ax would leave almost nobody. In such groups the survivors are estimated from the rate alone.", t.ages.place(j), mx[j])
	}
	return t, nil
}

// LifeTableFromProbabilities builds a life table from the chances of dying qx, with
// ax as in [LifeTableFromRates]. The open group's qx is 1, which does not say how long
// its members live: give [WithOpenExpectancy], or it is extrapolated, with a note.
func LifeTableFromProbabilities(ages, qx []float64, options ...Option) (*LifeTable, error) {
	s := applyOptions(&undescribed, options)
	s.take(giveAxRule | giveAx | giveOpenExpectancy)
	t, err := newLifeTable("LifeTableFromProbabilities", "the probability of dying", ages, qx, s)
	if err != nil {
		return nil, err
	}
	for j, q := range qx {
		if q > 1 {
			return nil, problem("the probability of dying %s is above 1 (%v)", t.ages.place(j), q)
		}
		if t.isOpen(j) && q != 1 {
			return nil, problem("the probability of dying %s is %v, but in an open group it is 1; if the table stops short, say so with WithClosedEnd", t.ages.place(j), q)
		}
	}
	copy(t.q, qx)
	return t.fromProbabilities(s.openExpectancy)
}

// LifeTableFromSurvivors builds a life table from the survivors lx, on any radix, as
// [LifeTableFromProbabilities] does. With [WithClosedEnd], the last age only ends the group before it.
func LifeTableFromSurvivors(ages, lx []float64, options ...Option) (*LifeTable, error) {
	s := applyOptions(&undescribed, options)
	s.take(giveAxRule | giveAx | giveOpenExpectancy)
	t, err := newLifeTable("LifeTableFromSurvivors", "the number of survivors", ages, lx, s)
	if err != nil {
		return nil, err
	}
	if n := len(ages) - 1; t.desc.partial {
		t.ages = boundedAges(slices.Clone(ages), s.time)
		t.q = t.q[:n]
		t.lived = t.lived[:n]
	}
	if err := t.setSurvivors(append(slices.Clone(lx), 0)); err != nil {
		return nil, err
	}
	return t.fromProbabilities(s.openExpectancy)
}

// setSurvivors fills q from the survivors at each limit between groups.
func (t *LifeTable) setSurvivors(l []float64) error {
	if l[0] == 0 {
		return problem("the number of survivors at age %v is 0, so the life table is empty", t.ages.bounds[0])
	}
	for j := range t.q {
		if l[j+1] > l[j] {
			return problem("the number of survivors rises from %v at age %v to %v at age %v", l[j], t.ages.bounds[j], l[j+1], t.ages.bounds[j+1])
		}
		t.q[j] = 1
		if l[j] > 0 {
			t.q[j] = (l[j] - l[j+1]) / l[j]
		}
	}
	return nil
}

// fromProbabilities finishes a table whose q is set. openExpectancy is 0 if it was not given.
func (t *LifeTable) fromProbabilities(openExpectancy float64) (*LifeTable, error) {
	last, expectancy := t.ages.n-1, math.NaN()
	if openExpectancy > 0 {
		expectancy = openExpectancy
	} else if t.method.ax != nil && t.method.ax[last] > 0 {
		expectancy = t.method.ax[last]
	}
	var unsettled *mortality.Unsettled
	t.lived, unsettled = t.rule().FromProbabilities(t.ages.bounds, t.q, 1/expectancy)
	if unsettled != nil {
		t.desc = t.desc.noting(notes.Warningf("no ax %s agrees with the death rate that it implies, so the years lived there are in doubt by %.2g%%; give ax with WithAx.",
			t.ages.place(unsettled.Group), 100*unsettled.Change))
	}
	t.noteFirstFive([]float64{t.q[0] / t.lived[0]})
	switch {
	case !t.ages.open:
	case expectancy > 0:
		t.lived[last] = expectancy
	case last == 0 || t.q[last-1] == 0:
		return nil, problem("nothing says how long people live %s; give it with WithOpenExpectancy", t.ages.place(last))
	default:
		rate := t.q[last-1] / t.lived[last-1]
		if last > 1 && t.q[last-2] > 0 {
			rate *= max(1, min(2, rate/(t.q[last-2]/t.lived[last-2])))
		}
		t.lived[last] = 1 / rate
		if t.survivors()[last] > 0 {
			t.note("Life expectancy %s is not in the data. It was extrapolated from the death rates just before, as %.3g %s.", t.ages.place(last), 1/rate, t.ages.timeUnit())
		}
	}
	return t, nil
}
