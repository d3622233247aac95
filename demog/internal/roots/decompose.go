package roots

import (
	"cmp"
	"errors"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// A Term is one root's part of a series: Coefficient · Rootᵗ.
type Term struct{ Root, Coefficient complex128 }

// At returns the term at step t.
func (term Term) At(t int) complex128 {
	return term.Coefficient * cmplx.Pow(term.Root, complex(float64(t), 0))
}

// ErrRepeated is the error of a matrix that has no spectral decomposition, or one that rounding error would swamp.
var ErrRepeated = errors.New("some roots of the matrix are repeated, or nearly so, and it does not split into separate waves")

// Decompose returns the spectral decomposition of the first entry of Aᵗx, by falling modulus of the roots.
// The coefficient of a root is r₁(u·x)/(u·r), where r and u are its right and left eigenvectors.
// A's largest root should be near 1, so that its powers stay in range.
func Decompose(a *mat.Dense, x []float64) ([]Term, error) {
	var eigen mat.Eigen
	if !eigen.Factorize(a, mat.EigenBoth) {
		return nil, ErrRepeated
	}
	var left, right mat.CDense
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)

	values := eigen.Values(nil)
	terms := make([]Term, len(values))
	for k, root := range values {
		if slices.ContainsFunc(values[:k], func(other complex128) bool { return cmplx.Abs(other-root) < 1e-6 }) {
			return nil, ErrRepeated
		}
		var ux, ur complex128
		for i := range x {
			u := cmplx.Conj(left.At(i, k))
			ux += u * complex(x[i], 0)
			ur += u * right.At(i, k)
		}
		terms[k] = Term{Root: root, Coefficient: right.At(0, k) * ux / ur}
	}
	if !wellSeparated(terms, a, x) {
		return nil, ErrRepeated
	}
	slices.SortStableFunc(terms, func(p, q Term) int { return cmp.Compare(cmplx.Abs(q.Root), cmplx.Abs(p.Root)) })
	return terms, nil
}

// wellSeparated reports whether the terms add up to the series, without being far larger than it. Rounding error
// splits a root that is repeated three times or more into a cluster, whose terms are huge and all but cancel.
func wellSeparated(terms []Term, a *mat.Dense, x []float64) bool {
	largestValue, largestError := 0.0, 0.0
	for t := range 2 * len(terms) {
		var sum complex128
		for _, term := range terms {
			sum += term.At(t)
		}
		largestValue = max(largestValue, x[0])
		largestError = max(largestError, cmplx.Abs(sum-complex(x[0], 0)))
		x = linear.Apply(a, x)
	}
	isHuge := func(term Term) bool { return cmplx.Abs(term.At(len(terms))) > 1e6*largestValue }
	return largestError <= 1e-8*largestValue && !slices.ContainsFunc(terms, isHuge)
}
