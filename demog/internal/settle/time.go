package settle

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// StepsUntil returns the first step at which every entry of a gap is within a share of that
// entry of star, or +Inf if a larger cycle persists. It uses up the gap.
func (m *Process) StepsUntil(gap, star []float64, within float64) (float64, error) {
	step := m.Stepper()
	// A group with no stable share can only fade, and is measured against the whole.
	total := floats.Sum(star)
	near := func(gap []float64) bool {
		for j, x := range gap {
			if math.Abs(x) > within*star[j] && (star[j] > 0 || math.Abs(x) > within*total) {
				return false
			}
		}
		return true
	}
	fade := m.fade()
	steps := plainBudget / m.Cost
	canLeap := len(m.W) <= leapSize
	if canLeap {
		steps = 20_000
	}
	horizon := math.Inf(1) // by when all that can fade has faded
	if m.Period > 1 {
		horizon = 2*float64(len(m.W)) + 40*fade*float64(len(m.W))
	}
	t := 0.0
	for ; t < steps && t <= horizon; t++ {
		if near(gap) {
			return t, nil
		}
		step(gap)
	}
	if t > horizon {
		return math.Inf(1), nil
	}
	if canLeap && fade < 1e12 {
		more := m.leapsUntil(gap, min(horizon, 1e3*fade+1e3), near)
		if m.Period > 1 || !math.IsInf(more, 1) { // with no cycle, the gap does fade in the end
			return t + more, nil
		}
	}
	return 0, fmt.Errorf("the gaps fade too slowly to be followed: the population needs more than %.3g steps", t)
}

// leapsUntil returns the first step at which a gap is near, by doubling and then halving, or +Inf if that is beyond the horizon.
func (m *Process) leapsUntil(gap []float64, horizon float64, near func([]float64) bool) float64 {
	if near(gap) {
		return 0
	}
	powers := []*mat.Dense{m.Fading()}
	for k := 0; !near(linear.Apply(powers[k], gap)); k++ {
		if math.Ldexp(1, k) > horizon {
			return math.Inf(1)
		}
		powers = append(powers, product(powers[k], powers[k]))
	}
	t := 0.0
	for k := len(powers) - 2; k >= 0; k-- {
		if next := linear.Apply(powers[k], gap); !near(next) {
			t, gap = t+math.Ldexp(1, k), next
		}
	}
	return t + 1
}
