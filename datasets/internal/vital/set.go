// Package vital turns the tables of some files into the values of package demog.
// It decides what the units are, checks that the files are of one place, year and
// sex, brings them to the same age groups, and notes whatever it assumes.
package vital

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// A Set is the tables of one population. It serves for one result.
type Set struct {
	tables   []*table.Table
	given    Given
	sex      meaning.Sex
	place    string
	codes    table.Place
	built    *built        // what the model was made of, if that was rates
	women    *table.Series // the population's counts
	period   field.Period
	cohort   bool
	timeUnit string // of all the ages, in the plural
	notes    []notes.Note
	menNotes []notes.Note // which count only once the men are projected
	taken    []Taken

	boysPerGirl float64 // among the births, if the files count them by sex
}

// NewSet checks that the tables are of one place and year. label is the choice for all files,
// whose place and year name the result if no file states its own.
func NewSet(tables []*table.Table, label table.Choice, given Given) (*Set, error) {
	s := &Set{tables: tables, given: given}
	// The counts date a population, so their table goes first.
	tables = slices.Clone(tables)
	slices.SortStableFunc(tables, func(a, b *table.Table) int {
		return precedence(b) - precedence(a)
	})
	var placed, dated *table.Table
	for _, t := range tables {
		s.notes = append(s.notes, t.Notes...)
		switch {
		case t.Place == nil:
		case placed == nil:
			placed = t
			s.place = t.Place[0]
			s.codes = t.Place
		case placed.Place.Is(t.Place...):
			if field.Numeric(s.place) { // a code, for which this table may have a name
				s.place = t.Place[0]
			}
		case !t.PlaceChosen() && !placed.PlaceChosen():
			return nil, fmt.Errorf("%s is of %s but %s is of %s; to join them all the same, give both names to %s", placed.Name, s.place, t.Name, t.Place[0], table.HowPlace)
		default:
			s.note("%s is of %s and %s is of %s", placed.Name, s.place, t.Name, t.Place[0])
		}
		switch {
		case t.Period.First == 0 && !t.Cohort:
		case dated == nil:
			dated = t
			s.period = t.Period
			s.cohort = t.Cohort
		case t.Cohort != dated.Cohort:
			return nil, fmt.Errorf("%s is of %s but %s is of %s; a birth cohort's rates span its whole life, and cannot be joined with those of a year. Use the files by period, such as Mx_1x1 and asfrRR", dated.Name, dated.When(), t.Name, t.When())
		case t.Period.First == s.period.First:
			if t.Period.Last > s.period.Last {
				s.period = t.Period
			}
		case !t.YearChosen() && t.File == dated.File && t.Tab != dated.Tab:
			return nil, fmt.Errorf("%s has sheets of several years, such as %s and %s; choose one with %s or %s", t.File, dated.When(), t.When(), table.HowYear, table.HowSheet)
		case !t.YearChosen() && !dated.YearChosen() && !t.Period.Has(s.period.First) && !s.period.Has(t.Period.First):
			return nil, fmt.Errorf("%s is of %s but %s is of %s; to join them all the same, give both years to %s", dated.Name, dated.When(), t.Name, t.When(), table.HowYear)
		default:
			s.note("%s is of %s and %s is of %s", dated.Name, dated.When(), t.Name, t.When())
		}
	}
	if given.Locate != nil && field.Numeric(s.place) {
		s.place = cmp.Or(given.Locate(s.codes)["place"], s.place)
	}
	if given.Note != "" {
		s.note("%s", given.Note)
	}
	if !s.cohort && s.period.Last > s.period.First && s.given.AmongYears {
		s.note("a year stands for the period that begins in it")
	}
	if s.cohort {
		s.note("%s: these are the rates of a birth cohort, not of a calendar year", dated.Name)
	}
	if placed == nil && label.Places != nil {
		s.place = label.Places[0]
		s.note("no file states its place, so %s is only a label", s.place)
	}
	if dated == nil && label.Years != nil {
		s.period = field.Period{Label: strconv.Itoa(label.Years[0]), First: label.Years[0], Last: label.Years[0]}
		s.note("no file states its year, so %d is only a label", label.Years[0])
	}
	s.chooseSex()
	return s, cmp.Or(s.chooseTimeUnit(), s.checkGiven())
}

func precedence(t *table.Table) int {
	if t.Follows {
		return -1
	}
	return min(1, len(t.Columns(meaning.Counts)))
}

var mortalities = []meaning.Quantity{meaning.PersonYears, meaning.DeathRates, meaning.Probabilities, meaning.Survivors, meaning.Deaths, meaning.Mortality}

// chooseSex takes females, unless the user chose or the files have just one other sex.
func (s *Set) chooseSex() {
	s.sex = s.given.Sex
	if s.sex != "" {
		return
	}
	var has []meaning.Sex
	for _, c := range s.columns(append([]meaning.Quantity{meaning.Counts}, mortalities...)...) {
		if c.Sex != "" && !slices.Contains(has, c.Sex) {
			has = append(has, c.Sex)
		}
	}
	s.sex = meaning.Female
	empty := slices.ContainsFunc(s.tables, func(t *table.Table) bool { return t.FemalesEmpty })
	if len(has) == 1 && has[0] != meaning.Female && !empty && ofSex(s.columns(meaning.Counts), "") == nil {
		s.sex = has[0]
		s.note("the data is of %s", s.sex)
	}
}

func (s *Set) note(format string, args ...any) {
	s.notes = append(s.notes, notes.Remarkf(format, args...))
}

func (s *Set) columns(quantities ...meaning.Quantity) []*table.Column {
	var columns []*table.Column
	for _, q := range quantities {
		for _, t := range s.tables {
			columns = append(columns, t.Columns(q)...)
		}
	}
	return columns
}

func ofSex(columns []*table.Column, preferred ...meaning.Sex) []*table.Column {
	for _, sex := range preferred {
		if found := slices.DeleteFunc(slices.Clone(columns), func(c *table.Column) bool { return c.Sex != sex }); len(found) > 0 {
			return found
		}
	}
	return nil
}

// pick returns the column of the first of the quantities that the files have for
// the first of the sexes, or nil if they have none of the quantities.
func (s *Set) pick(quantities []meaning.Quantity, preferred ...meaning.Sex) (*table.Column, error) {
	all := s.columns(quantities...)
	found := ofSex(all, preferred...)
	if all == nil {
		return nil, nil
	}
	if found == nil {
		var has []string
		for _, c := range all {
			if !slices.Contains(has, string(c.Sex)) {
				has = append(has, string(c.Sex))
			}
		}
		remedy := "use another file"
		if s.given.Sex == "" && preferred[0] == s.sex && !s.given.BothSexes {
			remedy = "choose with Sex (or --sex), or use another file"
		}
		return nil, fmt.Errorf("%s has %s for %s, but not for %s; %s", all[0].Table.Name, all[0].Quantity, strings.Join(has, " and "), preferred[0], remedy)
	}
	chosen := slices.DeleteFunc(slices.Clone(all), func(c *table.Column) bool { return !c.Chosen })
	first := slices.Concat(ofSex(chosen, preferred...), found)[0]
	var rivals []string
	for _, c := range ofSex(first.Table.Columns(first.Quantity), first.Sex) {
		rivals = append(rivals, c.Header)
	}
	for _, c := range all {
		switch {
		case c == first || !slices.Contains(preferred, c.Sex):
		case c.Table != first.Table && c.Table.Tab != "":
			return nil, fmt.Errorf("%s and %s both give %s; choose one with %s", first.Table.Name, c.Table.Name, topic(first.Quantity), table.HowSheet)
		case c.Table != first.Table:
			return nil, fmt.Errorf("%s and %s both give %s; leave one out", first.Table.Name, c.Table.Name, topic(first.Quantity))
		case c.Quantity != first.Quantity || c.Sex != first.Sex || c.Chosen != first.Chosen:
		case !c.SameAges(first):
			return nil, first.Table.Unsure(fmt.Errorf("%s: %s and %s both give %s, at different ages; if they are parts of one table, read the cells of each and join them with Stack", first.Table.Name, field.Quote(first.Header), field.Quote(c.Header), c.Quantity))
		case len(rivals) > 2:
			return nil, fmt.Errorf(`%s: %s all give %s; read all but one as "ignore", with %s`, first.Table.Name, field.List(rivals), c.Quantity, table.HowColumn)
		default:
			return nil, fmt.Errorf("%s: %s and %s both give %s; to use the first, add %s; to use the second, add %s", first.Table.Name, field.Quote(first.Header), field.Quote(c.Header), c.Quantity, c.Call("ignore"), first.Call("ignore"))
		}
	}
	return first, nil
}

func topic(q meaning.Quantity) string {
	if slices.Contains(mortalities, q) {
		return "mortality"
	}
	return string(q)
}

// series reads the column that pick finds. It is nil if there is none.
func (s *Set) series(quantities []meaning.Quantity, preferred ...meaning.Sex) (*table.Series, error) {
	c, err := s.pick(quantities, preferred...)
	if c == nil {
		return nil, err
	}
	series, err := c.Series()
	if err != nil {
		return nil, err
	}
	if err := s.checkPerTime(series); err != nil {
		return nil, err
	}
	return series, nil
}

// keep makes the notes of a series part of the result.
func (s *Set) keep(series *table.Series) { s.notes = append(s.notes, series.Notes...) }

// complete refuses a series with a missing value.
func complete(series *table.Series) error {
	for _, g := range series.Groups {
		if g.Missing() && g.Text == "" {
			return series.Fault(g, "the cell is empty")
		}
		if g.Missing() && g.Text == field.Uncomputed {
			return series.Fault(g, "the cell has a formula with no value; %s", field.HowToCompute)
		}
		if g.Missing() && field.Blank(g.Text) {
			return series.Fault(g, "the value is missing (%s). If a dash stands for none, %s", g.Text, series.HowToZero())
		}
		if g.Missing() && series.Table.Cohort {
			return series.Fault(g, "the value is missing (%s), as the cohort was not observed at this age; choose one that was followed throughout, or use the file by period", g.Text)
		}
		if g.Missing() {
			return series.Fault(g, "the value is missing (%s)", g.Text)
		}
	}
	return nil
}

func (s *Set) files() string {
	var names []string
	for _, t := range s.tables {
		names = append(names, t.Name)
	}
	return strings.Join(names, ", ")
}

// blame adds the files' names to an error from demog.
func (s *Set) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", s.files(), unprefixed{err})
}

// unprefixed is an error from demog, without that package's name before it.
type unprefixed struct{ error }

func (u unprefixed) Error() string {
	if refused, ok := errors.AsType[*demog.Refusal](u.error); ok {
		return refused.Reason
	}
	return u.error.Error()
}

func values(groups []table.Group) []float64 {
	v := make([]float64, len(groups))
	for i, g := range groups {
		v[i] = g.Value
	}
	return v
}

func starts(groups []table.Group) []float64 {
	v := make([]float64, len(groups))
	for i, g := range groups {
		v[i] = g.From
	}
	return v
}

func scale(series *table.Series, by float64) {
	for i := range series.Groups {
		series.Groups[i].Value /= by
	}
	series.Total, series.Scaled = series.Total/by, by
}
