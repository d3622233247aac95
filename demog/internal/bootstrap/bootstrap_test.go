package bootstrap

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/internal/seq"
)

// wantMoments draws many times, and holds the mean and the standard deviation of one entry to 3%.
func wantMoments(t *testing.T, what string, mean, deviation float64, draw func(rand.Source) float64) {
	t.Helper()
	source := rand.NewPCG(1, 2)
	values := seq.Of(20_000, func(int) float64 { return draw(source) })
	gotMean, gotDeviation := stat.MeanStdDev(values, nil)
	if math.Abs(gotMean/mean-1) > 0.03 || math.Abs(gotDeviation/deviation-1) > 0.03 {
		t.Errorf("%s is %v ± %v, want %v ± %v", what, gotMean, gotDeviation, mean, deviation)
	}
}

var (
	survival = []float64{0, 0, 0.2, 0.6}
	births   = []float64{0, 4, 0, 0}
	whole    = []float64{0, 4, 0.2, 0.6}
)

func TestFatesAreBinomialAndBirthsPoisson(t *testing.T) {
	entry := func(k int) func(rand.Source) float64 {
		return func(source rand.Source) float64 {
			drawn, _ := FromFates(survival, births, []float64{400, 100}, source)
			return drawn[k]
		}
	}
	wantMoments(t, "survival", 0.2, math.Sqrt(0.2*0.8/400), entry(2))
	wantMoments(t, "births", 4, math.Sqrt(4.0/100), entry(1))
}

func TestEntriesHaveTheirStandardErrors(t *testing.T) {
	errors := []float64{0, 0.5, 0.05, 0}
	for _, k := range []int{1, 2} {
		wantMoments(t, "an entry", whole[k], errors[k], func(source rand.Source) float64 {
			drawn, _ := FromErrors(whole, births, errors, 2, source)
			return drawn[k]
		})
	}
}

func TestNoMoreThanAllSurvive(t *testing.T) {
	source := rand.NewPCG(1, 2)
	for range 1000 {
		drawn, _ := FromErrors([]float64{0.5, 4, 0.49, 0.6}, births, []float64{0.1, 0, 0.1, 0}, 2, source)
		if total := drawn[0] + drawn[2]; total > 1+1e-15 {
			t.Fatalf("%v survive", total)
		}
	}
}
