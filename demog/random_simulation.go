package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/lazy"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
)

// A Simulation estimates an environment's long-run rates. [Environment.Simulate] makes one.
// Each estimate is simulated once, when it is first asked for, in memory that does not grow with the steps.
type Simulation struct {
	environment *Environment
	steps       int
	seed        uint64

	growth, forgetting lazy.Kept[Estimate]
	elasticities       lazy.Kept[Matrix]
}

// Simulate prepares a simulation of so many steps in all, from 1,000 up. A million steps give about three digits.
//
//	weather.Simulate(demog.Random{Steps: 1000000, Seed: 1}).Growth()
func (e *Environment) Simulate(r Random) *Simulation {
	r.needNoPaths("Simulate")
	entries := e.process(e.longRunGroups()).Entries()
	if most := int(min(1e10, 2e11/float64(entries))); r.Steps < 1000 || r.Steps > most {
		refuse("a simulation of these matrices takes from 1000 to %d steps, not %d", most, r.Steps)
	}
	return &Simulation{environment: e, steps: r.Steps, seed: r.Seed}
}

// runs is how many independent runs share a simulation's steps. Their spread gives its error, however the draws are correlated.
const runs = 64

const diesOut = "some order of these matrices leaves nobody alive, so there is no long run"

var unforgotten = notes.Warningf("the structure had not forgotten its start after 20,000 steps, " +
	"so the result is in doubt, and any interval may be too narrow.")

// A run is one of a simulation's independent parts, after its burn-in.
type run struct {
	draws  random.Draws
	x      []float64 // a census that has forgotten its start
	burnIn int       // the steps that this took
	steps  int       // its share of the simulation's
}

// eachRun calls f for every run, on all cores. It reports whether all of them forgot their start.
func (s *Simulation) eachRun(f func(k int, r *run)) (forgot bool) {
	n := s.environment.longRunGroups()
	process := s.environment.process(n)
	step := progress("Simulating", runs)
	forgotten := make([]bool, runs)
	parallel.Each(runs, func(k int) {
		r := run{draws: process.Draws(s.seed, k), x: make([]float64, n), steps: (s.steps + runs - 1) / runs}
		r.burnIn, forgotten[k] = r.draws.Forget(r.x)
		if !(floats.Sum(r.x) > 0) {
			refuse(diesOut)
		}
		f(k, &r)
		step()
	})
	return !slices.Contains(forgotten, false)
}

// estimate returns the mean of the runs' values, with Student's 95% interval.
func (s *Simulation) estimate(name string, values []float64, forgot bool) Estimate {
	e := Estimate{name: name, from: s.environment.from, remark: s.environment.openGroupNote()}
	if !forgot {
		e.warning = unforgotten
	}
	if infinite := math.Inf(1); slices.Contains(values, infinite) {
		e.Value = infinite
		e.Low, e.High = infinite, infinite
		e.remark = notes.Remarkf("After some orders of the matrices every census has the same structure, so the rate of forgetting is infinite.")
		return e
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	e.Value = mean
	e.Error = deviation / math.Sqrt(runs)
	t := distuv.StudentsT{Sigma: 1, Nu: runs - 1}.Quantile(0.975)
	halfWidth := max(e.Error*t, 1e-14) // no narrower than rounding error
	e.Low, e.High = mean-halfWidth, mean+halfWidth
	return e
}

// Growth estimates the stochastic growth rate ln λₛ: the long-run mean of ln(Nₜ₊₁/Nₜ), where N is the total.
func (s *Simulation) Growth() Estimate { return s.growth.Get(s.simulateGrowth) }

func (s *Simulation) simulateGrowth() Estimate {
	// Any positive weights on the groups give the same rate. The mean matrix's reproductive values give it with less noise.
	mean := s.environment.mean
	n := s.environment.longRunGroups()
	weights := linear.Ones(n)
	if mean.v != nil && floats.Min(mean.v[:n]) > 0 {
		weights = mean.v[:n]
	}
	rates := make([]float64, runs)
	forgot := s.eachRun(func(k int, r *run) {
		floats.Scale(1/floats.Dot(weights, r.x), r.x)
		growth := r.draws.Advance(r.x, make([]float64, n), weights, r.steps)
		rates[k] = math.Log(mean.lambda) + growth/float64(r.steps)
		if !usable(math.Abs(rates[k])) {
			refuse(diesOut)
		}
	})
	return s.estimate("Stochastic growth rate ln λₛ", rates, forgot)
}

// Forgetting estimates the rate of forgetting for a step. The distance between two populations that live through
// the same draws shrinks at that rate, in the long run. It is the first Lyapunov exponent less the second, and for
// a single matrix it is the logarithm of the damping ratio.
func (s *Simulation) Forgetting() Estimate { return s.forgetting.Get(s.simulateForgetting) }

func (s *Simulation) simulateForgetting() Estimate {
	rates := make([]float64, runs)
	forgot := s.eachRun(func(k int, r *run) {
		rates[k] = r.draws.Lead(r.x, r.burnIn, r.steps) / float64(r.steps)
		if !(floats.Sum(r.x) > 0) {
			refuse(diesOut)
		}
	})
	return s.estimate("Rate of forgetting", rates, forgot)
}

// Elasticities estimates, for each entry, the change in the stochastic growth rate when that entry changes by
// the same proportion in all the matrices (Tuljapurkar 1990). They sum to 1.
func (s *Simulation) Elasticities() Matrix { return s.elasticities.Get(s.simulateElasticities) }

func (s *Simulation) simulateElasticities() Matrix {
	e := s.environment
	n := s.environment.longRunGroups()
	byRun := make([][]float64, runs)
	forgot := s.eachRun(func(k int, r *run) { byRun[k] = r.draws.Elasticities(r.x, r.burnIn, r.steps) })
	sums := make([]float64, n*n)
	for _, own := range byRun {
		floats.Add(sums, own)
	}
	total := floats.Sum(sums)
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
		return sums[i*n+j] / total
	})
	return Matrix{name: "Stochastic elasticity", from: from, ages: e.mean.Ages(), dense: elasticities}
}

// Table sets the simulated rates beside Tuljapurkar's approximation and the mean matrix's rates, all for a step.
func (s *Simulation) Table() *display.Table {
	e := s.environment
	exact := func(name string, of func() float64) Estimate {
		row := emptyEstimate(name)
		if why := attempt(func() { row.Value = of() }); why != "" {
			row.remark = notes.Remarkf("%s: not defined, because %s.", name, why)
		}
		return row
	}
	t := estimates(e.from.stepTable("A random environment, per step"),
		s.Growth(),
		exact("Tuljapurkar's approximation", e.Tuljapurkar),
		exact("ln λ of the mean matrix", func() float64 { return math.Log(e.mean.lambda) }),
		s.Forgetting(),
		exact("ln damping ratio of the mean matrix", func() float64 { return math.Log(e.mean.DampingRatio()) }))
	return t.Note(fmt.Sprintf("Low to High is a 95%% interval, from %d steps in %d independent runs, with the seed %d.", s.steps, runs, s.seed))
}

// Show shows the table.
func (s *Simulation) Show() { s.Table().Show() }

// String returns the table as aligned text.
func (s *Simulation) String() string { return s.Table().String() }

// Notes returns the warnings about the models.
func (s *Simulation) Notes() []string { return s.environment.Notes() }
