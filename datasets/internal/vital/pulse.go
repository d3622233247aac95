package vital

import (
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// In an ecologist's table, the share lₓ lives to the exact age x and then has mₓ offspring each, all at
// once. So NRR = Σlₓmₓ, and Σλ⁻ˣlₓmₓ = 1. The matrix depends on when the census is, and λ does not.
//
//	just after breeding    groups x = 0, 1, …    sₓ = lₓ₊₁/lₓ    bₓ = sₓmₓ₊₁
//	just before it         groups x = 1, 2, …    sₓ = lₓ₊₁/lₓ    bₓ = l₁mₓ

// pulses reports whether births come in a pulse, by the user's choice or else by the table's form.
func (s *Set) pulses() bool {
	if s.given.Breeding != Unstated {
		return s.given.Breeding != BirthFlow
	}
	return slices.ContainsFunc(s.columns(fertilities...), func(c *table.Column) bool { return c.Pulse })
}

func (s *Set) fromPulse(counts *table.Series, options []demog.Option) (*demog.Model, []float64, error) {
	alive, l, err := s.pulseSurvivors()
	if err != nil {
		return nil, nil, err
	}
	m, err := s.pulseBirths(alive, len(l))
	if err != nil {
		return nil, nil, err
	}
	steps, err := s.inEqualSteps(alive, l, m)
	if err != nil {
		return nil, nil, err
	}
	l, m = append(steps.l, 0), steps.m
	first := 0
	if s.given.Breeding == PreBreeding {
		first = 1
		s.note("the census is just before breeding, so the first group is of those about to reach age %s", field.Plain(steps.width))
	} else {
		s.note("the census is taken to be just after breeding; Breeding (or --breeding pre) puts it before, which changes the stable ages but not λ")
	}
	var births, survival []float64
	for x := first; x < len(l)-1; x++ {
		survival = append(survival, l[x+1]/l[x])
		if first == 1 {
			births = append(births, l[1]*m[x])
		} else {
			births = append(births, l[x+1]/l[x]*m[x+1])
		}
	}
	numbers, err := pulseCounts(counts, seq.Spaced(0, steps.width, len(l)-1)[first:])
	if err != nil {
		return nil, nil, err
	}
	model, err := demog.NewLeslie(births, survival[:max(0, len(survival)-1)], s.options(append(options, s.withWidth(steps.width)...)...)...)
	return model, numbers, s.blame(err)
}

// pulseSurvivors returns lₓ on a radix of 1, as far as anyone lives.
func (s *Set) pulseSurvivors() (alive *table.Series, l []float64, err error) {
	alive, err = s.series([]meaning.Quantity{meaning.Survivors, meaning.Probabilities, meaning.Survival}, s.sex, "")
	if err != nil {
		return nil, nil, err
	}
	if err := settleDirection(alive); err != nil {
		return nil, nil, err
	}
	groups := alive.Groups
	for len(groups) > 1 && groups[len(groups)-1].Missing() {
		groups = groups[:len(groups)-1]
	}
	if len(groups) < 2 || groups[0].From != 0 {
		return nil, nil, alive.Fault(groups[0], "the ages start here, but births in a pulse need survivors from birth; add rows from age 0")
	}
	l = []float64{1}
	for x, g := range groups {
		next := map[meaning.Quantity]float64{meaning.Probabilities: l[len(l)-1] * (1 - g.Value), meaning.Survival: l[len(l)-1] * g.Value}[alive.Quantity]
		if alive.Quantity == meaning.Survivors && x+1 < len(groups) {
			next = groups[x+1].Value / groups[0].Value
		}
		switch {
		case g.Open() && !g.Bare() && g.Value > 0:
			return nil, nil, alive.Fault(g, "births in a pulse need exact ages, and nothing says how long this open group lives; write out its ages, or give a matrix")
		case !(next >= 0 && next <= l[len(l)-1]):
			return nil, nil, alive.Errorf("after age %s the share still alive is missing, or rises", field.Plain(g.From))
		case next > 0 && x+1 < len(alive.Groups):
			l = append(l, next)
		}
	}
	if len(l) == len(alive.Groups) && (alive.Quantity != meaning.Probabilities || groups[len(groups)-1].Value < 1) {
		alive.Note("nobody is taken to live beyond the last age, %s", field.Plain(alive.Last().From))
	}
	s.keep(alive)
	s.take(alive, "at exact ages", false)
	return alive, l, nil
}

// settleDirection says which way a column such as px is taken to run, since ecologists write it in three.
// Survival to the next age is the usual one, but hardly ever starts at 1, as the other two always do.
func settleDirection(alive *table.Series) error {
	if alive.Quantity != meaning.Survival || alive.Chosen {
		return nil
	}
	name := field.Quote(alive.Header)
	switch {
	case alive.Groups[0].Value > 1:
		return alive.Fault(alive.Groups[0], "a survival of %s is above 1; if the column counts the survivors of a cohort, add %s", alive.Groups[0].Text, alive.Call("lx"))
	case alive.Groups[0].Value != 1:
		alive.Note("%s is read as survival from each age to the next", name)
	case alive.MayBeFromBirth():
		return alive.Errorf("it starts at 1 and falls, so it may be one of three things. If it is survival from birth, add %s; if from the age before, add %s; if to the next age, add %s",
			alive.Call("lx"), alive.Call("survival into age"), alive.Call("survival"))
	default:
		alive.Warn("%s is read as survival from each age to the next, but it starts at 1, as survival from the age before does. If it is that, add %s; if not, add %s",
			name, alive.Call("survival into age"), alive.Call("survival"))
	}
	return nil
}

// pulseBirths returns mₓ at the first n ages, and a last 0.
func (s *Set) pulseBirths(alive *table.Series, n int) ([]float64, error) {
	f, err := s.series(fertilities, meaning.Female, "", meaning.Both)
	if err != nil {
		return nil, err
	}
	share := 1 / max(1, f.Per)
	m := make([]float64, n+1)
	f.Note("%s is read as offspring per female, born in a pulse at each exact age, so NRR = Σlₓmₓ", field.Quote(f.Header))
	if s.given.SRB != nil {
		share /= 1 + s.perGirl(*s.given.SRB)
	} else {
		f.Note("the offspring are taken to be daughters; if they include sons, give SRB (or --srb 1). For births all the year round, choose Breeding (or --breeding flow)")
	}
	for _, g := range f.Groups {
		switch x := slices.Index(starts(alive.Groups), g.From); {
		case g.Value == 0 || x >= n || g.Missing() && x == 0:
		case x < 0:
			return nil, f.Fault(g, "%s has no survivors at this age", field.Quote(alive.Header))
		case g.Missing():
			return nil, f.Fault(g, "the value is missing; write 0 for none")
		case x == 0:
			return nil, f.Fault(g, "in a pulse nobody breeds at birth; write each age as the one at which the births come")
		default:
			m[x] = share * g.Value
		}
	}
	step := alive.Groups[1].From
	if saysRate := f.Yearly || f.PerTime != ""; step > 1 && table.Human(f.Groups) || step != 1 && saysRate {
		f.Warn("%s is read as the births of a whole step of %s %s; if it is births %s, as a demographer's rates are, choose Breeding (or --breeding flow)",
			field.Quote(f.Header), field.Plain(step), s.timeUnit, s.perTime())
	}
	s.keep(f)
	s.take(f, "offspring per female, in a pulse", false)
	return m, nil
}

// pulseCounts returns the counts at the ages of the model's groups, and refuses any at other ages.
func pulseCounts(counts *table.Series, ages []float64) ([]float64, error) {
	if counts == nil {
		return nil, nil
	}
	numbers := make([]float64, len(ages))
	for _, age := range ages {
		if indexOfAge(starts(counts.Groups), age) < 0 {
			return nil, counts.Errorf("it has no count at age %s", field.Plain(age))
		}
	}
	for _, g := range counts.Groups {
		if j := indexOfAge(ages, g.From); j >= 0 {
			numbers[j] = g.Value
		} else if g.Value > 0 {
			return nil, counts.Fault(g, "nobody is of this age at the census, which has the ages %s to %s; see Breeding (or --breeding)", field.Plain(ages[0]), field.Plain(ages[len(ages)-1]))
		}
	}
	return numbers, nil
}

func indexOfAge(ages []float64, age float64) int {
	return slices.IndexFunc(ages, func(own float64) bool { return table.Same(own, age) })
}
