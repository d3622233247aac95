package leslie

import (
	"errors"
	"math"

	"github.com/ergodic/ergodic/demog/internal/wide"
)

// This file solves a Leslie model in O(n). With x = 1/λ, the Euler–Lotka equation
// g(x) = Σ φⱼxʲ = 1 has only positive terms, so nothing cancels, and w and v follow
// by one recursion each. Plain floating point does this unless a product nears
// the ends of its range; then the same is done with a separate exponent.

// Solution is a Leslie matrix whose open group, if it has one, gives no birth, with its λ, w and v.
type Solution struct {
	Rates
	Lambda  float64
	W, V    []float64 // ΣW = 1, and V[0] = 1
	Fertile int       // as [Rates.LastFertile] gives it
	Extreme bool      // some part of W or V is near the ends of floating point
}

// Solve fills in the solution from its Rates, which must have a fertile age. W and V must have room.
func (m *Solution) Solve() error {
	m.Fertile = m.LastFertile()
	x, ok := m.plainRoot()
	if !ok {
		x = m.wideRoot()
	}
	if !(x > 1e-150 && x < 1e150) {
		return errors.New("the rates are too extreme: λ is not between 1e-150 and 1e150")
	}
	m.Lambda = 1 / x
	m.Extreme = !m.plainVectors(x)
	if m.Extreme {
		m.wideVectors(x)
	}
	return nil
}

// advance improves x, given g = Σφⱼxʲ, g1 = Σjφⱼxʲ and g2 = Σj(j−1)φⱼxʲ over n ages.
// Near the root it takes Halley's step. Far from it, it takes Newton's on ln g,
// which is convex in ln x and so converges from anywhere.
func advance(x, g, g1, g2 float64, n int) (next float64, done bool) {
	if math.Abs(g-1)*g2 < 1.5*g1*g1 && g < 4 && g > 0.4 {
		delta := 2 * (1 - g) * g1 / (2*g1*g1 + (1-g)*g2)
		return x + x*delta, math.Abs(delta)*float64(n) < 2e-6
	}
	return x * math.Exp(-math.Log(g)*g/g1), false
}

// plainRoot uses w as room for φ.
func (m *Solution) plainRoot() (x float64, ok bool) {
	phi := m.W[:m.Fertile]
	p := 1.0
	for j := range phi {
		if j > 0 {
			p *= m.Survival[j-1]
		}
		phi[j] = p * m.Births[j]
		if phi[j] < wide.Smallest && m.Births[j] > 0 {
			return 0, false
		}
	}
	if p < wide.Smallest {
		return 0, false
	}
	x = 1
	for range 60 {
		var h, h1, h2 float64 // Σφⱼxʲ⁻¹, its derivative, and half its second derivative
		for j := len(phi) - 1; j >= 0; j-- {
			h2 = h2*x + h1
			h1 = h1*x + h
			h = h*x + phi[j]
		}
		g := h * x
		if !(g > 1e-140 && g < 1e140) {
			return 0, false
		}
		x, ok = advance(x, g, g+x*(x*h1), 2*x*(x*(h1+x*h2)), len(phi))
		if ok {
			return x, true
		}
	}
	return 0, false
}

// wideRoot starts from the least x at which one term alone is 1. From there on no term can overflow.
func (m *Solution) wideRoot() float64 {
	logX := math.Inf(1)
	for j, phi := range m.WideWeights(1) {
		if phi.Fraction > 0 {
			logX = min(logX, -phi.Log()/float64(j+1))
		}
	}
	x, done := math.Exp(logX), false
	for i := 0; i < 500 && !done; i++ {
		var g, g1, g2 float64
		for j, f := range m.WideWeights(x) {
			term, age := f.Float(), float64(j+1)
			g = g + term
			g1 = g1 + age*term
			g2 = g2 + age*(age-1)*term
		}
		x, done = advance(x, g, g1, g2, m.Fertile)
	}
	if !done {
		return math.NaN()
	}
	return x
}

// WideWeights returns φⱼxʲ over the fertile ages.
func (m *Solution) WideWeights(x float64) []wide.Float {
	f := make([]wide.Float, m.Fertile)
	p := wide.New(x)
	for j := range f {
		if j > 0 {
			p = p.Times(m.Survival[j-1]).Times(x)
		}
		f[j] = p.Times(m.Births[j])
	}
	return f
}

// OpenFactor is what the open group's stable share is multiplied by, for those
// who stay in it. It is 0 where the group outgrows the rest and has no stable share.
func (m *Solution) OpenFactor() float64 {
	if m.Stay >= m.Lambda*(1-4*wide.Epsilon) {
		return 0
	}
	return m.Lambda / (m.Lambda - m.Stay)
}

func (m *Solution) plainVectors(x float64) bool {
	w, v := m.W, m.V
	share, sum := 1.0, 0.0
	for j, s := range m.Survival {
		w[j] = share
		sum += share
		share *= s * x
		if (share < 1e-140 || s < 1e-140) && s > 0 && w[j] > 0 {
			return false
		}
	}
	if m.Stay > 0 {
		share *= m.OpenFactor()
	}
	w[len(m.Births)-1] = share
	sum += share
	if !(sum < 1e140) {
		return false
	}
	scale := 1 / sum
	value := 0.0 // the next group's, times the chance of reaching it
	for j := len(m.Births) - 1; j > 0; j-- {
		w[j] *= scale
		value += m.Births[j]
		v[j] = value * x
		if value > 0 && !(v[j] > 1e-140 && v[j] < 1e140) {
			return false
		}
		value = v[j] * m.Survival[j-1]
	}
	w[0] *= scale
	v[0] = 1
	return true
}

func (m *Solution) wideVectors(x float64) {
	w := make([]wide.Float, len(m.Births))
	w[0] = wide.New(1)
	for j, s := range m.Survival {
		w[j+1] = w[j].Times(s).Times(x)
	}
	w[len(m.Births)-1] = w[len(m.Births)-1].Times(m.OpenFactor())
	var sum, value wide.Float
	for _, share := range w {
		sum = sum.Plus(share)
	}
	for j := len(m.Births) - 1; j >= 0; j-- {
		m.W[j] = math.Ldexp(w[j].Fraction/sum.Fraction, w[j].Exponent-sum.Exponent)
		if j < len(m.Births)-1 {
			value = value.Times(m.Survival[j])
		}
		value = value.Plus(wide.New(m.Births[j])).Times(x)
		m.V[j] = value.Float()
	}
	m.V[0] = 1
}

// FirstUnderflow returns the first group whose stable share is positive but too small to work with, or n.
func (m *Solution) FirstUnderflow() int {
	for j := 0; m.Extreme && j < len(m.Births) && (j == 0 || m.Survival[j-1] > 0); j++ {
		if m.W[j] < wide.Smallest && (j < len(m.Births)-1 || m.OpenFactor() > 0) {
			return j
		}
	}
	return len(m.Births)
}
