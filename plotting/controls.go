package plotting

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

const maxControls, maxChoices, maxFrames = 3, 500, 6000

// A control is a slider or a menu.
type control struct {
	label   string
	numbers []float64 // a slider's; nil for a menu
	names   []string  // what a reader sees
	start   int
}

// controlled is a chart for each setting of some controls. The last control changes fastest.
type controlled struct {
	controls []control
	frames   []*Chart
}

// A Board is up to three controls, which [Board.Draw] turns into a chart.
type Board struct{ controls []control }

// String names the controls.
func (b Board) String() string {
	return "controls for " + cmp.Or(strings.Join(seq.Map(b.controls, func(c control) string { return c.label }), ", "), "nothing")
}

// Controls starts a chart with up to three sliders or menus. Every combination
// is computed now, so the controls need no kernel and work in a saved page.
//
//	plotting.Controls().Menu("Country", names).Slider("Fertility ×", plotting.Range(0.6, 1.4, 0.2)).
//		Draw(func(country string, fertility float64) *plotting.Chart { … })
func Controls() Board { return Board{} }

// Slider adds a slider over up to 500 numbers. The axes stay still as it moves.
func (b Board) Slider(label string, values []float64) Board {
	c := control{label: label, numbers: slices.Clone(values)}
	for _, v := range values {
		if !finite(v) {
			fail("Slider needs finite values, not %g", v)
		}
		c.names = append(c.names, exact(v))
	}
	return b.add("Slider", c)
}

// Menu adds a menu of up to 500 names. The axes fit each name anew.
func (b Board) Menu(label string, names []string) Board {
	return b.add("Menu", control{label: label, names: slices.Clone(names)})
}

func (b Board) add(kind string, c control) Board {
	if len(c.names) == 0 || len(c.names) > maxChoices {
		fail("%s takes from 1 to %d values, not %d", kind, maxChoices, len(c.names))
	}
	if len(b.controls) == maxControls {
		fail("a chart has at most %d controls, and %q would be one more", maxControls, c.label)
	}
	return Board{append(slices.Clip(b.controls), c)}
}

// Draw builds a chart for each of up to 6,000 combinations. frame is a function that takes a value from each control
// in their order, a string from a menu and a float64 from a slider, and returns a *Chart.
// A static picture shows the first values, or those of [Chart.StartAt].
func (b Board) Draw(frame any) *Chart {
	if b.controls == nil {
		fail("Draw needs a control; add a Menu or a Slider first")
	}
	total, takes := 1, []reflect.Type{}
	for _, c := range b.controls {
		total = total * len(c.names)
		takes = append(takes, reflect.TypeOf(c.value(0)))
	}
	if total > maxFrames {
		fail("the controls have %d combinations, and the limit is %d; give them fewer values", total, maxFrames)
	}
	f := reflect.ValueOf(frame)
	want := reflect.FuncOf(takes, []reflect.Type{reflect.TypeFor[*Chart]()}, false)
	if frame == nil || !f.Type().ConvertibleTo(want) || f.IsNil() {
		fail("these controls need a function that makes each frame, %v, and not %T", want, frame)
	}
	all := &controlled{controls: b.controls}
	for i := range total {
		var values []reflect.Value
		for k, choice := range all.setting(i) {
			values = append(values, reflect.ValueOf(b.controls[k].value(choice)))
		}
		one := f.Call(values)[0].Interface().(*Chart)
		switch {
		case one == nil || one.kind == "":
			fail("Slider got no chart for %s", all.caption(i))
		case one.controlled != nil:
			fail("a Slider cannot hold another Slider; for several controls, use Controls")
		case i > 0 && len(one.parts()) != len(all.frames[0].parts()):
			fail("Slider needs as many panels in every frame, but %s has %d and the first has %d", all.caption(i), len(one.parts()), len(all.frames[0].parts()))
		}
		all.frames = append(all.frames, one)
	}
	return &Chart{kind: "Slider", controlled: all}
}

func (c control) value(i int) any {
	if c.numbers == nil {
		return c.names[i]
	}
	return c.numbers[i]
}

// setting returns the place of each control at a frame.
func (c *controlled) setting(frame int) []int {
	choices := make([]int, len(c.controls))
	for k, one := range slices.Backward(c.controls) {
		choices[k] = frame % len(one.names)
		frame = frame / len(one.names)
	}
	return choices
}

func (c *controlled) start() (frame int) {
	for _, one := range c.controls {
		frame = frame*len(one.names) + one.start
	}
	return frame
}

func (c *controlled) caption(frame int) string {
	var parts []string
	for k, choice := range c.setting(frame) {
		parts = append(parts, c.controls[k].label+" = "+c.controls[k].names[choice])
	}
	return strings.Join(parts, "; ")
}

// still returns the sets of frames that have the same axes: those that agree in every menu.
func (c *controlled) still() map[string][]int {
	sets := map[string][]int{}
	for i := range c.frames {
		key := ""
		for k, choice := range c.setting(i) {
			if c.controls[k].numbers == nil {
				key += fmt.Sprint(choice, " ")
			}
		}
		sets[key] = append(sets[key], i)
	}
	return sets
}

// frames returns the chart's frames, or the chart itself if it has no controls.
func (c *Chart) frames() []*Chart {
	if c.controlled == nil {
		return []*Chart{c}
	}
	return c.controlled.frames
}

func (c *Chart) eachFrame(change func(*Chart) *Chart) *Chart {
	next := &Chart{kind: c.kind, controlled: &controlled{controls: c.controlled.controls}}
	for _, frame := range c.controlled.frames {
		next.controlled.frames = append(next.controlled.frames, change(frame))
	}
	return next
}

// Slider is [Controls] with one slider: a chart for each of up to 500 values, for a reader to drag through.
func Slider(label string, values []float64, frame func(v float64) *Chart) *Chart {
	return Controls().Slider(label, values).Draw(frame)
}

// Start chooses the value at which a [Slider] starts, and which its static
// picture shows. It must be one of the slider's values.
func (c *Chart) Start(value float64) *Chart { return c.StartAt(value) }

// StartAt is [Chart.Start] for several controls: a value for each, in their order.
func (c *Chart) StartAt(values ...any) *Chart {
	next := c.with(noEdit{})
	if next.controlled == nil {
		fail("Start needs a chart made by Slider or Controls")
	}
	controls := slices.Clone(next.controlled.controls)
	if len(values) != len(controls) {
		fail("StartAt needs a value for each of the %d controls, not %d", len(controls), len(values))
	}
	for k, value := range values {
		controls[k].start = controls[k].find(value)
	}
	next.controlled.controls = controls
	return next
}

func (c control) find(value any) (at int) {
	if c.numbers == nil {
		at = slices.Index(c.names, fmt.Sprint(value))
		if at < 0 {
			fail("the menu %q has no %q; %s", c.label, fmt.Sprint(value), spelling.Choices(fmt.Sprint(value), c.names))
		}
		return at
	}
	x, isNumber := value.(float64)
	if whole, ok := value.(int); ok {
		x = float64(whole)
	} else if !isNumber {
		fail("the slider %q starts at a number, not at %#v", c.label, value)
	}
	for i, v := range c.numbers {
		if math.Abs(v-x) <= math.Abs(c.numbers[at]-x) {
			at = i
		}
	}
	if nearest := c.numbers[at]; !(math.Abs(nearest-x) <= 1e-9*max(math.Abs(nearest), 1e-3)) {
		fail("Start needs one of the slider's values, and %g is not one; the nearest is %g", x, nearest)
	}
	return at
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
