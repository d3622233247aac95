package main

import (
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/ergodic/ergodic/datasets"
)

// timeSplit times the half-life by single years for the whole world. No other tool has it, so its peer is our own five-year half-life.
func timeSplit(folder string, rounds int) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	best := map[string]float64{"half_life": math.Inf(1), "half_life_single_years": math.Inf(1)}
	populations := 0
	for range rounds {
		for key := range best {
			world, err := datasets.UN().Folder(folder).EachPlaceAndYear() // afresh, since a model keeps its roots
			if err != nil {
				return err
			}
			start := time.Now()
			values := world.Measures(key).Values(key)
			best[key] = min(best[key], time.Since(start).Seconds())
			for _, x := range values {
				if !(x > 0) {
					return fmt.Errorf("a population has %v for %s", x, key)
				}
			}
			populations = len(values)
		}
	}
	split, wide := best["half_life_single_years"], best["half_life"]
	fmt.Printf("\nThe half-life by single years of %d populations takes %.2f s on two cores, which is %.0f times as long as by five years.\n", populations, split, split/wide)
	return nil
}
