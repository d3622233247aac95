package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// KeyfitzDelta returns Δ = 50 Σ|k − w|, where k = x/Σx: the percentage of the
// population that is in the wrong age group.
func (p *Population) KeyfitzDelta() float64 { return p.Distance(KeyfitzDelta) }

// CohenD1 returns D₁ = 50 Σ|(Z − B)k|, where k = x/Σx: the size of the summed gaps,
// in which an excess and a later shortfall cancel.
func (p *Population) CohenD1() float64 { return p.Distance(CohenD1) }

// CohenD2 returns D₂ = 50 ΣR∞(k), where k = x/Σx: the summed sizes of all the gaps.
// It is +Inf if a cycle persists. The sum stops when its tail is under 1e-12 of
// the whole. A model so nearly periodic that this would take millions of steps is
// summed in blocks, to 1e-6; if even that fails, CohenD2 panics and says so.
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
