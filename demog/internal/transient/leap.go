package transient

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A root just below λ takes millions of steps to fade, but it moves the gap smoothly. The second difference e of
// the gaps moves by Â too, so over the next K steps it is at most ε = ‖e‖·M. The series then lies within
// s(K − s)ε/2 of the chord at step s. Where that cannot hide a new best value, one power of Â takes all K steps.

const (
	plainSteps = 20_000 // are taken first, in which the quick roots fade
	leapSize   = 150    // the most groups for which powers of the matrix are quick
)

// A leaper has the powers of the matrix that moves a gap.
type leaper struct {
	powers []*mat.Dense // the kth takes 2ᵏ steps
	k      int          // the leap to try next
}

func (w *Walk) newLeaper() *leaper {
	n := len(w.Limits[0])
	first := mat.NewDense(n, n, nil)
	for j := range n {
		unit := make([]float64, n)
		unit[j] = 1
		first.SetCol(j, w.step(unit))
	}
	return &leaper{powers: []*mat.Dense{first}, k: 1}
}

// apply returns the gap 2ᵏ steps later.
func (l *leaper) apply(gap []float64) []float64 {
	for len(l.powers) <= l.k {
		var square mat.Dense
		last := l.powers[len(l.powers)-1]
		square.Mul(last, last)
		l.powers = append(l.powers, &square)
	}
	var later mat.VecDense
	later.MulVec(l.powers[l.k], mat.NewVecDense(len(gap), gap))
	return later.RawVector().Data
}

// leap returns the gap after as many steps as can be passed over, which may be none, and what finding that out cost.
func (s *search) leap() (steps int, gap []float64, cost float64) {
	n := len(s.gap)
	if s.t < plainSteps || len(s.Limits) > 1 || n > leapSize {
		return 0, nil, 0
	}
	if s.leaps == nil {
		s.leaps = s.newLeaper()
	}
	l := s.leaps
	if l.k == 0 { // even the shortest leap failed, as it does among waves; try again now and then
		if s.t%1024 != 0 {
			return 0, nil, 0
		}
		l.k = 1
	}

	next := s.step(s.gap)
	second := s.step(next)
	floats.AddScaled(second, -2, next)
	floats.Add(second, s.gap)
	bend := floats.Norm(second, math.Inf(1)) * s.top // top is M for as many steps as have been taken
	cost = 2 * s.Cost

	for ; l.k > 0; l.k-- {
		steps = 1 << l.k
		gap = l.apply(s.gap)
		s.Fade(gap)
		cost += float64(n * n)
		length := float64(steps)
		end := s.valueAt(s.t+steps, gap)
		bulge := length * length * bend / 8
		monotone := math.Abs(end-s.value) >= 4*bulge
		hidesNothing := max(s.value, end)+bulge <= max(s.best.Value, s.limit)+exact*math.Abs(s.limit)
		if monotone || hidesNothing {
			s.top = max(s.top, floats.Max(s.c)) + bulge
			if 2*steps <= s.t {
				l.k++
			}
			return steps, gap, cost
		}
	}
	return 0, nil, cost
}
