package vital

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
)

// births reads the numbers of births by the mother's age, or returns nil if the files have none. Boys and girls are added.
func (s *Set) births() (*table.Series, error) {
	quantity := []meaning.Quantity{meaning.Births}
	all := s.columns(meaning.Births)
	if ofSex(all, meaning.Both, "") != nil || ofSex(all, meaning.Male) == nil || ofSex(all, meaning.Female) == nil {
		return s.series(quantity, meaning.Both, "")
	}
	boys, err := s.series(quantity, meaning.Male)
	if err != nil {
		return nil, err
	}
	girls, err := s.series(quantity, meaning.Female)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(starts(boys.Groups), starts(girls.Groups)) || boys.Each != girls.Each {
		return nil, boys.Errorf("males and females differ in their age groups or units, so they cannot be added")
	}
	s.boysPerGirl = table.Sum(boys.Groups) / table.Sum(girls.Groups)
	for i, g := range boys.Groups {
		both := g.Value + girls.Groups[i].Value
		// Chance moves the share of boys by 0.5/√n, and four times that is allowed beyond the usual range.
		if math.Abs(g.Value/both-0.515) > 0.05+2/math.Sqrt(both*cmp.Or(boys.Each, 1)) {
			return nil, boys.Fault(g, `males are %.0f %% of the births, so the sex may be the parent's and not the child's; if so, read the mothers' column as "births of both sexes"`, 100*g.Value/both)
		}
		girls.Groups[i].Value = both
	}
	girls.Note("the births of boys and of girls are added")
	s.keep(boys)
	s.take(boys, countUnit(boys, "births"), false)
	return girls, nil
}

// sexRatio returns the boys per girl that go with the fertility rates.
func (s *Set) sexRatio(f *table.Series) (float64, error) {
	if f.Quantity == meaning.Daughters {
		return 0, nil
	}
	if s.given.SRB != nil {
		return s.perGirl(*s.given.SRB), nil
	}
	c, err := s.pick([]meaning.Quantity{meaning.SexRatio}, "", meaning.Female, meaning.Male, meaning.Both)
	if err != nil {
		return 0, err
	}
	if c == nil && s.boysPerGirl > 0 {
		s.note("the births give %.4f boys per girl", s.boysPerGirl)
		return s.boysPerGirl, nil
	}
	if c == nil {
		s.note("fertility is taken to count both sexes, with %v boys born per girl; set that with SRB (or --srb)", defaultSRB)
		return defaultSRB, nil
	}
	ratio, err := c.Scalar()
	if err != nil {
		return 0, err
	}
	s.record(Taken{Table: c.Table, Quantity: string(c.Quantity), Column: c.Header, Unit: "boys per girl"})
	return s.perGirl(ratio), nil
}

func (s *Set) perGirl(ratio float64) float64 {
	switch {
	case ratio > 50 && ratio < 200:
		s.note("the sex ratio %v is read as boys per 100 girls", ratio)
		ratio /= 100
	case ratio > 0 && (ratio < 0.8 || ratio > 1.3):
		s.note("%v boys born per girl is far from the usual %v", ratio, defaultSRB)
	}
	return ratio
}
