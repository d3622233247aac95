package demog

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/seq"
)

// A Rate names one thing that can be changed in a model, a population or people. Give it to their method Vary.
// It is an [Entry], [SurvivalIn] one stage, or one of the five variables below.
type Rate struct {
	kind     rateKind
	from, to string // stages
}

type rateKind int

const (
	entryRate rateKind = iota + 1
	survivalRate
	fertilityLevel
	fertilityTiming
	fertilityMean
	fertilitySpread
	mortalityLevel
)

// The rates that need no stage.
var (
	// FertilityLevel is a factor on all births. Its present value is 1.
	FertilityLevel = Rate{kind: fertilityLevel}
	// FertilityTiming is the years by which childbearing is later, as in [Model.ShiftFertilityYears]. Its present value is 0.
	FertilityTiming = Rate{kind: fertilityTiming}
	// FertilityMean is the mean age at childbearing. To set it replaces the schedule by a [GammaFertility] with the same total and spread.
	FertilityMean = Rate{kind: fertilityMean}
	// FertilitySpread is the standard deviation of that age. To set it replaces the schedule by a [GammaFertility] with the same total and mean.
	FertilitySpread = Rate{kind: fertilitySpread}
	// MortalityLevel is a factor on all death rates, as in [Model.ScaleMortality]. Its present value is 1.
	MortalityLevel = Rate{kind: mortalityLevel}
)

// Entry is one entry of the matrix: what a member of one stage adds to another, a step later. Stages with no names are "1", "2" and so on.
// If the entry holds both births and survival, they change in proportion.
func Entry(from, to string) Rate { return Rate{entryRate, from, to} }

// SurvivalIn is the chance that a member of a stage or an age group is alive a step later, in any stage.
// Those who survive are shared among the stages as before, and births stay as they are.
func SurvivalIn(stage string) Rate { return Rate{kind: survivalRate, from: stage} }

// A rateName is a rate's key, which names its column in a table, and its label.
type rateName struct {
	key, label string
	isTime     bool
}

func (n rateName) unitOf(mb member) string {
	if n.isTime {
		return mb.timeUnit()
	}
	return ""
}

var rateNames = map[rateKind]rateName{
	entryRate:       {"entry", "Entry", false},
	survivalRate:    {"survival", "Survival", false},
	fertilityLevel:  {"fertility_level", "Factor on fertility", false},
	fertilityTiming: {"fertility_timing", "Shift of childbearing", true},
	fertilityMean:   {"fertility_mean", "Mean age at childbearing", true},
	fertilitySpread: {"fertility_spread", "Spread of childbearing", true},
	mortalityLevel:  {"mortality_level", "Factor on mortality", false},
}

// String names the rate.
func (r Rate) String() string {
	label := rateNames[r.kind].label
	switch r.kind {
	case entryRate:
		return fmt.Sprintf("%s from %q to %q", label, r.from, r.to)
	case survivalRate:
		return fmt.Sprintf("%s in %q", label, r.from)
	}
	return label
}

// inSentence names the rate after other words.
func (r Rate) inSentence() string { return "the " + uncapitalised(r.String()) }

func uncapitalised(label string) string {
	if len(label) > 1 && label[0] >= 'A' && label[0] <= 'Z' {
		return string(label[0]-'A'+'a') + label[1:]
	}
	return label
}

func (r Rate) isOfMatrix() bool   { return r.kind == entryRate || r.kind == survivalRate }
func (r Rate) isOfSchedule() bool { return r.kind == fertilityMean || r.kind == fertilitySpread }

// present returns the value that the rate has now.
func (r Rate) present(mb member) float64 {
	switch r.kind {
	case entryRate, survivalRate:
		if mb.people != nil {
			refuse("people have rates of fertility and mortality, and no matrix; vary %s of their Women()", r.inSentence())
		}
		return r.partOf(mb.model).value
	case fertilityLevel, mortalityLevel:
		return 1
	case fertilityTiming:
		return 0
	case fertilityMean, fertilitySpread:
		life, fertility, _ := mb.needModel().schedules(r.inSentence())
		mean, spread := momentsOf(fertility, life.ages)
		if r.kind == fertilityMean {
			return mean
		}
		return spread
	}
	refuse("this Rate is empty: use Entry, SurvivalIn or one such as demog.FertilityLevel")
	return 0
}

// limits returns the least and the greatest value that a search tries.
func (r Rate) limits(mb member) (low, high float64) {
	ages := mb.needModel().Ages()
	oldest := ages.start(ages.n - 1)
	switch r.kind {
	case entryRate, survivalRate:
		part := r.partOf(mb.model)
		return 0, min(part.greatest(mb.model), 1e6*max(part.value, 1))
	case fertilityTiming:
		return -oldest, oldest
	case fertilityMean:
		return 13, 60
	case fertilitySpread:
		return 0.5, 15
	case mortalityLevel:
		return 0, 100
	}
	return 0, 1e6
}

// places returns the values at which a search looks first: evenly spaced, and for a rate that may be of any size, in even ratios too.
func (r Rate) places(present, low, high float64) []float64 {
	const even, perDecade = 200, 20
	places := seq.Of(even+1, func(i int) float64 { return low + (high-low)*float64(i)/even })
	places[even] = high
	for i := 0; low >= 0 && i < 16*perDecade; i++ {
		places = append(places, high*math.Pow(10, -float64(i)/perDecade))
	}
	places = slices.DeleteFunc(append(places, present), func(x float64) bool { return x < low || x > high })
	slices.Sort(places)
	return slices.CompactFunc(places, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(a) })
}
