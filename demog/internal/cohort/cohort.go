// Package cohort moves women and men one step on, with births, deaths and net migrants M:
//
//	N′ = S(N + M/2) + M/2        births = (h/2) Σ F (N + M/2 + N′) over women
//
// Migrants who all move as the step ends have no share in its births or deaths:
//
//	N′ = SN + M                  births = (h/2) Σ F (N + SN) over women
package cohort

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/seq"
)

// BySex holds a number for each age group, of women and then of men. The last group is open.
type BySex [2][]float64

// New returns zeros for n groups.
func New(n int) BySex {
	all := make([]float64, 2*n)
	return BySex{all[:n:n], all[n:]}
}

// NewSeries returns zeros for n groups at each of some steps, in one allocation.
func NewSeries(steps, n int) []BySex {
	all := make([]float64, 2*n*steps)
	return seq.Of(steps, func(t int) BySex {
		both := all[2*n*t:]
		return BySex{both[:n:n], both[n : 2*n : 2*n]}
	})
}

// Total returns the number of both sexes and all ages.
func (x BySex) Total() float64 { return floats.Sum(x[0]) + floats.Sum(x[1]) }

// Both returns the women and the men of each group together.
func (x BySex) Both() []float64 { return floats.AddTo(make([]float64, len(x[0])), x[0], x[1]) }

// Rates are those of one step.
type Rates struct {
	Survival  BySex      // from each group to the next, and within the last
	Born      [2]float64 // each sex's share of the births
	Infants   [2]float64 // the share of those born in a step who are alive at its end
	Fertility []float64  // births of both sexes per woman per year
	Width     float64
}

// A Flow is the net migrants of one step: Scale times Shape. The zero Flow is none.
type Flow struct {
	Shape BySex
	Scale float64
	AtEnd bool // all move as the step ends; otherwise half move as it begins
}

// Events are the totals of one step.
type Events struct {
	Births, Deaths, Migrants float64
	Short                    float64 // emigrants that there were no residents for
}

// Step sets next to the population a step after now. Nobody emigrates who is not there.
func (r *Rates) Step(next, now BySex, f Flow) Events { return r.step(next, now, f, 0) }

// Linear is Step without that limit, so that a count may be negative.
func (r *Rates) Linear(next, now BySex, f Flow) { r.step(next, now, f, math.Inf(-1)) }

// step lets no count fall below least, which is 0 or −Inf.
func (r *Rates) step(next, now BySex, f Flow, least float64) (e Events) {
	// migrate returns a count after some migrants have come or gone.
	migrate := func(count float64, sex, j int, scale float64) float64 {
		if scale == 0 {
			return count
		}
		after := count + scale*f.Shape[sex][j]
		if after < least {
			e.Short -= after
			after = 0
		}
		e.Migrants += after - count
		return after
	}
	early, late := f.Scale/2, f.Scale/2
	if f.AtEnd {
		early, late = 0, f.Scale
	}

	for sex, to := range next { // the women first, since the births of both sexes are theirs
		last := len(to) - 1
		birthsAtBothEnds := 0.0 // the yearly births as the step begins, plus those as it ends
		clear(to)
		for j, count := range now[sex] {
			count = migrate(count, sex, j, early)
			survivors := count * r.Survival[sex][j]
			to[min(j+1, last)] += survivors
			e.Deaths = e.Deaths + count - survivors
			birthsAtBothEnds += r.Fertility[j] * count
		}
		for j := 1; j <= last; j++ {
			mothers := to[j]
			to[j] = migrate(to[j], sex, j, late)
			if !f.AtEnd {
				mothers = to[j]
			}
			birthsAtBothEnds += r.Fertility[j] * mothers
		}
		if sex == 0 {
			e.Births = r.Width / 2 * birthsAtBothEnds
		}
		born := e.Births * r.Born[sex]
		e.Deaths += born * (1 - r.Infants[sex])
		to[0] = migrate(born*r.Infants[sex], sex, 0, late)
	}
	e.Births *= r.Born[0] + r.Born[1] // a population of women alone counts only its girls
	return e
}

// Stationary returns the x* that a step leaves as it is. The NRR must be below 1.
//
// Given its first groups, a stationary population follows by survival. The girls that it then has
// are a linear function of those it began with, whose slope is the NRR.
func (r *Rates) Stationary(f Flow, nrr float64) BySex {
	n := len(r.Fertility)
	arrivals := New(n)
	x := New(n)
	next := New(n)
	r.Linear(arrivals, x, f)
	follow := func(sex int, first float64) {
		x[sex][0] = first
		for j := 1; j < n; j++ {
			x[sex][j] = r.Survival[sex][j-1]*x[sex][j-1] + arrivals[sex][j]
		}
		x[sex][n-1] /= 1 - r.Survival[sex][n-1]
		r.Linear(next, x, f)
	}
	follow(0, 0)
	follow(0, next[0][0]/(1-nrr))
	follow(1, next[1][0])
	return x
}

// Residual returns the net migrants of each step, arriving as it ends, that take one census to another.
// Each cohort's are the same in all the steps that it lives through.
func Residual(rates []*Rates, first, last BySex) []BySex {
	n, steps := len(first[0]), len(rates)
	migrants := make([]BySex, steps)
	for t := range migrants {
		migrants[t] = New(n)
	}
	for range steps + 1 { // each round adds the children of the last one's migrants
		x := first
		for t, r := range rates {
			next := New(n)
			r.Linear(next, x, Flow{Shape: migrants[t], Scale: 1, AtEnd: true})
			x = next
		}
		for sex := range x {
			for j := range n {
				spread(rates, migrants, sex, j, last[sex][j]-x[sex][j])
			}
		}
	}
	return migrants
}

// spread adds migrants along the cohort that ends in group j, so that a number more are alive then.
func spread(rates []*Rates, migrants []BySex, sex, j int, more float64) {
	// groups[k] is the cohort's age group at the end of the kth step before the last.
	open := j == len(rates[0].Fertility)-1
	var groups []int
	for group := j; len(groups) < len(rates) && group >= 0; {
		groups = append(groups, group)
		if !open {
			group--
		}
	}
	last := len(rates) - 1
	survivors, alive := 0.0, 1.0 // at the end, of one migrant in each step; and of one in this step
	for k, group := range groups {
		if k > 0 {
			alive *= rates[last-k+1].Survival[sex][group]
		}
		survivors += alive
	}
	for k, group := range groups {
		migrants[last-k][sex][group] += more / survivors
	}
}

// StandardSchedule returns the shares of Rogers and Castro's standard schedule of migration in n groups of a width.
// It integrates by the midpoint rule, and takes the last group up to age 110.
func StandardSchedule(n int, width float64) []float64 {
	const parts = 100
	sums := make([]float64, n)
	for j := range sums {
		from := float64(j) * width
		to := float64(j+1) * width
		if j == n-1 {
			to = max(to, 110)
		}
		part := (to - from) / parts
		for k := range parts {
			sums[j] += part * rogersCastro(from+(float64(k)+0.5)*part)
		}
	}
	return linear.Shares(sums)
}

// rogersCastro is the schedule at age x, without its constant: a curve for children, and a peak for young adults.
func rogersCastro(x float64) float64 {
	return 0.02*math.Exp(-0.1*x) + 0.06*math.Exp(-0.1*(x-20)-math.Exp(-0.4*(x-20)))
}
