package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// FitDistances returns the population nearest to p whose projection has the distances of a table: a column
// for each distance, by name, and a row for each step from 0. It serves to recover a paper's inputs from its results.
//
// It changes the shape of childbearing and the counts at the reproductive ages, and keeps λ and survival. The method is
// least squares in the logarithms of those, with a pull toward p that is relaxed in stages. It is a local
// search, and refuses a fit that misses by over 5% of a column's largest number. Test the result on numbers that it never saw.
func (p *Population) FitDistances(table display.Tabular, distances ...Distance) *Population {
	if !p.model.IsLeslie() || len(distances) == 0 {
		refuse("a fit needs a Leslie matrix and at least one distance")
	}
	young, steps := p.Reproductive(), table.Table().Len()-1
	start := young.Project(max(steps, 0)).Distances(distances...)
	names := start.Names()
	if ours, theirs := start.Data(), table.Table().Data(); ours.Header == theirs.Header && theirs.Index != nil && !slices.Equal(ours.Index, theirs.Index) {
		refuse("the table must have a row for each step from the population's own date, %v, but its rows are %.5v", ours.Index[0], theirs.Index[:min(3, len(theirs.Index))])
	}
	columns := func(t *display.Table) (all []float64) {
		for _, name := range names {
			all = append(all, t.Values(name)...)
		}
		return all
	}
	want, f := columns(table.Table()), young.model.StableNetMaternity().Values()
	if len(want) < 2*len(f) || math.IsNaN(floats.Sum(want)-floats.Sum(want)) {
		refuse("a fit of %d inputs needs at least as many finite numbers, and the table has %d numbers", 2*len(f), len(want))
	}
	change := leastSquares(2*len(f), len(want), func(gaps, change []float64) {
		floats.SubTo(gaps, columns(young.adjusted(f, change).Project(steps).Distances(distances...)), want)
	})
	checkFit(young.adjusted(f, change).Project(steps).Distances(distances...), table.Table())
	fitted := p.adjusted(f, change).Named(joinNames(p.desc.name, "fitted"))
	warnings := warningsOfTable(table)
	fitted.desc = fitted.desc.noting(warnings...)
	fitted.model = fitted.model.described(fitted.model.desc.noting(warnings...))
	return fitted
}

// worstFit is the share of a column's largest number by which a fit may miss it.
const worstFit = 0.05

// checkFit refuses a fit that has not reproduced its table, as with a misprint or a table of something else.
func checkFit(fitted, table *display.Table) {
	for _, name := range fitted.Names() {
		got, want := fitted.Values(name), table.Values(name)
		gaps := seq.Of(len(want), func(i int) float64 { return math.Abs(got[i] - want[i]) })
		if i := floats.MaxIdx(gaps); gaps[i] > worstFit*floats.Norm(want, math.Inf(1)) {
			refuse("no population near this one has those distances: for %s in row %d the best fit gives %.4g, and the table %.4g", name, i+1, got[i], want[i])
		}
	}
}

// adjusted multiplies the first births, and then the first counts, by the exponentials of a change.
// The weights f, which are those births', keep their sum, and so λ stays.
func (p *Population) adjusted(f, change []float64) *Population {
	births, counts, sum := slices.Clone(p.model.rates.Births), slices.Clone(p.x), 0.0
	for j := range f {
		births[j] *= math.Exp(change[j])
		counts[j] *= math.Exp(change[len(f)+j])
		sum += f[j] * math.Exp(change[j])
	}
	return p.changed(p.model.variant("", linear.Scaled(1/sum, births), p.model.rates.Survival), counts)
}

// leastSquares returns the n numbers that bring m gaps nearest to 0, by Gauss and Newton's method from 0.
// A pull toward 0 settles whatever the gaps leave open.
func leastSquares(n, m int, gapsAt func(gaps, x []float64)) []float64 {
	x := make([]float64, n)
	for pull := 1e-1; pull > 5e-10; pull /= 10 {
		residuals := func(r, x []float64) {
			gapsAt(r[:m], x)
			floats.ScaleTo(r[m:], pull, x)
		}
		r, slopes := make([]float64, m+n), mat.NewDense(m+n, n, nil)
		for range 30 {
			residuals(r, x)
			fd.Jacobian(slopes, residuals, x, &fd.JacobianSettings{OriginValue: r})
			var step mat.VecDense
			if step.SolveVec(slopes, mat.NewVecDense(m+n, r)) != nil || !descend(x, step.RawVector().Data, r, residuals) {
				break
			}
		}
	}
	return x
}

// descend moves x against a step, halved until the residuals r shrink. It reports whether they did so by much.
func descend(x, step, r []float64, residuals func(r, x []float64)) bool {
	before, next := floats.Norm(r, 2), make([]float64, len(x))
	for size := min(1, 1/floats.Norm(step, math.Inf(1))); size > 1e-4; size /= 2 {
		if residuals(r, floats.AddScaledTo(next, x, -size, step)); floats.Norm(r, 2) < before {
			copy(x, next)
			return floats.Norm(r, 2) < (1-1e-4)*before
		}
	}
	return false
}
