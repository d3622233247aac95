// Package divergence has the measures of information and of distance whose plain formulas
// lose their digits, near 0 or at the ends of floating point.
package divergence

import (
	"math"
	"slices"
)

// Entropy returns −Σ p ln p, for shares that sum to 1.
func Entropy(p []float64) float64 {
	// The largest term is taken from the others, since ln p loses its digits near 1.
	top := slices.Index(p, slices.Max(p))
	h, rest := 0.0, 0.0
	for j, x := range p {
		if x > 0 && j != top {
			h, rest = h-x*math.Log(x), rest+x
		}
	}
	return h - (1-rest)*math.Log1p(-rest)
}

// Information is a ln(a/b) − a + b.
func Information(a, b float64) float64 {
	switch t := (a - b) / b; {
	case a == 0:
		return b
	case b == 0:
		return math.Inf(1)
	case math.Abs(t) < 1e-3:
		return b * t * t * (1.0/2 - t*(1.0/6-t*(1.0/12-t*(1.0/20-t/30))))
	}
	return a*(math.Log(a)-math.Log(b)) - (a - b)
}

// Projective returns ln(max(x/y) / min(x/y)) over the positive entries, or +Inf if the zeros differ.
func Projective(x, y []float64) float64 {
	low, high := math.Inf(1), 0.0
	for j := range x {
		if (x[j] == 0) != (y[j] == 0) {
			return math.Inf(1)
		}
		if x[j] > 0 {
			low = min(low, x[j]/y[j])
			high = max(high, x[j]/y[j])
		}
	}
	if low > 1e-150 && high < 1e150 {
		return math.Log1p((high - low) / low)
	}
	low, high = math.Inf(1), math.Inf(-1)
	for j := range x {
		if x[j] > 0 {
			ratio := math.Log(x[j]) - math.Log(y[j])
			low = min(low, ratio)
			high = max(high, ratio)
		}
	}
	return high - low
}
