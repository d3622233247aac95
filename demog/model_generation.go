package demog

import (
	"fmt"
	"math"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// NRR returns the net reproduction rate Σφⱼ: the daughters that a girl can expect
// in her life. For a general matrix, split by [WithBirthMatrix] into births F and
// the rest U, it is the largest root of F(I − U)⁻¹ over the whole matrix. That is
// +Inf if some parents never die, and 0 if births never lead back to their own group.
func (m *Model) NRR() float64 { return m.solver.nrr() }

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
		return h * m.solver.stableMeanAge()
	case CohortMeanAge:
		return h * m.solver.cohortMeanAge()
	case ReplacementTime:
		return h * m.replacementTime()
	}
	refuse("there is no definition %d of generation time: choose ReplacementTime, CohortMeanAge or StableMeanAge", definition)
	return 0
}

// replacementTime is in steps.
func (m *Model) replacementTime() float64 {
	logNRR := m.solver.logNRR()
	logLambda := math.Log(m.lambda)
	switch {
	case math.IsInf(logNRR, 1):
		return logNRR
	case math.IsInf(logNRR, -1):
		needDescendants(0)
	case math.Abs(logNRR) < 1e-5 && m.solver.sameClassSetsNRR():
		// Near λ = 1 the quotient is 0/0, and the mean of the other two is its series.
		return (m.solver.stableMeanAge() + m.solver.cohortMeanAge()) / 2
	case !(logNRR*logLambda > 0) || math.Abs(logLambda) < 1e-12:
		refuse("λ and the NRR come from different parts of the matrix, and no time makes one grow to the other")
	}
	return logNRR / logLambda
}

func needDescendants(nrr float64) {
	if nrr == 0 {
		refuse("the NRR is 0: no newborn has descendants without end, so there are no generations to time")
	}
}

// GenerationTimes sets the three definitions side by side.
func (m *Model) GenerationTimes() *display.Table {
	times := seq.Map([]Generation{ReplacementTime, CohortMeanAge, StableMeanAge}, m.GenerationTime)
	t := m.provenance().table("Generation time").Rows("Definition", generationNames[:]...)
	return t.Column(m.Ages().timeUnit(), times)
}

var generationNames = [...]string{"Time to grow by the NRR", "Mean age of childbearing in a cohort", "Mean age of mothers in the stable population"}

// String names the definition.
func (g Generation) String() string {
	if g < ReplacementTime || g > StableMeanAge {
		return fmt.Sprint("unknown generation time ", int(g))
	}
	return generationNames[g]
}
