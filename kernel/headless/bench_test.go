package headless

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
)

// A trial is a way to run a notebook of ten charts.
type trial struct {
	opening string // of each cell
	env     string
	isAgain bool // the same notebook has run before
}

func (tr trial) seconds(b *testing.B) float64 {
	var cells []string
	for range 10 {
		cells = append(cells, fmt.Sprintf("%splotting.Pyramid(datasets.US1965()).Title(`%d`)", tr.opening, rand.Int()))
	}
	options := Options{Dir: b.TempDir(), Library: testenv.Root(b), Env: []string{tr.env}, Executables: b.TempDir()}
	run := func() float64 {
		start := time.Now()
		failures, err := Run(b.Context(), runtest.Notebook(cells...), options)
		if err != nil || failures != nil {
			b.Fatal(err, failures)
		}
		return time.Since(start).Seconds()
	}
	if tr.isAgain {
		run()
	}
	return run()
}

// BenchmarkTricks gives, for each trick for speed, the time without it as a multiple of the time with it.
// One that comes near 1 should go.
func BenchmarkTricks(b *testing.B) {
	const rounds = 5
	usual := trial{env: "GOFLAGS="}
	for name, pair := range map[string]struct{ with, without trial }{
		"direct-link":  {usual, trial{env: "GOFLAGS=-tags=any"}},
		"no-collector": {usual, trial{env: "GOGC=100"}},
		"shared":       {trial{opening: "%%\n", env: usual.env}, trial{opening: "%autoget\n%%\n", env: usual.env}},
		"cached":       {trial{env: usual.env, isAgain: true}, usual},
	} {
		b.Run(name, func(b *testing.B) {
			var ratios []float64
			for b.Loop() {
				for range rounds {
					ratios = append(ratios, pair.without.seconds(b)/pair.with.seconds(b))
				}
			}
			slices.Sort(ratios)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ratios[len(ratios)/2], "without/with")
		})
	}
}
