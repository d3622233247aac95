package demog

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/seq"
)

// These tests reach one number by two routes, on life cycles of every awkward kind.

// A lifeCycle is the two parts of a matrix, row by row.
type lifeCycle struct {
	n                int
	survival, births []float64
	declared         bool // NewModel is withScenario which entries are births
}

// anyLifeCycle draws a Leslie matrix whose open group may outlast the fertile ages, one with the same zeros whose first
// entry is survival, or a matrix of stages that may be reducible.
func anyLifeCycle(t *rapid.T) lifeCycle {
	n := rapid.IntRange(2, 6).Draw(t, "n")
	c := lifeCycle{n: n, survival: make([]float64, n*n), births: make([]float64, n*n), declared: rapid.Bool().Draw(t, "declared")}
	fertile := rapid.IntRange(1, n).Draw(t, "fertile")
	level := rapid.SampledFrom(list(0.05, 0.5, 2)).Draw(t, "level")
	for j := range fertile {
		c.births[j] = level * rapid.Float64Range(0.2, 1).Draw(t, "births")
	}
	for j := range n - 1 {
		c.survival[(j+1)*n+j] = rapid.Float64Range(0.2, 0.45).Draw(t, "growth")
	}
	c.survival[n*n-1] = rapid.Float64Range(0.1, 0.7).Draw(t, "stay")
	switch rapid.IntRange(0, 2).Draw(t, "kind") {
	case 1:
		c.survival[0], c.declared = rapid.Float64Range(0.1, 0.3).Draw(t, "the first stay"), true
	case 2:
		for j, stay := range sparse(t, "stasis", n-1, 0.05, 0.3) {
			c.survival[j*n+j] = stay
		}
	}
	return c
}

// varied multiplies each entry by its own factor, within a share of 1.
func (c lifeCycle) varied(t *rapid.T, share float64) lifeCycle {
	vary := func(entries []float64) []float64 {
		return seq.Of(len(entries), func(k int) float64 {
			if entries[k] == 0 {
				return 0
			}
			return entries[k] * (1 + share*rapid.Float64Range(-1, 1).Draw(t, "change"))
		})
	}
	c.survival, c.births = vary(c.survival), vary(c.births)
	return c
}

func (c lifeCycle) entries() []float64 {
	return floats.AddTo(make([]float64, c.n*c.n), c.survival, c.births)
}

func (c lifeCycle) model() *Model {
	a := mat.NewDense(c.n, c.n, c.entries())
	if c.declared {
		return Must(NewModel(a, WithBirthMatrix(mat.NewDense(c.n, c.n, c.births))))
	}
	return Must(NewModel(a))
}

func TestAnEnvironmentGrowsAsItsOwnPathsDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyLifeCycle(t)
		first, second := c.varied(t, 0.3), c.varied(t, 0.3)
		e := Must(NewEnvironment([]*Model{first.model(), second.model()}))
		if rapid.Bool().Draw(t, "bare rows") {
			rows := func(c lifeCycle) Rows { return slices.Collect(slices.Chunk(c.entries(), c.n)) }
			e = Must(NewEnvironment([]Rows{rows(first), rows(second)}))
		}

		// Half of each path is left for the slower parts of the life cycle to fade, and 200 steps keep the total in range.
		const steps, paths = 200, 40
		totals := e.Project(slices.Repeat(list(1), c.n), steps, paths, 1).Totals(paths)
		rates := make([]float64, paths)
		for k, column := range totals.Data().Columns {
			rates[k] = math.Log(column.Values[steps]/column.Values[steps/2]) / (steps / 2)
		}
		near(t, "growth", e.Growth(10_000, 2).Value, floats.Sum(rates)/paths, 0.02)
	})
}

// For models this close, what the midpoint rule leaves out is of the third order.
func TestContributionsAddUpToTheDifferenceInLambda(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyLifeCycle(t)
		a, b := c.varied(t, 1e-4).model(), c.varied(t, 1e-4).model()
		if !a.isolatedRoot() {
			t.Skip("λ is at a corner")
		}
		near(t, "the sum", a.Contributions(b).Sum(), a.Lambda()-b.Lambda(), 1e-8)
		variance := (a.Lambda() - b.Lambda()) * (a.Lambda() - b.Lambda()) / 2
		near(t, "the variance", VarianceContributions(a, b).Sum(), variance, 1e-11)
	})
}

// isolatedRoot reports whether no other root is near λ, so that it changes smoothly with the entries.
func (m *Model) isolatedRoot() bool {
	return !slices.ContainsFunc(m.Roots().values[1:], func(z complex128) bool { return cmplx.Abs(z-complex(m.lambda, 0)) < 0.02*m.lambda })
}

func TestAnElasticityIsADifference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyLifeCycle(t)
		m := c.model()
		if !m.isolatedRoot() {
			t.Skip("λ is at a corner")
		}
		const h = 1e-5
		for k, entry := range c.entries() {
			at := func(factor float64) float64 {
				moved := lifeCycle{c.n, slices.Clone(c.survival), slices.Clone(c.births), c.declared}
				moved.survival[k] *= factor
				moved.births[k] *= factor
				return moved.model().Lambda()
			}
			slope := (at(1+h) - at(1-h)) / (2 * h) // by the logarithm of the entry
			near(t, "the elasticity", m.Elasticities().At(k/c.n, k%c.n), slope/m.Lambda(), 1e-6)
			if m.HasStable() {
				near(t, "the sensitivity", m.Sensitivities().At(k/c.n, k%c.n)*entry, slope, 1e-6)
			}
		}
	})
}

func TestALifetimeIsTheSumOfItsSurvivors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyLifeCycle(t)
		c.declared = true
		m := c.model()
		byAge := m.Lifetimes().ByAge(150)
		survivors := byAge.Values("Survivorship")
		near(t, "life expectancy", m.Lifetimes().Expectancy(), floats.Sum(survivors), 1e-12)
		near(t, "the NRR", m.NRR(), floats.Dot(survivors, byAge.Values("Fertility")), 1e-12)
	})
}

func TestPersonsAndThousandsAgree(t *testing.T) {
	inUnit := []string{"total", "births", "deaths", "net_migrants", "stationary_total"}
	rapid.Check(t, func(t *rapid.T) {
		const n = 16
		ages, fertility := seq.Spaced(0, 5, n), make([]float64, n)
		copy(fertility[3:], rapid.SliceOfN(rapid.Float64Range(0.01, 0.1), 6, 6).Draw(t, "fertility"))
		mx := rapid.SliceOfN(rapid.Float64Range(0.001, 0.03), n, n).Draw(t, "mx")
		mx[n-1] = rapid.Float64Range(0.005, 0.2).Draw(t, "the open group")
		counts := rapid.SliceOfN(rapid.Float64Range(1e4, 1e5), n, n).Draw(t, "counts")
		migrants := MigrantsPerYear(rapid.Float64Range(-2000, 5000).Draw(t, "migrants")).Timed(Timing(rapid.IntRange(0, 1).Draw(t, "timing")))
		in := func(scale float64, unit Option) *People {
			rates := Must(VitalRatesFromDeathRates(ages, mx, mx, fertility, 1.05, unit))
			return Must(rates.With(linear.Scaled(1/scale, counts), linear.Scaled(1/scale, counts))).WithMigrants(migrants)
		}
		persons := in(1, WithUnit("women"))
		thousands := in(1000, rapid.SampledFrom([]Option{WithUnit("thousand women"), WithUnit("1000s"), WithScale(1000)}).Draw(t, "unit"))

		want, got := persons.Project(1).Measures(Keys()...), thousands.Project(1).Measures(Keys()...)
		for _, key := range Keys() {
			for step, value := range got.Values(key) {
				if slices.Contains(inUnit, key) {
					value *= 1000
				}
				if other := want.Values(key)[step]; !math.IsNaN(value) || !math.IsNaN(other) {
					near(t, key, value, other, 1e-8)
				}
			}
		}
		if rapid.IntRange(0, 9).Draw(t, "with an interval") < 9 {
			return
		}
		low := func(p *People) []float64 {
			return p.Women().Uncertainty(FromCounts()).Draws(100).Intervals("lambda").Values("Low")
		}
		nearAll(t, "an interval", low(thousands), low(persons), 1e-8)
	})
}
