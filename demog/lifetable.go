package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// LifeTable follows a cohort from its first age until all have died. Its groups
// may be unequal, and the last is open unless [WithClosedEnd] says otherwise.
type LifeTable struct {
	desc *description
	ages Ages

	// For one who enters each group: the chance of dying in it, and the years lived in it.
	q, lived []float64

	method       lifeMethod
	interpolated bool // its survivors are estimates

	ruled  bool       // its rule builds it from its rates, as is not so of person-years
	narrow *LifeTable // the table that it was regrouped from, or nil
}

// withColumns returns a table of the same data and method that has other groups or other mortality. It keeps the slices.
func (t *LifeTable) withColumns(ages Ages, q, lived []float64) *LifeTable {
	return &LifeTable{desc: t.desc, method: t.method, ages: ages, q: q, lived: lived}
}

// Ages returns the age groups.
func (t *LifeTable) Ages() Ages { return t.ages }

// Notes returns the assumptions behind the table.
func (t *LifeTable) Notes() []string { return t.notes().Strings() }

func (t *LifeTable) notes() notes.List {
	if t.interpolated {
		return t.provenance().notes().With(notes.Remarkf("Only Lx was given. lx is interpolated, so mx, qx, dx and ex after the first age are approximate."))
	}
	return t.provenance().notes()
}

func (t *LifeTable) provenance() provenance { return provenance{desc: t.desc} }

func (t *LifeTable) width(j int) float64 { return t.ages.bounds[j+1] - t.ages.bounds[j] }

func (t *LifeTable) vector(name, unit string, values []float64) Vector {
	return newVector(name, unit, t.provenance(), t.ages, values)
}

// fromSurvivors is vector, for a column that is only an estimate if the survivors are.
func (t *LifeTable) fromSurvivors(name, unit string, values []float64) Vector {
	v := t.vector(name, unit, values)
	if t.interpolated {
		v.from = v.from.noting(notes.Warningf("the life table has only Lx, so its lx, mx and qx are interpolated. They can be far out in childhood and at the oldest ages."))
	}
	return v
}

// survivors has one entry more than there are groups.
func (t *LifeTable) survivors() []float64 {
	l := append(make([]float64, 0, len(t.q)+1), 1)
	for j, q := range t.q {
		l = append(l, l[j]*(1-q))
	}
	return l
}

// Survivors returns lx: the share of the cohort alive at the start of each group.
func (t *LifeTable) Survivors() Vector {
	lx := t.fromSurvivors("lx", "Share still alive", t.survivors()[:t.ages.n])
	lx.atStarts = true
	return lx
}

// PersonYears returns Lx: the years lived in each group, for each member of the cohort.
func (t *LifeTable) PersonYears() Vector {
	return t.vector("Lx", t.ages.time.heading()+" lived per member of the cohort", floats.MulTo(make([]float64, t.ages.n), t.survivors()[:t.ages.n], t.lived))
}

// Rates returns mx: deaths per person-year in each group.
func (t *LifeTable) Rates() Vector {
	return t.fromSurvivors("mx", "Deaths per person-"+t.ages.time.singular(), floats.DivTo(make([]float64, t.ages.n), t.q, t.lived))
}

// Probabilities returns qx: the chance of dying in each group, for one who enters it.
func (t *LifeTable) Probabilities() Vector {
	return t.fromSurvivors("qx", "Chance of dying in the group", t.q)
}

func (t *LifeTable) expectancies() []float64 {
	e, later := make([]float64, t.ages.n), 0.0
	for j := t.ages.n - 1; j >= 0; j-- {
		later = t.lived[j] + (1-t.q[j])*later
		e[j] = later
	}
	return e
}

// complete reports whether the table follows everyone to their death.
func (t *LifeTable) complete() bool { return t.q[t.ages.n-1] == 1 }

// Expectancy returns ex: the years left, on average, to one who reaches an age at which a group begins.
func (t *LifeTable) Expectancy(age float64) float64 {
	if !t.complete() {
		refuse("the life table stops at age %v with people still alive, so it gives no life expectancy", t.ages.bounds[t.ages.n])
	}
	j := t.ages.countBelow(age)
	if j == t.ages.n {
		refuse("no age group begins at age %v: the groups are %s", age, t.ages.describe())
	}
	return t.expectancies()[j]
}

// Table returns the columns mx, qx, lx, dx, Lx, Tx and ex, on a radix of 100,000.
// A table that stops short has no Tx or ex.
func (t *LifeTable) Table() *display.Table {
	l := linear.Scaled(1e5, t.Survivors().values)
	timesL := func(x []float64) []float64 { return floats.MulTo(make([]float64, len(l)), l, x) }
	table := t.ages.rowsAtStarts(t.provenance().table("Life table")).
		Column("mx", t.Rates().values).Column("qx", t.q).Column("lx", l).Column("dx", timesL(t.q)).Column("Lx", timesL(t.lived))
	if t.complete() {
		table = table.Column("Tx", timesL(t.expectancies())).Column("ex", t.expectancies())
	}
	return table.Annotate(t.notes()...)
}

// Show shows the table.
func (t *LifeTable) Show() { t.Table().Show() }

// String returns the table as aligned text.
func (t *LifeTable) String() string { return t.Table().String() }

// Regroup merges groups. Each of the new first ages must be one of the present
// ones, beginning with the first. The last new group takes in all that follow.
func (t *LifeTable) Regroup(ages []float64) (*LifeTable, error) {
	if len(ages) == 0 || ages[0] != t.ages.bounds[0] {
		return nil, problem("the new groups must begin at the table's first age, %v", t.ages.bounds[0])
	}
	var starts []int
	for i, age := range ages {
		j := slices.IndexFunc(t.ages.bounds[:t.ages.n], func(bound float64) bool { return math.Abs(bound-age) < 1e-9 })
		if j < 0 {
			return nil, problem("no age group begins at age %v: the groups are %s", age, t.ages.describe())
		}
		if i > 0 && j <= starts[i-1] {
			return nil, problem("the ages must rise, but %v follows %v", age, ages[i-1])
		}
		starts = append(starts, j)
	}
	starts = append(starts, t.ages.n)
	bounds := seq.Map(starts, func(j int) float64 { return t.ages.bounds[j] })
	merged := t.withColumns(boundedAges(bounds, t.ages.time), nil, nil)
	merged.interpolated, merged.ruled = t.interpolated, t.ruled
	merged.narrow = t
	for i := range ages {
		alive, lived := 1.0, 0.0
		for j := starts[i]; j < starts[i+1]; j++ {
			alive, lived = alive*(1-t.q[j]), lived+alive*t.lived[j]
		}
		merged.q = append(merged.q, 1-alive)
		merged.lived = append(merged.lived, lived)
	}
	return merged, nil
}

// widest returns the width of the widest closed group, or 0 if there is none.
func (t *LifeTable) widest() float64 {
	width := 0.0
	for j := range t.ages.n {
		if !t.isOpen(j) {
			width = max(width, t.width(j))
		}
	}
	return width
}

// extendTo returns the table with closed groups up to the open one of some ages, at the constant rate of its own open group.
func (t *LifeTable) extendTo(ages Ages) *LifeTable {
	last := t.ages.n - 1
	top := ages.start(ages.n - 1)
	if t.ages.bounds[last] >= top-1e-9 {
		return t
	}
	life := t.lived[last]
	c := t.withColumns(Ages{}, slices.Clone(t.q[:last]), slices.Clone(t.lived[:last]))
	bounds := slices.Clone(t.ages.bounds[:last+1])
	for from := bounds[last]; from < top-1e-9; from = bounds[len(bounds)-1] {
		to := (math.Floor(from/ages.width+1e-9) + 1) * ages.width
		q := -math.Expm1((from - to) / life)
		lived := to - from
		if q > 0 {
			lived = q * life
		}
		bounds = append(bounds, to)
		c.q = append(c.q, q)
		c.lived = append(c.lived, lived)
	}
	c.ages = boundedAges(append(bounds, math.Inf(1)), t.ages.time)
	c.q = append(c.q, 1)
	c.lived = append(c.lived, life)
	return c
}
