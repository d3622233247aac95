package demog

import (
	"math/cmplx"
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Roots is the eigenvalues of a model.
type Roots struct {
	model  *Model
	values []complex128
}

// Roots returns all n eigenvalues: λ first, then the others by falling modulus.
// In a Leslie model those of the ages past childbearing come last: the corner
// entry, if there is one, and zeros.
func (m *Model) Roots() Roots {
	others := m.solver.spectrum().Sorted()
	values := make([]complex128, m.n)
	values[0] = complex(m.lambda, 0)
	for i, z := range others {
		values[i+1] = complex(real(z)*m.lambda, imag(z)*m.lambda)
	}
	if stay := m.solver.idleRoot(); stay > 0 {
		values[len(others)+1] = complex(stay, 0)
	}
	return Roots{m, values}
}

// Values returns the roots as complex numbers.
func (r Roots) Values() []complex128 { return slices.Clone(r.values) }

// Table returns each root's parts, modulus and wave length.
func (r Roots) Table() *display.Table {
	ages := r.model.Ages()
	column := func(f func(complex128) float64) []float64 {
		return seq.Of(len(r.values), func(i int) float64 { return f(r.values[i]) })
	}
	t := r.model.provenance().stepTable("Roots").Index("Root", seq.Spaced(1, 1, len(r.values))).
		Column("Real", column(func(z complex128) float64 { return real(z) })).
		Column("Imaginary", column(func(z complex128) float64 { return imag(z) })).
		Column("Modulus", column(cmplx.Abs)).
		Column("Wave length ("+ages.timeUnit()+")", column(func(z complex128) float64 { return waveLength(z, ages) }))
	return t.Annotate(r.doubts()...)
}

func (r Roots) doubts() notes.List {
	if r.model.solver.spectrum().Rough {
		return notes.List{notes.Warningf("some of these roots change with the last digits of the matrix, and may be rounding error.")}
	}
	return nil
}

// Notes returns the assumptions behind the model, and warnings about it and its roots.
func (r Roots) Notes() []string { return r.model.notes().With(r.doubts()...).Strings() }

// Show shows the roots.
func (r Roots) Show() { r.Table().Show() }

// String returns the roots as aligned text.
func (r Roots) String() string { return r.Table().String() }
