package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// CohenB returns the matrix that takes any census to its stable equivalent: B = wvᵀ/(v·w), where w is the stable
// structure and v the reproductive value. If the period is 1, it is the limit of (A/λ)ᵗ.
func (m *Model) CohenB() Matrix {
	m.needStable()
	vw := m.overlap()
	return m.matrixWith("Limit B", func(i, j int) float64 { return m.w[i] * m.v[j] / vw })
}

// CohenZ returns the fundamental matrix Z = (I + B − A/λ)⁻¹, where B is [Model.CohenB].
// Z − B takes a census to the sum of all its future gaps from stability: see [Population.Gaps].
func (m *Model) CohenZ() Matrix {
	z := m.CohenB().Named(titled("Fundamental matrix Z", m.desc.name))
	for j := range m.n {
		b := mat.Col(nil, j, z.dense)
		gap := linear.Scaled(-1, b)
		gap[j]++
		z.dense.SetCol(j, floats.AddTo(b, b, m.solver.cumulate(gap)))
	}
	return z
}

// gaps tabulates a running combination of the gaps at steps 0, 1, ….
func (p *Population) gaps(title string, first, rows int, combine func(sum, gap float64) float64) *display.Table {
	m := p.model
	gap, step := p.gap(), m.process().Stepper()
	sum := make([]float64, m.n)
	values := seq.Of(rows, func(int) []float64 {
		for j := range sum {
			sum[j] = combine(sum[j], gap[j])
		}
		step(gap)
		return p.counted("", sum).values
	})
	t := p.provenance().stepTable(title).Index("Step", seq.Spaced(float64(first), 1, rows)).Unit(p.unit())
	return addByAge(t, m.Ages(), values)
}

// Gaps returns each age group's gap from stability, for t = 0…steps. The gap is the projected count with its growth
// taken out, less the stable equivalent: λ⁻ᵗAᵗx − x*.
func (p *Population) Gaps(steps int) *display.Table {
	checkSteps(steps, p.model.n)
	return p.gaps("Gap from the stable equivalent", 0, steps+1, func(_, gap float64) float64 { return gap })
}

// CohenS returns the sum of the first t [Population.Gaps] in each age group, for t = 1…steps. Cohen calls it Sₜ.
func (p *Population) CohenS(steps int) *display.Table {
	checkSteps(steps, p.model.n)
	return p.gaps("Sum of the gaps, S", 1, steps, func(sum, gap float64) float64 { return sum + gap })
}

// CohenR returns the sum of the absolute values of the first t [Population.Gaps] in each age group, for t = 1…steps.
// Cohen calls it Rₜ.
func (p *Population) CohenR(steps int) *display.Table {
	checkSteps(steps, p.model.n)
	return p.gaps("Sum of the absolute gaps, R", 1, steps, func(sum, gap float64) float64 { return sum + math.Abs(gap) })
}

// CohenSLimit returns the sum of all future [Population.Gaps] in each age group, which is (Z − B)x.
// For a periodic model, it is the limit of that sum's mean over a cycle.
func (p *Population) CohenSLimit() Vector {
	return p.counted("Limit of S", p.model.solver.cumulate(p.gap()))
}

// CohenRLimit returns the sum of the absolute values of all future [Population.Gaps] in each age group,
// as accurately as [Population.CohenD2]. It panics if a cycle persists.
func (p *Population) CohenRLimit() Vector {
	gap := p.gap()
	if answer(p.model.process().Cycles(gap)) {
		refuse("R has no limit, because this population cycles for ever")
	}
	return p.counted("Limit of R", answer(p.model.process().SumAbsolute(gap)))
}

// TraceSums returns Σ trace(A/λ)ᵐ − t over m < t, for t = 1…steps. By Cohen's theorem 3 it tends to trace Z − 1.
func (m *Model) TraceSums(steps int) *display.Table {
	checkSteps(steps, m.n*m.n)
	a := m.Matrix().Scale(1 / m.lambda)
	power, sum := a.Power(0), 0.0
	return m.provenance().stepTable("Summed traces").Index("Step", seq.Spaced(1, 1, steps)).Unit("Sum of the first t traces, less t").
		Column("Summed traces", seq.Of(steps, func(int) float64 {
			sum += power.Trace() - 1
			power = power.Times(a)
			return sum
		}))
}

// ExponentialBound illustrates Cohen's theorem 4. For m = 0…steps it returns the
// largest entry of |(A/λ)ᵐ − B|, and a bound a·e⁻ᵇᵐ with b = ln(λ/|λ₂|) − slack. The
// paper shows only that some a exists. The one here holds for every m: once a power
// of e^b(A/λ − B) has norm 1 or less, no later power can exceed the earlier ones.
func (m *Model) ExponentialBound(steps int, slack float64) *display.Table {
	checkSteps(steps, m.n*m.n)
	limit := m.CohenB()
	rate := -math.Log(m.slowestRatio())
	if m.Period() > 1 || math.IsInf(rate, 1) {
		refuse("the exponential bound needs a second root that is smaller than λ and not 0")
	}
	if !(slack > 0 && slack < rate) {
		refuse("the slack must be above 0 and below ln(λ/|λ₂|) = %.4g, not %v", rate, slack)
	}
	b := rate - slack
	fading := Matrix{ages: m.Ages(), dense: m.process().Fading()}
	start := fading.Power(0).Minus(limit)
	size := func(a Matrix) float64 { return mat.Norm(a.dense, math.Inf(1)) }
	boosted := fading.Scale(math.Exp(b))
	a := size(start)
	for power, t := boosted, 1; size(power) > 1; power, t = power.Times(boosted), t+1 {
		a = max(a, size(power))
		if t*m.n*m.n > maxCells {
			refuse("the bound's constant is out of reach with a slack of %v; try a larger one", slack)
		}
	}
	power := start
	gaps := seq.Of(steps+1, func(int) float64 {
		entries := power.dense.RawMatrix().Data
		power = power.Times(fading)
		return max(slices.Max(entries), -slices.Min(entries))
	})
	return m.provenance().stepTable("The gaps fade exponentially").Index("Step", seq.Spaced(0, 1, steps+1)).Unit("Largest entry of |(A/λ)ᵐ − B|").
		Column("Largest gap", gaps).Column("Bound", seq.Of(steps+1, func(t int) float64 { return a * math.Exp(-b*float64(t)) }))
}
