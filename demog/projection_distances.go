package demog

import (
	"cmp"
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// Distances returns each distance from the stable equivalent at each step. Under
// changing rates, it is the distance from the stable equivalent of that step's own rates.
func (pr *Projection) Distances(distances ...Distance) *display.Table {
	return pr.addDistances(pr.table("Distance from stability", "Distance"), distances, func(d Distance) []float64 {
		return pr.each(func(p *Population) float64 { return p.Distance(d) })
	})
}

// DistancesTo returns each distance between two projections under the same rates,
// step by step. Under changing rates the ages are weighted by [Sequence.Potentials],
// and only the distances that then still fall are offered: [Instability] and the three Kullback distances, beside
// [Hilbert] and [KeyfitzDelta], which need no weights.
func (pr *Projection) DistancesTo(other *Projection, distances ...Distance) *display.Table {
	pr.needSameRates(other)
	var potentials [][]float64
	weighted := slices.ContainsFunc(distances, func(d Distance) bool { return d.pair == nil })
	if rates := cmp.Or(pr.changing, other.changing); rates != nil && weighted {
		potentials, _ = rates.potentials()
	}
	t := pr.tableFrom(pr.provenance().and(other.provenance()).unnamed(), "Distance between two populations", "Distance")
	return pr.addDistances(t, distances, func(d Distance) []float64 {
		return seq.Of(len(pr.path), func(t int) float64 {
			if potentials == nil {
				return d.between(&pr.path[t], &other.path[t])
			}
			return d.betweenWeighted(&pr.path[t], &other.path[t], potentials[t])
		})
	})
}

func (pr *Projection) needSameRates(other *Projection) {
	if pr.Steps() != other.Steps() {
		refuse("one projection has %d steps and the other %d", pr.Steps(), other.Steps())
	}
	for t := range pr.path {
		pr.path[t].model.needSame(other.path[t].model)
	}
}

// Changes returns each distance from the population to itself a number of steps later. That measures instability
// without knowing the stable population, as Ediev proposes with [Instability].
func (pr *Projection) Changes(lag int, distances ...Distance) *display.Table {
	if lag < 1 || lag > pr.Steps() {
		refuse("the lag must be from 1 to %d steps, not %d", pr.Steps(), lag)
	}
	rows := len(pr.path) - lag
	return pr.addDistances(pr.table("Change in the age structure", "Distance").Head(rows), distances, func(d Distance) []float64 {
		return seq.Of(rows, func(t int) float64 {
			now := &pr.path[t]
			return d.between(now, pr.path[t+lag].Under(now.model))
		})
	})
}

func (pr *Projection) addDistances(t *display.Table, distances []Distance, column func(Distance) []float64) *display.Table {
	t = noteDistances(t, pr.ages(), distances)
	if len(distances) == 0 {
		refuse("name at least one distance, such as demog.Kullback")
	}
	for _, d := range distances {
		t = t.Column(d.name, column(d))
	}
	if len(distances) == 1 {
		return t.Unit(distances[0].name)
	}
	return t
}
