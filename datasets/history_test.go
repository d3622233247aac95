package datasets_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

// The expected values are from an independent computation.
func TestTheWavesOfAustria(t *testing.T) {
	austria := datasets.Austria1985()
	waves := austria.Waves()
	for name, want := range map[string][]float64{
		"Damping":     {0.829787, 0.501178, 0.452273, 0.440261, 0.196270},
		"Wave length": {27.81745, 13.287921, 17.230042, 10, 12.264935},
		"Amplitude":   {0.071741, 0.024358, 0.006957, 0.007986, 0.000040},
	} {
		if got := waves.Table().Values(name); !floats.EqualApprox(got, want, 1e-6) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
	wantNear(t, "births", waves.Births(30).Values("Births"), austria.Project(30).Counts().Values("0–4"), 1e-10)

	var got []float64
	for _, p := range []*demog.Population{austria, datasets.Togo1960(), datasets.Japan1960()} {
		got = append(got, p.Measure("half_life_from_moments"))
	}
	wantNear(t, "half-lives from the moments", got, []float64{18.951849, 11.729573, 28.792023}, 1e-7)
}

func TestSwedenForgets1900(t *testing.T) {
	var censuses []*demog.Population
	var models []*demog.Model
	for _, p := range datasets.SwedenSince1900().Populations() {
		censuses = append(censuses, p.Below(50))
		models = append(models, p.Model().Below(50))
	}
	rates := demog.Must(demog.NewSequence(models[:22]...))
	flat := demog.Must(models[0].With(slices.Repeat([]float64{1}, 10)))
	apart := censuses[0].ProjectThrough(rates).DistancesTo(flat.ProjectThrough(rates), demog.KeyfitzDelta)
	for step, want := range map[int][]float64{0: {11.7692, 1.700, 20.499}, 15: {0.9316, 8.156, 20.365}, 22: {0.3421, 3.026, 30.839}} {
		got := []float64{apart.Values("Keyfitz Δ")[step], censuses[step].KeyfitzDelta(), models[step].HalfLife()}
		if !(floats.Distance(got, want, math.Inf(1)) <= 5e-4) {
			t.Errorf("in %v: %v, want %v", censuses[step].Year(), got, want)
		}
	}
}
