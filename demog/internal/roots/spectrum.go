// Package roots finds the eigenvalues of a non-negative matrix besides λ, and says how sure they are.
package roots

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/ergodic/ergodic/internal/seq"
)

// Spectrum is the roots besides λ, each divided by λ.
type Spectrum struct {
	Others []complex128 // in no order
	Ratio  float64      // |λ₂|/λ
	Doubt  float64      // the relative error that Ratio may have, where that is a concern
	Rough  bool         // some root may be out by more than 1e-6
}

func (s *Spectrum) finish() *Spectrum {
	s.Ratio = min(1, largestModulus(s.Others))
	return s
}

// Sorted returns the roots by falling modulus, exactly real or in conjugate pairs.
func (s *Spectrum) Sorted() []complex128 {
	others := paired(s.Others)
	slices.SortStableFunc(others, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)) })
	// Among roots of one modulus, the longest wave comes first.
	for start := 0; start < len(others); {
		end := start + 1
		for end < len(others) && cmplx.Abs(others[end]) >= cmplx.Abs(others[start])*(1-1e-11) {
			end++
		}
		slices.SortFunc(others[start:end], func(a, b complex128) int {
			return cmp.Or(cmp.Compare(math.Abs(cmplx.Phase(a)), math.Abs(cmplx.Phase(b))), cmp.Compare(imag(b), imag(a)))
		})
		start = end
	}
	return others
}

// Fading returns the largest modulus among the roots that are not part of a cycle of the given period.
func (s *Spectrum) Fading(period int) float64 {
	moduli := seq.Map(s.Others, cmplx.Abs)
	slices.Sort(moduli)
	if fading := len(moduli) - (period - 1); fading > 0 {
		return moduli[fading-1]
	}
	return 0
}

func largestModulus(roots []complex128) float64 {
	top := 0.0
	for _, z := range roots {
		top = max(top, norm(z))
	}
	if top > 1e-200 {
		return math.Sqrt(top)
	}
	top = 0
	for _, z := range roots {
		top = max(top, cmplx.Abs(z))
	}
	return top
}

// paired makes the roots of a real polynomial exactly real or exactly conjugate.
// Each is matched with the root nearest its mirror image, which may be itself.
func paired(roots []complex128) []complex128 {
	z := slices.Clone(roots)
	for i := 0; i < len(z); i++ {
		mirror, match := cmplx.Conj(z[i]), i
		for j := i + 1; j < len(z); j++ {
			if cmplx.Abs(z[j]-mirror) < cmplx.Abs(z[match]-mirror) {
				match = j
			}
		}
		if match == i {
			z[i] = complex(real(z[i]), 0)
			continue
		}
		z[match] = z[i+1]
		z[i+1] = mirror
		if math.Abs(imag(mirror)) < 1e-10*math.Abs(real(mirror)) { // a repeated real root
			z[i] = complex(real(mirror), 0)
			z[i+1] = complex(real(mirror), 0)
		}
		i++
	}
	return z
}
