package datasets

import (
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/seq"
)

var modelStandard = sync.OnceValue(func() *demog.LifeTable {
	return demog.Must(japan1960.LifeTable().Regroup(seq.Spaced(0, 5, 11))) // the ages from 50 are dropped anyway
})

// ModelPopulation returns the Leslie model of an imaginary population, in ten groups
// of five years. The same number and seed always give the same model. These are not
// real countries: each part is drawn uniformly, and on its own, from a plausible range.
//
//	survival    Brass's logit model on Japan 1960: α from −0.6 to 1.2, β from 0.8 to 1.2
//	fertility   Brass's polynomial: from age 13–20, for 24–30 years, with a total of 1.2–7.5 children
func ModelPopulation(number int, seed uint64) *demog.Model {
	random := rand.New(rand.NewPCG(seed, uint64(number)))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	table := modelStandard().Brass(between(-0.6, 1.2), between(0.8, 1.2))
	fertility := demog.BrassFertility(table.Ages(), between(1.2, 7.5), between(13, 20), between(24, 30))
	return demog.Must(table.Leslie(fertility.Values(), 1.05, demog.WithName(fmt.Sprintf("Model population %d", number)),
		demog.WithSource("Brass model schedules, drawn at random; not a real population"))).Below(50)
}

// DrawModels returns [ModelPopulation] 1 to n of a seed. For more than 100,000, make them on demand with [demog.StudyOf].
//
//	datasets.DrawModels(2000, demog.Random{Seed: 1}).Study()
func DrawModels(n int, r demog.Random) demog.Collection {
	if r.Steps != 0 || r.Paths != 0 {
		panic(refusal.New("datasets", "DrawModels takes a Seed, and has no use for Steps or Paths"))
	}
	if n < 1 || n > 100_000 {
		panic(refusal.New("datasets", "the number of model populations must be from 1 to 100000, not %d", n))
	}
	return demog.Collect(seq.Of(n, func(i int) *demog.Model { return ModelPopulation(i+1, r.Seed) })...)
}
