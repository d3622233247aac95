package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leastsquares"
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
	target := table.Table()
	young := p.Reproductive()
	distancesOf := func(p *Population) *display.Table { return p.Project(max(target.Len()-1, 0)).Distances(distances...) }
	start := distancesOf(young)
	needSameSteps(start.Data(), target.Data())
	numbersIn := func(t *display.Table) []float64 { return slices.Concat(seq.Map(start.Names(), t.Values)...) }

	f := young.model.StableNetMaternity().Values()
	inputs := 2 * len(f) // a birth rate and a count for each age
	want := numbersIn(target)
	if len(want) < inputs || !usable(math.Abs(floats.Sum(want))) {
		refuse("a fit of %d inputs needs at least as many finite numbers, and the table has %d numbers", inputs, len(want))
	}
	change := leastsquares.Solve(inputs, len(want), func(gaps, change []float64) {
		floats.SubTo(gaps, numbersIn(distancesOf(young.adjusted(f, change))), want)
	})
	checkFit(distancesOf(young.adjusted(f, change)), target)

	fitted := p.adjusted(f, change).Named(joinNames(p.desc.name, "fitted"))
	warnings := warningsOfTable(table)
	fitted.desc = fitted.desc.noting(warnings...)
	fitted.model = fitted.model.described(fitted.model.desc.noting(warnings...))
	return fitted
}

// needSameSteps refuses a table whose rows are other dates than those of our projection.
func needSameSteps(ours, theirs display.Data) {
	if ours.Header == theirs.Header && theirs.Index != nil && !slices.Equal(ours.Index, theirs.Index) {
		refuse("the table must have a row for each step from the population's own date, %v, but its rows are %.5v",
			ours.Index[0], theirs.Index[:min(3, len(theirs.Index))])
	}
}

// worstFit is the share of a column's largest number by which a fit may miss it.
const worstFit = 0.05

// checkFit refuses a fit that has not reproduced its table, as with a misprint or a table of something else.
func checkFit(fitted, table *display.Table) {
	for _, name := range fitted.Names() {
		got := fitted.Values(name)
		want := table.Values(name)
		gaps := seq.Of(len(want), func(i int) float64 { return math.Abs(got[i] - want[i]) })
		if i := floats.MaxIdx(gaps); gaps[i] > worstFit*floats.Norm(want, math.Inf(1)) {
			refuse("no population near this one has those distances: for %s in row %d the best fit gives %.4g, and the table %.4g", name, i+1, got[i], want[i])
		}
	}
}

// adjusted multiplies the first births, and then the first counts, by the exponentials of a change.
// The weights f, which are those births', keep their sum, and so λ stays.
func (p *Population) adjusted(f, change []float64) *Population {
	births := slices.Clone(p.model.rates.Births)
	counts := slices.Clone(p.x)
	sum := 0.0
	for j := range f {
		births[j] *= math.Exp(change[j])
		counts[j] *= math.Exp(change[len(f)+j])
		sum += f[j] * math.Exp(change[j])
	}
	return p.changed(p.model.variant("", linear.Scaled(1/sum, births), p.model.rates.Survival), counts)
}
