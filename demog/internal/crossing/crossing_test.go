package crossing

import (
	"math"
	"slices"
	"testing"
)

func TestAll(t *testing.T) {
	places := []float64{-3, -2, -1, 0, 1, 2, 3}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
	for name, c := range map[string]struct {
		f            func(float64) float64
		target       float64
		meets, jumps []float64
	}{
		"one":                    {math.Exp, 2, []float64{math.Ln2}, nil},
		"at a place":             {math.Exp, 1, []float64{0}, nil},
		"none":                   {math.Exp, -1, nil, nil},
		"two between two places": {func(x float64) float64 { return (x - 0.4) * (x - 0.4) }, 0.01, []float64{0.3, 0.5}, nil},
		"near an edge":           {func(x float64) float64 { return math.Sqrt(x - 0.5) }, 0.1, []float64{0.51}, nil},
		"a jump":                 {func(x float64) float64 { return math.Floor(x + 0.5) }, 0.5, nil, []float64{0.5}},
		"a pole":                 {func(x float64) float64 { return 1 / (x - 0.5) }, 0, nil, []float64{0.5}},
	} {
		if s := All(c.f, c.target, places); !slices.EqualFunc(s.Meets, c.meets, near) || !slices.EqualFunc(s.Jumps, c.jumps, near) {
			t.Errorf("%s: %+v", name, s)
		}
	}
}
