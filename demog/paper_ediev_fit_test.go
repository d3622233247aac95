package demog_test

import (
	"math"
	"testing"

	"github.com/ergodic/ergodic/demog"
)

func TestAFitRecoversThePopulationThatMadeTheTable(t *testing.T) {
	population := func(f []float64, counts ...float64) *demog.Population {
		return demog.Must(demog.Must(demog.ModelFromWeights(f)).With(counts))
	}
	distances := []demog.Distance{demog.Kullback, demog.Power(2), demog.Power(4)}
	truth := population([]float64{0, 0.3, 0.5, 0.2}, 10, 14, 8, 9)
	fitted := population([]float64{0, 0.32, 0.47, 0.21}, 10.4, 13.5, 8.2, 9.3).FitDistances(truth.Project(12).Distances(distances...), distances...)
	for j := range 4 {
		if f := fitted.Model().StableNetMaternity().At(j); math.Abs(f-truth.Model().Births().At(j)) > 1e-6 || math.Abs(fitted.Ratios().At(j)-truth.Ratios().At(j)) > 1e-6 {
			t.Errorf("group %d has f = %v and ρ = %v", j, f, fitted.Ratios().At(j))
		}
	}
	defer func() {
		if recover() == nil {
			t.Error("eight inputs were fitted to three numbers")
		}
	}()
	truth.FitDistances(truth.Project(0).Distances(distances...), distances...)
}
