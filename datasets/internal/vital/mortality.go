package vital

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
)

// A mortality is one column of a life table, complete and in natural units.
type mortality struct {
	*table.Series
	radix float64 // of person-years
	ax    []demog.Option
}

// LifeTable returns the life table, in the file's own age groups.
func (s *Set) LifeTable() (*demog.LifeTable, error) {
	m, err := s.mortality()
	if err != nil {
		return nil, err
	}
	if m == nil {
		return nil, s.lacks(addMortality)
	}
	if _, err := s.lifeTable(m); err != nil { // its checks come first, so that their warnings are among the notes
		return nil, err
	}
	return s.lifeTable(m, s.options()...)
}

func (s *Set) lifeTable(m *mortality, options ...demog.Option) (life *demog.LifeTable, err error) {
	options = append(options, demog.WithSex(sexes[s.sex]), s.inTime())
	if !m.Last().Open() {
		options = append(options, demog.WithClosedEnd())
	} else if ex := m.expectancy(); ex != nil && ex.Last().Value > 0 && (m.Quantity == meaning.Probabilities || m.Quantity == meaning.Survivors) {
		options = append(options, demog.WithOpenExpectancy(ex.Last().Value))
	}
	options = append(options, m.ax...)
	ages := starts(m.Groups)
	v := values(m.Groups)
	switch m.Quantity {
	case meaning.PersonYears:
		if lx := m.beside(meaning.Survivors); lx != nil && lx.Groups[0].Value == m.radix {
			s.take(lx, "of "+grouped(m.radix), false)
			options = append(options, demog.WithSurvivors(values(lx.Groups)))
		}
		life, err = demog.LifeTableFromPersonYears(ages, v, m.radix, options...)
	case meaning.Probabilities:
		life, err = demog.LifeTableFromProbabilities(ages, v, options...)
	case meaning.Survivors:
		life, err = demog.LifeTableFromSurvivors(ages, v, options...)
	default:
		life, err = demog.LifeTableFromRates(ages, v, options...)
	}
	if err != nil {
		return nil, m.Errorf("%w", unprefixed{err})
	}
	s.checkLifeTable(m, life)
	return life, nil
}

// mortality reads the best column of mortality, or returns nil if there is none.
func (s *Set) mortality() (*mortality, error) {
	series, err := s.series(mortalities, s.sex, "")
	if series == nil {
		return nil, err
	}
	m := &mortality{Series: series}
	if err := s.checkRates(); err != nil {
		return nil, err
	}
	switch m.Quantity {
	case meaning.Mortality:
		return nil, m.Errorf("it may hold death rates or probabilities of dying; call it mx or qx, in the file or with %s", table.HowColumn)
	case meaning.Deaths:
		m.Series, err = s.perExposure(series, meaning.DeathRates, s.sex)
		if err != nil {
			return nil, err
		}
	}
	if err := checkWhole(m.Series); err != nil {
		return nil, err
	}
	m.closeEarly()
	if err := complete(m.Series); err != nil {
		return nil, err
	}
	switch m.Quantity {
	case meaning.DeathRates:
		err = m.scaleRates()
	case meaning.Probabilities:
		m.scaleProbabilities()
	}
	if err != nil {
		return nil, err
	}
	lastAgeNote := m.settleEnd()
	if !m.closeByExpectancy() && lastAgeNote != "" {
		m.Note("%s", lastAgeNote)
	}
	m.closeProbabilities()
	if m.Quantity == meaning.PersonYears {
		if err := m.findRadix(s.given.Radix); err != nil {
			return nil, err
		}
	}
	if n, last := len(m.Groups), *m.Last(); n > 1 && !last.Open() && !table.Same(last.Width(), m.Groups[n-2].Width()) {
		return nil, m.Fault(last, "the last group must be open, as %s+, or as wide as the one before", field.Plain(last.From))
	}
	if !m.Last().Open() {
		m.Note("the life table ends with the age %s, and has no open group", m.Last())
	}
	s.take(m.Series, m.unit(s.perTime()), false)
	if err := s.chooseAx(m); err != nil {
		return nil, err
	}
	s.keep(m.Series)
	return m, nil
}

func (m *mortality) unit(perTime string) string {
	switch m.Quantity {
	case meaning.DeathRates:
		return perUnit(m.Scaled, "person", "persons") + " " + perTime
	case meaning.Probabilities:
		return perUnit(m.Scaled, "person", "persons")
	case meaning.Survivors:
		return "of " + grouped(m.Groups[0].Value)
	}
	return "years, for " + grouped(m.radix) + " born"
}

// checkRates refuses death rates that cannot be those of the survivors beside them.
func (s *Set) checkRates() error {
	for _, rates := range ofSex(s.columns(meaning.DeathRates), s.sex, "") {
		if alive := rates.Contradicts(); alive != nil {
			if rates.Chosen {
				return rates.Errorf("as death rates its values contradict the column %s; to use them alone, add %s", field.Quote(alive.Header), alive.Call("ignore"))
			}
			return rates.Errorf("as death rates its values contradict the column %s; if they are an ecologist's births, add %s; to use %[1]s alone, add %[3]s", field.Quote(alive.Header), rates.Call("fecundity"), rates.Call("ignore"))
		}
	}
	return nil
}

// beside returns another column of the same table and sex, over the same groups, if it has a value in each.
func (m *mortality) beside(q meaning.Quantity) *table.Series {
	n := len(m.Groups)
	for _, c := range ofSex(m.Table.Columns(q), m.Sex, "") {
		if other, err := c.Series(); err == nil && len(other.Groups) >= n {
			other.Groups = other.Groups[:n]
			if slices.Equal(starts(other.Groups), starts(m.Groups)) && complete(other) == nil {
				return other
			}
		}
	}
	return nil
}

func (m *mortality) expectancy() *table.Series {
	if ex := m.beside(meaning.Expectancy); ex != nil && ex.Groups[0].Value < 200 { // a larger Ex is exposure
		return ex
	}
	return nil
}

func median(groups []table.Group, from, to float64) (float64, bool) {
	v := values(slices.DeleteFunc(slices.Clone(groups), func(g table.Group) bool { return g.From < from || g.From >= to }))
	slices.Sort(v)
	if len(v) < 2 {
		return 0, false
	}
	return v[(len(v)-1)/2], true
}

// scaleRates finds the unit of death rates. Between ages 40 and 70 people die at
// 0.001 to 0.1 a year, which sets rates per person, per 1,000 and per 100,000 apart.
func (m *mortality) scaleRates() error {
	per := m.Per
	middle, human := median(m.Groups, 40, 70)
	human = human && m.Table.InYears()
	mayGuess := human && !m.Table.ByNames
	highest := slices.Max(values(m.Groups))
	typical, _ := median(m.Groups, 0, math.Inf(1))
	switch {
	case per != 0:
	case mayGuess && middle > 0.3 && middle < 60 && highest < 1e4 && (m.Last().From < 80 || highest > 60):
		per = 1000
	case mayGuess && middle > 100 && highest > 1500:
		per = 1e5
	case human && middle > 0.3 || !human && (highest > 12 || typical > 3):
		return m.Errorf(`values up to %s are too high for deaths per person per year, and their unit is unclear; call the column "mx per 1000", "mx per 100000", "mx per 100" or "mx per person", in the file or with %s`, field.Plain(highest), table.HowColumn)
	}
	if per > 1 {
		scale(m.Series, per)
		m.Note("the death rates are read as per %s", grouped(per))
	}
	if last := m.Last(); m.Per == 0 && last.Value == 1 && len(m.Groups) > 3 && m.Table.Publisher == "" {
		m.Note("the last death rate is exactly 1, as the last probability of dying would be; if the column holds probabilities, call it qx")
	}
	return nil
}

// scaleProbabilities finds the unit of qx from the open group, where all die.
func (m *mortality) scaleProbabilities() {
	per := m.Per
	if last := m.Last().Value; per == 0 && !m.Table.ByNames && (last == 100 || last == 1000 || last == 1e5) {
		per = last
	}
	if per > 1 {
		scale(m.Series, per)
		m.Note("the probabilities of dying are read as per %s", grouped(per))
	}
}

func (m *mortality) findRadix(given float64) error {
	first := m.Groups[0]
	m.radix = given
	if given > 0 {
		return nil
	}
	if lx := m.beside(meaning.Survivors); lx != nil {
		m.radix = lx.Groups[0].Value
		return nil
	}
	if first.From > 0 {
		return m.Fault(first, "the ages start here. A projection matrix needs equal age groups from 0, and a life table needs to know how many are alive at its first age: add a column lx, or give the number with Radix (or --radix)")
	}
	radix, fits := table.Radix(first)
	if !fits || first.Open() {
		return m.Fault(first, "%s person-years suit no usual radix, such as 1 or 100,000; add a column lx, or give the radix with Radix (or --radix)", first.Text)
	}
	m.radix = radix
	m.Note("the person-years are read as on a radix of %s", grouped(radix))
	return nil
}

// grouped writes a whole number with commas between thousands.
func grouped(v float64) string {
	s := field.Plain(v)
	for i := len(s) - 3; i > 0 && v == math.Trunc(v) && v < 1e15; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
