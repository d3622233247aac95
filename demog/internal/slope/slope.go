// Package slope differentiates a function by finite differences, and tells a slope from a corner or a jump.
package slope

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/diff/fd"
)

// A Corner is the error for a function whose slopes on the two sides differ.
type Corner struct{ Below, Above float64 }

func (c Corner) Error() string {
	return fmt.Sprintf("it has a corner there, with a slope of %.4g below and %.4g above", c.Below, c.Above)
}

// The other reasons why there is no slope.
var (
	ErrRough    = errors.New("it jumps there, or is infinitely steep")
	ErrIsolated = errors.New("it is not defined on either side")
)

// Each formula has an error of the order of h², but the central one of h⁴.
var (
	above   = fd.Formula{Stencil: []fd.Point{{Loc: 0, Coeff: -1.5}, {Loc: 1, Coeff: 2}, {Loc: 2, Coeff: -0.5}}, Derivative: 1, Step: 1}
	below   = fd.Formula{Stencil: []fd.Point{{Loc: 0, Coeff: 1.5}, {Loc: -1, Coeff: -2}, {Loc: -2, Coeff: 0.5}}, Derivative: 1, Step: 1}
	central = fd.Formula{Stencil: []fd.Point{{Loc: -2, Coeff: 1.0 / 12}, {Loc: -1, Coeff: -2.0 / 3}, {Loc: 1, Coeff: 2.0 / 3}, {Loc: 2, Coeff: -1.0 / 12}}, Derivative: 1, Step: 1}
)

const (
	agreement = 1e-4  // the share by which two estimates of one slope may differ
	rounding  = 1e-12 // the share of f that may be rounding error
)

// At returns f′(x). f gives NaN where it is not defined, and at the edge of its domain the slope is one-sided.
// scale is the size of a large change in x.
//
// A side has a slope if two sizes of step agree on it. If they do not, smaller steps are tried, since a corner may only be near.
func At(f func(float64) float64, x, scale float64) (float64, error) {
	f = remembered(f)
	err := ErrIsolated
	for _, h := range []float64{1e-4 * scale, 1e-5 * scale, 1e-6 * scale} {
		low, high := estimate(f, x, h, -1), estimate(f, x, h, 1)
		switch {
		case !low.defined && !high.defined:
		case low.defined && !low.settled, high.defined && !high.settled:
			err = ErrRough
		case !low.defined:
			return high.slope, nil
		case !high.defined:
			return low.slope, nil
		case math.Abs(high.slope-low.slope) > low.tolerance+high.tolerance:
			return 0, Corner{low.slope, high.slope}
		default:
			return fd.Derivative(f, x, &fd.Settings{Formula: central, Step: h / 2}), nil
		}
	}
	return 0, err
}

// A side is what is known of the slope on one side of a point.
type side struct {
	slope, tolerance float64
	defined, settled bool
}

func estimate(f func(float64) float64, x, h, direction float64) side {
	formula := above
	if direction < 0 {
		formula = below
	}
	coarse := fd.Derivative(f, x, &fd.Settings{Formula: formula, Step: h})
	fine := fd.Derivative(f, x, &fd.Settings{Formula: formula, Step: h / 2})
	change := math.Abs(f(x+direction*2*h) - f(x))
	tolerance := (agreement*change + 16*rounding*math.Abs(f(x))) / h
	return side{
		slope:     (4*fine - coarse) / 3, // Richardson's extrapolation, which takes out the error in h²
		tolerance: tolerance,
		defined:   !math.IsNaN(f(x+direction*h/2)) && !math.IsNaN(f(x+direction*h)) && !math.IsNaN(f(x+direction*2*h)),
		settled:   math.Abs(fine-coarse) <= tolerance && !math.IsInf(tolerance, 0),
	}
}

// remembered spares f the points that several formulas share.
func remembered(f func(float64) float64) func(float64) float64 {
	known := map[float64]float64{}
	return func(x float64) float64 {
		y, ok := known[x]
		if !ok {
			y = f(x)
			known[x] = y
		}
		return y
	}
}
