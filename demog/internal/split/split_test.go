package split

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEachGroupKeepsItsTotalAndNothingIsNegative(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		n, k := 1+random.IntN(12), 2+random.IntN(5)
		totals, shape := make([]float64, n), make([]float64, n*k)
		for j := range totals {
			totals[j] = float64(random.IntN(3)) * math.Exp(20*random.Float64())
		}
		for i := range shape[:random.IntN(n*k+1)] {
			shape[i] = math.Exp(-float64(i))
		}
		for _, narrow := range [][]float64{Counts(totals, k), Shaped(totals, shape, k)} {
			for j, total := range totals {
				parts := narrow[j*k : (j+1)*k]
				if !(math.Abs(floats.Sum(parts)-total) <= 1e-12*total && slices.Min(parts) >= 0) {
					t.Fatalf("group %d of %v is split into %v", j, totals, parts)
				}
			}
		}
	}
}

func TestCountsThatFollowTheShapeAreFoundExactly(t *testing.T) {
	shape := []float64{1, 0.5, 0.1, 0.01, 1e-4, 1e-7}
	got := Shaped([]float64{3 * 1.5, 3 * 0.11, 3 * 1.001e-4}, shape, 2)
	for i, x := range got {
		if math.Abs(x/shape[i]-3) > 1e-9 {
			t.Errorf("got %v, want 3 times %v", got, shape)
		}
	}
}

// Under a constant death rate m, the chance of dying in a span w is 1 − exp(−mw), and the time lived is that chance over m.
func TestAConstantDeathRateIsFoundExactly(t *testing.T) {
	for _, m := range []float64{0.001, 0.4, 3} {
		q := -math.Expm1(-m)
		cuts := []float64{0, 0.2, 0.5, 1}
		partQ, partLived := Deaths(q, q/m, cuts)
		for i := range partQ {
			want := -math.Expm1(-m * (cuts[i+1] - cuts[i]))
			if math.Abs(partQ[i]/want-1) > 1e-7 || math.Abs(partLived[i]*m/want-1) > 1e-7 {
				t.Errorf("at the rate %v, part %d has %v and %v; want %v and %v", m, i, partQ[i], partLived[i], want, want/m)
			}
		}
	}
}
