package vital

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
)

// Census returns the counts, in the file's own age groups.
func (s *Set) Census() (demog.Vector, error) {
	counts, err := s.counts()
	if err != nil {
		return demog.Vector{}, err
	}
	if counts == nil {
		return demog.Vector{}, s.lacks("counts by age (a column named population)")
	}
	groups := counts.Groups
	if width, err := commonWidth(counts); err == nil && !table.Same(width, groups[0].Width()) {
		groups = add(groups, grid{width: width, top: top(counts), open: counts.Last().Open()})
		s.note("%s: the ages below %s are joined, to match the other groups", counts.Table.Name, table.Plain(width))
	}
	unit := s.unit(counts)
	v, err := demog.NewVector(capitalised(unit), values(groups), s.options(append(labelled(groups), demog.WithUnit(unit))...)...)
	return v, s.blame(err)
}

// counts reads the population by age, or returns nil if the files have none.
func (s *Set) counts() (*table.Series, error) {
	counts, err := s.series([]table.Quantity{table.Counts}, s.sex, "")
	if err != nil && s.sex == table.Both && ofSex(s.columns(table.Counts), table.Both, "") == nil {
		counts, err = s.bothSexes()
	}
	if counts == nil {
		return nil, err
	}
	if err := complete(counts); err != nil {
		return nil, err
	}
	if err := checkWhole(counts); err != nil {
		return nil, err
	}
	if counts.Sex == "" && ofSex(counts.Table.Columns(table.Counts), table.Male, table.Female, table.Both) != nil {
		return nil, counts.Errorf(`beside a column of one sex, this may be the other sex or both; call it "women" or "total", in the file or with %s`, table.HowColumn)
	}
	if counts.Sex == "" && s.given.Sex == "" {
		counts.Note("the counts are taken to be of %s", s.sex)
	}
	if last := counts.Last(); counts.LastUnsure && len(counts.Groups) > 1 && last.From < 70 {
		last.To = last.From + counts.Groups[len(counts.Groups)-2].Width()
	}
	if last := counts.Last(); !last.Open() && counts.Table.Publisher != "" {
		counts.Note("the counts end with the age %s, and have no open group; the file may be cut short", last)
	}
	if first := counts.Groups[0]; first.From > 0 && counts.Table.Publisher != "" {
		counts.Note("there are no counts below age %s", table.Plain(first.From))
	}
	s.keep(counts)
	return counts, nil
}

func (s *Set) bothSexes() (*table.Series, error) {
	var parts [2]*table.Series
	for i, sex := range []table.Sex{table.Female, table.Male} {
		var err error
		if parts[i], err = s.series([]table.Quantity{table.Counts}, sex); err != nil {
			return nil, err
		}
		if err := complete(parts[i]); err != nil {
			return nil, err
		}
	}
	sum, males := parts[0], parts[1]
	if !slices.Equal(starts(sum.Groups), starts(males.Groups)) || sum.Thousands != males.Thousands {
		return nil, males.Errorf("males and females differ in their age groups or units, so they cannot be added")
	}
	for i, g := range males.Groups {
		sum.Groups[i].Value += g.Value
	}
	s.keep(males)
	return sum, nil
}

func (s *Set) unit(counts *table.Series) string {
	unit := map[table.Sex]string{table.Female: "women", table.Male: "men", table.Both: "people"}[s.sex]
	switch {
	case counts.Per == 100 || counts.Table.Publisher != "" && counts.Thousands && math.Abs(table.Sum(counts.Groups)-100) < 0.02:
		return "percent of " + unit
	case counts.Thousands:
		return "thousand " + unit
	}
	return unit
}

// perExposure turns a count of deaths or births into rates.
func (s *Set) perExposure(events *table.Series, as table.Quantity, sex table.Sex) (*table.Series, error) {
	atRisk, err := s.series([]table.Quantity{table.Exposure}, sex, "")
	if atRisk == nil && err == nil {
		atRisk, err = s.series([]table.Quantity{table.Counts}, sex, "")
	}
	if err != nil {
		return nil, err
	}
	if atRisk == nil {
		return nil, s.lacks("the population or exposure that the " + string(events.Quantity) + " happened to")
	}
	units := 1.0
	if events.Thousands {
		units *= 1000
	}
	if atRisk.Thousands {
		units /= 1000
	}
	for i, g := range events.Groups {
		inside := slices.DeleteFunc(slices.Clone(atRisk.Groups), func(r table.Group) bool { return r.From < g.From || r.To > g.To })
		if len(inside) == 0 || inside[0].From != g.From || inside[len(inside)-1].To != g.To || slices.ContainsFunc(inside, table.Group.Missing) {
			return nil, events.Fault(g, "%s gives no %s for just these ages", atRisk.Table.Name, atRisk.Quantity)
		}
		switch exposed := table.Sum(inside); {
		case exposed > 0:
			events.Groups[i].Value *= units / exposed
		case g.Value > 0 && g.From < 90:
			return nil, events.Fault(g, "there are %s, but the %s is 0", events.Quantity, atRisk.Quantity)
		default:
			events.Groups[i].Value, events.Groups[i].Text = math.NaN(), "."
		}
	}
	s.keep(atRisk)
	events.Note("the %s are one year's %s divided by the %s", as, events.Quantity, atRisk.Quantity)
	rates := *events.Column
	if rates.Quantity = as; rates.Table.Publisher == "" {
		rates.Per = 0 // the population may be in thousands without saying so
	}
	events.Column = &rates
	return events, nil
}
