package demog

import (
	"math"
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
