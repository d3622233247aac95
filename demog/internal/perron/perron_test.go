package perron

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
)

func long(x float64) *big.Float { return new(big.Float).SetPrec(400).SetFloat64(x) }

// eliminateLong solves Ax = σx, but for the last equation, with a last entry of 1. It also
// reports whether σ is above λ, which is so exactly when every pivot of σI − A is positive.
func eliminateLong(at func(i, j int) float64, n int, sigma *big.Float) (x []*big.Float, above bool) {
	rows := make([][]*big.Float, n)
	for i := range rows {
		for j := range n {
			rows[i] = append(rows[i], long(-at(i, j)))
		}
		rows[i][i].Add(rows[i][i], sigma)
	}
	for k, row := range rows {
		if row[k].Sign() <= 0 {
			return nil, false
		}
		for _, below := range rows[k+1:] {
			factor := long(0).Quo(below[k], row[k])
			for j := k; j < n && factor.Sign() != 0; j++ {
				below[j].Sub(below[j], long(0).Mul(factor, row[j]))
			}
		}
	}
	// One step of inverse iteration from a σ this near λ leaves only the eigenvector.
	x = make([]*big.Float, n)
	x[n-1] = long(1)
	for k := n - 2; k >= 0; k-- {
		x[k] = long(0)
		for j := k + 1; j < n; j++ {
			x[k].Sub(x[k], long(0).Mul(rows[k][j], x[j]))
		}
		x[k].Quo(x[k], rows[k][k])
	}
	return x, true
}

// checkLong holds the solution of an irreducible matrix to bisection in 400 bits.
func checkLong(t *testing.T, a []float64, n int) {
	t.Helper()
	s, err := Solve(a, n)
	if err != nil || s.Rivals {
		t.Fatalf("%v (rivals: %v), for %v", err, s.Rivals, a)
	}
	entry := func(i, j int) float64 { return a[i*n+j] }
	above := func(sigma *big.Float) bool { _, is := eliminateLong(entry, n, sigma); return is }
	low, high := long(s.Lambda*(1-4e-15)), long(s.Lambda*(1+4e-15))
	if above(low) || !above(high) {
		t.Fatalf("λ = %v is not within 4e-15, for %v", s.Lambda, a)
	}
	if n > 8 { // the vectors of a larger matrix are held to their equations
		for i := range n {
			aw, va := 0.0, 0.0
			for j := range n {
				aw, va = aw+entry(i, j)*s.W[j], va+s.V[j]*entry(j, i)
			}
			if !(math.Abs(aw/s.W[i]/s.Lambda-1) < 1e-12 && math.Abs(va/s.V[i]/s.Lambda-1) < 1e-12) {
				t.Fatalf("group %d of %d grows by %v and %v, not %v", i, n, aw/s.W[i], va/s.V[i], s.Lambda)
			}
		}
		return
	}
	for range 300 {
		if middle := long(0).Mul(long(0).Add(low, high), long(0.5)); above(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	w, _ := eliminateLong(entry, n, high)
	v, _ := eliminateLong(func(i, j int) float64 { return entry(j, i) }, n, high)
	for j := range n {
		wantW, _ := w[j].Float64()
		wantV, _ := v[j].Float64()
		if !(math.Abs(s.W[j]/s.W[n-1]/wantW-1) < 1e-11 && math.Abs(s.V[j]/s.V[n-1]/wantV-1) < 1e-11) {
			t.Fatalf("w = %v and v = %v are wrong in group %d, for %v", s.W, s.V, j, a)
		}
	}
}

// kinds draw entry (i, j). The test adds a loop through all the groups.
var kinds = map[string]func(r *rand.Rand, i, j int) float64{
	"dense":  func(r *rand.Rand, _, _ int) float64 { return r.Float64() },
	"a loop": func(*rand.Rand, int, int) float64 { return 0 },
	"stages": func(r *rand.Rand, i, j int) float64 {
		if i == j {
			return r.Float64()
		}
		return float64(max(0, 1-i)*r.IntN(2)) * math.Pow(10, 5*r.Float64())
	},
	"every size at once": func(r *rand.Rand, _, _ int) float64 {
		return float64(r.IntN(4)/3) * math.Pow(10, 16*r.Float64()-10)
	},
	"far from 1": func(r *rand.Rand, _, _ int) float64 { return float64(r.IntN(2)) * 1e4 * r.Float64() },
}

func TestAgainstLongArithmetic(t *testing.T) {
	testenv.Slow(t)
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(1, uint64(len(name))))
			for trial := range 200 {
				n := 2 + r.IntN(7)
				if trial%4 == 0 {
					n = 9 + r.IntN(32)
				}
				a, order := make([]float64, n*n), r.Perm(n)
				for i := range n {
					for j := range n {
						a[order[i]*n+order[j]] = kind(r, i, j)
					}
					a[order[i]*n+order[(i+n-1)%n]] += math.Pow(10, -3*r.Float64())
				}
				checkLong(t, a, n)
			}
		})
	}
}

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return a == b || math.Abs(a/b-1) < 1e-14 }) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestReducibleMatricesKeepTheirZeros(t *testing.T) {
	// Group 0 feeds a cycle of two that grows by 2, which feeds group 3.
	s, err := Solve([]float64{1, 0, 0, 0, 1, 0, 4, 0, 0, 1, 0, 0, 0, 0, 1, 1.5}, 4)
	if err != nil || !slices.Equal(s.Core, []int{1, 2}) {
		t.Fatal(s, err)
	}
	near(t, "λ", []float64{s.Lambda}, 2)
	near(t, "w", s.W, 0, 0.4, 0.2, 0.4)
	near(t, "v", s.V, 1, 1, 2, 0)
}

func TestWhatHasNoVectors(t *testing.T) {
	for name, a := range map[string][]float64{"apart": {2, 0, 1, 2}, "linked below rounding error": {2, 1e-20, 1e-20, 2}} {
		if s, err := Solve(a, 2); err != nil || !s.Rivals || math.Abs(s.Lambda-2) > 1e-14 {
			t.Errorf("two equal parts, %s: %+v, %v", name, s, err)
		}
	}
	for want, a := range map[string][]float64{"dies out": {0, 0, 1, 0}, "not between": {1e200, 0, 1, 0}, "beyond the range": {1, 1, 1e-300, 0}} {
		if _, err := Solve(a, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v, want %q", a, err, want)
		}
	}
}

func TestNextGeneration(t *testing.T) {
	for _, c := range []struct {
		name         string
		a, births    []float64
		nrr, meanAge float64
	}{
		{"adults that stay", []float64{0.5, 2, 0.25, 0.8}, []float64{0, 2, 0, 0}, 5, 2 + 5},
		{"two kinds of newborn", []float64{0, 4, 1, 0}, []float64{0, 4, 1, 0}, 2, 1},
		{"a slower part has the larger NRR", []float64{2, 0, 0.1, 1.4}, []float64{2, 0, 0, 0.5}, 5, 10},
		{"immortal parents", []float64{0.7, 1.1, 0.3, 0.9}, []float64{0, 1, 0, 0}, math.Inf(1), math.Inf(1)},
		{"immortals that never breed", []float64{0.5, 0, 0.1, 1}, []float64{0.25, 0, 0, 0}, 1.0 / 3, 4.0 / 3},
	} {
		g, err := NextGeneration(c.a, c.births, 2)
		if err != nil {
			t.Fatal(err)
		}
		near(t, c.name, []float64{g.NRR, g.MeanAge}, c.nrr, c.meanAge)
	}
}
