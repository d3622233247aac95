package demog

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/roots"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/internal/notes"
)

// A solver answers the questions about a matrix whose method depends on its shape. There
// are two: ageSolver, for a Leslie matrix in which childbearing has a last age, and
// stageSolver, for any matrix. A solver never changes, and is safe to share.
type solver interface {
	// The matrix.
	dense() *mat.Dense
	Step(next, x []float64, factor float64) // sets next to factor·A·x
	StepBack(c []float64) []float64         // returns the row vector c times A
	stepCost() float64                      // the multiplications in a Step

	// Its pattern of zeros.
	core() []int // the strongly connected component that sets λ
	period() int
	phases() []int // each core group's place in the cycle

	// Where its stable theory falls short. A reason is "" if nothing is lacking.
	whyNoValue() string
	whyNoStable() string
	firstUnderflow() int // the first group whose stable share is too small to divide by, or n
	remarks(Ages) notes.List
	warnings() notes.List

	// Its other roots.
	spectrum() *roots.Spectrum
	idleRoot() float64 // the root of an open group past childbearing, which the spectrum leaves out, or 0

	// Generations. Ages are in steps.
	birthMatrix() []float64 // row by row, or nil if it is not known
	nrr() float64
	logNRR() float64
	sameClassSetsNRR() bool // the same groups set λ and the NRR
	cohortMeanAge() float64
	stableMeanAge() float64

	// The papers' forms of it, over the core.
	potentials() []float64
	kimF() *mat.Dense
	kimG() *mat.Dense
	entropy() float64
	cumulate(gap []float64) []float64 // the y with (I − A/λ)y = gap and v·y = 0
}

// overlap returns v·w, the divisor of every projection onto the stable structure.
func overlap(v, w []float64) float64 {
	vw := floats.Dot(v, w)
	if !(vw > wide.Smallest && vw < wide.Largest) {
		refuse("the rates are too extreme for this: the stable shares or reproductive values are beyond the range of floating point")
	}
	return vw
}
