package demog

import "slices"

// A CustomMeasure is a measure of your own. [NewMeasure] makes one.
type CustomMeasure struct{ measure measure }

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
	m := measure{key: key, unit: fixed(""), ifInfinite: "its function says so"}
	switch of := any(of).(type) {
	case func(*Model) float64:
		m.of, m.unit = ofModel(of), womenIfMenAreKnown
	case func(*Population) float64:
		m.of, m.unit = ofPopulation(of), womenIfMenAreKnown
	case func(*People) float64:
		m.of = ofPeople(of)
	}
	return CustomMeasure{m}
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
func withCustom(known []measure, more []CustomMeasure, reserved ...string) []measure {
	known = slices.Clip(known)
	for _, custom := range more {
		key := custom.measure.key
		if key == "" {
			refuse("this CustomMeasure is empty: make one with NewMeasure")
		}
		taken := slices.Concat(Keys(), keysOf(known), textKeys, []string{"year"}, reserved)
		if slices.Contains(taken, key) {
			refuse("the key %q is taken; choose another", key)
		}
		known = append(known, custom.measure)
	}
	return known
}
