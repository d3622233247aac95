package demog

import (
	"fmt"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/divergence"
	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/roots"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// ageSolver solves a Leslie matrix in which childbearing has a last age, by recursions over the ages.
type ageSolver struct {
	leslie.Solution

	// What is computed on demand, once.
	weightsOnce, maternityOnce, rootsOnce sync.Once
	f, u, phi                             []float64
	others                                *roots.Spectrum
}

func (s *ageSolver) dense() *mat.Dense { return mat.NewDense(len(s.W), len(s.W), s.Dense()) }
func (s *ageSolver) stepCost() float64 { return float64(len(s.W)) + 8 }

func (s *ageSolver) core() []int { return seq.Indices(s.Fertile) }
func (s *ageSolver) period() int { return s.Period() }

func (s *ageSolver) phases() []int {
	period := s.Period()
	return seq.Of(s.Fertile, func(j int) int { return j % period })
}

func (s *ageSolver) whyNoValue() string { return "" }

func (s *ageSolver) whyNoStable() string {
	if s.OpenFactor() > 0 {
		return ""
	}
	return fmt.Sprintf("the open group keeps %.4g of its members each step, which is no less than λ = %.4g, so it comes to outnumber all other ages and there is no stable structure over all ages (the younger ages still settle among themselves)", s.Stay, s.Lambda)
}

func (s *ageSolver) firstUnderflow() int { return s.FirstUnderflow() }

func (s *ageSolver) remarks(Ages) notes.List {
	if s.Extreme && (s.FirstUnderflow() < len(s.W) || floats.Max(s.V) > wide.Largest) {
		return notes.List{notes.Remarkf("Some stable shares or reproductive values are beyond the range of floating point, and are given as 0 or Inf.")}
	}
	return nil
}

func (s *ageSolver) warnings() notes.List { return nil }

func (s *ageSolver) spectrum() *roots.Spectrum {
	s.rootsOnce.Do(func() { s.others = roots.OfLeslie(&s.Solution, s.potentials()) })
	return s.others
}

func (s *ageSolver) idleRoot() float64 { return s.Stay }

func (s *ageSolver) birthMatrix() []float64 { return firstRow(s.Births) }
func (s *ageSolver) nrr() float64           { return floats.Sum(s.maternity()) }
func (s *ageSolver) logNRR() float64        { return s.LogNRR() }
func (s *ageSolver) sameClassSetsNRR() bool { return true }
func (s *ageSolver) cohortMeanAge() float64 { return s.CohortMeanAge() }
func (s *ageSolver) stableMeanAge() float64 { return floats.Sum(s.potentials()) }

// maternity returns φ, weights f, and potentials u. None may be changed.
func (s *ageSolver) maternity() []float64 {
	s.maternityOnce.Do(func() { s.phi = s.NetMaternity() })
	return s.phi
}

func (s *ageSolver) weights() []float64 {
	s.weightsOnce.Do(func() { s.f, s.u = s.Weights() })
	return s.f
}

func (s *ageSolver) potentials() []float64 {
	s.weights()
	return s.u
}

func (s *ageSolver) kimF() *mat.Dense {
	return s.companion(s.weights(), func(int) float64 { return 1 })
}

func (s *ageSolver) kimG() *mat.Dense {
	overlap(s.V, s.W)
	g := seq.Of(s.Fertile, func(j int) float64 { return s.Births[j] / (s.Lambda * s.V[j]) })
	return s.companion(g, func(j int) float64 { return s.Survival[j] * s.V[j+1] / (s.Lambda * s.V[j]) })
}

func (s *ageSolver) companion(first []float64, below func(j int) float64) *mat.Dense {
	rates := leslie.Rates{Births: first, Survival: seq.Of(s.Fertile-1, below)}
	return mat.NewDense(s.Fertile, s.Fertile, rates.Dense())
}

func (s *ageSolver) entropy() float64 {
	f, mean := s.weights(), 0.0
	for j := range f {
		mean += float64(j+1) * f[j]
	}
	return divergence.Entropy(f) / mean
}

func (s *ageSolver) cumulate(gap []float64) []float64 { return s.Cumulate(gap, overlap(s.V, s.W)) }
