package demog

import (
	"slices"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/internal/notes"
)

// Keys returns the key of every measure: see [Collection.Measures].
func Keys() []string { return keysOf(allMeasures()) }

// The reasons why a measure may be infinite.
const (
	immortal = "some members never die"
	cycling  = "the population cycles for ever"
)

// allMeasures lists every key, in the order of a summary. A new measure is one more entry in one of these lists.
var allMeasures = sync.OnceValue(func() []measure {
	return slices.Concat(
		growthMeasures(), convergenceMeasures(), censusMeasures(),
		vitalMeasures(), transientMeasures(), peopleMeasures())
})

func growthMeasures() []measure {
	generation := func(key, label string, g Generation) measure {
		return measure{
			key: key, label: label, row: generationNames[g], inSummary: true,
			unit: member.timeUnit, ifInfinite: immortal,
			of: ofModel(func(m *Model) float64 { return m.GenerationTime(g) }),
		}
	}
	return []measure{
		{
			key: "lambda", label: "Growth factor λ", inSummary: true,
			unit: fixed("per step"), perStep: true,
			of: ofModel((*Model).Lambda),
		},
		{
			key: "growth_rate", label: "Growth rate r", row: "Intrinsic growth rate r", inSummary: true,
			unit: perTime,
			of:   ofModel((*Model).GrowthRate),
		},
		{
			key: "nrr", label: "Net reproduction rate", inSummary: true,
			unit: fixed(""), rowUnit: "offspring per newborn", ifInfinite: immortal,
			of: ofModel((*Model).NRR),
		},
		generation("replacement_time", "Time to grow by the NRR", ReplacementTime),
		generation("cohort_mean_age", "Cohort's mean age at births", CohortMeanAge),
		generation("stable_mean_age", "Stable mean age at births", StableMeanAge),
	}
}

// convergenceMeasures say how fast any population under a model settles.
func convergenceMeasures() []measure {
	return []measure{
		{
			key: "period", label: "Period", inSummary: true, inSteps: true,
			unit: fixed("steps"), rowUnit: "steps; 1 means that the ages settle",
			of: ofModel(func(m *Model) float64 { return float64(m.Period()) }),
		},
		{
			key: "damping_ratio", label: "Damping ratio", row: "Damping ratio λ/|λ₂|", inSummary: true,
			unit: fixed("per step"), rowUnit: "per step; larger is faster", perStep: true,
			ifInfinite: "the reproductive ages have no second root but 0, so they settle at once",
			of:         ofModel((*Model).DampingRatio),
		},
		{
			key: "half_life", label: "Half-life", row: "Half-life of the waves", inSummary: true,
			unit: member.timeUnit, ifInfinite: "the waves never fade",
			of: ofModel((*Model).HalfLife), caveat: widthBias,
		},
		{
			key: "half_life_single_years", label: "Half-life by single years", inSummary: true, forWideGroups: true,
			unit: fixed("years"), ifInfinite: "the waves never fade",
			of:     ofModel((*Model).halfLifeBySingleYears),
			caveat: func(mb member, _ float64) notes.List { return mb.model.splitDoubts() },
		},
		{
			key: "wave_length", label: "Wave length", inSummary: true,
			unit: member.timeUnit, ifInfinite: "the second root is positive or 0, so there is no wave",
			of: ofModel((*Model).WaveLength),
		},
		{
			key: "entropy", label: "Entropy H", inSummary: true,
			unit: fixed("nats per step"), perStep: true,
			of: ofModel((*Model).Entropy),
		},
		{
			key: "half_life_from_moments", label: "Half-life from the moments",
			unit: member.timeUnit, ifInfinite: "all births are at one age",
			of: ofModel((*Model).halfLifeFromMoments),
		},
	}
}

// widthBias says that a half-life is that of wide groups, where the model is of births all the year round and so has that bias.
func widthBias(mb member, _ float64) notes.List {
	if m := mb.model; m == nil || !m.hasWideYears() || m.origin == nil && m.narrow == nil {
		return nil
	}
	if mb.model.narrowest().desc.width > widestToSplit {
		return notes.List{notes.Remarkf("Age groups as wide as these can make it far too short.")}
	}
	return notes.List{notes.Remarkf("Wide age groups make it too short; half_life_single_years does not have that bias.")}
}

// censusMeasures say how far one population is from its stable structure.
func censusMeasures() []measure {
	distance := func(key, label, rowUnit, ifInfinite string, d Distance) measure {
		return measure{
			key: key, label: label, inSummary: true, needsCounts: true,
			unit: fixed(""), rowUnit: rowUnit, ifInfinite: ifInfinite,
			of: ofPopulation(func(p *Population) float64 { return p.Distance(d) }),
		}
	}
	return []measure{
		{
			key: "total", label: "Total population", inSummary: true, addsUp: true, needsCounts: true,
			unit: member.totalUnit,
			of:   member.total,
		},
		distance("keyfitz_delta", KeyfitzDelta.name, "percent in the wrong age group", "", KeyfitzDelta).in("percent"),
		distance("cohen_d1", CohenD1.name, "summed gaps", "", CohenD1),
		distance("cohen_d2", CohenD2.name, "summed absolute gaps", cycling, CohenD2),
		distance("kullback", "Kullback distance", "nats",
			"a group with reproductive value has members but no stable share", Kullback),
		distance("hilbert", "Hilbert distance", "log of a ratio",
			"a group is empty in the census but not in the stable structure, or the reverse", Hilbert),
		{
			key: "momentum", label: "Momentum", inSummary: true, needsCounts: true,
			unit: fixed(""), rowUnit: "final over present size, at replacement",
			of: ofPopulation((*Population).Momentum),
		},
		{
			key: "time_to_converge", label: "Time to come within 1%", row: "Time until every group is within 1%",
			inSummary: true, needsCounts: true, inSteps: true,
			unit: member.timeUnit, ifInfinite: cycling,
			of: ofPopulation(func(p *Population) float64 { return p.TimeToConverge(0.01) }),
		},
	}
}

// vitalMeasures are the usual descriptions of a population's rates and ages.
func vitalMeasures() []measure {
	dependency := func(key, label string, of func(child, oldAge float64) float64) measure {
		return measure{
			key: key, label: label, needsCounts: true, countsMen: true,
			unit: func(mb member) string { return mb.counted().String() },
			of:   func(mb member) float64 { return of(mb.census().Dependency()) },
		}
	}
	return []measure{
		{
			key: "width", label: "Length of a step",
			unit: member.timeUnit,
			of:   ofModel(func(m *Model) float64 { return m.Ages().Width() }),
		},
		{
			key: "tfr", label: "Total fertility",
			unit: fixed("children per woman"),
			of:   member.totalFertility,
		},
		{
			key: "life_expectancy", label: "Life expectancy",
			unit: member.lifeUnit, ifInfinite: immortal,
			of: member.lifeExpectancy,
		},
		{
			key: "median_age", label: "Median age", needsCounts: true, countsMen: true,
			unit: func(mb member) string {
				return strings.TrimSuffix(mb.desc.time.plural()+", "+mb.counted().String(), ", ")
			},
			of: func(mb member) float64 { return mb.census().MedianAge() },
		},
		dependency("old_age_dependency", "Old-age dependency", func(_, old float64) float64 { return old }),
		dependency("child_dependency", "Child dependency", func(child, _ float64) float64 { return child }),
		dependency("total_dependency", "Total dependency", func(child, old float64) float64 { return child + old }),
		crudeRate("birth_rate", "Crude birth rate", func(births, _ float64) float64 { return births }),
		crudeRate("death_rate", "Crude death rate", func(_, deaths float64) float64 { return deaths }),
		{
			key: "stable_momentum", label: "Stable momentum", needsCounts: true,
			unit: fixed(""),
			of:   ofPopulation((*Population).stableMomentum),
		},
	}
}

// crudeRate is births or deaths per person, in the step that begins at the member's date. Unless it is of people, it counts only whom the model does.
func crudeRate(key, label string, of func(births, deaths float64) float64) measure {
	return measure{
		key: key, label: label, needsCounts: true,
		unit: func(mb member) string {
			return strings.TrimSuffix(perTime(mb)+", "+mb.provenance().description().whom.String(), ", ")
		},
		of: func(mb member) float64 {
			if mb.people != nil {
				return of(mb.people.crudeRates())
			}
			return of(mb.needPopulation().crudeRates())
		},
		caveat: func(mb member, _ float64) notes.List {
			if mb.people != nil || mb.model.knowsInfantDeaths() {
				return nil
			}
			return notes.List{notes.Remarkf("The matrix has no life table, so newborns who die before their first census are in neither rate.")}
		},
	}
}

// peopleMeasures need both sexes.
func peopleMeasures() []measure {
	// An event is counted by the year, over the step that begins at the member's date.
	event := func(key, label string, count func(cohort.Events) float64) measure {
		return measure{
			key: key, label: label, needsPeople: true, addsUp: true,
			unit: func(mb member) string { return mb.totalUnit() + " a year" },
			of:   ofPeople(func(p *People) float64 { return count(p.Project(1).events[0]) / p.Ages().width }),
		}
	}
	return []measure{
		event("births", "Births", func(e cohort.Events) float64 { return e.Births }),
		event("deaths", "Deaths", func(e cohort.Events) float64 { return e.Deaths }),
		event("net_migrants", "Net migrants", func(e cohort.Events) float64 { return e.Migrants }),
		{
			key: "stationary_total", label: "Stationary total", needsPeople: true, addsUp: true,
			unit: member.totalUnit,
			of:   ofPeople(func(p *People) float64 { return p.Settling().Stationary().Total() }),
		},
		{
			key: "open_half_life", label: "Half-life with migrants", needsPeople: true,
			unit: fixed("years"),
			of:   ofPeople(func(p *People) float64 { return p.Settling().HalfLife() }),
		},
		{
			key: "steady_migrants", label: "Migrants for a steady total", needsPeople: true, addsUp: true,
			unit:   fixed("persons a year"),
			of:     ofPeople((*People).SteadyMigrants),
			caveat: func(mb member, _ float64) notes.List { return mb.desc.unit.doubts() },
		},
	}
}
