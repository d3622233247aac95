package vital

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// built is the women's rates, in the groups of their model.
type built struct {
	grid      grid
	life      *demog.LifeTable
	fertility []float64
	srb       float64
}

var (
	addMen          = part{"the counts of men (a column named men)", []meaning.Quantity{meaning.Counts}}
	addMenMortality = part{`the mortality of men (a column such as "mx men" or "Lx men")`, mortalities}
)

// People returns both sexes, with any net migrants that the files hold.
func (s *Set) People() (*demog.People, error) {
	people, _, err := s.PeopleAndMigrants()
	return people, err
}

// PeopleAndMigrants also returns those migrants by themselves, or nil.
func (s *Set) PeopleAndMigrants() (*demog.People, []demog.Migrants, error) {
	if s.given.Sex != "" || s.given.Counts != nil {
		return nil, nil, fmt.Errorf("%w for both sexes: they come from the files, so leave out Sex (--sex) and Counts (--population)", ErrIncomplete)
	}
	women, err := s.Population()
	if err != nil {
		return nil, nil, err
	}
	men, err := s.men()
	if err != nil {
		return nil, nil, err
	}
	life, err := s.menLife()
	if err != nil {
		return nil, nil, err
	}
	migrants, err := s.migrants(false)
	if err != nil {
		return nil, nil, err
	}
	rates, err := demog.NewVitalRates(s.built.life, life, s.built.fertility, s.built.srb, s.options(demog.WithUnit(s.unit(s.women)))...)
	if err != nil {
		return nil, nil, s.blame(err)
	}
	people, err := rates.With(women.Counts().Values(), men)
	if err != nil {
		return nil, nil, s.blame(err)
	}
	return people.WithMigrants(migrants...).Named(people.Name()), migrants, nil
}

// CountsOfBoth returns the counts of the women and of the men, which need no rates.
func (s *Set) CountsOfBoth() (counts [2][]float64, err error) {
	for i, sex := range []meaning.Sex{meaning.Female, meaning.Male} {
		census, err := s.ofSex(sex).Census()
		if err != nil {
			return counts, err
		}
		counts[i] = census.Values()
	}
	return counts, nil
}

// men returns the counts of men that go with those of the women.
func (s *Set) men() ([]float64, error) {
	if s.built == nil || s.women == nil || s.sex != meaning.Female {
		return nil, s.lacks(part{"counts, mortality and fertility by age, as a matrix has only one sex", nil})
	}
	if ofSex(s.columns(meaning.Counts), meaning.Male) == nil {
		return nil, s.lacks(addMen)
	}
	theirs := s.ofSex(meaning.Male)
	men, err := theirs.counts()
	switch {
	case err != nil:
		return nil, err
	case s.women.Sex != meaning.Female:
		return nil, s.women.Errorf(`beside the men, this may be women or both sexes; call it "women", in the file or with %s`, table.HowColumn)
	case men.Each != s.women.Each || men.Per != s.women.Per || !slices.Equal(starts(men.Groups), starts(s.women.Groups)):
		return nil, men.Errorf("the men and the women differ in their age groups or units")
	case men.Per == 100:
		return nil, men.Errorf("percentages do not say how many men there are beside the women; use counts")
	}
	s.taken = append(s.taken, theirs.taken...)
	s.menNotes = theirs.notes
	return values(add(men.Groups, s.built.grid)), nil
}

func (s *Set) menLife() (*demog.LifeTable, error) {
	if ofSex(s.columns(mortalities...), meaning.Male) == nil {
		return nil, s.lacks(addMenMortality)
	}
	theirs := s.ofSex(meaning.Male)
	m, err := theirs.mortality()
	if err != nil {
		return nil, err
	}
	life, err := theirs.lifeTable(m)
	if err != nil {
		return nil, err
	}
	s.taken = append(s.taken, theirs.taken...)
	if m.Quantity != meaning.PersonYears {
		theirs.keepNotesOf(life)
	}
	for _, note := range slices.Concat(s.menNotes, theirs.notes) {
		if !slices.Contains(s.notes, note) {
			note.Text = strings.TrimSuffix(note.Text, ".") + " (men)"
			s.notes = append(s.notes, note)
		}
	}
	return life, nil
}

// ofSex returns a set of the same tables for another sex.
func (s *Set) ofSex(sex meaning.Sex) *Set {
	other := *s
	other.sex = sex
	other.notes = nil
	other.taken = nil
	return &other
}

// Migrants returns the women's net migrants, for a population that has no men.
func (s *Set) Migrants() (demog.Migrants, error) {
	_, err := s.Population()
	if errors.Is(err, ErrIncomplete) {
		err = s.gridWithoutRates()
	}
	if err != nil {
		return demog.Migrants{}, err
	}
	migrants, err := s.migrants(true)
	if migrants == nil {
		return demog.Migrants{}, cmp.Or(err, s.lacks(part{"a column named net migrants", nil}))
	}
	return migrants[0], nil
}

// gridWithoutRates takes the groups of the migrants from the counts, or else from the migrants themselves.
func (s *Set) gridWithoutRates() error {
	if s.columns(meaning.Migrants) == nil {
		return nil
	}
	groups, err := s.counts()
	s.women = groups
	if groups == nil && err == nil {
		groups, err = s.series([]meaning.Quantity{meaning.Migrants}, meaning.Female, "", meaning.Both, meaning.Male)
	}
	if err != nil {
		return err
	}
	width, err := commonWidth(groups)
	s.built = &built{grid: grid{width: width, top: top(groups), open: groups.Last().Open()}}
	return err
}

// migrants returns those of one step, or nil if the files have none.
func (s *Set) migrants(womenAlone bool) ([]demog.Migrants, error) {
	all := s.columns(meaning.Migrants)
	if all == nil {
		return nil, nil
	}
	if s.built == nil || s.women == nil && !womenAlone {
		return nil, all[0].Errorf("migrants need counts, mortality and fertility by age, and not a matrix")
	}
	var by [2][]float64
	var assumed notes.List
	read := func(share float64, sexes ...meaning.Sex) (v []float64, err error) {
		if ofSex(all, sexes...) == nil {
			return nil, nil
		}
		series, err := s.series([]meaning.Quantity{meaning.Migrants}, sexes...)
		if err == nil {
			v, err = s.migrantsOnGrid(series, share)
			assumed = assumed.With(series.Notes...)
		}
		return v, err
	}
	var errs [2]error
	switch {
	case ofSex(all, meaning.Female, meaning.Male) != nil:
		by[0], errs[0] = read(1, meaning.Female)
		by[1], errs[1] = read(1, meaning.Male)
		if (by[0] == nil || by[1] == nil) && ofSex(all, meaning.Both, "") != nil {
			errs[0] = all[0].Errorf("there are migrants of one sex beside others of both or of no stated sex; give a column for each sex")
		} else if by[0] == nil || by[1] == nil && !womenAlone {
			assumed = assumed.With(notes.Remarkf("The files give migrants of one sex only, so the other has none."))
		}
	case womenAlone && ofSex(all, "") != nil:
		by[0], errs[0] = read(1, "")
	default:
		by[0], errs[0] = read(0.5, meaning.Both, "")
		by[1] = by[0]
		assumed = assumed.With(notes.Remarkf("Half of the migrants are taken to be women."))
	}
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	m := demog.MigrantsByAge(by[0], by[1])
	for _, note := range assumed.Strings() {
		m = m.Note(strings.TrimSuffix(note, ".") + ".")
	}
	return []demog.Migrants{m}, nil
}

// migrantsOnGrid brings a share of some migrants to the groups, the unit and the step of the population.
func (s *Set) migrantsOnGrid(m *table.Series, share float64) ([]float64, error) {
	g := s.built.grid
	if err := complete(m); err != nil {
		return nil, err
	}
	if m.Per != 0 {
		return nil, m.Errorf("migrants must be numbers of people, and not rates or percentages")
	}
	for _, group := range m.Groups {
		end := (math.Floor(group.From/g.width+1e-9) + 1) * g.width // of the population's group that it starts in
		if fits := group.To <= end+1e-9 || group.From >= g.top; !fits && group.Value != 0 {
			return nil, m.Fault(group, "migrants must be in the population's groups of %s years, or in finer ones", field.Plain(g.width))
		}
	}
	if usualWidth(m.Groups) < g.width {
		m.Note("the migrants are summed to groups of %s years", field.Plain(g.width))
	}
	switch {
	case m.Years > 0:
		share *= g.width / m.Years
	case m.Yearly || m.PerTime != "":
		share *= g.width
	case g.width != 1:
		m.Note(`the migrants are taken to be those of a whole step of %s years; if they are one year's, call the column "net migrants per year"`, field.Plain(g.width))
	}
	switch {
	case s.women == nil && m.Each > 1:
		m.Warn("the migrants are in %s, and nothing here says that the population is; read its counts with them, and they are brought to its unit", countUnit(m, "persons"))
	case m.Each != 0 && s.women != nil:
		share *= m.Each / cmp.Or(s.women.Each, 1)
	case s.women == nil || s.women.Each > 1:
		m.Note("the migrants are taken to be in the same unit as the counts")
	}
	s.take(m, countUnit(m, "persons"), false)
	v := values(add(m.Groups, g))
	for j := range v {
		v[j] *= share
	}
	return v, nil
}
