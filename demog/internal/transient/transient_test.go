package transient

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func extremes(t *testing.T, a []float64, period int) (most, least Extreme) {
	t.Helper()
	walk, err := Dense(mat.NewDense(2, 2, a), period)
	if walk == nil {
		t.Fatal("there is no walk", err)
	}
	most, err = walk.Extreme(floats.Max, 1)
	if err != nil {
		t.Fatal(err)
	}
	least, err = walk.Extreme(floats.Min, -1)
	if err != nil {
		t.Fatal(err)
	}
	return most, least
}

func TestExtremesByHand(t *testing.T) {
	never := math.Inf(1)
	for name, c := range map[string]struct {
		a           []float64
		period      int
		most, least Extreme
	}{
		"a wave, whose column sums start at 0.1 and 4.6": {[]float64{0, 4, 0.1, 0.6}, 1, Extreme{4.6, 1}, Extreme{0.1, 1}},
		"a cycle":                    {[]float64{0, 4, 0.25, 0}, 2, Extreme{4, 1}, Extreme{0.25, 1}},
		"sums of 2 − 2⁻ᵗ and of 2⁻ᵗ": {[]float64{1, 0, 0.5, 0.5}, 1, Extreme{2, never}, Extreme{0, never}},
	} {
		most, least := extremes(t, c.a, c.period)
		for _, pair := range [][2]Extreme{{most, c.most}, {least, c.least}} {
			got, want := pair[0], pair[1]
			if math.Abs(got.Value-want.Value) > 1e-9 || got.Step != want.Step {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}

func TestPowersThatGrowHaveNoWalk(t *testing.T) {
	if walk, err := Dense(mat.NewDense(2, 2, []float64{1, 0, 1, 1}), 1); walk != nil || err != nil {
		t.Error(walk, err)
	}
}
