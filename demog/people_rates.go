package demog

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// VitalRates is the fertility of women and the mortality of both sexes, for one step.
type VitalRates struct {
	desc *description
	ages Ages
	srb  float64
	step cohort.Rates

	life [2]*LifeTable // of women and of men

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
	case women.method.sex == Male:
		return nil, problem("the first life table must be the women's, but it is for males")
	case !(srb > 0 && srb <= 10):
		return nil, problem("both sexes need the boys born per girl, such as 1.05, and fertility that counts both; the ratio is %v", srb)
	}
	ages, err := equalAges(women.ages.bounds, len(fertility))
	if err != nil {
		return nil, err
	}
	s := applyOptions(women.desc, options)
	s.fixWidth(ages.width)
	desc := s.finish("NewVitalRates").noting(men.provenance().warnings()...)
	if err := desc.check(ages.n); err != nil {
		return nil, err
	}
	return newVitalRates(desc, ages, [2]*LifeTable{women, men}, slices.Clone(fertility), srb)
}

// VitalRatesFromDeathRates is [NewVitalRates] with each table from [LifeTableFromRates], at the same ages.
func VitalRatesFromDeathRates(ages, women, men, fertility []float64, srb float64, options ...Option) (*VitalRates, error) {
	given := applyOptions(&undescribed, options)
	given.ignore(giveSex, "the first death rates are the women's, and the second the men's")
	var life [2]*LifeTable
	for sex, mx := range [2][]float64{women, men} {
		own := *given
		own.method.sex = Sex(sex)
		var err error
		life[sex], err = lifeTableFromRates(ages, mx, &own)
		if err != nil {
			return nil, err
		}
	}
	return NewVitalRates(life[0], life[1], fertility, srb)
}

// equalAges returns the groups, as wide as its widest, that a life table's limits make for so many fertility rates.
func equalAges(bounds []float64, rates int) (Ages, error) {
	last, width := len(bounds)-2, 0.0
	for j := range last {
		width = max(width, bounds[j+1]-bounds[j])
	}
	if width == 0 || bounds[0] != 0 || !math.IsInf(bounds[last+1], 1) {
		return Ages{}, problem("both sexes need life tables from age 0 to an open last group, but the women's has %s", boundedAges(bounds, inYears).describe())
	}
	if n := int(bounds[last]/width+1e-9) + 1; n != rates {
		return Ages{}, problem("there are %d fertility rates, but the women's life table makes %d age groups; give 0 for the ages with no births", rates, n)
	}
	return Ages{n: rates, width: width, open: true}, nil
}

func newVitalRates(desc *description, ages Ages, life [2]*LifeTable, fertility []float64, srb float64) (*VitalRates, error) {
	r := &VitalRates{desc: desc, ages: ages, srb: srb, life: life}
	r.step = cohort.Rates{
		Survival:  cohort.New(ages.n),
		Born:      [2]float64{1 / (1 + srb), srb / (1 + srb)},
		Fertility: fertility,
		Width:     ages.width,
	}
	for sex, t := range life {
		if !t.ages.areYears() {
			return nil, problem("both sexes and migrants need ages in years, but the %s's life table is in %s", sexNames[sex], t.ages.timeUnit())
		}
		if !t.ages.open || t.ages.bounds[0] != 0 {
			return nil, problem("both sexes need life tables from age 0 to an open last group, but the %s's has %s", sexNames[sex], t.ages.describe())
		}
		t = t.extendTo(ages)
		if !r.setSurvival(sex, t.ages.bounds, t.q, t.lived) {
			return nil, problem("the %s's life table has the groups %s, which do not fill groups of %v years", sexNames[sex], t.ages.describe(), ages.width)
		}
	}
	return r, checkByAge("fertility", fertility, ages)
}

var sexNames = [2]string{"women", "men"}

// setSurvival takes one sex's survival from the columns of a life table. It reports whether that table's groups fill the rates' own.
func (r *VitalRates) setSurvival(sex int, bounds, q, lived []float64) bool {
	years, width := r.step.Survival[sex], r.ages.width
	alive := 1.0
	group := 0
	end := width
	for j := range q {
		if group < len(years)-1 && bounds[j] > end-1e-9 {
			group, end = group+1, end+width
		}
		if group < len(years)-1 && bounds[j+1] > end+1e-9 {
			return false
		}
		years[group] += alive * lived[j]
		alive *= 1 - q[j]
	}
	r.step.Infants[sex] = years[0] / width
	survivalOf(years, years, true)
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
	return Must(newVitalRates(r.desc, ages, r.life, fertility, r.srb))
}

// Women returns the Leslie model of the women, which alone sets λ and the speed of convergence.
func (r *VitalRates) Women() *Model {
	r.once.Do(func() {
		r.why = attempt(func() {
			life := Must(r.life[0].extendTo(r.ages).Regroup(r.ages.Starts()))
			r.women = Must(life.leslie(r.step.Fertility, r.srb, &settings{description: *r.desc.forOnly(ofWomen)}))
		})
	})
	need(r.why)
	return r.women
}

func (r *VitalRates) changed(change string, life [2]*LifeTable, fertility []float64) *VitalRates {
	return Must(newVitalRates(r.desc.withScenario(change), r.ages, life, fertility, r.srb))
}

// mix returns the rates a share of the way to others in the same groups.
func (r *VitalRates) mix(other *VitalRates, share float64) *VitalRates {
	between := func(a, b []float64) []float64 {
		return seq.Of(len(a), func(j int) float64 { return (1-share)*a[j] + share*b[j] })
	}
	var life [2]*LifeTable
	for sex := range life {
		a := Must(r.life[sex].extendTo(r.ages).Regroup(r.ages.Starts()))
		b := Must(other.life[sex].extendTo(r.ages).Regroup(r.ages.Starts()))
		life[sex] = a.withColumns(a.ages, between(a.q, b.q), between(a.lived, b.lived))
	}
	desc := r.desc.noting(other.provenance().warnings()...)
	fertility := between(r.step.Fertility, other.step.Fertility)
	srb := (1-share)*r.srb + share*other.srb
	return Must(newVitalRates(desc, r.ages, life, fertility, srb))
}

// Table returns fertility, and the share of each sex that is alive a step later.
func (r *VitalRates) Table() *display.Table {
	return r.ages.rows(r.provenance().stepTable("Vital rates")).Column("Fertility", r.step.Fertility).
		Column("Survival, women", r.step.Survival[0]).Column("Survival, men", r.step.Survival[1])
}

// Show shows the rates.
func (r *VitalRates) Show() { r.Table().Show() }

// String returns the rates as aligned text.
func (r *VitalRates) String() string { return r.Table().String() }

// Notes returns the assumptions behind the rates, and warnings about them.
func (r *VitalRates) Notes() []string { return r.provenance().notes().Strings() }

func (r *VitalRates) provenance() provenance {
	return provenance{desc: r.desc, step: r.ages.width}.bySex()
}
