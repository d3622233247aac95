package demog_test

import (
	"math"
	"testing"
	"time"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/seq"
)

// BenchmarkGrid reports the time of 100 by 100 half-lives, over that of a loop written by hand.
func BenchmarkGrid(b *testing.B) {
	const tfr = 1.8
	ages := seq.Spaced(0, 5, 21)
	life := demog.Must(demog.LifeTableFromRates(ages, seq.Map(ages, func(age float64) float64 { return 0.0002 + 0.00003*math.Exp(age/10) })))
	model := demog.Must(life.Leslie(demog.GammaFertility(life.Ages(), tfr, 29, 5).Values(), 1.05))
	means, spreads := seq.Spaced(24, 0.1, 100), seq.Spaced(3, 0.04, 100)
	var grid, loop time.Duration
	for b.Loop() {
		start := time.Now()
		model.Vary(demog.FertilityMean).Grid(means, demog.FertilitySpread, spreads, "half_life")
		grid += time.Since(start)

		start = time.Now()
		for _, mean := range means {
			for _, spread := range spreads {
				fertility := demog.GammaFertility(model.Ages(), tfr, mean, spread)
				demog.Must(life.Leslie(fertility.Values(), 1.05)).HalfLife()
			}
		}
		loop += time.Since(start)
	}
	b.ReportMetric(grid.Seconds()/loop.Seconds(), "grid/loop")
}
