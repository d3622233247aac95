package roots

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/internal/seq"
)

// In floating point, a root that is repeated k times comes out as a ring whose radius
// is the kth root of the rounding error: 37 roots that are 0 lie near 0.4. So the roots
// are found twice, the second time with the last digits of the entries changed. Any that
// move are found again, from the characteristic polynomial in arbitrary precision.

const (
	nudge  = 0x1p-44 // the relative change in the entries
	steady = 1e-9    // a root that moves less than this is sure

	// The long multiplications to spend on λ₂, which is some seconds, and on smaller roots.
	secondBudget = 30_000_000
	lesserBudget = 3_000_000
)

// OfMatrix returns the roots besides λ of a non-negative n × n matrix, given row by row.
func OfMatrix(a []float64, n int, lambda float64) *Spectrum {
	var all []estimate
	for _, class := range pattern.Classes(a, n) {
		found, ok := ofClass(pattern.Block(a, n, class), len(class), lambda)
		if !ok {
			return &Spectrum{Doubt: math.Inf(1), Rough: true}
		}
		all = append(all, found...)
	}
	first := floats.MaxIdx(seq.Map(all, func(e estimate) float64 { return real(e.z) }))
	return summarise(slices.Delete(all, first, first+1))
}

// An estimate is a root over λ, and how far it may be from the truth.
type estimate struct {
	z     complex128
	error float64
}

func (e estimate) sure() bool { return e.error <= steady*cmplx.Abs(e.z) }

func summarise(others []estimate) *Spectrum {
	s := (&Spectrum{Others: seq.Map(others, func(e estimate) complex128 { return e.z })}).finish()
	for _, e := range others {
		if e.error > 0 && cmplx.Abs(e.z)+e.error >= s.Ratio {
			s.Doubt = max(s.Doubt, e.error/s.Ratio)
		}
		s.Rough = s.Rough || e.error > 1e-6
	}
	return s
}

// ofClass returns all the roots of a matrix whose groups lead to each other, by falling modulus.
func ofClass(a []float64, n int, lambda float64) ([]estimate, bool) {
	if n == 1 {
		return []estimate{{z: complex(a[0]/lambda, 0)}}, true
	}
	found, ok := estimates(a, n, lambda)
	budget := 0
	switch {
	case !ok:
		return nil, false
	case !found[0].sure() || !found[1].sure():
		budget = secondBudget
	case slices.ContainsFunc(found, func(e estimate) bool { return e.error > steady }):
		budget = lesserBudget
	default:
		return found, true
	}
	if exact, ok := refined(a, n, lambda, found, budget); ok {
		return exact, true
	}
	return found, true
}

// estimates returns gonum's roots, by falling modulus, with how far each moves when the entries are nudged.
func estimates(a []float64, n int, lambda float64) ([]estimate, bool) {
	first, ok := eigenvalues(a, n, lambda)
	second, also := eigenvalues(nudged(a, 1), n, lambda)
	if !ok || !also {
		return nil, false
	}
	slices.SortStableFunc(first, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)) })
	floor := 4 * float64(n) * wide.Epsilon * cmplx.Abs(first[0])
	return seq.Map(first, func(z complex128) estimate {
		if cmplx.Abs(z) < floor { // plainly rounding error
			return estimate{}
		}
		return estimate{z, slices.Min(seq.Map(second, func(other complex128) float64 { return cmplx.Abs(z - other) }))}
	}), true
}

func eigenvalues(a []float64, n int, lambda float64) ([]complex128, bool) {
	var eigen mat.Eigen
	if !eigen.Factorize(mat.NewDense(n, n, a), mat.EigenNone) {
		return nil, false
	}
	return seq.Map(eigen.Values(nil), func(z complex128) complex128 { return complex(real(z)/lambda, imag(z)/lambda) }), true
}

// nudged changes the last digits of each entry. A seed always does so in the same way.
func nudged(a []float64, seed uint64) []float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	return seq.Map(a, func(x float64) float64 { return x * (1 + nudge*(2*random.Float64()-1)) })
}

// refined finds the roots that are not sure from the characteristic polynomial, unless that is over the budget.
func refined(a []float64, n int, lambda float64, found []estimate, budget int) ([]estimate, bool) {
	coefficients := withoutZeroRoots(a, n, lambda, &budget)
	if budget < 0 {
		return nil, false
	}
	degree := len(coefficients)
	f := finder{z: make([]complex128, degree), doubt: make([]float64, degree), radius: 1}
	for i, e := range found[:degree] {
		f.z[i], f.doubt[i] = e.z, wide.Epsilon
		if e.z == 0 || !e.sure() {
			// Turning the guesses lets a real pair become complex, and the reverse.
			f.z[i] = cmp.Or(e.z, 1e-8) * cmplx.Rect(1, 0.01*float64(i+1)/float64(degree))
			f.doubt[i] = 0
		}
	}
	budget /= 8
	if !f.refineLong(bigEvaluator(coefficients), degree, &budget) { // a complex step of Horner's rule takes 8
		return nil, false
	}
	exact := make([]estimate, n)
	for i, z := range f.z {
		exact[i].z = z
		if math.Abs(imag(z)) < 1e-6*math.Abs(real(z)) { // a double root, split by the rounding of the entries
			exact[i].z = complex(real(z), 0)
		}
	}
	return exact, true
}
