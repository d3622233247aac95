package vital

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
)

// Model returns the projection matrix.
func (s *Set) Model() (*demog.Model, error) {
	model, _, err := s.model(nil)
	return model, err
}

// Population returns the projection matrix with the counts.
func (s *Set) Population() (*demog.Population, error) {
	var counts *table.Series
	var err error
	switch {
	case s.given.Counts == nil:
		counts, err = s.counts()
		if err != nil {
			return nil, err
		}
	case s.columns(meaning.Counts) != nil:
		s.note("the counts that were given are used in place of those in the files")
	}
	model, numbers, err := s.model(counts)
	switch {
	case err != nil:
		return nil, err
	case s.given.Counts != nil:
		numbers = s.given.Counts
	case counts == nil:
		return nil, s.lacks(addCounts)
	}
	p, err := model.With(numbers)
	s.women = counts
	if err == nil {
		if men, lacking := s.men(); lacking == nil {
			p, err = p.WithMen(men)
		}
	}
	return p, s.blame(err)
}

// model builds the matrix, and returns the counts, if any, in its age groups.
func (s *Set) model(counts *table.Series) (*demog.Model, []float64, error) {
	var options []demog.Option
	if counts != nil {
		options = append(options, demog.WithUnit(s.unit(counts)))
	}
	hasMortality := s.columns(mortalities...) != nil
	for _, t := range s.tables {
		if t.Matrix != nil {
			return s.fromMatrix(t, counts, options)
		}
	}
	if s.pulses() {
		return s.fromPulse(counts, options)
	}
	if s.columns(meaning.Survival) != nil && !hasMortality {
		return s.fromLeslieColumns(counts, options)
	}
	if err := s.checkRates(); err != nil {
		return nil, nil, err
	}
	lacking := slices.Concat(s.lacksExposure(mortalities, meaning.Deaths), s.lacksExposure(fertilities, meaning.Births))
	if !hasMortality {
		lacking = append(lacking, addMortality)
	}
	if births := s.columns(fertilities...); births == nil {
		lacking = append(lacking, addFertility)
	} else if births[0].Quantity == meaning.FertilityShare && s.columns(meaning.TotalFertility) == nil {
		lacking = append(lacking, addTotalFertility)
	}
	if lacking != nil {
		return nil, nil, s.lacks(lacking...)
	}
	return s.fromRates(counts, options)
}

func (s *Set) fromRates(counts *table.Series, options []demog.Option) (*demog.Model, []float64, error) {
	switch {
	case s.sex == meaning.Male || s.sex == meaning.Both && s.given.Sex == "":
		return nil, nil, fmt.Errorf("%s: the data is of %s, but fertility rates are per woman; use the data of females", s.files(), s.sex)
	case s.sex == meaning.Both:
		s.note("both sexes are projected as if they were women, with the daughters' share of births")
	}
	m, err := s.mortality()
	if err != nil {
		return nil, nil, err
	}
	life, err := s.lifeTable(m)
	if err != nil {
		return nil, nil, err
	}
	m.Groups = m.Groups[:life.Ages().Len()] // the last of the survivors may only end the group before
	f, err := s.fertility()
	if err != nil {
		return nil, nil, err
	}
	mayBeEcologists := m.Quantity == meaning.Survivors || m.Quantity == meaning.Probabilities && m.Table.ByNames
	if !table.Human(f.Groups) && mayBeEcologists && m.Groups[0].Bare() && s.given.Breeding == Unstated {
		s.warn(f.Table, "births are spread over the year, as people's are; if they come in a pulse at each exact age, as in an ecologist's table, choose Breeding (or --breeding post)")
	}
	if counts != nil && counts.LastUnsure && counts.Last().From == m.Last().From {
		counts.Last().To = m.Last().To
	}
	g, err := s.commonGrid(m.Series, f, counts)
	if err != nil {
		return nil, nil, err
	}
	rates, err := s.average(f, g)
	if err != nil {
		return nil, nil, err
	}
	srb, err := s.sexRatio(f)
	if err != nil {
		return nil, nil, err
	}
	if m.Quantity != meaning.PersonYears { // whose notes are on columns that a matrix does not use
		s.keepNotesOf(life)
	}
	life, err = s.onGrid(life, m.Groups, g)
	if err != nil {
		return nil, nil, s.blame(err)
	}
	s.built = &built{g, life, rates, srb}
	model, err := life.Leslie(rates, srb, s.options(options...)...)
	if err != nil || counts == nil {
		return model, nil, s.blame(err)
	}
	return model, values(add(counts.Groups, g)), nil
}

// onGrid brings a life table with the given groups to those of a grid.
func (s *Set) onGrid(life *demog.LifeTable, groups []table.Group, g grid) (*demog.LifeTable, error) {
	if g.open || table.Same(groups[len(groups)-1].To, g.top) {
		return life.Regroup(starts(g.groups()))
	}
	lived := slices.Clone(groups)
	for i, v := range life.PersonYears().Values() {
		lived[i].Value = v
	}
	lived = add(lived, g)
	return demog.LifeTableFromPersonYears(starts(lived), values(lived), 1, demog.WithClosedEnd(), s.inTime())
}
