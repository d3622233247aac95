package demog

import (
	"math"
	"sync"

	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// A sample is one measure's value in every draw, which is NaN where it is not defined.
type sample struct {
	values []float64

	mu           sync.Mutex
	firstFailure int // the first draw with no value
	reason       string
}

func (s *sample) record(draw int, e entry) {
	s.values[draw] = e.value
	if !math.IsNaN(e.value) {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if draw < s.firstFailure {
		s.firstFailure, s.reason = draw, e.reason
	}
}

// sampleAll takes some measures of n members, on all cores. If draw refuses, that member has no values.
func sampleAll(wanted []measure, n int, draw func(i int) member) []*sample {
	samples := seq.Map(wanted, func(measure) *sample { return &sample{values: make([]float64, n), firstFailure: n} })
	parallel.Each(n, func(i int) {
		var drawn member
		why := attempt(func() { drawn = draw(i) })
		for k, m := range wanted {
			if why != "" {
				samples[k].record(i, entry{value: math.NaN(), reason: why})
			} else {
				samples[k].record(i, m.take(drawn))
			}
		}
	})
	return samples
}
