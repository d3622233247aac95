package plotting

import (
	"math"
	"slices"
)

// Panels sets charts in a grid, as small multiples. Each keeps its title, and a
// legend that all of them have is shown once.
func Panels(charts ...*Chart) *Chart {
	if len(charts) == 0 || len(charts) > 64 {
		fail("Panels takes from 1 to 64 charts, not %d", len(charts))
	}
	c := newChart("Panels", "", "")
	for _, p := range charts {
		if p != nil && (p.slider != nil || p.panels != nil) {
			fail("Panels takes single charts; to slide several, call Panels inside the Slider")
		}
		c.panels = append(c.panels, p.with(func(*Chart) {}))
	}
	c.columns = min(len(charts), 3)
	if len(charts) == 4 {
		c.columns = 2
	}
	return c
}

// Columns sets how many [Panels] stand in a row: from 1 to 8, and by default up to 3.
func (c *Chart) Columns(n int) *Chart {
	if n < 1 || n > 8 {
		fail("Columns takes a number from 1 to 8, not %d", n)
	}
	return c.withPanels("Columns", func(c *Chart) { c.columns = min(n, len(c.panels)) })
}

// SharedY gives all the [Panels] one scale of values: the y axis, or the bars'
// axis in pyramids, or the colours in heat maps.
func (c *Chart) SharedY() *Chart {
	return c.withPanels("SharedY", func(c *Chart) { c.sharedY = true })
}

func (c *Chart) withPanels(method string, change func(*Chart)) *Chart {
	return c.with(func(c *Chart) {
		if c.panels == nil {
			fail("%s needs a chart made by Panels", method)
		}
		change(c)
	})
}

// parts returns the charts that have axes.
func (c *Chart) parts() []*Chart {
	if c.panels == nil {
		return []*Chart{c}
	}
	return c.panels
}

type slider struct {
	label  string
	values []float64
	frames []*Chart
	start  int
}

// Slider builds a chart for each of up to 500 values, and lets a reader drag
// through them. The frames are computed now, so the slider needs no kernel, and
// their axes are the same throughout. A static picture shows the first frame,
// or the one chosen by [Chart.Start].
func Slider(label string, values []float64, frame func(v float64) *Chart) *Chart {
	if len(values) == 0 || len(values) > 500 {
		fail("Slider takes from 1 to 500 values, not %d", len(values))
	}
	if frame == nil {
		fail("Slider needs a function that makes each frame")
	}
	s := &slider{label: label, values: slices.Clone(values)}
	for _, v := range s.values {
		if !finite(v) {
			fail("Slider needs finite values, not %g", v)
		}
		f := frame(v)
		switch {
		case f == nil || f.kind == "":
			fail("Slider got no chart for %s = %g", label, v)
		case f.slider != nil:
			fail("a Slider cannot hold another Slider")
		case s.frames != nil && len(f.parts()) != len(s.frames[0].parts()):
			fail("Slider needs as many panels in every frame, but %s = %g has %d and the first has %d", label, v, len(f.parts()), len(s.frames[0].parts()))
		}
		s.frames = append(s.frames, f)
	}
	return &Chart{kind: "Slider", slider: s}
}

// Start chooses the value at which a [Slider] starts, and which its static
// picture shows. It must be one of the slider's values.
func (c *Chart) Start(value float64) *Chart {
	next := c.with(func(*Chart) {})
	s := next.slider
	if s == nil {
		fail("Start needs a chart made by Slider")
	}
	for i, v := range s.values {
		if math.Abs(v-value) <= math.Abs(s.values[s.start]-value) {
			s.start = i
		}
	}
	if nearest := s.values[s.start]; !(math.Abs(nearest-value) <= 1e-9*max(math.Abs(nearest), 1e-3)) {
		fail("Start needs one of the slider's values, and %g is not one; the nearest is %g", value, nearest)
	}
	return next
}

// Range returns from, from+step and so on, up to and including to, as R's seq
// does. Rounding error is removed: Range(0, 1, 0.1)[3] is exactly 0.3. It gives
// up to a million numbers.
func Range(from, to, step float64) []float64 {
	steps := math.Floor((to-from)/step + 1e-9)
	switch {
	case !finite(from) || !finite(to) || !finite(step) || step == 0:
		fail("Range needs finite numbers and a step other than 0, not %g, %g and %g", from, to, step)
	case steps < 0:
		fail("Range cannot go from %g to %g in steps of %g", from, to, step)
	case steps >= 1e6:
		fail("Range gives up to a million numbers, and %g to %g in steps of %g is more", from, to, step)
	}
	// Count in the last decimal place that from and step need, where sums are exact.
	scale := 1.0
	whole := func(v float64) bool { return math.Round(v*scale)/scale == v }
	for scale < 1e22 && (!whole(from) || !whole(step)) {
		scale *= 10
	}
	decimal := whole(from) && whole(step) && max(math.Abs(from), math.Abs(to))*scale < 1e15
	out := make([]float64, int(steps)+1)
	for i := range out {
		if decimal {
			out[i] = (math.Round(from*scale) + float64(i)*math.Round(step*scale)) / scale
		} else {
			out[i] = from + float64(float64(i)*step)
		}
	}
	if last := &out[len(out)-1]; len(out) > 1 && math.Abs(*last-to) < 1e-9*math.Abs(step) {
		*last = to
	}
	return out
}
