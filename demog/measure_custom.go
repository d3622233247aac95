package demog

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/internal/seq"
)

// A CustomMeasure is a measure of your own. [NewMeasure] makes one.
type CustomMeasure struct {
	key string
	of  any // the function that NewMeasure was given
}

// NewMeasure makes a measure of your own, from a function of a *Model, a *Population or *People.
// Give it to the Using method of a collection, a projection or an [Uncertainty], whose Measures, Study or Intervals then takes its key.
//
//	girls := demog.NewMeasure("girls", func(p *demog.Population) float64 { return p.Shares().At(0) })
//	world.Using(girls).Measures("girls", "tfr")
//
// A *Model or a *Population is of the women alone, even among people of both sexes, and the column then says so.
// The function is called from several goroutines at once. Where it is refused, or gives NaN, the value is left empty.
func NewMeasure[T *Model | *Population | *People](key string, of func(T) float64) CustomMeasure {
	if key == "" || of == nil {
		refuse("a measure needs a key and a function")
	}
	return CustomMeasure{key, of}
}

// String names the measure by its key.
func (c CustomMeasure) String() string { return fmt.Sprintf("the measure %q", c.key) }

// measure returns the form that the library's own measures have.
func (c CustomMeasure) measure() measure {
	m := measure{key: c.key, unit: womenIfMenAreKnown, ifInfinite: "its function says so"}
	switch of := c.of.(type) {
	case func(*Model) float64:
		m.of = ofModel(of)
	case func(*Population) float64:
		m.of = ofPopulation(of)
	case func(*People) float64:
		m.of, m.unit = ofPeople(of), fixed("")
	}
	return m
}

// womenIfMenAreKnown is the unit of a measure that sees only the women, where others in its table may count both sexes.
func womenIfMenAreKnown(mb member) string {
	if mb.counted() == ofBoth {
		return ofWomen.only()
	}
	return ""
}

// textKeys are the keys of a summary's JSON that are text. In a table they join the columns that name the rows.
var textKeys = []string{"name", "source", "time_unit"}

// withCustom returns a longer list of the user's own measures. Their keys must be new, and not among the reserved ones.
func withCustom(known, more []CustomMeasure, reserved ...string) []CustomMeasure {
	known = slices.Clip(known)
	for _, custom := range more {
		key := custom.key
		if key == "" {
			refuse("this CustomMeasure is empty: make one with NewMeasure")
		}
		taken := slices.Concat(Keys(), customKeys(known), textKeys, []string{"year"}, reserved)
		if slices.Contains(taken, key) {
			refuse("the key %q is taken; choose another", key)
		}
		known = append(known, custom)
	}
	return known
}

func customKeys(all []CustomMeasure) []string {
	return seq.Map(all, func(c CustomMeasure) string { return c.key })
}
