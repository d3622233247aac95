package demog

import (
	"fmt"
	"math/rand/v2"

	"github.com/ergodic/ergodic/internal/seq"
)

// Random says how large a simulation is, and gives its seed. Name the fields that you need:
//
//	demog.Random{Steps: 50, Paths: 5000, Seed: 1}
//
// The same seed always gives the same result, on any number of cores.
type Random struct {
	Steps int
	Paths int // only for [Environment.ProjectPaths]
	Seed  uint64

	_ struct{} // so that the fields must be named
}

// needNoPaths refuses a number of paths that would have no effect.
func (r Random) needNoPaths(method string) {
	if r.Paths != 0 {
		refuse("%s takes Steps and a Seed, and has no use for Paths", method)
	}
}

// Sample picks one of the sequence's models at random for each step, all with the same chance.
//
//	years.Sample(demog.Random{Steps: 200, Seed: 1})
func (q *Sequence) Sample(r Random) *Sequence {
	r.needNoPaths("Sample")
	generator := rand.New(rand.NewPCG(r.Seed, 0))
	return sequenceOf(r.Steps, 1, func(int) *Model { return q.models[generator.IntN(q.Len())] })
}

// VaryFertility draws a Leslie model for each step. In each, every birth rate is multiplied
// by a factor of its own, which is uniform from 1 − spread to 1 + spread.
//
//	model.VaryFertility(0.5, demog.Random{Steps: 24, Seed: 1})
func (m *Model) VaryFertility(spread float64, r Random) *Sequence {
	r.needNoPaths("VaryFertility")
	m.needLeslie("fluctuating fertility")
	if !(spread >= 0 && spread < 1) {
		refuse("the spread must be at least 0 and below 1, not %v", spread)
	}
	generator := rand.New(rand.NewPCG(r.Seed, 0))
	vary := func(births float64) float64 { return births * (1 + spread*(2*generator.Float64()-1)) }
	return sequenceOf(r.Steps, m.n, func(int) *Model {
		rates := *m.rates
		rates.Births = seq.Map(rates.Births, vary)
		return m.withRates(rates, m.desc)
	})
}

// String gives the settings by name.
func (r Random) String() string {
	return fmt.Sprintf("%d steps, %d paths, seed %d", r.Steps, r.Paths, r.Seed)
}
