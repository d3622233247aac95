package roots

import (
	"math"
	"math/cmplx"

	"github.com/ergodic/ergodic/demog/internal/wide"
)

// The Aberth–Ehrlich iteration refines all the roots of a polynomial together.

const (
	maxSweeps      = 200
	mirroredSweeps = 6
)

// evaluator returns q(z) and z·q′(z), both divided by the size of their rounding error, up to a constant.
type evaluator func(z complex128) (q, zdq complex128)

// finder is the state of the iteration.
type finder struct {
	z      []complex128
	doubt  []float64 // the relative error of each finished root; 0 while it still moves
	radius float64   // no root is further out
	noise  float64   // the residual that rounding alone can leave
}

// refinePairs takes the first sweeps at half the cost. The guesses are conjugate pairs and
// then real numbers, as the roots mostly are, so one of a pair need only mirror the other.
func (f *finder) refinePairs(evaluate evaluator, paired int) {
	for range mirroredSweeps {
		for i := range f.z {
			if i < paired && i%2 == 1 {
				f.z[i], f.doubt[i] = cmplx.Conj(f.z[i-1]), f.doubt[i-1]
			} else if f.doubt[i] == 0 {
				f.move(i, evaluate)
			}
		}
	}
	for i, doubt := range f.doubt {
		if doubt == 0 { // a small turn lets a pair become real, and the reverse
			f.z[i] *= complex(1, 1e-3*float64(1+i%3))
		}
	}
}

// refine sweeps over the unfinished roots, and reports whether all of them finished.
func (f *finder) refine(evaluate evaluator, sweeps int) bool {
	for range sweeps {
		finished := true
		for i := range f.z {
			if f.doubt[i] == 0 {
				f.move(i, evaluate)
				finished = finished && f.doubt[i] != 0
			}
		}
		if finished {
			return true
		}
	}
	return false
}

// move takes one step with root i: Newton's, bent away from the other roots.
func (f *finder) move(i int, evaluate evaluator) {
	z := f.z[i]
	q, zdq := evaluate(z)
	x, y := real(z), imag(z)
	var re, im, crowding float64 // Σ 1/(z − other), and Σ 1/|z − other|²
	for _, other := range f.z {
		dx, dy := x-real(other), y-imag(other)
		if squared := dx*dx + dy*dy; squared > 0 {
			inverse := 1 / squared
			re = re + dx*inverse
			im = im - dy*inverse
			crowding = crowding + inverse
		}
	}
	divisor := zdq - q*z*complex(re, im)
	size := norm(divisor)
	var delta complex128
	if size > 0 {
		delta = z * q * complex(real(divisor)/size, -imag(divisor)/size)
	}
	// The error after a step is about |delta|²·√crowding, or less.
	step := norm(delta)
	atNoise := norm(q) <= f.noise*f.noise
	// In arbitrary precision there is no noise to stop the copies of a repeated root, which crowd for ever.
	if atNoise || (size > 0 && (step*crowding < 1e-14 && step < 1e-14*norm(z) || f.noise == 0 && step < 1e-28*norm(z))) {
		f.doubt[i] = max(wide.Epsilon, f.noise/math.Sqrt(max(norm(zdq), 1e-300)))
		if atNoise && step*crowding > 1e-4 {
			return // the step would be rounding error
		}
	}
	next := z - delta
	switch squared := norm(next); {
	case size == 0 && f.doubt[i] == 0, !(squared > 0 && squared < math.MaxFloat64):
		next = z * complex(0.9, 0.1)
	case squared > 1.001*f.radius*f.radius:
		next *= complex(f.radius/math.Sqrt(squared), 0)
	}
	f.z[i] = next
}

// norm is |z|².
func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func plainEvaluator(u []float64) evaluator {
	return func(z complex128) (q, zdq complex128) {
		x, y := real(z), imag(z)
		r := math.Sqrt(x*x + y*y)
		qx := u[0]
		qy := 0.0
		dx := 0.0
		dy := 0.0
		size := u[0]
		for _, c := range u[1:] {
			dx, dy = dx*x+(qx-dy*y), dx*y+(qy+dy*x)
			qx, qy = qx*x+c-qy*y, qx*y+qy*x
			size = size*r + c
		}
		scale := 1 / size
		return complex(qx*scale, qy*scale), z * complex(dx*scale, dy*scale)
	}
}

// wideEvaluator is Horner's rule with a running exponent.
func wideEvaluator(u []wide.Float) evaluator {
	return func(z complex128) (q, zdq complex128) {
		r, power := math.Frexp(cmplx.Abs(z))
		z *= complex(math.Ldexp(1, -power), 0)
		size, exponent := 0.0, u[0].Exponent
		for _, c := range u {
			zdq = (zdq + q) * z
			q = q * z
			size = size * r
			exponent = exponent + power
			if size < 0x1p-100 || c.Exponent > exponent+100 {
				_, own := math.Frexp(size)
				target := max(exponent+own, c.Exponent)
				if size == 0 {
					target = c.Exponent
				} else {
					scale := math.Ldexp(1, exponent-target)
					q = q * complex(scale, 0)
					zdq = zdq * complex(scale, 0)
					size = size * scale
				}
				exponent = target
			}
			term := math.Ldexp(c.Fraction, c.Exponent-exponent)
			q, size = q+complex(term, 0), size+term
		}
		scale := complex(1/size, 0)
		return q * scale, zdq * scale
	}
}

// roughLog is ln x within 0.01, which is all that a first guess needs.
func roughLog(x float64) float64 {
	bits := math.Float64bits(x)
	t := math.Float64frombits(bits&(1<<52-1)|1023<<52) - 1
	return (float64(int(bits>>52)-1023) + t + 0.343*t*(1-t)) * math.Ln2
}

// firstGuesses places roots by the upper convex hull of the coefficients'
// logarithms, as Bini (1996) does: an edge of length k and slope σ stands for k
// roots of modulus about e^σ. The first guesses, as many as paired says, are conjugate pairs, and the rest are real.
func firstGuesses(logs []float64) (z []complex128, paired int) {
	hull := append(make([]int, 0, len(logs)), 0)
	for j := 1; j < len(logs); j++ {
		for len(hull) > 1 {
			a, b := hull[len(hull)-2], hull[len(hull)-1]
			// An edge stands alone only if its circle is well apart from the next.
			apart := (logs[b]-logs[a])/float64(b-a) - (logs[j]-logs[b])/float64(j-b)
			if apart*float64(min(b-a, j-b)) > 1 {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, j)
	}
	z = make([]complex128, len(logs)-1)
	alone := len(z)
	for e, b := range hull[1:] {
		a := hull[e]
		k := float64(b - a)
		// The roots of 1 + z + … + zᵏ, on that circle.
		turn := cmplx.Rect(1, 2*math.Pi/(k+1))
		root := complex(math.Exp((logs[b]-logs[a])/k), 0)
		for range (b - a) / 2 {
			root *= turn
			z[paired] = root
			z[paired+1] = cmplx.Conj(root)
			paired += 2
		}
		if (b-a)%2 == 1 {
			alone--
			z[alone] = complex(-cmplx.Abs(root), 0)
		}
	}
	return z, paired
}
