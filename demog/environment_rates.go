package demog

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// process returns the draws of the first n groups. Each matrix is divided by the mean's λ, to keep the numbers in range.
func (e *Environment) process(n int) *random.Process {
	groups := seq.Indices(n)
	return random.New(seq.Of(len(e.matrices), func(k int) []float64 {
		return linear.Scaled(1/e.mean.lambda, pattern.Block(e.matrices[k], e.mean.n, groups))
	}), n, e.chances, e.following)
}

// longRunGroups returns how many of the first groups decide the long run. In Leslie matrices those are the fertile ages,
// if they clearly outgrow the open group, which only survives. In any other case all the groups count.
func (e *Environment) longRunGroups() int {
	e.longRunOnce.Do(func() {
		e.longRun = e.mean.n
		if ages, ok := e.mean.solver.(*ageSolver); ok && e.fertileAgesOutgrow(ages) {
			e.longRun = ages.Fertile
		}
	})
	return e.longRun
}

// fertileAgesOutgrow compares the open group's exact rate with a short simulation of the fertile ages.
func (e *Environment) fertileAgesOutgrow(mean *ageSolver) bool {
	if mean.Stay == 0 {
		return true
	}
	open := 0.0
	for k, a := range e.matrices {
		if e.chances[k] > 0 {
			open += e.chances[k] * math.Log(a[len(a)-1])
		}
	}
	if math.IsInf(open, -1) {
		return true
	}

	const pilots, burnIn, steps = 32, 200, 500
	n := mean.Fertile
	process, ones := e.process(n), linear.Ones(n)
	rates := seq.Of(pilots, func(k int) float64 {
		draws, x, spare := process.Draws(0, k), slices.Clone(ones), make([]float64, n)
		draws.Advance(x, spare, ones, burnIn)
		return math.Log(e.mean.lambda) + draws.Advance(x, spare, ones, steps)/steps
	})
	fertile, deviation := stat.MeanStdDev(rates, nil)
	return fertile-5*deviation/math.Sqrt(pilots)-0.005 > open
}

// openGroupNote says that the open group sets the rates, if it may.
func (e *Environment) openGroupNote() notes.Note {
	if ages, ok := e.mean.solver.(*ageSolver); ok && e.longRunGroups() > ages.Fertile {
		return notes.Note{Severity: notes.Caption,
			Text: "The fertile ages do not clearly outgrow the open group. The simulated rates are those of the total, and λ is that of the fertile ages."}
	}
	return notes.Note{}
}

// runs is how many independent runs share a simulation's steps. Their spread gives its error, however the draws are correlated.
const runs = 64

// simulate shares some steps among the runs. Each starts from a census that has forgotten its own start,
// and simulate reports whether all of them did.
func (e *Environment) simulate(steps int, seed uint64, run func(k int, d *random.Draws, x []float64, burnIn, steps int)) (forgot bool) {
	n := e.longRunGroups()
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
	return !remembered.Load()
}

const diesOut = "some order of these matrices leaves nobody alive, so there is no long run"

var unforgotten = notes.Warningf("the structure had not forgotten its start after 20,000 steps, so the result is in doubt, and any interval may be too narrow.")

// progress returns a function to call as each of some parts is done. It moves a bar, if the work is long.
func progress(label string, parts int, long bool) func() {
	if !long {
		return func() {}
	}
	bar, done := display.NewProgress(label, parts), new(atomic.Int64)
	return func() { bar.Set(int(done.Add(1))) }
}

// estimate returns the mean of the runs' values, with Student's interval.
func (e *Environment) estimate(name string, values []float64, forgot bool) Estimate {
	est := Estimate{name: name, from: e.from, remark: e.openGroupNote()}
	if !forgot {
		est.warning = unforgotten
	}
	if slices.Contains(values, math.Inf(1)) {
		est.Value, est.Low, est.High = math.Inf(1), math.Inf(1), math.Inf(1)
		est.remark = notes.Remarkf("After some orders of the matrices every census has the same structure, so the rate of forgetting is infinite.")
		return est
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	est.Value, est.Error = mean, deviation/math.Sqrt(runs)
	reach := max(est.Error*distuv.StudentsT{Sigma: 1, Nu: runs - 1}.Quantile(0.975), 1e-14) // no narrower than rounding error
	est.Low, est.High = mean-reach, mean+reach
	return est
}

// Growth estimates the stochastic growth rate ln λₛ, the mean of ln(Nₜ₊₁/Nₜ) for a step, from so many steps in all.
func (e *Environment) Growth(steps int, seed uint64) Estimate {
	// Any positive weights give the same rate. The mean's reproductive values give it with less noise.
	weights := linear.Ones(e.longRunGroups())
	if v := e.mean.v; v != nil && floats.Min(v[:len(weights)]) > 0 {
		weights = v[:len(weights)]
	}
	rates := make([]float64, runs)
	forgot := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, _, steps int) {
		floats.Scale(1/floats.Dot(weights, x), x)
		if rates[k] = math.Log(e.mean.lambda) + d.Advance(x, make([]float64, len(x)), weights, steps)/float64(steps); !usable(math.Abs(rates[k])) {
			refuse(diesOut)
		}
	})
	return e.estimate("Stochastic growth rate ln λₛ", rates, forgot)
}

// Forgetting estimates the rate of forgetting for a step: the lead of the first Lyapunov exponent over the second. The Hilbert
// distance between two populations in the same environment falls at that rate. For one matrix it is the logarithm of the damping ratio.
func (e *Environment) Forgetting(steps int, seed uint64) Estimate {
	rates := make([]float64, runs)
	forgot := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, burnIn, steps int) {
		if rates[k] = d.Lead(x, burnIn, steps) / float64(steps); !(floats.Sum(x) > 0) {
			refuse(diesOut)
		}
	})
	return e.estimate("Rate of forgetting", rates, forgot)
}

// Elasticities estimates the change in ln λₛ for a proportional change in an entry of all the matrices (Tuljapurkar 1990). They sum to 1.
func (e *Environment) Elasticities(steps int, seed uint64) Matrix {
	n := e.longRunGroups()
	each := make([][]float64, runs)
	forgot := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, burnIn, steps int) {
		each[k] = d.Elasticities(x, burnIn, steps)
	})
	for _, sums := range each[1:] {
		floats.Add(each[0], sums)
	}
	total := floats.Sum(each[0])
	if !(total > 0) {
		refuse(diesOut)
	}
	from := e.from
	if !forgot {
		from = from.noting(unforgotten)
	}
	elasticities := denseWith(e.mean.n, func(i, j int) float64 {
		if max(i, j) >= n {
			return 0
		}
		return each[0][i*n+j] / total
	})
	return Matrix{name: "Stochastic elasticity", from: from, ages: e.mean.Ages(), dense: elasticities}
}

// Summary sets the simulated rates beside the approximation and the mean matrix's, all for a step.
func (e *Environment) Summary(steps int, seed uint64) *display.Table {
	exact := func(name string, of func() float64) Estimate {
		row := emptyEstimate(name)
		if why := attempt(func() { row.Value = of() }); why != "" {
			row.remark = notes.Remarkf("%s: not defined, because %s.", name, why)
		}
		return row
	}
	return estimates(e.from.stepTable("A random environment, per step"), e.Growth(steps, seed), exact("Tuljapurkar's approximation", e.Tuljapurkar),
		exact("ln λ of the mean matrix", func() float64 { return math.Log(e.mean.lambda) }), e.Forgetting(steps, seed),
		exact("ln damping ratio of the mean matrix", func() float64 { return math.Log(e.mean.DampingRatio()) })).
		Note(fmt.Sprintf("Low to High is a 95%% interval, from %d steps in %d independent runs, with the seed %d.", steps, runs, seed))
}
