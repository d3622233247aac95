package demog

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// KimF returns F = W⁻¹AW/λ over the reproductive ages, where W = diag(w). For a
// Leslie model it has f in its first row and ones below the diagonal. Its rows sum
// to 1, so it averages: it takes [Population.Ratios] to the next step's.
func (m *Model) KimF() Matrix {
	return m.matrixOf("Kim's F", m.coreAges(), m.solver.kimF())
}

// KimG returns G = VAV⁻¹/λ over the reproductive ages, where V = diag(v). For a
// Leslie model it has gⱼ = fⱼ/uⱼ in its first row and 1 − gⱼ below the diagonal. Its
// columns sum to 1, so it is a Markov chain: it takes [Population.ValueShares] to the next step's.
func (m *Model) KimG() Matrix {
	return m.matrixOf("Kim's G", m.coreAges(), m.solver.kimG())
}

// Dobrushin returns half the largest sum of absolute differences between two rows of
// a matrix whose rows sum to 1. Averaging with that matrix multiplies the spread of
// a vector, its highest entry less its lowest, by this or less, and no smaller factor will always do.
func Dobrushin(a mat.Matrix) float64 {
	dense, n := checkedMatrix(a)
	coefficient := 0.0
	for i := range n {
		row := dense.RawRowView(i)
		if sum := floats.Sum(row); sum < 1-1e-9 || sum > 1+1e-9 {
			refuse("Dobrushin's coefficient needs rows that sum to 1, but row %d sums to %v", i+1, sum)
		}
		for k := range i {
			coefficient = max(coefficient, floats.Distance(row, dense.RawRowView(k), 1)/2)
		}
	}
	return min(coefficient, 1)
}

// twoAges returns the entries of A = [[a, b], [p, 0]], and Kim's λ₁…λₜ.
func (m *Model) twoAges(steps int) (b, p float64, lambdas []float64) {
	m.schedule("the two-age formula")
	if m.n != 2 || m.rates.Stay > 0 || m.rates.Births[0] == 0 {
		refuse("the two-age formula needs exactly two closed age groups, with births in the first")
	}
	if checkSteps(steps, 2); steps == 0 {
		refuse("the two-age formula starts at step 1")
	}
	a := m.rates.Births[0]
	b, p, lambdas = m.rates.Births[1], m.rates.Survival[0], []float64{a}
	for len(lambdas) < steps {
		lambdas = append(lambdas, a+b*p/lambdas[len(lambdas)-1])
	}
	return b, p, lambdas
}

// TwoAgeLambdas returns Kim's λₜ = a + bp/λₜ₋₁ for t = 1…steps, where A = [[a, b], [p, 0]]
// and λ₁ = a. They close in on λ from alternate sides.
func (m *Model) TwoAgeLambdas(steps int) *display.Table {
	_, _, lambdas := m.twoAges(steps)
	return m.provenance().stepTable("Growth factors with two age groups").
		Index("Step", seq.Spaced(1, 1, steps)).Column("λₜ", lambdas).Unit("Growth factor per step")
}

// TwoAgePower returns Aᵗ by Kim's closed form, λ₁…λₜ·[[1, b/λₜ], [p/λₜ, bp/(λₜλₜ₋₁)]], with λ₀ = ∞.
func (m *Model) TwoAgePower(t int) Matrix {
	b, p, lambdas := m.twoAges(t)
	last, corner := lambdas[t-1], 0.0
	if t > 1 {
		corner = b * p / (last * lambdas[t-2])
	}
	shape := m.matrixOf("", m.Ages(), mat.NewDense(2, 2, []float64{1, b / last, p / last, corner}))
	return shape.Scale(floats.Prod(lambdas)).Named("Matrix power, by the closed form")
}
