package demog

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/roots"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// Waves is a population's future births, written as a steady trend plus damped waves. [Population.Waves] makes one.
//
// This is the spectral decomposition. The first group at step t is Σ cₖλₖᵗ, with a term for each root λₖ of the matrix.
// The largest root gives the trend. Each pair of complex roots gives one wave, and so does each other real root:
// a negative one alternates from step to step, and a positive one only fades.
type Waves struct {
	population *Population
	trend      float64      // the first group of the stable equivalent, on the scale of the population's x
	waves      []roots.Term // each root over λ, and its coefficient over the trend; one of each pair, doubled
}

// Waves splits the future of the first age group, or the first stage, into a trend and waves.
// It panics if some roots are repeated, since the waves are then not separate.
func (p *Population) Waves() *Waves {
	m := p.model
	trend := p.equivalent()[0]
	if m.w[0] == 0 {
		refuse("the first group has no share in the stable population, so it has no trend for waves to be about")
	}
	if m.n > maxGeneralSize {
		refuse("waves are limited to %d groups", maxGeneralSize)
	}
	// Groups that never lead to the first, such as ages past childbearing, have no part in its waves.
	entries := m.solver.dense().RawMatrix().Data
	groups := pattern.Ancestors(entries, m.n)
	block := linear.Scaled(1/m.lambda, pattern.Block(entries, m.n, groups))
	terms := answer(roots.Decompose(mat.NewDense(len(groups), len(groups), block), rowset.Pick(p.x, groups)))

	w := &Waves{population: p, trend: trend}
	for _, term := range terms {
		isTrend := cmplx.Abs(term.Root-1) < 1e-7
		if isTrend || imag(term.Root) < 0 {
			continue
		}
		term.Coefficient /= complex(trend, 0)
		if imag(term.Root) > 0 { // with its conjugate, it makes twice its real part
			term.Coefficient *= 2
		}
		w.waves = append(w.waves, term)
	}
	return w
}

// Table returns a row for each wave, the slowest to fade first. "Damping" is the factor |λₖ|/λ by which it shrinks
// against the trend in a step. "Amplitude" is its height at the census, as a share of the trend.
// "Wave length" is +Inf for a positive root, and "Half-life" for a wave that never fades.
func (w *Waves) Table() *display.Table {
	ages := w.population.model.Ages()
	column := func(of func(roots.Term) float64) []float64 { return seq.Map(w.waves, of) }
	halfLife := func(wave roots.Term) float64 {
		if cmplx.Abs(wave.Root) > 1-1e-12 {
			return math.Inf(1)
		}
		return ages.Width() * math.Ln2 / -math.Log(cmplx.Abs(wave.Root))
	}
	return w.population.provenance().stepTable("Waves").
		Index("Wave", seq.Spaced(1, 1, len(w.waves))).
		Column("Wave length", column(func(wave roots.Term) float64 { return waveLength(wave.Root, ages) })).
		Column("Half-life", column(halfLife)).
		Column("Damping", column(func(wave roots.Term) float64 { return cmplx.Abs(wave.Root) })).
		Column("Amplitude", column(func(wave roots.Term) float64 { return cmplx.Abs(wave.Coefficient) })).
		Label("Wave length", "", ages.timeUnit()).
		Label("Half-life", "", ages.timeUnit()).
		Label("Damping", "", "per step").
		Label("Amplitude", "", "share of the trend")
}

// Births returns the first group at each step, as the sum of its parts. The columns are "Births", "Trend", and
// then "Wave 1", "Wave 2" and so on. All are counts, so the trend and the waves add up to the births.
func (w *Waves) Births(steps int) *display.Table {
	p := w.population
	checkSteps(steps, len(w.waves)+2)
	trend := seq.Of(steps+1, func(t int) float64 {
		return math.Ldexp(w.trend, p.exponent) * math.Pow(p.model.lambda, float64(t))
	})
	if !usable(trend[steps]) {
		refuse("the births overflow within %d steps", steps)
	}
	births := slices.Clone(trend)
	parts := seq.Map(w.waves, func(wave roots.Term) []float64 {
		part := seq.Of(steps+1, func(t int) float64 { return trend[t] * real(wave.At(t)) })
		floats.Add(births, part)
		return part
	})

	start := p.Project(0).Years()[0]
	t := p.provenance().stepTable("Births as a trend plus waves").
		Index(p.desc.timeHeader(), seq.Spaced(start, p.model.Ages().Width(), steps+1)).
		Unit(p.unit()+" "+p.model.Ages().place(0)).
		Column("Births", births).
		Column("Trend", trend)
	for k, part := range parts {
		t = t.Column(fmt.Sprint("Wave ", k+1), part)
	}
	return t
}

// Show shows the table.
func (w *Waves) Show() { w.Table().Show() }

// String returns the table as aligned text.
func (w *Waves) String() string { return w.Table().String() }

// Notes returns the assumptions behind the population, and warnings about it.
func (w *Waves) Notes() []string { return w.population.Notes() }
