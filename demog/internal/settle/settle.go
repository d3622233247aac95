// Package settle follows the gap between a census and its stable equivalent until it has
// faded, however long that takes.
package settle

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/wide"
)

const (
	plainBudget = 1e9 // multiplications spent on stepping, which is a few seconds
	leapSize    = 150 // the most groups for which leaping by matrix powers is quick
)

// Process is how a matrix A moves a gap.
type Process struct {
	Step    func(next, x []float64, factor float64) // sets next to factor·A·x
	Cost    float64                                 // the multiplications in a Step
	Lambda  float64
	W, V    []float64
	Overlap float64 // v·w

	Period       int
	Core, Phases []int          // the groups that set λ, and their places in the cycle
	Slowest      func() float64 // the modulus, over λ, of the slowest wave that does fade
}

// Stepper returns a function that moves a gap on by a step, in place. The gap is
// followed on its own, with no subtraction of large numbers, so it keeps its digits as it fades.
func (m *Process) Stepper() func(gap []float64) {
	next := make([]float64, len(m.W))
	vw := m.Overlap
	factor := 1 / m.Lambda
	return func(gap []float64) {
		m.Step(next, gap, factor)
		drift := 0.0
		for j, x := range next {
			drift += m.V[j] * x
		}
		drift /= vw
		for j, x := range next {
			gap[j] = x - drift*m.W[j]
		}
	}
}

// Fading returns A/λ − B, the matrix that moves a gap on by a step.
func (m *Process) Fading() *mat.Dense {
	n := len(m.W)
	fading := mat.NewDense(n, n, nil)
	unit := make([]float64, n)
	column := make([]float64, n)
	for j := range n {
		clear(unit)
		unit[j] = 1
		m.Step(column, unit, 1/m.Lambda)
		for i, x := range column {
			fading.Set(i, j, x-m.W[i]*m.V[j]/m.Overlap)
		}
	}
	return fading
}

// fade is about the number of steps in which the slowest wave falls by the factor e.
func (m *Process) fade() float64 { return 1 / (1 - min(m.Slowest(), 1-wide.Epsilon)) }

// Cycles reports whether a gap persists. In a periodic model reproductive value
// passes from one phase to the next unchanged, so the gap fades exactly when no
// phase holds more of that value than it should. It is an error if that cannot be decided in reasonable time.
func (m *Process) Cycles(gap []float64) (bool, error) {
	period := m.Period
	if period == 1 {
		return false, nil
	}
	gap, step := slices.Clone(gap), m.Stepper()
	value := func() (all float64) {
		for j, x := range gap {
			all += m.V[j] * math.Abs(x)
		}
		return all
	}
	start := value()
	core, phases := m.Core, m.Phases
	for spent := 0.0; spent < plainBudget; spent += m.Cost {
		inside := 0.0
		excess := make([]float64, period)
		for i, j := range core {
			inside += m.V[j] * math.Abs(gap[j])
			excess[phases[i]] += m.V[j] * gap[j]
		}
		// Value outside the core has yet to choose its phase, and can cancel no more of an excess than its own size.
		outside := value() - inside
		noise := 1e-12 * max(start, m.Overlap)
		if floats.Norm(excess, 1) > outside+noise {
			return true, nil
		}
		if outside <= 1e-13*start {
			return false, nil
		}
		step(gap)
	}
	return false, errors.New("some groups join the cycle too slowly to tell whether it persists")
}

// withoutCycle keeps rounding error from starting a cycle in a gap that has none.
func (m *Process) withoutCycle(step func([]float64)) func([]float64) {
	core := m.Core
	phases := m.Phases
	period := m.Period
	share := m.Overlap / float64(period)
	excess := make([]float64, period)
	return func(gap []float64) {
		step(gap)
		clear(excess)
		for i, j := range core {
			excess[phases[i]] += m.V[j] * gap[j]
		}
		if floats.Norm(excess, 1) < 1e-11*share {
			for i, j := range core {
				gap[j] -= excess[phases[i]] / share * m.W[j]
			}
		}
	}
}

func product(a, b *mat.Dense) *mat.Dense {
	var ab mat.Dense
	ab.Mul(a, b)
	return &ab
}
