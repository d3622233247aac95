package timing

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic/ergodic/internal/seq"
)

func gamma(mean, spread float64) []float64 {
	return seq.Of(30, func(j int) float64 { return GammaShare(5*float64(j), 5*float64(j+1), mean, spread) })
}

func TestAGammaScheduleHasItsMoments(t *testing.T) {
	if mean, spread := Moments(gamma(29, 6)); math.Abs(5*mean-29) > 0.01 || math.Abs(5*spread-6) > 0.01 {
		t.Errorf("the mean is %v and the spread %v", 5*mean, 5*spread)
	}
	// With a mean one standard deviation above its start, it is an exponential density.
	if got, want := GammaShare(14, 20, 16, 4), math.Exp(-0.5)-math.Exp(-2); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestShift(t *testing.T) {
	if got, lost := Shift([]float64{0, 0.1, 0.3, 0}, 1); !slices.Equal(got, []float64{0, 0, 0.1, 0.3}) || lost != 0 {
		t.Errorf("a whole group gave %v, and lost %v", got, lost)
	}
	if _, lost := Shift([]float64{0, 1, 3, 0}, 2); lost != 0.75 {
		t.Errorf("lost %v, and not 0.75", lost)
	}
	// Splitting each group in two would widen this schedule from 6 years to 6.5.
	half, lost := Shift(gamma(29, 6), 0.5)
	if mean, spread := Moments(half); math.Abs(lost) > 1e-12 || math.Abs(5*mean-31.5) > 0.02 || math.Abs(5*spread-6) > 0.1 {
		t.Errorf("half a group lost %v, and gave a mean of %v and a spread of %v", lost, 5*mean, 5*spread)
	}
}
