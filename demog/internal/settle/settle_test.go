package settle

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leslie"
)

// averaging returns the process with these weights, in which λ = 1 and w is flat, and the gap of a census.
func averaging(f []float64, period int, slowest float64, census ...float64) (*Process, []float64) {
	n := len(f)
	rates := leslie.Rates{Births: f, Survival: slices.Repeat([]float64{1}, n-1)}
	p := &Process{Step: rates.Step, Cost: 10, Lambda: 1, W: slices.Repeat([]float64{1}, n), Period: period, Slowest: func() float64 { return slowest }}
	for j := range n {
		p.V, p.Core, p.Phases = append(p.V, floats.Sum(f[j:])), append(p.Core, j), append(p.Phases, j%period)
	}
	p.Overlap = floats.Sum(p.V)
	floats.AddConst(-floats.Dot(p.V, census)/p.Overlap, census)
	return p, census
}

// With weights (1 − f, f) the gap is multiplied by −f at each step.
func TestGeometricGaps(t *testing.T) {
	for _, leak := range []float64{0.5, 0x1p-10, 0x1p-26} {
		p, gap := averaging([]float64{leak, 1 - leak}, 1, 1-leak, 3, 1)
		sum, err := p.SumAbsolute(slices.Clone(gap))
		if want := gap[0] / leak; err != nil || !(math.Abs(sum[0]/want-1) < 1e-6) {
			t.Errorf("the sum is %v (%v), want %v", sum, err, want)
		}
		want := math.Ceil(math.Log(-gap[1]/0.01) / -math.Log1p(-leak))
		if steps, err := p.StepsUntil(gap, p.W, 0.01); err != nil || !(math.Abs(steps/want-1) < 1e-6) {
			t.Errorf("it takes %v steps (%v), want %v", steps, err, want)
		}
	}
}

func TestLeapsMatchStepping(t *testing.T) {
	for _, weights := range [][]float64{{2e-4, 0, 1 - 2e-4}, {0, 0.5, 3e-4, 0.5 - 3e-4}, {1e-3, 0, 0, 1e-3, 0.998}} {
		p, gap := averaging(weights, 1, 0, []float64{5, 1, 2, 7, 3}[:len(weights)]...)
		want, got, step := make([]float64, len(gap)), make([]float64, len(gap)), p.Stepper()
		for x := slices.Clone(gap); floats.Norm(x, 1) > 1e-13; step(x) {
			for j := range x {
				want[j] += math.Abs(x[j])
			}
		}
		if !p.sumByLeaps(got, gap, func(x []float64, _ float64) bool { return floats.Norm(x, 1) < 1e-12 }) || !floats.EqualApprox(got, want, 1e-6) {
			t.Errorf("the leaps give %v, want %v", got, want)
		}
	}
}

func TestACycleLastsUnlessItsPhasesBalance(t *testing.T) {
	weights := []float64{0, 0.5, 0, 0.5}
	p, gap := averaging(weights, 2, math.Sqrt(0.5), 2, 1, 2, 1)
	if cycles, err := p.Cycles(gap); !cycles || err != nil {
		t.Error("unequal phases settle", err)
	}
	p, gap = averaging(weights, 2, math.Sqrt(0.5), 1, 2, 4, 2)
	if cycles, err := p.Cycles(gap); cycles || err != nil {
		t.Error("equal phases cycle", err)
	}
}

// Two groups swap, and a third keeps nearly all its members and feeds both alike. No cycle ever starts.
func TestAnUndecidedCycleIsAnError(t *testing.T) {
	const leak = 1e-9
	step := func(next, x []float64, _ float64) {
		next[0], next[1], next[2] = x[1]+leak/2*x[2], x[0]+leak/2*x[2], (1-leak)*x[2]
	}
	p := &Process{Step: step, Cost: 1e6, Lambda: 1, W: []float64{0.5, 0.5, 0}, V: []float64{1, 1, 1}, Overlap: 1,
		Period: 2, Core: []int{0, 1}, Phases: []int{0, 1}}
	if cycles, err := p.Cycles([]float64{-0.5, -0.5, 1}); cycles || err == nil {
		t.Errorf("it says %v, with the error %v", cycles, err)
	}
}

// The gap after t steps is (1 − leak)ᵗ, so the tolerance can be set between any two steps.
func TestTheStepIsExactAmongLeaps(t *testing.T) {
	const leak = 0x1p-16
	for _, want := range []float64{19_999, 20_000, 20_001, 20_002, 20_003, 52_768, 52_769, 123_457} {
		p, gap := averaging([]float64{leak, 1 - leak}, 1, 1-leak, 3, 1)
		within := -gap[1] * math.Pow(1-leak, want-0.5)
		if steps, err := p.StepsUntil(gap, p.W, within); steps != want || err != nil {
			t.Errorf("it takes %v steps (%v), want %v", steps, err, want)
		}
	}
}
