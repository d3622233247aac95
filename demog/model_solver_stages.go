package demog

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/divergence"
	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/perron"
	"github.com/ergodic/ergodic/demog/internal/roots"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// stageSolver solves any non-negative matrix.
type stageSolver struct {
	perron.Solution
	n         int
	a, births []float64 // row by row; births is nil if it is not known

	// What is computed on demand, once.
	cycleOnce, rootsOnce, generationOnce, zOnce sync.Once
	cycle                                       int
	phase                                       []int
	others                                      *roots.Spectrum
	generation                                  perron.Generation
	generationErr                               error
	z                                           *mat.Dense // nil if it cannot be computed
}

// newStages builds a model on a stageSolver. It keeps the slices.
func newStages(a, births []float64, n int, desc *description, rates *leslie.Rates) (*Model, error) {
	if n > maxGeneralSize {
		return nil, problem("the matrix has %d rows: the limit is %d, unless it is a Leslie matrix with a last age of childbearing", n, maxGeneralSize)
	}
	solution, err := perron.Solve(a, n)
	if err != nil {
		return nil, problem("%v", err)
	}
	s := &stageSolver{Solution: solution, n: n, a: a, births: births}
	return &Model{desc: desc, n: n, rates: rates, solver: s, lambda: s.Lambda, w: s.W, v: s.V}, nil
}

func (s *stageSolver) dense() *mat.Dense   { return mat.NewDense(s.n, s.n, s.a) }
func (s *stageSolver) row(i int) []float64 { return s.a[i*s.n : (i+1)*s.n] }
func (s *stageSolver) stepCost() float64   { return float64(s.n*s.n)/4 + 8 }

func (s *stageSolver) Step(next, x []float64, factor float64) {
	for i := range next {
		next[i] = factor * floats.Dot(s.row(i), x)
	}
}

func (s *stageSolver) StepBack(c []float64) []float64 {
	before := make([]float64, s.n)
	for i := range c {
		floats.AddScaled(before, c[i], s.row(i))
	}
	return before
}

func (s *stageSolver) core() []int { return s.Core }

func (s *stageSolver) period() int {
	s.cycleOnce.Do(func() { s.cycle, s.phase = pattern.Cycle(s.a, s.n, s.Core) })
	return s.cycle
}

func (s *stageSolver) phases() []int {
	s.period()
	return s.phase
}

func (s *stageSolver) whyNoValue() string {
	if s.Rivals {
		return "separate parts of the matrix grow at the same rate, so it has no single stable structure or reproductive value"
	}
	return ""
}

func (s *stageSolver) whyNoStable() string { return s.whyNoValue() }
func (s *stageSolver) firstUnderflow() int { return s.n }

func (s *stageSolver) remarks(ages Ages) notes.List {
	var remarks notes.List
	if first := slices.IndexFunc(s.V, func(v float64) bool { return v > 0 }); first > 0 {
		remarks = append(remarks, notes.Remarkf("The first group has no reproductive value, so the value is set to 1 %s.", ages.place(first)))
	}
	if s.births == nil {
		return remarks
	}
	switch g, err := s.solveGeneration(); {
	case err != nil:
		remarks = append(remarks, notes.Remarkf("The NRR and the generation times cannot be found, because %v.", err))
	case g.Class != nil && !s.Rivals && !s.sameClassSetsNRR():
		remarks = append(remarks, notes.Remarkf("λ comes from the part of the life cycle that starts %s, but the NRR and the cohort's mean age from the part that starts %s.", ages.place(s.Core[0]), ages.place(g.Class[0])))
	}
	return remarks
}

func (s *stageSolver) warnings() notes.List {
	if s.births == nil {
		return nil
	}
	g, err := s.solveGeneration() // an error is among the remarks
	if err == nil && g.Class != nil && usable(g.NRR) && g.Stay > 1-1e-4 {
		return notes.List{notes.Warningf("some parents live for about %.2g steps, so the NRR rests on the last digits of their survival. If that is a rounded 1, the NRR is infinite.", 1/(1-g.Stay))}
	}
	return nil
}

func (s *stageSolver) spectrum() *roots.Spectrum {
	s.rootsOnce.Do(func() { s.others = roots.OfMatrix(s.a, s.n, s.Lambda) })
	return s.others
}

func (s *stageSolver) idleRoot() float64 { return 0 }

func (s *stageSolver) birthMatrix() []float64 { return s.births }

func (s *stageSolver) solveGeneration() (perron.Generation, error) {
	births := needBirths(s)
	s.generationOnce.Do(func() { s.generation, s.generationErr = perron.NextGeneration(s.a, births, s.n) })
	return s.generation, s.generationErr
}

func (s *stageSolver) nextGeneration() perron.Generation { return answer(s.solveGeneration()) }

// sameClassSetsNRR reports whether the same groups set λ and the NRR.
func (s *stageSolver) sameClassSetsNRR() bool { return slices.Equal(s.nextGeneration().Class, s.Core) }

func (s *stageSolver) nrr() float64 { return s.nextGeneration().NRR }

func (s *stageSolver) logNRR() float64 { return math.Log(s.nrr()) }

func (s *stageSolver) cohortMeanAge() float64 {
	g := s.nextGeneration()
	needDescendants(g.NRR)
	if math.IsNaN(g.MeanAge) {
		refuse("separate parts of the matrix have the same NRR, so there is no single cohort to follow")
	}
	return g.MeanAge
}

func (s *stageSolver) stableMeanAge() float64 {
	births := needBirths(s)
	need(s.whyNoValue())
	born := floats.Dot(s.V, linear.Apply(mat.NewDense(s.n, s.n, births), s.W))
	if born == 0 {
		refuse("λ comes from groups that only survive, and not from births")
	}
	return s.Lambda * overlap(s.V, s.W) / born
}

func (s *stageSolver) potentials() []float64 {
	need(s.whyNoValue())
	first := s.Core[0]
	return seq.Of(len(s.Core), func(i int) float64 { return s.V[s.Core[i]] / s.V[first] * s.W[s.Core[i]] / s.W[first] })
}

func (s *stageSolver) kimF() *mat.Dense {
	return s.similar(func(i, j int) float64 { return s.W[j] / s.W[i] })
}

func (s *stageSolver) kimG() *mat.Dense {
	return s.similar(func(i, j int) float64 { return s.V[i] / s.V[j] })
}

func (s *stageSolver) similar(scale func(i, j int) float64) *mat.Dense {
	need(s.whyNoValue())
	k := len(s.Core)
	return mat.NewDense(k, k, seq.Of(k*k, func(entry int) float64 {
		i, j := s.Core[entry/k], s.Core[entry%k]
		return s.row(i)[j] * scale(i, j) / s.Lambda
	}))
}

func (s *stageSolver) entropy() float64 {
	f, h := s.kimF(), 0.0
	for i, share := range linear.Shares(s.potentials()) {
		h += share * divergence.Entropy(f.RawRowView(i))
	}
	return h
}

// cumulate multiplies by Z = (I + B − A/λ)⁻¹.
func (s *stageSolver) cumulate(gap []float64) []float64 {
	vw := overlap(s.V, s.W)
	s.zOnce.Do(func() {
		z := mat.NewDense(s.n, s.n, nil)
		z.Apply(func(i, j int, x float64) float64 {
			b := s.W[i] * s.V[j] / vw
			if i == j {
				b++
			}
			return b - x*(1/s.Lambda)
		}, s.dense())
		if z.Inverse(z) == nil {
			s.z = z
		}
	})
	if s.z == nil {
		refuse("Z cannot be computed: a second root of the matrix is too close to λ")
	}
	return linear.Apply(s.z, gap)
}
