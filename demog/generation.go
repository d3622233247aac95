package demog

import (
	"math"

	"github.com/ergodic/ergodic/display"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// NRR returns the net reproduction rate Σφⱼ: the daughters that a girl can expect
// in her life. For a general matrix, split by [WithBirthMatrix] into births F and
// the rest U, it is the largest root of F(I − U)⁻¹.
func (m *Model) NRR() float64 {
	if m.general == nil {
		return m.NetMaternity().Sum()
	}
	next, _ := m.nextGeneration()
	if next == nil {
		return math.Inf(1)
	}
	return next.lambda
}

// nextGeneration returns F(I − U)⁻¹ as a model, and (I − U)⁻¹. Both are nil if U lets some live for ever.
func (m *Model) nextGeneration() (*Model, *mat.Dense) {
	g := m.general
	if g.births == nil {
		refuse("the matrix is not a Leslie matrix, so which of its entries are births is not known (in Go, WithBirthMatrix gives them)")
	}
	m.needValue()
	// Only the core matters, and an immortal group outside it would make I − U singular.
	births, rest := submatrix(g.births, g.core), submatrix(g.a, g.core)
	if mat.Sum(births) == 0 {
		refuse("λ comes from groups that only survive, and not from births")
	}
	rest.Sub(births, rest)
	for i := range g.core {
		rest.Set(i, i, rest.At(i, i)+1)
	}
	var stays, next mat.Dense
	if stays.Inverse(rest) != nil || mat.Min(&stays) < -1e-9*mat.Max(&stays) {
		return nil, nil
	}
	next.Mul(births, &stays)
	next.Apply(func(_, _ int, x float64) float64 { return max(x, 0) }, &next)
	generations := &Model{info: &noInfo, n: len(g.core)}
	if err := generations.solveGeneral(&next, nil); err != nil {
		panic(err)
	}
	return generations, &stays
}

// Generation is one of the rival definitions of generation time. They agree when λ = 1.
type Generation int

const (
	// ReplacementTime is T = ln NRR / r, in which the stable population grows by its NRR.
	ReplacementTime Generation = iota
	// CohortMeanAge is h·Σjφⱼ / Σφⱼ, the mean age at which a cohort bears its daughters.
	CohortMeanAge
	// StableMeanAge is hμ = h·Σjfⱼ, the mean age of the mothers of the stable population's newborns.
	StableMeanAge
)

// GenerationTime returns the length of a generation, in years, by the given definition.
func (m *Model) GenerationTime(definition Generation) float64 {
	h := m.Ages().Width()
	switch definition {
	case StableMeanAge:
		return h * m.stableMeanAge()
	case CohortMeanAge:
		return h * m.cohortMeanAge()
	case ReplacementTime:
		// Near λ = 1 the quotient is 0/0, and the mean of the other two is its series.
		logNRR := m.logNRR()
		if math.Abs(logNRR) < 1e-5 {
			return h * (m.stableMeanAge() + m.cohortMeanAge()) / 2
		}
		return math.Abs(logNRR / m.GrowthRate())
	}
	refuse("there is no definition %d of generation time: choose ReplacementTime, CohortMeanAge or StableMeanAge", definition)
	return 0
}

// GenerationTimes sets the three definitions side by side.
func (m *Model) GenerationTimes() *display.Table {
	return display.NewTable(titled("Generation time", m.info.name)).Rows("Definition", generationNames[:]...).
		Column(m.Ages().timeUnit(), fill(len(generationNames), func(i int) float64 { return m.GenerationTime(Generation(i)) }))
}

var generationNames = [...]string{"Time to grow by the NRR", "Mean age of childbearing in a cohort", "Mean age of mothers in the stable population"}

func (m *Model) logNRR() float64 {
	if m.general != nil {
		return math.Log(m.NRR())
	}
	var sum wide
	for _, phi := range m.wideWeights(1) {
		sum = sum.plus(phi)
	}
	return sum.log()
}

func (m *Model) stableMeanAge() float64 {
	if m.general == nil {
		return floats.Sum(m.potentials())
	}
	m.nextGeneration() // refuses unless the births are known
	return m.lambda * m.overlap() / floats.Dot(m.v, multiply(m.general.births, m.w))
}

func (m *Model) cohortMeanAge() float64 {
	if m.general == nil {
		mean, logNRR := 0.0, m.logNRR()
		for j, phi := range m.wideWeights(1) {
			mean += float64(j+1) * math.Exp(phi.log()-logNRR)
		}
		return mean
	}
	next, stays := m.nextGeneration()
	if next == nil {
		return math.Inf(1)
	}
	vw := next.overlap()
	return floats.Dot(next.v, multiply(stays, next.w)) / vw
}
