package main

import (
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

// compareRandom times 10,000,000 random steps of the polar bear, on one thread.
func compareRandom(python string, rounds int) error {
	bears := datasets.PolarBears()
	var matrices [][][]float64
	for _, m := range bears {
		matrices = append(matrices, slices.Collect(slices.Chunk(m.Matrix().Dense().RawMatrix().Data, m.Size())))
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	our, their := math.Inf(1), math.Inf(1)
	for range rounds {
		peer, err := peerJob(python, "random", string(demog.Must(json.Marshal(matrices))))
		if err != nil {
			return err
		}
		start := time.Now()
		growth := demog.Must(demog.NewEnvironment(bears)).Simulate(demog.Random{Steps: 10_000_000, Seed: 1}).Growth()
		our = min(our, time.Since(start).Seconds())
		their = min(their, peer.Seconds)
		if theirs := peer.Answers[0][0]; !(math.Abs(growth.Value-theirs) < 6*growth.Error) {
			return fmt.Errorf("the stochastic growth rate is %v, and the peer's %v", growth.Value, theirs)
		}
	}
	fmt.Printf("\n10,000,000 random steps take %.2f s, and with numpy %.2f s: %.1f× as fast.\n", our, their, their/our)
	return nil
}
