package demog

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/internal/seq"
)

// With the roots 4 and 1, the first stage of (3, 0) is 4ᵗ + 2.
func TestWavesByHand(t *testing.T) {
	waves := census(Must(NewModel(Rows{{2, 1}, {2, 3}})), 3, 0).Waves()
	nearAll(t, "the births", waves.Births(2).Values("Births"), list(3, 6, 18), 1e-12)
	nearAll(t, "the wave", waves.Births(2).Values("Wave 1"), list(2, 2, 2), 1e-12)
	nearAll(t, "its half-life", waves.Table().Values("Half-life"), list(0.5), 1e-12)
	nearAll(t, "its amplitude", waves.Table().Values("Amplitude"), list(2), 1e-12)

	cycle := census(leslieModel(list(0, 2), list(0.5)), 4, 0).Waves().Table()
	if cycle.Values("Wave length")[0] != 2 || !math.IsInf(cycle.Values("Half-life")[0], 1) {
		t.Error(cycle)
	}
	near(t, "from the moments", Must(ModelFromWeights(list(0.5, 0.5))).Measure("half_life_from_moments"), math.Ln2*3.375/(math.Pi*math.Pi/2), 1e-12)
}

func TestWavesAddUpToTheProjection(t *testing.T) {
	split := 0
	rapid.Check(t, func(t *rapid.T) {
		p := anyCensus(t, anyModel(t))
		var waves *Waves
		if attempt(func() { waves = p.Waves() }) != "" {
			return
		}
		split++
		parts := waves.Births(12)
		projection := p.Project(12)
		for step, births := range parts.Values("Births") {
			trend := parts.Values("Trend")[step]
			near(t, "the births", births/trend, projection.At(step).Counts().At(0)/trend, 1e-6)
		}
	})
	if split < 50 {
		t.Errorf("only %d populations were split into waves", split)
	}
}

func TestRepeatedRootsAreRefused(t *testing.T) {
	for name, m := range map[string]*Model{
		"twice":       leslieModel(list(0, 3, 2), list(1, 1)),       // (z − 2)(z + 1)²
		"three times": leslieModel(list(0, 6, 8, 3), list(1, 1, 1)), // (z − 3)(z + 1)³
		"in stages":   Must(NewModel(Rows{{2, 1, 1}, {1, 2, 1}, {1, 1, 2}})),
	} {
		p := census(m, seq.Spaced(1, 1, m.n)...)
		if why := attempt(func() { p.Waves() }); !strings.Contains(why, "repeated") {
			t.Errorf("%s: %q", name, why)
		}
	}
}
