package demog

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// A measure is one number about a member, with the one key that it has everywhere.
type measure struct {
	key   string
	label string // heads a column
	unit  unit
	of    func(subject) float64

	row, rowUnit string // its wording in a summary's table, where that differs
	ifInfinite   string // why it would be
	ofCounts     bool   // a model alone does not have it
	ofPeople     bool   // only people of both sexes have it
	brief        bool   // it is among the rows of a summary's table
	perStep      bool   // it depends on the length of a step
	ofCensus     bool   // it counts the men too, where they are known

	// caveat returns what a reader must know about a value, if anything. It may be nil.
	caveat func(s subject, value float64) notes.List
}

// A unit may depend on the member.
type unit func(subject) string

func fixed(name string) unit { return func(subject) string { return name } }

func perTime(s subject) string { return "per " + strings.TrimSuffix(s.timeUnit(), "s") }

func ofModel(f func(*Model) float64) func(subject) float64 {
	return func(s subject) float64 { return f(s.needModel()) }
}

func ofPopulation(f func(*Population) float64) func(subject) float64 {
	return func(s subject) float64 { return f(s.needPopulation()) }
}

func generation(key, label string, g Generation) measure {
	return measure{key: key, label: label, row: generationNames[g], unit: subject.timeUnit, ifInfinite: immortal, brief: true,
		of: ofModel(func(m *Model) float64 { return m.GenerationTime(g) })}
}

func distance(key, label, rowUnit, ifInfinite string, d Distance) measure {
	return measure{key: key, label: label, rowUnit: rowUnit, unit: fixed(""), ifInfinite: ifInfinite, ofCounts: true, brief: true,
		of: ofPopulation(func(p *Population) float64 { return p.Distance(d) })}
}

func (m measure) in(name string) measure {
	m.unit = fixed(name)
	return m
}

const immortal, cycling = "some members never die", "the population cycles for ever"

// allMeasures lists every key, in the order of a summary.
var allMeasures = sync.OnceValue(func() []measure {
	return slices.Concat([]measure{
		{key: "lambda", label: "Growth factor λ", unit: fixed("per step"), perStep: true, of: ofModel((*Model).Lambda), brief: true},
		{key: "growth_rate", label: "Growth rate r", row: "Intrinsic growth rate r", unit: perTime, of: ofModel((*Model).GrowthRate), brief: true},
		{key: "nrr", label: "Net reproduction rate", unit: fixed(""), rowUnit: "offspring per newborn", ifInfinite: immortal, of: ofModel((*Model).NRR), brief: true},
		generation("replacement_time", "Time to grow by the NRR", ReplacementTime),
		generation("cohort_mean_age", "Cohort's mean age at births", CohortMeanAge),
		generation("stable_mean_age", "Stable mean age at births", StableMeanAge),
		{key: "period", label: "Period", unit: fixed("steps"), rowUnit: "steps; 1 means that the ages settle", brief: true,
			of: ofModel(func(m *Model) float64 { return float64(m.Period()) })},
		{key: "damping_ratio", label: "Damping ratio", row: "Damping ratio λ/|λ₂|", unit: fixed("per step"), perStep: true, rowUnit: "per step; larger is faster", brief: true,
			ifInfinite: "the reproductive ages have no second root but 0, so they settle at once", of: ofModel((*Model).DampingRatio)},
		{key: "half_life", label: "Half-life", row: "Half-life of the waves", unit: subject.timeUnit, ifInfinite: "the waves never fade", of: ofModel((*Model).HalfLife), brief: true},
		{key: "wave_length", label: "Wave length", unit: subject.timeUnit, brief: true,
			ifInfinite: "the second root is positive or 0, so there is no wave", of: ofModel((*Model).WaveLength)},
		{key: "entropy", label: "Entropy H", unit: fixed("nats per step"), perStep: true, of: ofModel((*Model).Entropy), brief: true},

		{key: "total", label: "Total population", unit: subject.totalUnit, of: subject.total, ofCounts: true, brief: true},
		distance("keyfitz_delta", KeyfitzDelta.name, "percent in the wrong age group", "", KeyfitzDelta).in("percent"),
		distance("cohen_d1", CohenD1.name, "summed gaps", "", CohenD1),
		distance("cohen_d2", CohenD2.name, "summed absolute gaps", cycling, CohenD2),
		distance("kullback", "Kullback distance", "nats", "a group with reproductive value has members but no stable share", Kullback),
		distance("hilbert", "Hilbert distance", "log of a ratio", "a group is empty in the census but not in the stable structure, or the reverse", Hilbert),
		{key: "momentum", label: "Momentum", unit: fixed(""), rowUnit: "final over present size, at replacement", of: ofPopulation((*Population).Momentum), ofCounts: true, brief: true},
		{key: "time_to_converge", label: "Time to come within 1%", row: "Time until every group is within 1%", unit: subject.timeUnit, ifInfinite: cycling, ofCounts: true, brief: true,
			of: ofPopulation(func(p *Population) float64 { return p.TimeToConverge(0.01) })},

		{key: "width", label: "Length of a step", unit: subject.timeUnit, of: ofModel(func(m *Model) float64 { return m.Ages().Width() })},
		{key: "tfr", label: "Total fertility", unit: fixed("children per woman"), of: subject.totalFertility},
		{key: "life_expectancy", label: "Life expectancy", unit: subject.lifeUnit, ifInfinite: immortal, of: subject.lifeExpectancy},
		{key: "median_age", label: "Median age", ofCounts: true, ofCensus: true, of: func(s subject) float64 { return s.census().MedianAge() },
			unit: func(s subject) string { return strings.TrimSuffix("years, "+s.counted().String(), ", ") }},
		dependency("old_age_dependency", "Old-age dependency", func(_, old float64) float64 { return old }),
		dependency("child_dependency", "Child dependency", func(child, _ float64) float64 { return child }),
		dependency("total_dependency", "Total dependency", func(child, old float64) float64 { return child + old }),
		{key: "stable_momentum", label: "Stable momentum", unit: fixed(""), of: ofPopulation((*Population).stableMomentum), ofCounts: true},
	}, transientMeasures(), []measure{
		event("births", "Births", func(e cohort.Events) float64 { return e.Births }),
		event("deaths", "Deaths", func(e cohort.Events) float64 { return e.Deaths }),
		event("net_migrants", "Net migrants", func(e cohort.Events) float64 { return e.Migrants }),
		{key: "stationary_total", label: "Stationary total", unit: subject.totalUnit, ofPeople: true, of: func(s subject) float64 { return s.needPeople().Settling().limit.Total() }},
		{key: "open_half_life", label: "Half-life with migrants", unit: fixed("years"), ofPeople: true, of: func(s subject) float64 { return s.needPeople().Settling().HalfLife() }},
		{key: "steady_migrants", label: "Migrants for a steady total", unit: fixed("persons a year"), ofPeople: true, of: func(s subject) float64 { return s.needPeople().SteadyMigrants() },
			caveat: func(s subject, _ float64) notes.List { return s.desc.unit.doubts() }},
	})
})

func dependency(key, label string, of func(child, oldAge float64) float64) measure {
	return measure{key: key, label: label, ofCounts: true, ofCensus: true, unit: func(s subject) string { return s.counted().String() }, of: func(s subject) float64 { return of(s.census().Dependency()) }}
}

// event is a yearly number, over the step that begins at the member's date.
func event(key, label string, of func(cohort.Events) float64) measure {
	return measure{key: key, label: label, ofPeople: true, unit: func(s subject) string { return s.totalUnit() + " a year" }, of: func(s subject) float64 {
		return of(s.needPeople().Project(1).events[0]) / s.people.Ages().width
	}}
}

// Keys returns the key of every measure: see [Collection.Measures].
func Keys() []string { return keysOf(allMeasures()) }

func keysOf(all []measure) []string {
	return seq.Of(len(all), func(i int) string { return all[i].key })
}

// lookUp finds a measure by its key.
func lookUp(all []measure, key string) measure {
	keys := keysOf(all)
	i := slices.Index(keys, key)
	switch {
	case i >= 0:
	case slices.Contains([]string{"ages", "stable", "reproductive_value", "population"}, key):
		refuse("%q has a value for each age, and a measure is one number; the size of a population is \"total\"", key)
	case otherNames[strings.ToLower(key)] != "":
		refuse("there is no measure %q; did you mean %q?", key, otherNames[strings.ToLower(key)])
	default:
		refuse("there is no measure %q; %sdemog.Keys() lists all %d", key, spelling.Hint(key, keys), len(keys))
	}
	return all[i]
}

// otherNames are symbols that no spelling is near.
var otherNames = map[string]string{"r": "growth_rate", "λ": "lambda", "r0": "nrr", "e0": "life_expectancy", "generation_time": "replacement_time", "total_fertility": "tfr"}

// An entry is a measure's result for one member.
type entry struct {
	key, label, unit string
	value            float64 // NaN if undefined
	reason           string  // why it is undefined or infinite
	notes            notes.List
}

// take never panics with a refusal.
func (m measure) take(s subject) entry {
	e := entry{key: m.key, label: cmp.Or(m.row, m.label), unit: m.unit(s), value: math.NaN()}
	switch e.reason = attempt(func() { e.value = m.of(s) }); {
	case math.IsInf(e.value, 0):
		e.reason = cmp.Or(m.ifInfinite, "it is beyond the range of floating point")
	case e.reason == "" && math.IsNaN(e.value):
		e.reason = "the result is not a number"
	case s.model != nil && e.reason != "" && e.reason == s.model.solver.whyNoStable():
		e.reason = "there is no single stable structure over all groups"
	case e.reason == "" && m.caveat != nil:
		e.notes = m.caveat(s, e.value)
	}
	return e
}

// why explains a value that is undefined or infinite.
func (e entry) why() string {
	if math.IsInf(e.value, 0) {
		return "infinite, because " + e.reason
	}
	return "not defined, because " + e.reason
}

// Measure returns one measure by its key, as in [Collection.Measures]. It panics if that is not defined.
func (m *Model) Measure(key string) float64 { return lookUp(allMeasures(), key).of(m.subject()) }

// Measure returns one measure by its key, as in [Collection.Measures]. It panics if that is not defined.
func (p *Population) Measure(key string) float64 { return lookUp(allMeasures(), key).of(p.subject()) }
