package demog

import "math"

// This file solves a Leslie model in O(n). With x = 1/λ, the Euler–Lotka equation
// g(x) = Σ φⱼxʲ = 1 has only positive terms, so nothing cancels, and w and v follow
// by one recursion each. Plain floating point does this unless a product nears
// the ends of its range; then the same is done with a separate exponent.

const (
	epsilon  = 0x1p-52
	smallest = 1e-280
	largest  = 1e280
)

func (m *Model) solveLeslie() error {
	x, ok := m.plainRoot()
	if !ok {
		x = m.wideRoot()
	}
	if !(x > 1e-150 && x < 1e150) {
		return problem("the rates are too extreme: λ is not between 1e-150 and 1e150")
	}
	m.lambda = 1 / x
	if !m.plainVectors(x) {
		m.extreme = true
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
func (m *Model) plainRoot() (x float64, ok bool) {
	phi := m.w[:m.fertile]
	p := 1.0
	for j := range phi {
		if j > 0 {
			p *= m.s[j-1]
		}
		phi[j] = p * m.b[j]
		if phi[j] < smallest && m.b[j] > 0 {
			return 0, false
		}
	}
	if p < smallest {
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
		if x, ok = advance(x, g, g+x*(x*h1), 2*x*(x*(h1+x*h2)), len(phi)); ok {
			return x, true
		}
	}
	return 0, false
}

// wideRoot starts from the least x at which one term alone is 1. From there on no term can overflow.
func (m *Model) wideRoot() float64 {
	logX := math.Inf(1)
	for j, phi := range m.wideWeights(1) {
		if phi.fraction > 0 {
			logX = min(logX, -phi.log()/float64(j+1))
		}
	}
	x, done := math.Exp(logX), false
	for i := 0; i < 500 && !done; i++ {
		var g, g1, g2 float64
		for j, f := range m.wideWeights(x) {
			term, age := f.float(), float64(j+1)
			g, g1, g2 = g+term, g1+age*term, g2+age*(age-1)*term
		}
		x, done = advance(x, g, g1, g2, m.fertile)
	}
	if !done {
		return math.NaN()
	}
	return x
}

// wideWeights returns φⱼxʲ over the fertile ages.
func (m *Model) wideWeights(x float64) []wide {
	f := make([]wide, m.fertile)
	p := widen(x)
	for j := range f {
		if j > 0 {
			p = p.times(m.s[j-1]).times(x)
		}
		f[j] = p.times(m.b[j])
	}
	return f
}

// openFactor is what the open group's stable share is multiplied by, for those
// who stay in it. It is 0 where the group outgrows the rest and has no stable share.
func (m *Model) openFactor() float64 {
	if m.info.stay >= m.lambda*(1-4*epsilon) {
		return 0
	}
	return m.lambda / (m.lambda - m.info.stay)
}

func (m *Model) plainVectors(x float64) bool {
	w, v := m.w, m.v
	share, sum := 1.0, 0.0
	for j, s := range m.s {
		w[j] = share
		sum += share
		if share *= s * x; (share < 1e-140 || s < 1e-140) && s > 0 && w[j] > 0 {
			return false
		}
	}
	if m.info.stay > 0 {
		share *= m.openFactor()
	}
	w[m.n-1] = share
	if sum += share; !(sum < 1e140) {
		return false
	}
	scale := 1 / sum
	value := 0.0 // the next group's, times the chance of reaching it
	for j := m.n - 1; j > 0; j-- {
		w[j] *= scale
		value += m.b[j]
		v[j] = value * x
		if value > 0 && !(v[j] > 1e-140 && v[j] < 1e140) {
			return false
		}
		value = v[j] * m.s[j-1]
	}
	w[0] *= scale
	v[0] = 1
	return true
}

func (m *Model) wideVectors(x float64) {
	w := make([]wide, m.n)
	w[0] = widen(1)
	for j, s := range m.s {
		w[j+1] = w[j].times(s).times(x)
	}
	w[m.n-1] = w[m.n-1].times(m.openFactor())
	var sum, value wide
	for _, share := range w {
		sum = sum.plus(share)
	}
	for j := m.n - 1; j >= 0; j-- {
		m.w[j] = math.Ldexp(w[j].fraction/sum.fraction, w[j].exponent-sum.exponent)
		if j < m.n-1 {
			value = value.times(m.s[j])
		}
		value = value.plus(widen(m.b[j])).times(x)
		m.v[j] = value.float()
	}
	m.v[0] = 1
}

// underflows reports whether a stable share is positive but too small to work with.
func (m *Model) underflows() bool { return m.firstUnderflow() < m.n }

// firstUnderflow returns the first group with such a share, or n.
func (m *Model) firstUnderflow() int {
	for j := 0; m.extreme && j < m.n && (j == 0 || m.s[j-1] > 0); j++ {
		if m.w[j] < smallest && (j < m.n-1 || m.openFactor() > 0) {
			return j
		}
	}
	return m.n
}

// wide is the non-negative number fraction·2^exponent, which neither overflows nor underflows.
type wide struct {
	fraction float64
	exponent int
}

func widen(x float64) wide {
	fraction, exponent := math.Frexp(x)
	return wide{fraction, exponent}
}

func (a wide) times(x float64) wide {
	b := widen(x)
	product := widen(a.fraction * b.fraction)
	product.exponent += a.exponent + b.exponent
	return product
}

func (a wide) plus(b wide) wide {
	if a.fraction == 0 || (b.fraction != 0 && b.exponent > a.exponent) {
		a, b = b, a
	}
	sum := widen(a.fraction + math.Ldexp(b.fraction, b.exponent-a.exponent))
	sum.exponent += a.exponent
	return sum
}

func (a wide) float() float64 { return math.Ldexp(a.fraction, a.exponent) }

func (a wide) log() float64 { return math.Log(a.fraction) + float64(a.exponent)*math.Ln2 }
