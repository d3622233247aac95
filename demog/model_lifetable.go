package demog

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// equalGroups merges narrow groups into the widest, as 0, 1, 5, 10 into 0, 5, 10.
func (t *LifeTable) equalGroups() (*LifeTable, error) {
	if start := t.ages.bounds[0]; start != 0 {
		return nil, problem("a Leslie matrix needs equal age groups from age 0, but the life table starts at age %v", start)
	}
	if t.ages.width > 0 {
		return t, nil
	}
	if width := t.widest(); width > 0 {
		end := t.ages.bounds[t.ages.n]
		if t.ages.open {
			end = t.ages.bounds[t.ages.n-1]
		}
		groups := int(end/width + 1e-9)
		if t.ages.open {
			groups++
		}
		if merged, err := t.Regroup(seq.Spaced(0, width, groups)); err == nil && merged.ages.width > 0 {
			return merged, nil
		}
	}
	return nil, problem("a Leslie matrix needs equal age groups from age 0, and the groups %s cannot be merged into equal ones", t.ages.describe())
}

// Leslie builds the female Leslie model. fertility is births of both sexes per woman
// per year, one rate for each group of the matrix, and srb is boys per girl at
// birth. Narrow first groups are merged, so ages 0, 1, 5, 10 give groups 0–4, 5–9, ….
//
//	sⱼ = Lⱼ₊₁/Lⱼ      bⱼ = (L₁/2)(Fⱼ + sⱼFⱼ₊₁)/(1 + srb)
//
// With an open group, the last sub-diagonal entry and the corner are both Lₙ/(Lₙ₋₁ + Lₙ).
func (t *LifeTable) Leslie(fertility []float64, srb float64, options ...Option) (*Model, error) {
	return t.leslie(fertility, srb, applyOptions(t.desc, options))
}

func (t *LifeTable) leslie(fertility []float64, srb float64, given *settings) (*Model, error) {
	if t.method.sex == Male {
		return nil, problem("a Leslie matrix follows women, but this life table is for males")
	}
	if !(srb >= 0 && srb <= 10) {
		return nil, problem("the sex ratio at birth is boys per girl, such as 1.05, but it is %v", srb)
	}
	if given.take(giveTimeUnit) && given.time != t.ages.time {
		return nil, problem("the life table is in %s; give WithTimeUnit to the life table, whose person-years depend on it", t.ages.timeUnit())
	}
	equal, err := t.equalGroups()
	if err != nil {
		return nil, err
	}
	ages := equal.ages
	n := ages.n
	if len(fertility) != n {
		return nil, problem("there are %d fertility rates, but the matrix has %d age groups, %s; give 0 for the ages with no births", len(fertility), n, ages.describe())
	}
	if err := checkByAge("fertility", fertility, ages); err != nil {
		return nil, err
	}
	b, s := equal.leslieRates(fertility, srb)
	outlive := equal.survivors()[n]

	given.fixWidth(ages.width)
	given.open = ages.open
	given.partial = outlive > 0.1
	if given.partial {
		given.take(giveClosedEnd)
	}
	if given.whom == unstated || given.whom == ofBoth && given.unit.text == "" {
		given.whom = ofWomen
	}
	desc := given.finish("Leslie")
	if outlive > 0 && outlive <= 0.1 {
		desc = desc.noting(notes.Remarkf("The life table stops at age %v, which %.2g%% outlive. Totals, shares and momentum leave out the older ages.", ages.bounds[n], 100*outlive))
	}
	if t.method.sex == Both {
		desc = desc.noting(notes.Remarkf("The life table is for both sexes, and stands in for that of women."))
	}
	if !ages.open && fertility[n-1] > 0 {
		desc = desc.noting(notes.Remarkf("The life table stops at age %v, and there are taken to be no births after it.", ages.bounds[n]))
	}
	m, err := newLeslie(leslie.Rates{Births: b, Survival: s[:n-1], Stay: s[n-1]}, desc)
	if err != nil {
		return nil, err
	}
	m.origin = &origin{table: equal, fertility: slices.Clone(fertility), srb: srb, mortality: 1, survival: s}
	return m, nil
}

// leslieRates returns the first row, and the sub-diagonal followed by the corner, for a table in equal groups.
func (t *LifeTable) leslieRates(fertility []float64, srb float64) (b, s []float64) {
	n, years := t.ages.n, t.PersonYears().values
	s = make([]float64, n)
	survivalOf(s, years, t.ages.open)
	b = seq.Of(n, func(j int) float64 {
		atBothEnds := fertility[j] + s[j]*fertility[min(j+1, n-1)] // of a woman as the step begins, and as it ends
		return years[0] / 2 * atBothEnds / (1 + srb)
	})
	return b, s
}

// survivalOf sets s to the sub-diagonal and the corner, from the person-years of equal groups. s may be years itself.
func survivalOf(s, years []float64, open bool) {
	last := len(years) - 1
	for j := range last {
		switch here, next := years[j], years[j+1]; {
		case here == 0:
			s[j] = 0
		case open && j == last-1 && !math.IsInf(next, 1):
			s[j] = next / (here + next)
		case next >= here:
			s[j] = 1
		default:
			s[j] = next / here
		}
	}
	s[last] = 0
	if open && last > 0 {
		s[last] = s[last-1]
	}
}

// origin is the vital rates behind a Leslie model, so that a change in mortality can reach its first row.
type origin struct {
	table     *LifeTable // in the model's groups, or more of them
	fertility []float64
	srb       float64
	mortality float64   // the factor on the table's death rates so far
	survival  []float64 // the model's; with any other, the table no longer describes it
	blurred   bool      // fertility was moved by a part of a group, which only estimates the rates of the groups
}

// describes reports whether a model still has this mortality, whatever has become of its births and its oldest ages.
func (o *origin) describes(r *leslie.Rates) bool {
	return o != nil && len(r.Survival) < len(o.survival) && slices.Equal(r.Survival, o.survival[:len(r.Survival)])
}

// scaleMortality changes each rate by the factor by which it would change if it were built again from the scaled table.
func (o origin) scaleMortality(r *leslie.Rates, factor float64) (b, s []float64, after *origin) {
	was := o.table.scaled(o.mortality)
	is := o.table.scaled(o.mortality * factor)
	b0, s0 := was.leslieRates(o.fertility, 0)
	b1, s1 := is.leslieRates(o.fertility, 0)
	b = seq.Of(len(r.Births), func(j int) float64 {
		if b0[j] == 0 { // births that were moved to this age
			return r.Births[j] * is.lived[0] / was.lived[0]
		}
		return r.Births[j] * b1[j] / b0[j]
	})
	o.mortality = o.mortality * factor
	o.survival = append(slices.Clone(r.Survival), r.Stay)
	for j := range o.survival {
		if s0[j] > 0 {
			o.survival[j] = min(1, o.survival[j]*s1[j]/s0[j])
		}
	}
	return b, o.survival, &o
}
