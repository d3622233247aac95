package demog

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// Smoothing is Arthur's view of a population, as a series of births that smooths itself out.
//
// Divide the births of step t by λᵗ, to take out steady growth. These growth-corrected births obey B̂ₜ = Σ fⱼB̂ₜ₋ⱼ, where f is
// [Model.StableNetMaternity], so each is a weighted average of the M before it. Time 0 is the first new value.
// The M values that start the series, at times −M…−1, are called the first values.
type Smoothing struct {
	model *Model
	from  provenance
	f     []float64 // f[j-1] is the weight j steps back
	first []float64 // oldest first
}

// NewSmoothing starts from the weights, which must sum to 1, and as many first values, oldest first.
func NewSmoothing(weights, first []float64) (*Smoothing, error) {
	m, err := ModelFromWeights(weights)
	if err != nil {
		return nil, err
	}
	if len(first) != len(weights) {
		return nil, problem("%d weights need %d first values, not %d", len(weights), len(weights), len(first))
	}
	for i, x := range first {
		if !usable(x) {
			return nil, problem("the first value at time %d %s", i-len(first), fault(x))
		}
	}
	return &Smoothing{model: m, from: m.provenance(), f: linear.Shares(weights), first: slices.Clone(first)}, nil
}

// Smoothing reads the first values off the census: each reproductive age group,
// with its deaths put back and growth taken out. The youngest group is time −1 as it stands.
func (p *Population) Smoothing() *Smoothing {
	m := p.model
	ages := m.schedule("smoothing")
	if j := ages.Fertile; floats.Dot(m.v[j:], p.x[j:]) > 0 {
		refuse("smoothing cannot describe this census: it has mothers at ages that no newborn lives to")
	}
	first := p.counted("", linear.Scaled(p.equivalent()[0], p.ratios(ages.Fertile))).values
	slices.Reverse(first)
	return &Smoothing{m, p.provenance(), ages.weights(), first}
}

// Model returns a model with these weights.
func (s *Smoothing) Model() *Model { return s.model }

// run returns the first values and then B̂₀…B̂ₛₜₑₚₛ.
func (s *Smoothing) run(first []float64, steps int) []float64 {
	checkSteps(steps, len(s.f))
	births := slices.Clone(first)
	for range steps + 1 {
		next := 0.0
		for j, f := range s.f {
			next += f * births[len(births)-1-j]
		}
		births = append(births, next)
	}
	return births
}

func (s *Smoothing) table(title string, from, steps int) *display.Table {
	return s.from.stepTable(title).Index("Time (steps)", seq.Spaced(float64(from), 1, steps+1-from)).Unit("Growth-corrected births")
}

// Births returns B̂ₜ from the first values to t = steps, in the column "Births", with
// the "Lowest" and "Highest" of the latest M values. That band can only shrink.
func (s *Smoothing) Births(steps int) *display.Table {
	births := s.run(s.first, steps)
	size := len(s.f)
	band := func(edge func([]float64) float64) []float64 {
		return seq.Of(len(births), func(i int) float64 {
			end := max(i+1, size)
			return edge(births[end-size : end])
		})
	}
	return s.table("Births smooth themselves out", -size, steps).
		Column("Births", births).Column("Lowest", band(floats.Min)).Column("Highest", band(floats.Max))
}

// Spread returns the width of the band, from t = −1 to steps.
func (s *Smoothing) Spread(steps int) *display.Table {
	band := s.Births(steps).Tail(steps + 2)
	low := band.Values("Lowest")
	high := band.Values("Highest")
	return s.table("Width of the band", -1, steps).Column("Spread", floats.SubTo(high, high, low))
}

// Contraction returns the least factor by which a number of steps is sure to shrink
// the band, whatever the first values: [Dobrushin] of that power of Kim's F.
func (s *Smoothing) Contraction(steps int) float64 { return Dobrushin(s.model.KimF().Power(steps)) }

// carried returns each of M consecutive values, oldest first, times its potential.
func (s *Smoothing) carried(window []float64) []float64 {
	u := 0.0
	return seq.Of(len(window), func(i int) float64 {
		u += s.f[len(s.f)-1-i]
		return u * window[i]
	})
}

// Invariant returns Vₜ = Σ uⱼB̂ₜ₋ⱼ for t = 0…steps, where u is [Model.Potentials]. It is the total reproductive value with
// growth taken out, and it never changes.
func (s *Smoothing) Invariant(steps int) *display.Table {
	births := s.run(s.first, steps)
	return s.table("The invariant", 0, steps).
		Column("V", seq.Of(steps+1, func(t int) float64 { return floats.Sum(s.carried(births[t : t+len(s.f)])) }))
}

// Limit returns the level to which the growth-corrected births tend: the [Smoothing.Invariant] over the mean age of
// childbearing, in steps. If the period is above 1, it is the mean of [Smoothing.Limits].
func (s *Smoothing) Limit() float64 {
	return floats.Sum(s.carried(s.first)) / s.model.solver.stableMeanAge()
}

// Limits returns one limit for each step of the period d: entry r is the limit of
// B̂ over the times r, r + d, r + 2d and so on.
func (s *Smoothing) Limits() []float64 {
	period, size := s.model.Period(), len(s.f)
	limits := make([]float64, period)
	for i, part := range s.carried(s.first) {
		limits[modulo(i-size, period)] += part
	}
	return linear.Scaled(float64(period)/s.model.solver.stableMeanAge(), limits)
}

func modulo(a, b int) int { return (a%b + b) % b }

// Weights returns how much each first value (a column) counts in each of B̂₀…B̂ₛₜₑₚₛ (a row). Every row sums to 1.
func (s *Smoothing) Weights(steps int) *display.Table {
	size := len(s.f)
	checkSteps(steps, size*size)
	t := s.table("Weight of each first value", 0, steps).Unit("Weight")
	for i := range size {
		unit := make([]float64, size)
		unit[i] = 1
		t = t.Column("t = −"+strconv.Itoa(size-i), s.run(unit, steps)[size:])
	}
	return t
}

// Table returns the weight of each lag, and the first value that far back.
func (s *Smoothing) Table() *display.Table {
	back := slices.Clone(s.first)
	slices.Reverse(back)
	return s.from.stepTable("Smoothing").Index("Steps back", seq.Spaced(1, 1, len(s.f))).Column("Weight", s.f).Column("First value", back)
}

// Show shows the weights and the first values.
func (s *Smoothing) Show() { s.Table().Show() }

// String returns the weights and the first values as aligned text.
func (s *Smoothing) String() string { return s.Table().String() }

// Notes returns the assumptions behind the population, and warnings about it.
func (s *Smoothing) Notes() []string { return s.from.notes().Strings() }
