package demog

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

func neverRises(t reporter, table *display.Table) {
	t.Helper()
	for _, column := range table.Data().Columns {
		for i, x := range column.Values[1:] {
			if before := column.Values[i]; !(x <= before+1e-9*max(1, column.Values[0])) {
				t.Errorf("%s rises from %v to %v at step %d", column.Name, before, x, i+1)
			}
		}
	}
}

func TestEveryConvexDistanceFalls(t *testing.T) {
	kinked := Convex("kinked", func(rho float64) float64 { return max(3*(rho-1), 0.5*(rho-1)) })
	all := []Distance{
		Kullback, BackwardKullback, SymmetricKullback, Absolute, AbsoluteBirths, Instability, Bounded, Exponential,
		Power(1.5), Power(4), PowerOfBirths(2), ConvexDifference("cubes", func(b float64) float64 { return b * b * b }),
		Kullback.Threshold(0.1), Bounded.Threshold(0.05), AbsoluteBirths.Threshold(2), kinked, kinked.Threshold(0.1), Hilbert,
	}
	rapid.Check(t, func(t *rapid.T) { neverRises(t, anyCensus(t, anyModel(t)).Project(15).Distances(all...)) })
}

func TestTwoPopulationsApproachEachOther(t *testing.T) {
	hellinger := ConvexPair("Hellinger", func(a, b float64) float64 { return math.Pow(math.Sqrt(a)-math.Sqrt(b), 2) })
	rapid.Check(t, func(t *rapid.T) {
		m := anyModel(t)
		a, b := anyCensus(t, m).Project(15), anyCensus(t, m).Project(15)
		neverRises(t, a.DistancesTo(b, Kullback, BackwardKullback, Absolute, Instability, Power(2), Absolute.Threshold(0.1), hellinger, Hilbert))
		neverRises(t, a.Changes(2, Instability))
	})
}

func TestChangingRates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := anyLeslie(t)
		rates := m.Fluctuate(12, 0.8, rapid.Uint64().Draw(t, "seed"))
		p := anyCensus(t, m)
		a, b := p.ProjectThrough(rates), anyCensus(t, m).ProjectThrough(rates)
		neverRises(t, a.DistancesTo(b, Instability, Kullback, Hilbert))
		nearAll(t, "the product", a.Last().Counts().values, rates.Product().Apply(p.Counts()).values, 1e-12)
		potentials := rates.Potentials().Data().Columns
		total := func(step int) float64 {
			return floats.Dot(seq.Of(m.n, func(j int) float64 { return potentials[j].Values[step] }), a.At(step).Counts().values)
		}
		near(t, "total potential", total(12), total(0), 1e-12)
	})
}

func TestArthursInvariantAndLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyCensus(t, anyLeslie(t))
		s := p.Smoothing()
		v := s.Invariant(30).Values("V")
		nearAll(t, "V", v, slices.Repeat(v[:1], 31), 1e-12)
		near(t, "V against v·x", v[0], floats.Dot(p.model.v, p.Counts().values), 1e-12)
		neverRises(t, s.Spread(30))
		spread := s.Spread(12).Values("Spread")
		if spread[13] > s.Contraction(13)*spread[0]+1e-9 {
			t.Errorf("the band shrank from %v to %v, by less than %v", spread[0], spread[13], s.Contraction(13))
		}
		period := p.model.Period()
		last := s.Births(2520*10 - 1).Tail(period).Values("Births") // 2520 is a multiple of every period
		nearAll(t, "limits", s.Limits(), last, 1e-8)
		near(t, "B*", s.Limit(), floats.Sum(last)/float64(period), 1e-8)
	})
}

func TestKimsMatrices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyCensus(t, anyModel(t)).Reproductive()
		next, ones := p.Project(1).Last(), slices.Repeat(list(1), p.model.n)
		f, g := p.model.KimF(), p.model.KimG()
		nearAll(t, "rows of F", f.RowSums().values, ones, 1e-12)
		nearAll(t, "columns of G", g.ColumnSums().values, ones, 1e-12)
		nearAll(t, "Fy", f.Apply(p.Ratios()).values, next.Ratios().values, 1e-11)
		nearAll(t, "Gz", g.Apply(p.ValueShares()).values, next.ValueShares().values, 1e-12)
		end := p.model.StableValueShares()
		nearAll(t, "G(u/μ)", g.Apply(end).values, end.values, 1e-12)
	})
}

func TestTwoAgeClosedForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rate := rapid.Float64Range(0.1, 1)
		m, power := leslieModel(list(rate.Draw(t, "a"), 3*rate.Draw(t, "b")), list(rate.Draw(t, "p"))), rapid.IntRange(1, 20).Draw(t, "t")
		nearAll(t, "Aᵗ", entries(m.TwoAgePower(power)), entries(m.Matrix().Power(power)), 1e-12)
	})
}

// The sums here come from a plain projection, and not from the gap stepper.
func TestSumsTendToCohensLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyCensus(t, anyModel(t))
		m := p.model
		if m.Period() > 1 || m.slowestRatio() > 0.97 {
			t.Skip("too slow to sum directly")
		}
		a, k := m.Matrix().Scale(1/m.lambda), p.Shares()
		limit := m.CohenB().Apply(k).values
		signed, absolute := make([]float64, m.n), 0.0
		for x, step := k, 0; step < 1000; x, step = a.Apply(x), step+1 {
			floats.Add(signed, x.values)
			floats.Sub(signed, limit)
			absolute += floats.Distance(x.values, limit, 1)
		}
		nearAll(t, "(Z − B)k", m.CohenZ().Minus(m.CohenB()).Apply(k).values, signed, 1e-7)
		nearAll(t, "S∞", linear.Scaled(1/p.Total(), p.CohenSLimit().values), signed, 1e-7)
		near(t, "S₁₀₀₀", p.CohenS(1000).Data().Columns[0].Values[999]/p.Total(), signed[0], 1e-7)
		near(t, "D₁", p.CohenD1(), 50*floats.Norm(signed, 1), 1e-6)
		near(t, "D₂", p.CohenD2(), 50*absolute, 1e-6)
		near(t, "the trace limit", m.TraceSums(1000).Values("Summed traces")[999], m.CohenZ().Trace()-1, 1e-7)
		if ratio := m.slowestRatio(); ratio > 0.01 {
			bound := m.ExponentialBound(40, -math.Log(ratio)/4)
			for step, gap := range bound.Values("Largest gap") {
				if gap > bound.Values("Bound")[step]*(1+1e-9) {
					t.Errorf("the gap at step %d is above its bound", step)
				}
			}
		}
	})
}

func TestNoMatrixIncreasesTheProjectiveMetric(t *testing.T) {
	near(t, "the paper's example", ProjectiveDistance(list(1, 1, 2), list(3, 2, 1)), math.Log(6), 1e-15)
	near(t, "different zeros", ProjectiveDistance(list(1, 0), list(1, 1)), math.Inf(1), 0)
	near(t, "the same zeros", ProjectiveDistance(list(1, 0), list(2, 0)), 0, 0)
	near(t, "beyond floating point", ProjectiveDistance(list(1e300, 1e-300), list(1e-300, 1e300)), 1200*math.Ln10, 1e-14)
	near(t, "τ of a 2 × 2 matrix", Birkhoff(square(4, 1, 1, 1)), (2.0-1)/(2+1), 1e-15) // (√(ad/bc) − 1)/(√(ad/bc) + 1)
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 5).Draw(t, "n")
		a := square(sparse(t, "a", n*n, 0.01, 5)...)
		a.Set(0, 0, 1)
		vector := rapid.SliceOfN(rapid.Float64Range(0.01, 100), n, n)
		x, y := vector.Draw(t, "x"), vector.Draw(t, "y")
		if before, after := ProjectiveDistance(x, y), ProjectiveDistance(linear.Apply(a, x), linear.Apply(a, y)); after > Birkhoff(a)*before+1e-12 {
			t.Errorf("the distance went from %v to %v, with τ = %v", before, after, Birkhoff(a))
		}
	})
}

func TestBirkhoffsBoundHolds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := anyLeslie(t).Reproductive()
		if !m.IsPrimitive() {
			t.Skip("periodic")
		}
		first := m.FirstPositivePower()
		if mat.Min(m.Matrix().Power(first)) == 0 || (first > 1 && mat.Min(m.Matrix().Power(first-1)) > 0) {
			t.Errorf("%d is not the first positive power", first)
		}
		rates := m.Fluctuate(3*first, 0.5, 1)
		bound := anyCensus(t, m).OnlyAges(0, 1).ProjectThrough(rates).BirkhoffBound(anyCensus(t, m).ProjectThrough(rates))
		for step, distance := range bound.Values("Hilbert") {
			if limit := bound.Values("Birkhoff bound")[step]; distance > limit+1e-12 || (step >= first && math.IsInf(limit, 1)) {
				t.Errorf("step %d: the distance is %v and the bound %v", step, distance, limit)
			}
		}
	})
	wielandt := make([]float64, 200)
	wielandt[198], wielandt[199] = 0.5, 0.5
	near(t, "Wielandt's (n − 1)² + 1", float64(Must(ModelFromWeights(wielandt)).FirstPositivePower()), 199*199+1, 0)
}

func TestFastPathMatchesDense(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyCensus(t, anyLeslie(t))
		m, dense := p.model, asGeneral(p.model)
		nearAll(t, "w", m.w, dense.w, 1e-10)
		nearAll(t, "v", m.v, dense.v, 1e-10)
		nearAll(t, "Z", entries(m.CohenZ()), entries(dense.CohenZ()), 1e-8)
		nearAll(t, "generation times", m.GenerationTimes().Values("steps"), dense.GenerationTimes().Values("steps"), 1e-8)
		near(t, "NRR", m.NRR(), dense.NRR(), 1e-10)
		near(t, "entropy", m.Entropy(), dense.Entropy(), 1e-10)
		near(t, "period", float64(m.Period()), float64(dense.Period()), 0)
		near(t, "momentum", p.Momentum(), p.Under(dense).Momentum(), 1e-9)
		for _, d := range []Distance{Kullback, Absolute, Hilbert, KeyfitzDelta, CohenD1, CohenD2} {
			near(t, d.name, p.Distance(d), p.Under(dense).Distance(d), 1e-8)
		}
	})
}

func TestSensitivitiesAreDerivatives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := anyModel(t)
		i, j := rapid.IntRange(0, m.n-1).Draw(t, "i"), rapid.IntRange(0, m.n-1).Draw(t, "j")
		a := m.Matrix().Dense()
		a.Set(i, j, a.At(i, j)+1e-7)
		near(t, "∂λ/∂a", m.Sensitivities().At(i, j), (Must(NewModel(a)).lambda-m.lambda)/1e-7, 1e-4)
		near(t, "the sum of the elasticities", mat.Sum(m.Elasticities()), 1, 1e-12)
	})
}

func TestRegroupingKeepsGrowthAndStructure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyCensus(t, anyLeslie(t))
		k := rapid.IntRange(1, p.model.n-1).Draw(t, "k")
		wide := p.Regroup(float64(k))
		near(t, "λ", wide.model.lambda, math.Pow(p.model.lambda, float64(k)), 1e-11)
		near(t, "total", wide.Total(), p.Total(), 1e-14)
		near(t, "first stable share", wide.model.w[0], floats.Sum(p.model.w[:k]), 1e-11)
	})
}
