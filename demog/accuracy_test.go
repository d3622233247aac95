package demog

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/seq"
)

// The reference here shares nothing with the solver: λ by bisection and Newton's
// method in arbitrary precision, w and v from their definitions, and the damping ratio
// certified by the Schur–Cohn test, which counts roots in a disc without finding any.

const referenceBits = 640

func long(x float64) *big.Float      { return new(big.Float).SetPrec(referenceBits).SetFloat64(x) }
func mul(a, b *big.Float) *big.Float { return long(0).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return long(0).Quo(a, b) }

type reference struct {
	lambda  *big.Float
	w, v, u []*big.Float
}

func solveLong(b, s []float64) reference {
	n := len(b)
	p := []*big.Float{long(1)}
	for j := range s {
		p = append(p, mul(p[j], long(s[j])))
	}
	phi := seq.Of(n, func(j int) *big.Float { return mul(p[j], long(b[j])) })
	lotka := func(x *big.Float) (g, slope *big.Float) { // Σφⱼxʲ − 1
		g, slope = new(big.Float).SetPrec(x.Prec()), new(big.Float).SetPrec(x.Prec())
		for j := n - 1; j >= -1; j-- {
			slope.Mul(slope, x).Add(slope, g)
			if g.Mul(g, x); j >= 0 {
				g.Add(g, phi[j])
			}
		}
		return g.Sub(g, long(1)), slope
	}
	low, high := -400.0, 400.0
	for range 32 {
		if g, _ := lotka(big.NewFloat(math.Exp((low + high) / 2))); g.Sign() > 0 {
			high = (low + high) / 2
		} else {
			low = (low + high) / 2
		}
	}
	x := long(math.Exp(high))
	for range 7 {
		g, slope := lotka(x)
		x.Sub(x, quo(g, slope))
	}
	r := reference{lambda: quo(long(1), x), w: make([]*big.Float, n), v: make([]*big.Float, n), u: make([]*big.Float, n)}
	power, total := long(1), long(0)
	for j := range n {
		r.w[j], power = mul(p[j], power), mul(power, x)
		r.u[j] = mul(phi[j], power)
		total.Add(total, r.w[j])
	}
	for j := n - 1; j >= 0; j-- {
		if j < n-1 {
			r.u[j].Add(r.u[j], r.u[j+1])
		}
		r.v[j] = quo(r.u[j], r.w[j])
		r.w[j] = quo(r.w[j], total)
	}
	for r.u[len(r.u)-1].Sign() == 0 {
		r.u = r.u[:len(r.u)-1]
	}
	return r
}

// allInside reports whether every root but λ is smaller than radius·λ.
func (r reference) allInside(radius float64) bool {
	a, power := make([]*big.Float, len(r.u)), long(1)
	for j := range a {
		a[j], power = quo(r.u[j], power), mul(power, long(radius))
	}
	t1, t2 := long(0), long(0)
	for d := len(a) - 1; d > 0; d-- {
		k := quo(a[d], a[0])
		if long(0).Abs(k).Cmp(long(1)) >= 0 {
			return false
		}
		for i, j := 0, d; i <= j; i, j = i+1, j-1 {
			t1.Mul(k, a[j])
			t2.Mul(k, a[i])
			if a[i].Sub(a[i], t1); i < j {
				a[j].Sub(a[j], t2)
			}
		}
	}
	return true
}

func checkLong(t *testing.T, b, s []float64, dampingTolerance float64) {
	t.Helper()
	m, err := NewLeslie(b, s)
	if err != nil {
		t.Fatal(err)
	}
	describe := func() any {
		if len(b) > 30 {
			return len(b)
		}
		return [][]float64{b, s}
	}
	r := solveLong(b, s)
	near := func(what string, j int, got float64, exact *big.Float) {
		t.Helper()
		want, _ := exact.Float64()
		if got != want && !(math.Abs(got-want) <= 1e-12*want+1e-305) {
			t.Fatalf("%s[%d] = %v, want %v, for %v", what, j, got, want, describe())
		}
	}
	near("λ", 0, m.Lambda(), r.lambda)
	for j := range b {
		near("w", j, m.Stable().At(j), r.w[j])
		near("v", j, m.ReproductiveValue().At(j), r.v[j])
	}
	ratio := 1 / m.DampingRatio()
	if len(r.u) == 1 {
		if ratio != 0 {
			t.Fatalf("|λ₂|/λ = %v with one reproductive age", ratio)
		}
	} else if !r.allInside(ratio*(1+dampingTolerance)) || r.allInside(ratio*(1-dampingTolerance)) {
		t.Fatalf("|λ₂|/λ = %v is not within %v, for %v", ratio, dampingTolerance, describe())
	}
}

// hardKinds draw the birth and survival rate of age j out of n.
var hardKinds = map[string]func(r *rand.Rand, n int) func(j int) (b, s float64){
	"uniform": func(r *rand.Rand, _ int) func(int) (float64, float64) {
		return func(int) (float64, float64) { return r.Float64(), 0.01 + 0.99*r.Float64() }
	},
	"human": func(r *rand.Rand, n int) func(int) (float64, float64) {
		level, start := 0.5+3*r.Float64(), 0.13+0.07*r.Float64()
		return func(j int) (float64, float64) {
			age, k := float64(j+1)/float64(n), 100/float64(n)
			y := min(1, max(0, (age-start)/0.33))
			return level * k * 0.4 * y * (1 - y) * (1 - y), math.Exp(-k * (0.001 + 2e-5*math.Exp(10*age)))
		}
	},
	"fertility 1e6, survival 1e-6": func(r *rand.Rand, _ int) func(int) (float64, float64) {
		first := r.IntN(3)
		return func(j int) (float64, float64) {
			if j < first {
				return 0, 1e-6
			}
			return 1e6 * (0.5 + r.Float64()), 1e-6 * (0.5 + r.Float64())
		}
	},
	"a fish": func(r *rand.Rand, _ int) func(int) (float64, float64) {
		return func(j int) (float64, float64) {
			if j == 0 {
				return 0, 1e-6
			}
			return 1e6 * r.Float64(), 0.5 + 0.5*r.Float64()
		}
	},
	"λ far from 1": func(r *rand.Rand, _ int) func(int) (float64, float64) {
		level := math.Pow(10, 24*r.Float64()-12)
		return func(int) (float64, float64) { return level * r.Float64(), min(1, level) * (0.1 + 0.9*r.Float64()) }
	},
	"every size at once": func(r *rand.Rand, _ int) func(int) (float64, float64) {
		return func(int) (float64, float64) { return math.Pow(10, 12*r.Float64()-6), math.Pow(10, -6*r.Float64()) }
	},
	"nearly periodic": func(r *rand.Rand, n int) func(int) (float64, float64) {
		period, leak := 1+r.IntN(n), math.Pow(10, -2-10*r.Float64())
		return func(j int) (float64, float64) {
			if (j+1)%period == 0 {
				return 1 + r.Float64(), 0.99
			}
			return leak * r.Float64(), 0.99
		}
	},
	"long runs of zeros": func(r *rand.Rand, n int) func(int) (float64, float64) {
		return func(int) (float64, float64) {
			if r.IntN(n) < 3 {
				return 10 * r.Float64(), 0.9
			}
			return 0, 0.9 + 0.1*r.Float64()
		}
	},
}

func drawHard(kind string, r *rand.Rand, n int) (b, s []float64) {
	b, s = make([]float64, n), make([]float64, n)
	rate := hardKinds[kind](r, n)
	for j := range n {
		b[j], s[j] = rate(j)
	}
	if slices.Max(b) == 0 {
		b[n-1] = 1
	}
	return b, s[:n-1]
}

func TestAgainstLongArithmetic(t *testing.T) {
	testenv.Slow(t)
	for kind := range hardKinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(1, uint64(len(kind))))
			sizes := seq.Of(400, func(int) int { return 1 + r.IntN(25) })
			sizes = append(sizes, 40, 60, 80, 101, 101, 101, 300)
			if !testing.Short() {
				sizes = append(sizes, 1200)
			}
			for _, n := range sizes {
				b, s := drawHard(kind, r, n)
				checkLong(t, b, s, 1e-9)
			}
		})
	}
}

// withRoot returns a first row whose second root is −r, k times over, with λ = 1:
// the potentials are the coefficients of (z + r)ᵏ, which are exact for these r.
func withRoot(r float64, k int) []float64 {
	u := []float64{1, 0}
	for range k {
		u = append(u, 0)
		for j := len(u) - 2; j > 0; j-- {
			u[j] += r * u[j-1]
		}
	}
	return seq.Of(k+1, func(j int) float64 { return u[j] - u[j+1] })
}

func TestRepeatedRoots(t *testing.T) {
	for k := 2; k <= 7; k++ {
		for _, r := range []float64{1.0 / 8, 3.0 / 32, 1.0 / 64} {
			for _, lambda := range []float64{1, 3, 0.625} {
				b, s := withRoot(r, k), linear.Ones(k)
				for j := range b {
					b[j] *= math.Pow(lambda, float64(j+1))
				}
				if got := Must(NewLeslie(b, s)).DampingRatio(); math.Abs(got*r-1) > 1e-6 {
					t.Errorf("root −%v repeated %d times, λ = %v: damping ratio %v, want %v", r, k, lambda, got, 1/r)
				}
				// Rounded rates split the root into a tight cluster, which is harder still.
				b[k] *= 1 + 1e-13
				checkLong(t, b, s, 1e-9)
			}
		}
	}
}

func TestAllRootsMatchGonum(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for _, kind := range []string{"uniform", "human", "long runs of zeros", "a fish"} {
		for range 100 {
			m := Must(NewLeslie(drawHard(kind, r, 2+r.IntN(14))))
			var eigen mat.Eigen
			eigen.Factorize(m.KimF(), mat.EigenNone)
			want := eigen.Values(nil)
			got := m.Roots().Values()
			for _, z := range want {
				i := slices.IndexFunc(got, func(g complex128) bool { return cmplx.Abs(g/complex(m.lambda, 0)-z) < 1e-7 })
				if i < 0 {
					t.Fatalf("%s: gonum's root %v·λ is not among %v", kind, z, m.Roots().Values())
				}
				got = slices.Delete(got, i, i+1)
			}
			if slices.ContainsFunc(got, func(z complex128) bool { return z != 0 }) {
				t.Fatalf("%s: the ages past childbearing add the roots %v", kind, got)
			}
		}
	}
}
