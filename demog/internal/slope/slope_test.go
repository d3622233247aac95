package slope

import (
	"errors"
	"math"
	"testing"
)

func TestSlopes(t *testing.T) {
	fromZero := func(x float64) float64 {
		if x < 0 {
			return math.NaN()
		}
		return math.Exp(3 * x)
	}
	for name, c := range map[string]struct {
		f       func(float64) float64
		x, want float64
	}{
		"smooth":         {math.Sin, 1, math.Cos(1)},
		"a minimum of 0": {func(x float64) float64 { return x * x * (1 + x) }, 0, 0},
		"constant":       {func(float64) float64 { return 7 }, 1, 0},
		"at an edge":     {fromZero, 0, 3},
		"near a corner":  {math.Abs, 5e-5, 1},
		"near a pole":    {func(x float64) float64 { return 1 / x }, 0.002, -250000},
	} {
		if got, err := At(c.f, c.x, 1); err != nil || math.Abs(got-c.want) > 1e-8*max(1, math.Abs(c.want)) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestNoSlope(t *testing.T) {
	_, err := At(func(x float64) float64 { return 5 + max(x, 1.01*x) }, 0, 1)
	if corner, ok := errors.AsType[Corner](err); !ok || math.Abs(corner.Below-1)+math.Abs(corner.Above-1.01) > 1e-6 {
		t.Errorf("a slight corner gave %v", err)
	}
	for name, f := range map[string]func(float64) float64{"a jump": math.Floor, "a root": math.Sqrt, "a cusp": math.Cbrt} {
		if got, err := At(f, 0, 1); !errors.Is(err, ErrRough) {
			t.Errorf("%s gave %v, %v", name, got, err)
		}
	}
	if _, err := At(func(x float64) float64 { return math.Sqrt(-x * x) }, 0, 1); !errors.Is(err, ErrIsolated) {
		t.Errorf("a single point gave %v", err)
	}
}
