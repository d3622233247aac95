package demog

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/internal/notes"
)

// transientMeasures are the keys of a census, and of a model's bounds.
func transientMeasures() []measure {
	const approached = "the extreme is only approached"
	own := func(key, label string, in unit, of func(*Transients) float64) measure {
		m := measure{key: key, label: label, unit: in, needsCounts: true, ifInfinite: approached}
		m.of = func(mb member) float64 {
			mb.needPopulation()
			return of(mb.sharedTransients())
		}
		return m
	}
	when := func(key, label string, of func(*Transients) float64) measure {
		m := own(key, label, member.timeUnit, of)
		m.inSteps = true
		return m
	}
	bound := func(key, label string, of func(*Transients) float64) measure {
		m := measure{key: key, label: label, unit: fixed("")}
		m.of = func(mb member) float64 {
			mb.needModel()
			return of(mb.sharedTransients())
		}
		return m
	}
	amplification := own("max_amplification", "Greatest amplification", fixed(""),
		func(t *Transients) float64 { return t.Amplification().Value })
	amplification.caveat = func(_ member, value float64) notes.List { return neverAmplified(value) }
	attenuation := own("max_attenuation", "Greatest attenuation", fixed(""),
		func(t *Transients) float64 { return t.Attenuation().Value })
	attenuation.caveat = func(_ member, value float64) notes.List { return neverAttenuated(value) }
	return []measure{
		own("reactivity", "Reactivity", fixed(""), (*Transients).Reactivity),
		own("inertia", "Inertia", fixed(""), (*Transients).Inertia),
		amplification,
		attenuation,
		when("max_amplification_time", "Time of greatest amplification",
			func(t *Transients) float64 { return t.Amplification().Time }),
		when("max_attenuation_time", "Time of greatest attenuation",
			func(t *Transients) float64 { return t.Attenuation().Time }),
		bound("reactivity_lower", "Reactivity, lower bound",
			func(t *Transients) float64 { return floats.Min(t.first()) }),
		bound("reactivity_upper", "Reactivity, upper bound",
			func(t *Transients) float64 { return floats.Max(t.first()) }),
		bound("inertia_lower", "Inertia, lower bound",
			func(t *Transients) float64 { return floats.Min(t.last()) }),
		bound("inertia_upper", "Inertia, upper bound",
			func(t *Transients) float64 { return floats.Max(t.last()) }),
		bound("max_attenuation_lower", "Attenuation, lower bound",
			func(t *Transients) float64 { return t.AttenuationBound().Value }),
		bound("max_amplification_upper", "Amplification, upper bound",
			func(t *Transients) float64 { return t.AmplificationBound().Value }),
	}
}
