package demog

import (
	"math"

	"github.com/ergodic/ergodic/demog/internal/split"
	"github.com/ergodic/ergodic/internal/seq"
)

// split returns a table of equal groups with each closed one divided into k. An open group stays as it is.
// It starts from the narrowest groups that the data had, so that ages 0 and 1–4 keep their own death rates.
func (t *LifeTable) split(k int) *LifeTable {
	width := t.ages.width / float64(k)
	finest := t
	for finest.narrow != nil {
		finest = finest.narrow
	}

	fine := finest.withColumns(Ages{}, nil, nil)
	fine.interpolated = t.interpolated
	var bounds []float64
	for j, q := range finest.q {
		from, years := finest.ages.start(j), finest.width(j)
		if finest.isOpen(j) {
			bounds = append(bounds, from)
			fine.q = append(fine.q, q)
			fine.lived = append(fine.lived, finest.lived[j])
			continue
		}
		ages := multiplesWithin(finest.ages.span(j), width)
		partQ, partLived := split.Deaths(q, finest.lived[j]/years, seq.Map(ages, func(age float64) float64 { return (age - from) / years }))
		bounds = append(bounds, ages[:len(ages)-1]...)
		fine.q = append(fine.q, partQ...)
		fine.lived = append(fine.lived, seq.Map(partLived, func(share float64) float64 { return share * years })...)
	}
	fine.ages = boundedAges(append(bounds, finest.ages.end(finest.ages.n-1)), t.ages.time)
	return Must(fine.Regroup(seq.Spaced(0, width, t.ages.splitInto(k))))
}

// multiplesWithin returns the ends of a span, and the multiples of a width that lie between them.
func multiplesWithin(s span, width float64) []float64 {
	ages := []float64{s.from}
	for i := math.Floor(s.from/width+1e-9) + 1; i*width < s.to-1e-9; i++ {
		ages = append(ages, i*width)
	}
	return append(ages, s.to)
}

// splitInto returns how many groups there are once each closed one is divided into k.
func (a Ages) splitInto(k int) int { return a.n + (k-1)*a.closed() }

// splitFertility returns the rates for the groups of fine, which is this table split into k. Each group keeps its births, Lₓ·Fₓ.
func (t *LifeTable) splitFertility(fertility []float64, fine *LifeTable, k int) []float64 {
	closed := t.ages.closed()
	years, fineYears := t.PersonYears().values, fine.PersonYears().values
	rates := split.Counts(seq.Of(closed, func(j int) float64 { return years[j] * fertility[j] }), k)
	for i := range rates {
		if fineYears[i] > 0 {
			rates[i] /= fineYears[i]
		} else { // nobody lives to this age, so the rate is of no effect but on total fertility
			rates[i] = fertility[i/k]
		}
	}
	return append(rates, fertility[closed:]...)
}
