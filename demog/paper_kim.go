package demog

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// KimF returns the matrix that moves [Population.Ratios] on by a step: F = W⁻¹AW/λ over the reproductive ages, where
// W has the stable structure on its diagonal. Its rows sum to 1, so each new ratio is an average of the old ones.
// For a Leslie model it has [Model.StableNetMaternity] in its first row, and ones below the diagonal.
func (m *Model) KimF() Matrix {
	return m.matrixOf("Kim's F", m.coreAges(), m.solver.kimF())
}

// KimG returns the matrix that moves [Population.ValueShares] on by a step: G = VAV⁻¹/λ over the reproductive ages, where
// V has the reproductive values on its diagonal. Its columns sum to 1, so it is a Markov chain. For a Leslie model, a share
// gⱼ = fⱼ/uⱼ of each age's value goes to newborns (the first row), and the rest moves to the next age.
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
	checkSteps(steps, 2)
	if steps == 0 {
		refuse("the two-age formula starts at step 1")
	}
	a := m.rates.Births[0]
	b = m.rates.Births[1]
	p = m.rates.Survival[0]
	lambdas = []float64{a}
	for len(lambdas) < steps {
		lambdas = append(lambdas, a+b*p/lambdas[len(lambdas)-1])
	}
	return b, p, lambdas
}

// TwoAgeLambdas is for a model of two age groups, A = [[a, b], [p, 0]]. It returns the factor λₜ by which births grow in
// each step, after a start with newborns alone: λ₁ = a and λₜ = a + bp/λₜ₋₁. They close in on λ from alternate sides.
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
