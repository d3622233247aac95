package demog

import (
	"math"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/mortality"
)

func (t *LifeTable) rule() *mortality.Rule {
	boys := 0.5
	if t.method.sex == Female || t.method.sex == Male {
		boys = float64(t.method.sex)
	}
	return &mortality.Rule{Midpoint: t.method.axRule == Midpoint, Boys: boys, Given: t.method.ax, NotHuman: !t.ages.areYears()}
}

// checkAx refuses a rule that does not exist, and a given ax that is not years within its group.
func (t *LifeTable) checkAx() error {
	ax := t.method.ax
	switch rule := t.method.axRule; {
	case rule != Greville && rule != Midpoint:
		return problem("there is no rule %d for ax: choose Greville or Midpoint", rule)
	case ax != nil && len(ax) != t.ages.n:
		return problem("the life table has %d ages but %d values of ax", t.ages.n, len(ax))
	}
	broad, early := 0, 0
	for j, a := range ax {
		switch k := t.width(j); {
		case math.IsNaN(a):
		case !usable(a):
			return problem("ax %s %s", t.ages.place(j), fault(a))
		case a > k:
			return problem("ax %s is %s, which is longer than the group", t.ages.place(j), t.ages.time.duration(a))
		case k >= 4 && !t.isOpen(j):
			broad++
			if a < 0.9 {
				early++
			}
		}
	}
	if broad > 1 && early == broad {
		return problem("ax is in years, but these values look like shares of each group; multiply each by its group's width")
	}
	return nil
}

// noteFirstFive states the assumption about a first group 0–4, given the table's death rates.
func (t *LifeTable) noteFirstFive(mx []float64) {
	if rule := t.rule(); rule.EstimatesFirstFive(t.ages.bounds) && mx[0] > 0 {
		t.note("Those who die at ages 0–4 are taken to live %.2f years, as in human life tables with that death rate. To avoid the estimate, give ages 0 and 1–4 apart, or ax.", rule.YearsOfDying(t.ages.bounds, mx, 0))
	}
}

// scaled returns the table whose mortality is a factor times this one's. Its open group may live for ever.
func (t *LifeTable) scaled(factor float64) *LifeTable {
	if t.narrow != nil {
		return Must(t.narrow.scaled(factor).Regroup(t.ages.Starts()))
	}
	c := *t
	if t.ruled {
		c.q = make([]float64, t.ages.n)
		c.lived = make([]float64, t.ages.n)
		t.rule().FromRates(c.q, c.lived, t.ages.bounds, linear.Scaled(factor, t.Rates().values))
	} else {
		c.q, c.lived = mortality.ScaleForce(t.ages.bounds, t.q, t.lived, factor)
	}
	return &c
}
