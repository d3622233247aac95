package plotting

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Values beyond huge, or below tiny on a log axis, are not drawn: an axis that
// held them would overflow.
const huge, tiny = 1e300, 1e-300

// An extent is the span of the values on an axis.
type extent struct {
	lo, hi     float64
	some       bool
	fractional bool
	all        []float64 // the values themselves, for the colours of a heat map
}

func (e *extent) add(values ...float64) {
	for _, v := range values {
		if !math.IsNaN(v) {
			e.join(extent{lo: v, hi: v, some: true, fractional: v != math.Trunc(v)})
		}
	}
}

func (e *extent) join(other extent) {
	all := append(e.all, other.all...)
	switch {
	case !e.some:
		*e = other
	case other.some:
		*e = extent{lo: min(e.lo, other.lo), hi: max(e.hi, other.hi), some: true, fractional: e.fractional || other.fractional}
	}
	e.all = all
}

// share widens extents to their union.
func share(extents []*extent) {
	var all extent
	for _, e := range extents {
		all.join(*e)
	}
	for _, e := range extents {
		*e = all
		e.all = slices.Clip(all.all)
	}
}

// fit sets the ends of an axis, to hold an extent.
func (a axis) fit(to *scene.Axis, e extent) {
	if to.Categories != nil {
		to.Min = -0.5
		to.Max = float64(len(to.Categories)) - 0.5
		return
	}
	to.Whole = to.Every || e.some && !e.fractional
	if a.fixed {
		return
	}
	lo, hi := e.lo, e.hi
	if to.Mirror {
		lo, hi = min(lo, -hi), max(hi, -lo)
	}
	margin := 0.04
	if a.tight {
		margin = 0
	}
	if to.Log {
		if !e.some {
			lo, hi = 1, 10
		}
		factor := math.Pow(10, margin*(math.Log10(hi)-math.Log10(lo)))
		if hi < lo*(1+1e-9) {
			factor = 2
		}
		if a.zero { // The shortest bar must still show.
			lo = math.Pow10(int(math.Floor(math.Log10(lo) - 0.1)))
			factor = max(factor, 1.1)
			to.Min = lo
			to.Max = tidy(min(hi*factor, 1e305), hi)
			return
		}
		span := min(lo, hi-lo)
		to.Min = tidy(max(lo/factor, 1e-305), span)
		to.Max = tidy(min(hi*factor, 1e305), span)
		if factor == 1 {
			to.Min, to.Max = lo, hi
		}
		return
	}
	// An axis that comes close to 0 goes on to it.
	if a.zero || !a.tight && (lo > 0 && lo < hi/6 || hi < 0 && hi > lo/6) {
		lo, hi = min(lo, 0), max(hi, 0)
	}
	pad := margin * (hi - lo)
	switch size := max(-lo, hi); {
	case size < tiny:
		to.Min, to.Max = -1, 1
		if a.zero {
			to.Min = 0
		}
		return
	case hi-lo < 1e-9*size: // constant, but for rounding error
		pad = size / 10
		if a.tight {
			pad = min(pad, max(1, size/1e4))
		}
	case a.tight:
		to.Min, to.Max = lo, hi
		return
	}
	to.Min = tidy(lo-pad, pad)
	to.Max = tidy(hi+pad, pad)
	if lo == 0 && a.zero {
		to.Min = 0
	}
	if hi == 0 && a.zero {
		to.Max = 0
	}
}

// tidy drops the digits of v that are negligible beside span.
func tidy(v, span float64) float64 {
	digits := 5.0
	if span > 0 && v != 0 {
		digits += min(max(math.Log10(math.Abs(v))-math.Log10(span), 0), 10)
	}
	return scene.Round(v, int(digits))
}

// position returns where a reference line falls on an axis, or NaN.
func (a axis) position(on scene.Axis, v float64) float64 {
	if on.Categories == nil {
		return drawable(v, on.Log)
	}
	numbers := a.index
	if numbers == nil {
		numbers = seq.Spaced(1, 1, len(on.Categories))
	}
	for i, from := range numbers {
		step := 1.0
		if i+1 < len(numbers) {
			step = numbers[i+1] - from
		} else if i > 0 {
			step = from - numbers[i-1]
		}
		t := (v - from) / step
		if at := float64(i) + t + a.offset; (t >= 0 || i == 0) && t <= 1 && at >= -0.5 && at <= float64(len(numbers))-0.5 {
			return at
		}
	}
	return math.NaN()
}

// drawable returns v, or NaN if an axis has no place for it.
func drawable(v float64, log bool) float64 {
	if math.Abs(v) > huge || log && v < tiny {
		return math.NaN()
	}
	return v
}
