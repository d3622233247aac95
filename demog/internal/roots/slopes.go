package roots

import (
	"errors"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// Slopes returns the derivative of a simple root by each entry of a matrix: ūᵢxⱼ/(ū·x), for its left and right vectors u and x.
func Slopes(a *mat.Dense, root complex128) (func(i, j int) complex128, error) {
	var eigen mat.Eigen
	errDoubt := errors.New("the second root changes with the last digits of the matrix, so its derivatives are in doubt")
	if !eigen.Factorize(a, mat.EigenBoth) {
		return nil, errDoubt
	}
	values, nearest := eigen.Values(nil), 0
	for k, z := range values {
		if cmplx.Abs(z-root) < cmplx.Abs(values[nearest]-root) {
			nearest = k
		}
	}
	var left, right mat.CDense
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)
	var overlap complex128
	for i := range values {
		overlap += cmplx.Conj(left.At(i, nearest)) * right.At(i, nearest)
	}
	if cmplx.Abs(values[nearest]-root) > 1e-8*cmplx.Abs(root) || overlap == 0 {
		return nil, errDoubt
	}
	return func(i, j int) complex128 { return cmplx.Conj(left.At(i, nearest)) * right.At(j, nearest) / overlap }, nil
}
