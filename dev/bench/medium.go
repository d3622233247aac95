package main

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/ergodic/ergodic/demog"
)

// compareMedium times all countries to 2100 on one thread, from the death rates on, as the peer does.
func compareMedium(python, folder string, rounds int) error {
	inputs, err := peerJob(python, "assumptions", folder)
	if err != nil {
		return err
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	our := math.Inf(1)
	their := math.Inf(1)
	gap := 0.0
	for range rounds {
		peer, err := peerJob(python, "medium", folder)
		if err != nil {
			return err
		}
		var answers [][]float64
		for range 5 {
			const passes = 10
			start := time.Now()
			for range passes {
				answers = answers[:0]
				for periods := range slices.Chunk(inputs.Answers, 16) {
					women, men := to2100(periods).Last().Counts()
					answers = append(answers, append(women.Values(), men.Values()...))
				}
			}
			our = min(our, time.Since(start).Seconds()/passes)
		}
		their = min(their, peer.Seconds)
		gap = worstGap(answers, peer.Answers)
		if !(gap < 1e-4) {
			return fmt.Errorf("the projections differ from the peer's by %.2g", gap)
		}
	}
	fmt.Printf("\n%d countries to 2100 take %.1f ms, and with numpy %.1f ms: %.2f× as fast. The largest gap is %.2g.\n", len(inputs.Answers)/16, 1e3*our, 1e3*their, their/our, gap)
	return nil
}

var abridged = []float64{0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100}

// to2100 projects one country, from the rows of the peer's "assumptions".
func to2100(periods [][]float64) *demog.Future {
	rates := make([]*demog.VitalRates, len(periods))
	migrants := make([]demog.Migrants, len(periods))
	for t, row := range periods {
		rates[t] = demog.Must(demog.VitalRatesFromDeathRates(abridged, row[:22], row[22:44], row[44:65], row[107]))
		migrants[t] = demog.MigrantsPerYear(row[108] / 5)
	}
	return demog.Must(rates[0].With(periods[0][65:86], periods[0][86:107])).Under(rates...).WithMigrants(migrants...).Project(len(periods))
}
