package demog

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/roots"
	"github.com/ergodic/ergodic/demog/internal/settle"
	"github.com/ergodic/ergodic/demog/internal/wide"
)

// DampingRatio returns λ/|λ₂|, where λ₂ is the next root by modulus: the factor by
// which the waves in the age structure shrink each step, in the long run. It is
// exactly 1 for a periodic model, and +Inf if every other root is 0. For a Leslie
// model, λ₂ is that of the reproductive ages. Kim uses the inverse. It panics if
// λ₂ cannot be found to six digits.
func (m *Model) DampingRatio() float64 {
	ratio := m.secondRatio()
	if !m.neverSettles() && m.solver.spectrum().Doubt > 1e-6 {
		refuse("the second root is in doubt: it changes with the last digits of the matrix, and may be rounding error")
	}
	return 1 / ratio
}

// neverSettles reports whether a second root is as large as λ, which the pattern of zeros decides.
func (m *Model) neverSettles() bool { return m.solver.whyNoValue() != "" || m.Period() > 1 }

// secondRatio returns |λ₂|/λ.
func (m *Model) secondRatio() float64 {
	if m.neverSettles() {
		return 1
	}
	return m.solver.spectrum().Ratio
}

// HalfLife returns the years in which the waves halve, h·ln 2 / ln(λ/|λ₂|).
func (m *Model) HalfLife() float64 {
	return m.Ages().Width() * math.Ln2 / math.Log(m.DampingRatio())
}

// halfLifeFromMoments approximates HalfLife as h·ln 2·μ³/(2π²σ²), from the mean and the variance of the stable net maternity.
func (m *Model) halfLifeFromMoments() float64 {
	f := m.StableNetMaternity().Moments()
	return m.Ages().Width() * math.Ln2 * f.Mean * f.Mean * f.Mean / (2 * math.Pi * math.Pi * f.Variance)
}

// WaveLength returns the years from crest to crest of the slowest-fading wave,
// 2πh/|arg λ₂|. It is +Inf if λ₂ is positive or 0, since there is then no wave.
func (m *Model) WaveLength() float64 {
	if period := m.Period(); period > 1 {
		return float64(period) * m.Ages().Width()
	}
	if math.IsInf(m.DampingRatio(), 1) {
		return math.Inf(1)
	}
	return waveLength(m.Roots().values[1], m.Ages())
}

func waveLength(z complex128, ages Ages) float64 {
	if z == 0 {
		return math.Inf(1)
	}
	return 2 * math.Pi * ages.Width() / math.Abs(cmplx.Phase(z))
}

// DampingSensitivities returns the derivative of the damping ratio ρ by each entry, the zero ones included:
//
//	∂ρ/∂aᵢⱼ = ρ (∂λ/∂aᵢⱼ / λ − Re(∂λ₂/∂aᵢⱼ / λ₂))
//
// It panics where ρ has no derivative: if λ₂ is repeated or 0, or another root besides its conjugate is as large.
func (m *Model) DampingSensitivities() Matrix {
	ratio := m.DampingRatio()
	all := m.Roots().values
	switch {
	case m.neverSettles():
		refuse("a second root is as large as λ, so the damping ratio is 1 and has no derivative")
	case math.IsInf(ratio, 1):
		refuse("every other root is 0, so the damping ratio is infinite and has no derivative")
	case m.n > maxGeneralSize:
		refuse("the sensitivities of the damping ratio are limited to %d groups", maxGeneralSize)
	}
	second := all[1]
	smaller := func(z complex128) bool { return math.Abs(cmplx.Abs(z/second)-1) > 1e-6 }
	rivals := slices.DeleteFunc(slices.Clone(all[2:]), smaller)
	if pair := math.Abs(imag(second)) > 1e-6*cmplx.Abs(second); len(rivals) > 1 || len(rivals) == 1 && !pair {
		refuse("λ₂ is repeated, or another root is as large, so the damping ratio has no derivative")
	}
	slopes := answer(roots.Slopes(m.solver.dense(), second))
	growth := m.slopes()
	return m.matrixWith("Sensitivity of the damping ratio", func(i, j int) float64 {
		return ratio * (growth[i*m.n+j]/m.lambda - real(slopes(i, j)/second))
	})
}

// process describes how the model moves a gap.
func (m *Model) process() *settle.Process {
	return &settle.Process{
		Step: m.solver.Step, Cost: m.solver.stepCost(), Lambda: m.lambda, W: m.w, V: m.v, Overlap: m.overlap(),
		Period: m.Period(), Core: m.solver.core(), Phases: m.solver.phases(), Slowest: m.slowestRatio,
	}
}

// slowestRatio returns the modulus, over λ, of the slowest wave that does fade. Unlike the damping ratio, it counts the open group.
func (m *Model) slowestRatio() float64 {
	return min(max(m.solver.spectrum().Fading(m.Period()), m.solver.idleRoot()/m.lambda), 1-wide.Epsilon)
}

// fadesWithoutWaves reports whether λ₂ is positive, so that the slowest part of a gap shrinks and never swings.
func (m *Model) fadesWithoutWaves() bool {
	if m.neverSettles() || m.secondRatio() == 0 {
		return false
	}
	second := m.Roots().values[1]
	return imag(second) == 0 && real(second) > 0
}
