package demog

import (
	"math"
	"strings"
	"testing"
)

func TestTransientsByHand(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		a      Rows
		counts []float64
		want   []float64 // reactivity, inertia, amplification and its time, attenuation and its time
	}{
		"a cycle of two":            {Rows{{0, 4}, {0.25, 0}}, list(0, 1), list(4, 2.5, 4, 1, 1, 2)},
		"an age past childbearing":  {Rows{{2, 0}, {1, 0}}, list(1, 1), list(0.75, 0.75, 0.75, 1, 0.75, 1)},
		"a limit never reached":     {Rows{{2, 0}, {0, 1}}, list(1, 1), list(0.75, 0.5, 0.75, 1, 0.5, inf)},
		"two parts that grow alike": {Rows{{2, 0, 3}, {0, 2, 0}, {0, 0, 1}}, list(0, 1, 1), list(1.5, 2, 2, inf, 1.5, 1)},
		"a late peak":               {Rows{{1, 0, 0}, {0, 0.999, 0}, {0, 1, 0.999}}, list(1, 1, 0), list(1.4995, 0.5, 0.5+0.5*math.Pow(0.999, 998)*(0.999+999), 999, 0.5, inf)},
	} {
		tr := census(Must(NewModel(c.a)), c.counts...).Transients()
		got := list(tr.Reactivity(), tr.Inertia(), tr.Amplification().Value, tr.Amplification().Time, tr.Attenuation().Value, tr.Attenuation().Time)
		if name == "a late peak" && got[3] == 998 { // the two steps tie
			got[3]++
		}
		nearAll(t, name, got, c.want, 1e-9)
	}
	unbounded := census(Must(NewModel(Rows{{1, 0}, {1, 1}})), 1, 0).Transients()
	near(t, "reactivity", unbounded.Reactivity(), 2, 0)
	mentions(t, unbounded.String(), "outgrow λ for ever")
	mentions(t, attempt(func() { cohen().Model().Transients().Inertia() }), "needs a census")
}

func TestTransientsOfSlowRealRoots(t *testing.T) {
	// Each member of the second stage leaves 0.01 a step in the third, where they stay for 100,000 steps.
	approached := Must(NewModel(Rows{{0.5, 0, 0}, {0.3, 1, 0}, {0, 0.01, 0.99999}})).Transients().AmplificationBound()
	nearAll(t, "only approached", list(approached.Value, approached.Time), list(1001, math.Inf(1)), 1e-9)

	// The total of a member of the second stage is aᵗ + 0.01(aᵗ − bᵗ)/(a − b), which rises for a long time and then falls.
	const a, b = 1 - 2e-6, 1 - 5e-6
	total := func(step float64) float64 {
		return math.Pow(a, step) + 0.01*(math.Pow(a, step)-math.Pow(b, step))/(a-b)
	}
	peak := math.Log((0.01/(a-b))*math.Log(b)/((1+0.01/(a-b))*math.Log(a))) / math.Log(a/b)
	reached := Must(NewModel(Rows{{1, 0, 0}, {0, a, 0}, {0, 0.01, b}})).Transients().AmplificationBound()
	near(t, "the peak", reached.Value, total(peak), 1e-9)
	near(t, "its step", reached.Time, peak, 1e-5)
}

func TestWordsThatCouldMislead(t *testing.T) {
	adults := census(Must(NewModel(Rows{{0.1, 5}, {0.2, 0.9}})), 0, 1)
	mentions(t, adults.Transients().String(), "never falls below")
	mentions(t, Collect(adults).Measures("max_attenuation").String(), "never falls below")
	if smooth := Must(NewModel(Rows{{0.5, 0.1}, {0.2, 0.9}})).String(); strings.Contains(smooth, "Half-life of the waves") {
		t.Errorf("λ₂ is positive, yet:\n%s", smooth)
	}
}
