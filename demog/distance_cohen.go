package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// KeyfitzDelta returns the percentage of the population that would have to change age group to make it stable.
// It is Δ = 50 Σ|k − w|, where k is the actual age structure and w the stable one.
func (p *Population) KeyfitzDelta() float64 { return p.Distance(KeyfitzDelta) }

// CohenD1 returns Cohen's first cumulative distance from stability. It adds up all the future [Population.Gaps] of each
// age group, so that an excess and a later shortfall cancel, and then adds the absolute values of those sums. It is in
// percent of the census, halved as Δ is: D₁ = 50 Σ|(Z − B)k|, where k is the age structure.
func (p *Population) CohenD1() float64 { return p.Distance(CohenD1) }

// CohenD2 returns Cohen's second cumulative distance from stability: [Population.CohenD1] with nothing cancelling.
// It adds up the absolute values of all future [Population.Gaps], in percent of the census and halved.
//
// It is +Inf if a cycle persists. The sum stops when its tail is under 1e-12 of the whole. A model so nearly periodic
// that this would take millions of steps is summed in blocks, to 1e-6. If even that fails, CohenD2 panics and says so.
func (p *Population) CohenD2() float64 { return p.Distance(CohenD2) }

// relativeGap returns the gap of k = x/Σx.
func (p *Population) relativeGap() []float64 { return linear.Scaled(1/floats.Sum(p.x), p.gap()) }

func keyfitzDelta(p *Population) float64 {
	p.model.needStable()
	return dissimilarity(p.x, p.equivalent())
}

func dissimilarity(x, y []float64) float64 {
	return 50 * floats.Distance(linear.Shares(x), linear.Shares(y), 1)
}

func cohenD1(p *Population) float64 {
	return 50 * floats.Norm(p.model.solver.cumulate(p.relativeGap()), 1)
}

func cohenD2(p *Population) float64 {
	gap := p.relativeGap()
	if answer(p.model.process().Cycles(gap)) {
		return math.Inf(1)
	}
	return 50 * floats.Sum(answer(p.model.process().SumAbsolute(gap)))
}
