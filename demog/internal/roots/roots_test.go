package roots

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/seq"
)

func solved(t testing.TB, rates leslie.Rates) (*leslie.Solution, []float64) {
	s := &leslie.Solution{Rates: rates, W: make([]float64, len(rates.Births)), V: make([]float64, len(rates.Births))}
	if err := s.Solve(); err != nil {
		t.Fatal(err)
	}
	_, u := s.Weights()
	return s, u
}

func anyRates(r *rand.Rand, n int) leslie.Rates {
	rates := leslie.Rates{Births: make([]float64, n), Survival: make([]float64, n-1)}
	for j := range rates.Survival {
		rates.Births[j], rates.Survival[j] = float64(r.IntN(3))*math.Pow(r.Float64(), 3), 0.1+0.9*r.Float64()
	}
	rates.Births[n-1] = r.Float64()
	return rates
}

// The roots of q multiply out to its coefficients, so none is missed or found twice.
func TestRootsRebuildTheirPolynomial(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 20_000 {
		m, u := solved(t, anyRates(r, 2+r.IntN(11)))
		product, size := []complex128{1}, []float64{1}
		for _, z := range OfLeslie(m, u).Sorted() {
			product, size = append(product, 0), append(size, 0)
			for j := len(product) - 1; j > 0; j-- {
				product[j], size[j] = product[j]-z*product[j-1], size[j]+cmplx.Abs(z)*size[j-1]
			}
		}
		for j := range u {
			if !(cmplx.Abs(product[j]-complex(u[j], 0)) <= 1e-10*size[j]) {
				t.Fatalf("the roots of %v multiply out to %v", u, product)
			}
		}
	}
}

func TestTheFallbackAgrees(t *testing.T) {
	m, u := solved(t, anyRates(rand.New(rand.NewPCG(2, 0)), 40))
	if got, want := ofLeslie(m, u, 0).finish().Ratio, OfLeslie(m, u).Ratio; got == want || !(math.Abs(got-want) < 1e-12) {
		t.Errorf("gonum's |λ₂|/λ is %v and Aberth's %v; they must agree, in all but their last digits", got, want)
	}
}

// constantAdults has the roots of z³ − 0.85z² − 0.18z − 0.051, however many ages it tells apart. The rest are 0.
func constantAdults(n int) []float64 {
	rates := leslie.Rates{Births: slices.Repeat([]float64{0.4}, n), Survival: slices.Repeat([]float64{0.85}, n-1), Stay: 0.85}
	rates.Births[0], rates.Births[1], rates.Survival[0] = 0, 0.3, 0.6
	return rates.Dense()
}

func TestRoundingErrorIsNoRoot(t *testing.T) {
	testenv.Slow(t)
	lambda := 1.0
	for range 200 {
		lambda = 0.85 + 0.18/lambda + 0.051/(lambda*lambda)
	}
	want := math.Sqrt(0.051/lambda) / lambda // the three roots multiply to 0.051
	r := rand.New(rand.NewPCG(3, 0))
	for _, n := range []int{3, 4, 8, 20, 40, 101, 200} {
		a := constantAdults(n)
		// The same life cycle with its groups in another order and other units, which rounds every entry.
		other, order, unit := make([]float64, n*n), r.Perm(n), seq.Map(make([]int, n), func(int) float64 { return 0.5 + r.Float64() })
		for k, x := range a {
			other[order[k/n]*n+order[k%n]] = x * unit[k/n] / unit[k%n]
		}
		for _, a := range [][]float64{a, other} {
			s := OfMatrix(a, n, lambda)
			if !(math.Abs(s.Ratio/want-1) < 1e-9) || s.Doubt > 1e-9 || s.Rough || n > 4 && s.Sorted()[2] != 0 {
				t.Errorf("%d groups: |λ₂|/λ = %v, want %v, with doubt %v and the roots %.3g", n, s.Ratio, want, s.Doubt, s.Sorted()[:min(n-1, 4)])
			}
		}
	}
}

// An equal mix of everything, plus a part that vanishes in three steps, has no root but 1 and 0.
func TestNoSecondRootAtAll(t *testing.T) {
	a := []float64{0.35, 0.35, 0.15, 0.15, 0.15, 0.15, 0.35, 0.35, 0.35, 0.35, 0.15, 0.15, 0.15, 0.15, 0.35, 0.35}
	var third mat.Dense
	if third.Pow(mat.NewDense(4, 4, a), 3); !(mat.Max(&third)-mat.Min(&third) < 1e-15) {
		t.Fatal("the example does not vanish")
	}
	if s := OfMatrix(a, 4, 1); s.Ratio != 0 || s.Doubt != 0 {
		t.Errorf("%+v", s)
	}
}

func TestWhatIsOverTheBudgetStaysInDoubt(t *testing.T) {
	found, _ := estimates(constantAdults(40), 40, 1)
	if _, ok := refined(constantAdults(40), 40, 1, found, 1000); ok {
		t.Error("the budget was not kept")
	}
	if s := summarise(found[1:]); !(s.Doubt > 1e-3) || !s.Rough {
		t.Errorf("the ring of rounding error passes for roots, with doubt %v", s.Doubt)
	}
}

func BenchmarkLeslie(b *testing.B) {
	m, u := solved(b, anyRates(rand.New(rand.NewPCG(1, 1)), 50))
	b.Run("Aberth", func(b *testing.B) {
		for b.Loop() {
			OfLeslie(m, u)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			eigenvalues(m.Dense(), 50, m.Lambda)
		}
	})
}
