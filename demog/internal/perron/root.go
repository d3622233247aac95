package perron

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/wide"
)

// Every loop of the life cycle that starts at the pin returns to it after some j steps.
// With φⱼ the weight of those loops, λ solves the Euler–Lotka equation g(σ) = Σφⱼσ⁻ʲ = 1,
// and one elimination gives both g and its slope. ln g is convex in ln σ, so Newton's
// method does well on it, provided that the pin is a group that matters.

// root returns λ of a matrix whose groups all lead to each other, and its pin. It leaves e at that root.
func (e *elimination) root(a []float64, n int) (lambda float64, pin int, err error) {
	low, high, pin := e.bracket(a, n)
	sigma := max(low, min(high, 1)) // a population's λ is seldom far from 1
	overflowed := false
	for range 300 {
		closed := high-low <= 4*wide.Epsilon*high
		if closed {
			sigma = high
		}
		next := math.NaN()
		if steps := e.factor(a, n, pin, sigma); steps < n-1 {
			// Some groups outgrow σ without the pin, and this one among them matters.
			low = sigma
			pin = e.group(steps)
			overflowed = !(e.pivots[steps] > math.Inf(-1))
			if closed { // rounding error has closed the bracket just short of the root
				high *= 1 + 4*wide.Epsilon
			}
		} else {
			step, heaviest := e.newton(sigma)
			if heaviest == pin && (math.Abs(step) <= 2*wide.Epsilon || closed && !overflowed && !math.IsNaN(step)) {
				return sigma, pin, nil
			}
			if excess := e.pivots[n-1]; excess > 0 {
				high = sigma
			} else {
				low = sigma
				overflowed = !(excess > math.Inf(-1))
			}
			next, pin = sigma+sigma*step, heaviest
		}
		sigma = next
		if !(sigma >= low && sigma <= high) {
			sigma = math.Sqrt(low) * math.Sqrt(high)
		}
	}
	return 0, 0, errRange
}

// newton returns the relative change in σ, and the pin, or a better one if some group has far more of x·y.
func (e *elimination) newton(sigma float64) (step float64, pin int) {
	e.vectors()
	last := e.n - 1
	pin = e.pin
	top := 4.0
	others := 0.0
	for k, x := range e.x[:last] {
		weight := x * e.y[k]
		others += weight
		if weight > top {
			pin, top = e.group(k), weight
		}
	}
	loops := e.row(last)[last] // σ·g
	meanLength := 1 + sigma*others/loops
	if !(meanLength < math.MaxFloat64) {
		return math.NaN(), pin
	}
	return math.Expm1(math.Log1p((loops-sigma)/sigma) / meanLength), pin
}

// bracket returns bounds on λ, and a first pin. For any positive x, λ lies between the
// least and the greatest of Ax/x. A few steps of projection, which cost less than one
// elimination, often leave little of that interval.
func (e *elimination) bracket(a []float64, n int) (low, high float64, pin int) {
	x, next := e.x[:n], e.y[:n]
	for i := range x {
		x[i] = 1
		if a[i*(n+1)] > low {
			low, pin = a[i*(n+1)], i
		}
	}
	high = wide.Largest
	margin := float64(n) * wide.Epsilon
	for range 1 + n/4 {
		least, greatest := math.Inf(1), 0.0
		for i := range next {
			next[i] = floats.Dot(a[i*n:(i+1)*n], x)
			least = min(least, next[i]/x[i])
			greatest = max(greatest, next[i]/x[i])
		}
		low = max(low, least*(1-margin))
		high = min(high, greatest*(1+margin))
		floats.ScaleTo(x, 1/floats.Max(next), next)
		if high-low < 4*margin*high || !(floats.Min(x) > 1e-100) {
			break
		}
	}
	return max(low, wide.Smallest), high, pin
}
