package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/internal/notes"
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
	process := e.process(n)
	ones := linear.Ones(n)
	rates := seq.Of(pilots, func(k int) float64 {
		draws := process.Draws(0, k)
		x := slices.Clone(ones)
		spare := make([]float64, n)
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
