package vital

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
)

// Census returns the counts, in the file's own age groups.
func (s *Set) Census() (demog.Vector, error) {
	counts, err := s.counts()
	if err != nil {
		return demog.Vector{}, err
	}
	if counts == nil {
		return demog.Vector{}, s.lacks(part{"counts by age (a column named population)", addCounts.quantities})
	}
	groups := counts.Groups
	if width, err := commonWidth(counts); err == nil && !table.Same(width, groups[0].Width()) {
		groups = add(groups, grid{width: width, top: top(counts), open: counts.Last().Open()})
		s.note("%s: the ages below %s are joined, to match the other groups", counts.Table.Name, field.Plain(width))
	}
	unit := s.unit(counts)
	s.note("in all there are %s %s", grouped(table.Sum(groups)), unit)
	v, err := demog.NewVector(capitalised(unit), values(groups), s.options(append(s.labelled(groups), demog.WithUnit(unit))...)...)
	return v, s.blame(err)
}

// counts reads the population by age, or returns nil if the files have none.
func (s *Set) counts() (*table.Series, error) {
	counts, err := s.series([]meaning.Quantity{meaning.Counts}, s.sex, "")
	if err != nil && s.sex == meaning.Both && ofSex(s.columns(meaning.Counts), meaning.Both, "") == nil {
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
	if counts.Sex == "" && !counts.Chosen && ofSex(counts.Table.Columns(meaning.Counts), meaning.Male, meaning.Female, meaning.Both) != nil {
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
	if first := counts.Groups[0]; first.From > 0 && (counts.Table.Publisher != "" || first.From > 1) {
		counts.Note("there are no counts below age %s", field.Plain(first.From))
	}
	s.keep(counts)
	s.checkSexes(counts)
	s.take(counts, strings.TrimSuffix(s.unit(counts)+", on "+counts.Day, ", on "), false)
	if s.cohort {
		s.warn(counts.Table, "a census is of one moment, but the rates are those of a birth cohort")
	}
	return counts, nil
}

func (s *Set) bothSexes() (*table.Series, error) {
	var parts [2]*table.Series
	for i, sex := range []meaning.Sex{meaning.Female, meaning.Male} {
		var err error
		parts[i], err = s.series([]meaning.Quantity{meaning.Counts}, sex)
		if err != nil {
			return nil, err
		}
		if err := complete(parts[i]); err != nil {
			return nil, err
		}
	}
	sum, males := parts[0], parts[1]
	if !slices.Equal(starts(sum.Groups), starts(males.Groups)) || sum.Each != males.Each {
		return nil, males.Errorf("males and females differ in their age groups or units, so they cannot be added")
	}
	for i, g := range males.Groups {
		sum.Groups[i].Value += g.Value
	}
	s.keep(males)
	s.take(males, countUnit(males, "men"), false)
	return sum, nil
}

func (s *Set) unit(counts *table.Series) string {
	unit := map[meaning.Sex]string{meaning.Female: "women", meaning.Male: "men", meaning.Both: "people"}[s.sex]
	if counts.Table.Publisher != "" && counts.Each == 1000 && math.Abs(table.Sum(counts.Groups)-100) < 0.02 {
		return "percent of " + unit
	}
	return countUnit(counts, unit)
}
