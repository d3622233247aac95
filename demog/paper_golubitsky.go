package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// BirkhoffBound returns the Hilbert distance between two projections under the same
// rates, constant or changing, beside the bound that Birkhoff's coefficient puts on
// it. The steps are taken in blocks as long as the first model's
// [Model.FirstPositivePower], and each block multiplies the bound by its own τ.
func (pr *Projection) BirkhoffBound(other *Projection) *display.Table {
	t := pr.DistancesTo(other, Hilbert)
	block := pr.path[0].model.FirstPositivePower()
	bound := t.Values(Hilbert.name)
	diameter := 0.0
	for step := 1; step < len(bound); step++ {
		bound[step] = bound[step-1]
		if step%block != 0 {
			continue
		}
		if step == block || pr.changing != nil {
			product := pr.path[0].model.Matrix().Power(0)
			for _, p := range pr.path[step-block : step] {
				product = p.model.Matrix().Scale(1 / p.model.lambda).Times(product)
			}
			diameter = ProjectiveDiameter(product.dense)
		}
		bound[step] = diameter
		if !math.IsInf(bound[step-1], 1) {
			bound[step] = min(diameter, math.Tanh(diameter/4)*bound[step-1])
		}
	}
	return t.Column("Birkhoff bound", bound).Unit("Projective distance")
}

// SameStable returns the model whose births have the given shape, at the one level
// that keeps Σbⱼwⱼ, and so λ and the stable structure, as they are. By corollary
// 3.3 of Golubitsky, Keeler and Rothschild, ages can settle under any mix of such models.
func (m *Model) SameStable(shape []float64) *Model {
	m.needStable()
	other := m.ReplaceBirths(shape)
	level := floats.Dot(m.rates.Births, m.w) / floats.Dot(other.rates.Births, m.w)
	return m.variant("same stable structure", linear.Scaled(level, other.rates.Births), m.rates.Survival)
}

// Stables returns each step's own stable structure. By theorem 3.1 of Golubitsky,
// Keeler and Rothschild, a population's ages converge exactly when these do.
func (q *Sequence) Stables() *display.Table {
	rows := seq.Of(q.Len(), func(t int) []float64 { return q.models[t].Stable().values })
	return addByAge(q.table("Each step's own stable structure", q.Len()), q.models[0].Ages(), rows).Unit(q.models[0].Ages().shareUnit())
}
