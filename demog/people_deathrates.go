package demog

import (
	"math"

	"github.com/ergodic/ergodic/demog/internal/mortality"
)

// VitalRatesFromDeathRates is [NewVitalRates] with each table from [LifeTableFromRates], at the same ages. It is
// the quicker way to many rates, since it builds those tables only if a what-if or a measure needs them.
func VitalRatesFromDeathRates(ages, women, men, fertility []float64, srb float64, options ...Option) (*VitalRates, error) {
	in := noInfo.with(options...)
	if r := plainRates(in, ages, [2][]float64{women, men}, fertility, srb); r != nil {
		return r, nil
	}
	life, err := lifeTables(in, ages, [2][]float64{women, men})
	if err != nil {
		return nil, err
	}
	return NewVitalRates(life[0], life[1], fertility, srb)
}

func lifeTables(in *info, ages []float64, mx [2][]float64) (life [2]*LifeTable, err error) {
	for sex := 0; sex < 2 && err == nil; sex++ {
		life[sex], err = LifeTableFromRates(ages, mx[sex], func(own *info) { *own = *in.with(WithSex(Sex(sex))) })
	}
	return life, err
}

// plainRates returns nil unless the life tables would have neither an error nor a note.
func plainRates(in *info, ages []float64, mx [2][]float64, fertility []float64, srb float64) *VitalRates {
	const most = 128
	n := len(ages)
	if n < 3 || n > most || len(mx[0]) != n || len(mx[1]) != n || in.ax != nil || in.axRule != Greville || in.closedEnd || in.check(n) != nil || !(srb > 0 && srb <= 10) || ages[1] == 5 {
		return nil
	}
	kept := make([]float64, 3*n+1+len(fertility))
	bounds, rates := append(append(kept[:0], ages...), math.Inf(1)), kept[n+1:]
	copy(rates[copy(rates, mx[0])+copy(rates[n:], mx[1]):], fertility)
	for j, age := range ages {
		if !(age < bounds[j+1]) || !usable(mx[0][j]) || !usable(mx[1][j]) {
			return nil
		}
	}
	groups, err := equalAges(bounds, len(fertility))
	if err != nil || mx[0][n-1] == 0 || mx[1][n-1] == 0 || checkByAge("", fertility, groups) != nil {
		return nil
	}
	r := blankRates(in, groups, rates[2*n:], srb)
	r.deathRates = kept[:3*n+1]
	var q, lived [most]float64
	for sex := range mx {
		rule := mortality.Rule{Boys: float64(sex)}
		if rule.FromRates(q[:n], lived[:n], bounds, mx[sex]) != nil || !r.setSurvival(sex, bounds, q[:n], lived[:n]) {
			return nil
		}
	}
	return r
}

// tables returns the life tables of women and men.
func (r *VitalRates) tables() [2]*LifeTable {
	r.lifeOnce.Do(func() {
		if n := len(r.deathRates) / 3; n > 0 {
			r.life = Must(lifeTables(r.info, r.deathRates[:n], [2][]float64{r.deathRates[n+1 : 2*n+1], r.deathRates[2*n+1:]}))
		}
	})
	return r.life
}
