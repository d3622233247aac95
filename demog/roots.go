package demog

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/ergodic/ergodic/display"
)

// spectrum holds the roots besides λ that the damping ratio is taken from.
type spectrum struct {
	others []complex128 // divided by λ, in no order
	ratio  float64      // |λ₂|/λ
	doubt  float64      // the relative error that ratio may have, where that is a concern
}

func (m *Model) roots() *spectrum {
	m.rootsOnce.Do(func() {
		if m.general == nil {
			m.spectrum = m.leslieSpectrum(maxSweeps)
		} else {
			roots := m.general.roots
			first := 0
			for i, z := range roots {
				if real(z) > real(roots[first]) {
					first = i
				}
			}
			others := fill(len(roots), func(i int) complex128 { return roots[i] / complex(m.lambda, 0) })
			m.spectrum = &spectrum{others: slices.Delete(others, first, first+1)}
		}
		s := m.spectrum
		s.ratio = min(1, largestModulus(s.others))
		if m.whyNoValue() != "" || m.Period() > 1 {
			s.ratio, s.doubt = 1, 0
		}
	})
	return m.spectrum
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

// DampingRatio returns λ/|λ₂|, where λ₂ is the next root by modulus: the factor by
// which the waves in the age structure shrink each step, in the long run. It is
// exactly 1 for a periodic model, and +Inf if every other root is 0. For a Leslie
// model, λ₂ is that of the reproductive ages. Kim uses the inverse.
func (m *Model) DampingRatio() float64 {
	s := m.roots()
	if s.doubt > 1e-6 {
		refuse("the second root could not be found to six digits: the damping ratio is near %.6g", 1/s.ratio)
	}
	return 1 / s.ratio
}

// HalfLife returns the years in which the waves halve, h·ln 2 / ln(λ/|λ₂|).
func (m *Model) HalfLife() float64 {
	return m.Ages().Width() * math.Ln2 / math.Log(m.DampingRatio())
}

// WaveLength returns the years from crest to crest of the slowest-fading wave,
// 2πh/|arg λ₂|. It is +Inf if λ₂ is positive or 0, since there is then no wave.
func (m *Model) WaveLength() float64 {
	if period := m.Period(); period > 1 {
		return float64(period) * m.Ages().Width()
	}
	if len(m.roots().others) == 0 {
		return math.Inf(1)
	}
	return waveLength(m.Roots().values[1], m.Ages())
}

func waveLength(z complex128, ages Ages) float64 {
	if z == 0 {
		return math.Inf(1)
	}
	return 2 * math.Pi * ages.Width() / math.Abs(cmplx.Phase(z))
}

// Roots is the eigenvalues of a model.
type Roots struct {
	model  *Model
	values []complex128
}

// Roots returns all n eigenvalues: λ first, then the others by falling modulus.
// In a Leslie model those of the ages past childbearing come last: the corner
// entry, if there is one, and zeros.
func (m *Model) Roots() Roots {
	others := paired(m.roots().others)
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
	values := make([]complex128, m.n)
	values[0] = complex(m.lambda, 0)
	for i, z := range others {
		values[i+1] = complex(real(z)*m.lambda, imag(z)*m.lambda)
	}
	if m.general == nil && m.info.stay > 0 {
		values[m.fertile] = complex(m.info.stay, 0)
	}
	return Roots{m, values}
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
			z[i], z[i+1] = complex(real(mirror), 0), complex(real(mirror), 0)
		}
		i++
	}
	return z
}

// Values returns the roots as complex numbers.
func (r Roots) Values() []complex128 { return slices.Clone(r.values) }

// Table returns each root's parts, modulus and wave length.
func (r Roots) Table() *display.Table {
	ages := r.model.Ages()
	column := func(f func(complex128) float64) []float64 {
		return fill(len(r.values), func(i int) float64 { return f(r.values[i]) })
	}
	return display.NewTable(titled("Roots", r.model.info.name)).Index("Root", counting(1, len(r.values))).
		Column("Real", column(func(z complex128) float64 { return real(z) })).
		Column("Imaginary", column(func(z complex128) float64 { return imag(z) })).
		Column("Modulus", column(cmplx.Abs)).
		Column("Wave length ("+ages.timeUnit()+")", column(func(z complex128) float64 { return waveLength(z, ages) }))
}

// Show shows the roots.
func (r Roots) Show() { r.Table().Show() }

// String returns the roots as aligned text.
func (r Roots) String() string { return r.Table().String() }
