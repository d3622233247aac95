package demog

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/parallel"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// process returns the draws of the first n groups. Each matrix is divided by the mean's λ, to keep the numbers in range.
func (e *Environment) process(n int) *random.Process {
	groups := fill(n, func(j int) int { return j })
	return random.New(fill(len(e.matrices), func(k int) []float64 {
		return scaled(1/e.mean.lambda, pattern.Block(e.matrices[k], e.mean.n, groups))
	}), n, e.chances, e.following)
}

// counting returns how many groups count for the long run. As for one Leslie matrix, the ages past childbearing do not.
func (e *Environment) counting() int {
	if s, ok := e.mean.solver.(*ageSolver); ok {
		return s.Fertile
	}
	return e.mean.n
}

// runs is how many independent runs share a simulation's steps. Their spread gives its error, however the draws are correlated.
const runs = 64

// simulate shares some steps among the runs. Each starts from a census that has forgotten its own start.
func (e *Environment) simulate(steps int, seed uint64, run func(k int, d *random.Draws, x []float64, burnIn, steps int)) (note string) {
	n := e.counting()
	p := e.process(n)
	if most := int(min(1e10, 2e11/float64(p.Entries()))); steps < 1000 || steps > most {
		refuse("a simulation of these matrices takes from 1000 to %d draws, not %d", most, steps)
	}
	report := progress("Simulating", runs, float64(steps)*float64(p.Entries()) > 3e8)
	var remembered atomic.Bool
	parallel.Each(runs, func(k int) {
		d, x := p.Draws(seed, k), make([]float64, n)
		burnIn, forgot := d.Forget(x)
		if !forgot {
			remembered.Store(true)
		}
		if !(floats.Sum(x) > 0) {
			refuse(diesOut)
		}
		run(k, &d, x, burnIn, (steps+runs-1)/runs)
		report()
	})
	if remembered.Load() {
		return "Warning: " + unforgotten + ", so the interval may be too narrow."
	}
	return ""
}

const (
	diesOut     = "some order of these matrices leaves nobody alive, so there is no long run"
	unforgotten = "the structure had not forgotten its start after 20,000 steps"
)

// progress returns a function to call as each of some parts is done. It moves a bar, if the work is long.
func progress(label string, parts int, long bool) func() {
	if !long {
		return func() {}
	}
	bar, done := display.NewProgress(label, parts), new(atomic.Int64)
	return func() { bar.Set(int(done.Add(1))) }
}

func estimateOf(name, note string, values []float64) Estimate {
	if slices.Contains(values, math.Inf(1)) {
		return Estimate{math.Inf(1), 0, math.Inf(1), math.Inf(1), name, "After some orders of the matrices every census has the same structure, so the rate of forgetting is infinite."}
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	se := deviation / math.Sqrt(runs)
	reach := max(se*distuv.StudentsT{Sigma: 1, Nu: runs - 1}.Quantile(0.975), 1e-14) // no narrower than rounding error
	return Estimate{mean, se, mean - reach, mean + reach, name, note}
}

// Growth estimates the stochastic growth rate ln λₛ, the mean of ln(Nₜ₊₁/Nₜ) for a step, from so many steps in all.
func (e *Environment) Growth(steps int, seed uint64) Estimate {
	// Any positive weights give the same rate. The mean's reproductive values give it with less noise.
	weights := slices.Repeat([]float64{1}, e.counting())
	if v := e.mean.v; v != nil && floats.Min(v[:len(weights)]) > 0 {
		weights = v[:len(weights)]
	}
	rates := make([]float64, runs)
	note := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, _, steps int) {
		floats.Scale(1/floats.Dot(weights, x), x)
		if rates[k] = math.Log(e.mean.lambda) + d.Advance(x, make([]float64, len(x)), weights, steps)/float64(steps); !usable(math.Abs(rates[k])) {
			refuse(diesOut)
		}
	})
	return estimateOf("Stochastic growth rate ln λₛ", note, rates)
}

// Forgetting estimates the rate of forgetting for a step: the lead of the first Lyapunov exponent over the second. The Hilbert
// distance between two populations in the same environment falls at that rate. For one matrix it is the logarithm of the damping ratio.
func (e *Environment) Forgetting(steps int, seed uint64) Estimate {
	rates := make([]float64, runs)
	note := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, burnIn, steps int) {
		if rates[k] = d.Lead(x, burnIn, steps) / float64(steps); !(floats.Sum(x) > 0) {
			refuse(diesOut)
		}
	})
	return estimateOf("Rate of forgetting", note, rates)
}

// Elasticities estimates the change in ln λₛ for a proportional change in an entry of all the matrices (Tuljapurkar 1990). They sum to 1.
// If the structure does not forget its start in time, the matrix's name says that they are in doubt.
func (e *Environment) Elasticities(steps int, seed uint64) Matrix {
	n := e.counting()
	each, name := make([][]float64, runs), "Stochastic elasticity"
	doubt := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, burnIn, steps int) {
		each[k] = d.Elasticities(x, burnIn, steps)
	})
	for _, sums := range each[1:] {
		floats.Add(each[0], sums)
	}
	total := floats.Sum(each[0])
	if !(total > 0) {
		refuse(diesOut)
	}
	if doubt != "" {
		name += ", in doubt: " + unforgotten
	}
	return newMatrix(name, e.mean.Ages(), func(i, j int) float64 {
		if max(i, j) >= n {
			return 0
		}
		return each[0][i*n+j] / total
	})
}

// Summary sets the simulated rates beside the approximation and the mean matrix's, all for a step.
func (e *Environment) Summary(steps int, seed uint64) *display.Table {
	exact := func(name string, of func() float64) Estimate {
		row := Estimate{math.NaN(), math.NaN(), math.NaN(), math.NaN(), name, ""}
		if why := attempt(func() { row.Value = of() }); why != "" {
			row.note = name + ": not defined, because " + why + "."
		}
		return row
	}
	t := estimates("A random environment, per step", e.Growth(steps, seed), exact("Tuljapurkar's approximation", e.Tuljapurkar),
		exact("ln λ of the mean matrix", func() float64 { return math.Log(e.mean.lambda) }), e.Forgetting(steps, seed),
		exact("ln damping ratio of the mean matrix", func() float64 { return math.Log(e.mean.DampingRatio()) })).
		Note(fmt.Sprintf("Low to High is a 95%% interval, from %d steps in %d independent runs, with the seed %d.", steps, runs, seed))
	return noted(t, warningsOf(e.models...))
}
