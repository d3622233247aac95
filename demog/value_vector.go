package demog

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
)

// Vector is one number for each age group: a census, a structure, a schedule.
type Vector struct {
	name, unit string
	from       provenance
	ages       Ages
	values     []float64
	scale      float64 // for counts, the individuals in a count of 1; otherwise, or if that is not known, 0

	stated    bool // it came from NewVector, so no summary shows its notes, and its own table does
	atStarts  bool // its values are of the exact ages at which the groups begin
	isPerStep bool // its values mean nothing without the length of a step
}

// newVector keeps the slice.
func newVector(name, unit string, from provenance, ages Ages, values []float64) Vector {
	return Vector{name: name, unit: unit, from: from, ages: ages, values: values}
}

func (v Vector) perStep() Vector {
	v.isPerStep = true
	return v
}

// NewVector labels a census or a schedule that has no model. Its values must be
// finite and not negative.
func NewVector(name string, values []float64, options ...Option) (Vector, error) {
	s := applyOptions(&undescribed, options)
	s.takeGroups()
	desc := s.finish("NewVector")
	if len(values) == 0 {
		return Vector{}, problem("%q has no values", name)
	}
	if err := desc.check(len(values)); err != nil {
		return Vector{}, err
	}
	ages := desc.ages(len(values))
	if err := checkByAge(name, values, ages); err != nil {
		return Vector{}, err
	}
	v := newVector(name, desc.unit.text, provenance{desc: desc}, ages, slices.Clone(values))
	v.stated = true
	v.scale = desc.unit.statedScale()
	return v, nil
}

// Name says what the values are.
func (v Vector) Name() string { return v.name }

// Named returns the vector under another name, which a chart's legend will show.
func (v Vector) Named(name string) Vector {
	v.name = name
	return v
}

// Ages returns the age groups.
func (v Vector) Ages() Ages { return v.ages }

// Len returns the number of values.
func (v Vector) Len() int { return len(v.values) }

// At returns the value of group i, counting from 0 as Go does.
func (v Vector) At(i int) float64 {
	if i < 0 || i >= len(v.values) {
		refuse("there is no group %d: Go counts these groups from 0 to %d", i, len(v.values)-1)
	}
	return v.values[i]
}

// Values returns a copy of the values.
func (v Vector) Values() []float64 { return slices.Clone(v.values) }

// Sum returns the sum of the values.
func (v Vector) Sum() float64 { return floats.Sum(v.values) }

// Scale returns the vector multiplied by a number.
func (v Vector) Scale(factor float64) Vector {
	checkFinite("the factor", factor)
	v.values = linear.Scaled(factor, v.values)
	v.unit, v.scale = "", 0
	return v
}

// Shares returns the vector divided by its sum.
func (v Vector) Shares() Vector {
	if sum := v.Sum(); !usable(sum) || sum == 0 {
		refuse("%q sums to %v, so it has no shares", v.name, sum)
	}
	v.values = linear.Shares(v.values)
	v.unit, v.scale = v.ages.shareUnit(), 0
	return v
}

// Minus returns the difference from another vector over the same ages. Counts in another unit,
// such as persons beside thousands, are first brought to this one's.
func (v Vector) Minus(other Vector) Vector {
	v.ages.match(other.ages)
	factor := 1.0
	if v.scale > 0 && other.scale > 0 {
		factor = other.scale / v.scale
	}
	v.from = v.from.and(other.from)
	v.name += " − " + other.name
	v.values = floats.AddScaledTo(make([]float64, v.Len()), v.values, -factor, other.values)
	return v
}

// Below keeps the groups under an age.
func (v Vector) Below(age float64) Vector {
	n := v.ages.countBelow(age)
	v.ages.partial = v.ages.partial || n < v.Len()
	v.ages = v.ages.first(n)
	v.values = v.values[:n]
	return v
}

// Table returns the vector as a table, which can be exported, joined or charted.
func (v Vector) Table() *display.Table {
	if v.values == nil {
		refuse("this Vector is empty: make one with NewVector")
	}
	t := v.from.table(v.name)
	if v.isPerStep {
		t = v.from.stepTable(v.name)
	}
	if v.stated {
		t = t.Annotate(v.from.notes()...)
	}
	return v.rows(t).Column(v.name, v.values).Unit(cmp.Or(v.unit, v.name))
}

// rows gives a table a row for each of the vector's groups.
func (v Vector) rows(t *display.Table) *display.Table {
	if v.atStarts {
		return v.ages.rowsAtStarts(t)
	}
	return v.ages.rows(t)
}

// Notes returns the assumptions behind the values.
func (v Vector) Notes() []string { return v.from.notes().Strings() }

// Show shows the vector.
func (v Vector) Show() { v.Table().Show() }

// String returns the vector as aligned text.
func (v Vector) String() string { return v.Table().String() }
