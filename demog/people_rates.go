package demog

import (
	"math"
	"slices"
	"sync"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/display"
	"gonum.org/v1/gonum/floats"
)

// VitalRates is the fertility of women and the mortality of both sexes, for one step.
type VitalRates struct {
	info *info
	ages Ages
	life [2]*LifeTable
	srb  float64
	step cohort.Rates

	once  sync.Once
	women *Model // nil if they have none
	why   string
}

// NewVitalRates joins two life tables, each with an open last group, to fertility as in [LifeTable.Leslie].
// The groups are those of the women. If the men's table closes at an earlier age, its last death rate holds from there on.
func NewVitalRates(women, men *LifeTable, fertility []float64, srb float64, options ...Option) (*VitalRates, error) {
	switch {
	case women == nil || men == nil:
		return nil, problem("a life table is missing (nil)")
	case women.info.sex == Male:
		return nil, problem("the first life table must be the women's, but it is for males")
	case !(srb > 0 && srb <= 10):
		return nil, problem("both sexes need the boys born per girl, such as 1.05, and fertility that counts both; the ratio is %v", srb)
	}
	width := 0.0
	for j := range women.ages.n - 1 {
		width = max(width, women.width(j))
	}
	n := int(women.ages.bounds[women.ages.n-1]/width+1e-9) + 1
	if women.ages.open && (width == 0 || len(fertility) != n) {
		return nil, problem("there are %d fertility rates, but the women's life table makes %d age groups; give 0 for the ages with no births", len(fertility), max(n, 1))
	}
	return newVitalRates(women.info.with(options...), Ages{n: n, width: width, open: true}, [2]*LifeTable{women, men}, slices.Clone(fertility), srb)
}

func newVitalRates(in *info, ages Ages, life [2]*LifeTable, fertility []float64, srb float64) (*VitalRates, error) {
	r := &VitalRates{info: in, ages: ages, life: life, srb: srb}
	r.step = cohort.Rates{Survival: cohort.New(ages.n), Born: [2]float64{1 / (1 + srb), srb / (1 + srb)}, Fertility: fertility, Width: ages.width}
	for sex, t := range life {
		if !t.ages.open || t.ages.bounds[0] != 0 {
			return nil, problem("both sexes need life tables from age 0 to an open last group, but the %s's has %s", sexNames[sex], t.ages.describe())
		}
		years := r.step.Survival[sex]
		if !t.reaching(ages).addYears(years, ages.width) {
			return nil, problem("the %s's life table has the groups %s, which do not fill groups of %v years", sexNames[sex], t.ages.describe(), ages.width)
		}
		r.step.Infants[sex] = years[0] / ages.width
		survivalOf(years, years, true)
	}
	return r, checkByAge("fertility", fertility, ages)
}

var sexNames = [2]string{"women", "men"}

// reaching returns the table with closed groups up to the open one of some ages, at the constant rate of its own open group.
func (t *LifeTable) reaching(ages Ages) *LifeTable {
	last, top := t.ages.n-1, ages.start(ages.n-1)
	if t.ages.bounds[last] >= top-1e-9 {
		return t
	}
	life := t.lived[last]
	c := &LifeTable{info: t.info, q: slices.Clone(t.q[:last]), lived: slices.Clone(t.lived[:last])}
	bounds := slices.Clone(t.ages.bounds[:last+1])
	for from := bounds[last]; from < top-1e-9; from = bounds[len(bounds)-1] {
		to := (math.Floor(from/ages.width+1e-9) + 1) * ages.width
		q, lived := -math.Expm1((from-to)/life), to-from
		if q > 0 {
			lived = q * life
		}
		bounds, c.q, c.lived = append(bounds, to), append(c.q, q), append(c.lived, lived)
	}
	c.ages, c.q, c.lived = boundedAges(append(bounds, math.Inf(1))), append(c.q, 1), append(c.lived, life)
	return c
}

// addYears sums the person-years into equal groups, of which the last is open. It reports whether its own fill them.
func (t *LifeTable) addYears(years []float64, width float64) bool {
	alive, group, end := 1.0, 0, width
	for j, q := range t.q {
		if group < len(years)-1 && t.ages.bounds[j] > end-1e-9 {
			group, end = group+1, end+width
		}
		if group < len(years)-1 && t.ages.bounds[j+1] > end+1e-9 {
			return false
		}
		years[group] += alive * t.lived[j]
		alive *= 1 - q
	}
	return true
}

// on returns the rates in other groups of the same width, as when the oldest ages differ.
func (r *VitalRates) on(ages Ages) *VitalRates {
	if math.Abs(r.ages.width-ages.width) > 1e-9 {
		refuse("the people are in groups of %v years, but the rates in groups of %v", ages.width, r.ages.width)
	}
	if r.ages.n == ages.n {
		return r
	}
	fertility := make([]float64, ages.n)
	if n := copy(fertility, r.step.Fertility); floats.Sum(r.step.Fertility[n-1:]) > 0 {
		refuse("the rates have births at ages that the people have in one open group, or the reverse")
	}
	return Must(newVitalRates(r.info, ages, r.life, fertility, r.srb))
}

// Women returns the Leslie model of the women, which alone sets λ and the speed of convergence.
func (r *VitalRates) Women() *Model {
	r.once.Do(func() {
		r.why = attempt(func() {
			life := Must(r.life[0].reaching(r.ages).Regroup(r.ages.Starts()))
			r.women = Must(life.Leslie(r.step.Fertility, r.srb, func(in *info) {
				own := *in
				*in = *r.info
				in.notes, in.sex = slices.Clip(in.notes), own.sex
			}))
		})
	})
	need(r.why)
	return r.women
}

func (r *VitalRates) changed(change string, life [2]*LifeTable, fertility []float64) *VitalRates {
	return Must(newVitalRates(r.info.with(changedBy(change)), r.ages, life, fertility, r.srb))
}

// mix returns the rates a share of the way to others in the same groups.
func (r *VitalRates) mix(other *VitalRates, share float64) *VitalRates {
	between := func(a, b []float64) []float64 {
		return fill(len(a), func(j int) float64 { return (1-share)*a[j] + share*b[j] })
	}
	var life [2]*LifeTable
	for sex := range life {
		a, b := Must(r.life[sex].reaching(r.ages).Regroup(r.ages.Starts())), Must(other.life[sex].reaching(r.ages).Regroup(r.ages.Starts()))
		life[sex] = &LifeTable{info: a.info, ages: a.ages, q: between(a.q, b.q), lived: between(a.lived, b.lived)}
	}
	return Must(newVitalRates(r.info, r.ages, life, between(r.step.Fertility, other.step.Fertility), (1-share)*r.srb+share*other.srb))
}

// Table returns fertility, and the share of each sex that is alive a step later.
func (r *VitalRates) Table() *display.Table {
	return r.ages.table(titled("Vital rates", r.info.name)).Column("Fertility", r.step.Fertility).
		Column("Survival, women", r.step.Survival[0]).Column("Survival, men", r.step.Survival[1]).Source(r.info.source)
}

// Show shows the rates.
func (r *VitalRates) Show() { r.Table().Show() }
