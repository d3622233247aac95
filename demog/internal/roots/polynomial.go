package roots

import (
	"math/big"
	"slices"
)

// withoutZeroRoots returns c₁…c_d of the characteristic polynomial zⁿ + c₁zⁿ⁻¹ + … of
// A/λ, without the last coefficients if they are 0. So is one that the last digits of the
// entries could make 0: the roots that it would give are rounding error, in the data itself.
func withoutZeroRoots(a []float64, n int, lambda float64, budget *int) []*big.Float {
	c := characteristic(a, n, lambda, budget)
	others := [][]*big.Float{characteristic(nudged(a, 1), n, lambda, budget), characteristic(nudged(a, 2), n, lambda, budget)}
	if *budget < 0 {
		return nil
	}
	for d := n - 1; d > 0; d-- {
		unsure := func(other []*big.Float) bool {
			change := long(0).Sub(other[d], c[d])
			return change.Abs(change).Cmp(long(0).Abs(c[d])) >= 0
		}
		if !slices.ContainsFunc(others, unsure) {
			return c[:d+1]
		}
	}
	return c[:1]
}

// A longMatrix counts its multiplications against a budget.
type longMatrix struct {
	rows   [][]big.Float
	budget *int
	term   big.Float
}

// addProduct adds x·y to sum.
func (h *longMatrix) addProduct(sum, x, y *big.Float) {
	if x.Sign() != 0 && y.Sign() != 0 {
		*h.budget--
		sum.SetPrec(polishBits).Add(sum, h.term.SetPrec(polishBits).Mul(x, y))
	}
}

// characteristic returns c₁…cₙ for A/λ, or nil once the budget is spent.
func characteristic(a []float64, n int, lambda float64, budget *int) []*big.Float {
	*budget -= n * n
	if *budget < 0 {
		return nil
	}
	h := longMatrix{rows: slices.Collect(slices.Chunk(make([]big.Float, n*n), n)), budget: budget}
	for k, x := range a {
		if x != 0 {
			h.rows[k/n][k%n].Quo(long(x), long(lambda))
		}
	}
	h.toHessenberg()
	// p[k] is the polynomial of the first k rows and columns, from its constant term up. It
	// follows from those before it, by expanding the determinant along its last column.
	p := [][]big.Float{{*long(1)}}
	for k := 0; k < n && *budget >= 0; k++ {
		next := make([]big.Float, k+2)
		chain := long(-1)
		for d := range p[k] {
			next[d+1].Set(&p[k][d])
		}
		for i := k; i >= 0; i-- {
			if entry := &h.rows[i][k]; entry.Sign() != 0 {
				factor := long(0).Mul(chain, entry)
				for d := range p[i] {
					h.addProduct(&next[d], factor, &p[i][d])
				}
			}
			if i > 0 {
				chain.Mul(chain, &h.rows[i][i-1])
			}
		}
		p = append(p, next)
	}
	if *budget < 0 {
		return nil
	}
	c := make([]*big.Float, n)
	for d := range c {
		c[d] = &p[n][n-1-d]
	}
	return c
}

// toHessenberg clears what is below the sub-diagonal, and keeps the roots. Most life cycles have nothing there.
func (h *longMatrix) toHessenberg() {
	rows := h.rows
	size := func(i, j int) *big.Float { return new(big.Float).Abs(&rows[i][j]) }
	for k := 1; k < len(rows)-1 && *h.budget >= 0; k++ {
		pivot := k
		for i := k + 1; i < len(rows); i++ {
			if rows[i][k-1].Sign() != 0 && size(i, k-1).Cmp(size(pivot, k-1)) > 0 {
				pivot = i
			}
		}
		rows[k], rows[pivot] = rows[pivot], rows[k]
		for _, row := range rows {
			row[k], row[pivot] = row[pivot], row[k]
		}
		for i := k + 1; i < len(rows); i++ {
			if rows[i][k-1].Sign() == 0 {
				continue
			}
			factor := long(0).Quo(&rows[i][k-1], &rows[k][k-1])
			minus := long(0).Neg(factor)
			for j := k; j < len(rows); j++ {
				h.addProduct(&rows[i][j], minus, &rows[k][j])
			}
			for _, row := range rows {
				h.addProduct(&row[k], factor, &row[i])
			}
		}
	}
}
