package demog

import (
	"fmt"
	"math"
	"strings"

	"github.com/ergodic/ergodic/demog/internal/crossing"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Variation is a model, a population or people, with one [Rate] left free. It asks any measure about that rate, by the measure's key.
//
//	survival := turtle.Vary(demog.SurvivalIn("mature breeder"))
//	survival.Solve("lambda", 1)                      // the survival at which λ = 1
//	survival.At(0.9)                                 // the model with that survival
//	survival.Elasticity("half_life")
//	survival.Over([]float64{0.7, 0.8, 0.9}, "lambda") // a table
type Variation[T Member] struct {
	subject   T
	rate      Rate
	value     float64
	low, high float64 // what Solve searches
	custom    []CustomMeasure
}

// Vary leaves one rate of the model free, to change it, tabulate or solve for it, or get a slope.
func (m *Model) Vary(rate Rate) Variation[*Model] { return vary(m, rate) }

// Vary is [Model.Vary], with the same census under each value of the rate.
func (p *Population) Vary(rate Rate) Variation[*Population] { return vary(p, rate) }

// Vary is [Model.Vary] for both sexes. The rate is one of fertility or mortality, and changes in every step to come.
func (p *People) Vary(rate Rate) Variation[*People] { return vary(p, rate) }

func vary[T Member](subject T, rate Rate) Variation[T] {
	mb := subject.asMember()
	v := Variation[T]{subject: subject, rate: rate, value: rate.present(mb)}
	v.low, v.high = rate.limits(mb)
	if !rate.isOfMatrix() && !rate.isOfSchedule() {
		mb.set(rateValue{rate, v.value}) // which refuses a model that has no such rate
	}
	return v
}

// Value returns the value that the rate has now.
func (v Variation[T]) Value() float64 { return v.value }

// At returns the model, population or people with another value of the rate. It refuses one that would take survival above 1.
func (v Variation[T]) At(value float64) T {
	mb := v.subject.asMember().set(rateValue{v.rate, value})
	var changed any = mb.model
	if mb.people != nil {
		changed = mb.people
	} else if mb.population != nil {
		changed = mb.population
	}
	return changed.(T)
}

// Using makes measures of your own known by their keys. See [NewMeasure].
func (v Variation[T]) Using(measures ...CustomMeasure) Variation[T] {
	v.custom = withCustom(v.custom, measures, rateNames[v.rate.kind].key)
	return v
}

// Between limits the values that [Variation.Solve] searches, to pick one of several answers.
func (v Variation[T]) Between(low, high float64) Variation[T] {
	if !(low < high) || math.IsInf(high-low, 0) {
		refuse("Between needs two finite values of the rate, the lower first, not %v and %v", low, high)
	}
	v.low, v.high = low, high
	return v
}

// measured returns the measure as a function of the rate. It is NaN where the value is impossible, or the measure is not defined.
func (v Variation[T]) measured(m measure) func(float64) float64 {
	mb := v.subject.asMember()
	return func(value float64) float64 {
		return nanIfRefused(func() float64 { return m.of(mb.set(rateValue{v.rate, value})) })
	}
}

func nanIfRefused(f func() float64) float64 {
	x := math.NaN()
	attempt(func() { x = f() })
	return x
}

// Solve returns the value of the rate at which a measure equals a target, with all other rates as they are.
// It searches the range that showing the Variation gives, or that [Variation.Between] sets. It refuses if none meets the target, and lists them if several do.
func (v Variation[T]) Solve(key string, target float64) float64 {
	checkFinite("the target", target)
	m := lookUp(key, v.custom)
	found := crossing.All(v.measured(m), target, v.rate.places(v.value, v.low, v.high))
	rate := v.rate.inSentence()
	switch {
	case math.IsNaN(found.From):
		m.of(v.subject.asMember().set(rateValue{v.rate, min(max(v.value, v.low), v.high)})) // which may give the reason
		refuse("%s is not defined for any value of %s from %.6g to %.6g", key, rate, v.low, v.high)
	case found.Greatest-found.Least <= 1e-10*math.Abs(found.Least):
		refuse("%s is %.6g whatever %s is", key, found.Least, rate)
	case len(found.Meets) == 0 && len(found.Jumps) > 0:
		refuse("no value of %s makes %s %v: it jumps past that at %s", rate, key, target, listed(found.Jumps))
	case len(found.Meets) == 0:
		refuse("no value of %s makes %s %v: as the rate goes from %.6g to %.6g, the measure stays between %.6g and %.6g",
			rate, key, target, denoised(found.From, found.To), found.To, found.Least, found.Greatest)
	case len(found.Meets) > 1:
		refuse("several values of %s make %s %v: %s. To choose one, call Between(low, high) before Solve", rate, key, target, listed(found.Meets))
	}
	return found.Meets[0]
}

// denoised returns 0 for an end of a search that is as near to 0 as the search can come.
func denoised(end, other float64) float64 {
	if math.Abs(end) < 1e-15*math.Abs(other) {
		return 0
	}
	return end
}

func listed(values []float64) string {
	const most = 6
	texts := seq.Map(values, func(x float64) string { return fmt.Sprintf("%.6g", x) })
	if len(texts) > most {
		return fmt.Sprintf("at least %d, from %s to about %s", len(texts), texts[0], texts[len(texts)-1])
	}
	return strings.Join(texts, ", ")
}

// Table returns the rate's present value, and the ends of what [Variation.Solve] searches.
func (v Variation[T]) Table() *display.Table {
	return v.subject.asMember().provenance().table(v.rate.String()).
		Rows("", "Present value", "Least searched", "Greatest searched").
		Column("Value", []float64{v.value, v.low, v.high}).Significant(6)
}

// Show shows the rate's present value.
func (v Variation[T]) Show() { v.Table().Show() }

// String returns the rate's present value as aligned text.
func (v Variation[T]) String() string { return v.Table().String() }

// Notes returns the assumptions behind what is varied, and warnings about it.
func (v Variation[T]) Notes() []string { return v.subject.asMember().notes().Strings() }
