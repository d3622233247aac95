package vital

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/refusal"
)

// Breeding says when births fall, as against the census.
type Breeding int

// Unstated leaves it to the table.
const (
	Unstated Breeding = iota
	PostBreeding
	PreBreeding
	BirthFlow
)

// Given is what the user supplies beside the files.
type Given struct {
	Sex      meaning.Sex
	SRB      *float64
	Radix    float64
	Counts   []float64
	AxRule   *demog.AxRule
	Breeding Breeding
	FirstRow bool         // of a matrix is its births
	Births   *table.Table // a birth matrix

	Source    string // the credit, if it is known better than from the files
	BothSexes bool   // a collection is of People
	BySpecies bool   // a matrix is named after its species

	Note      string // what else is known of the numbers, or ""
	Projected bool   // they are a projection, which the result's name then says

	// Locate returns the facts that it knows of a place, by their keys. It may be nil.
	Locate func(table.Place) map[string]string

	AmongYears bool // it is one of a collection, whose tables give a period by its first year
}

var sexes = map[meaning.Sex]demog.Sex{meaning.Female: demog.Female, meaning.Male: demog.Male, meaning.Both: demog.Both}

// SexOf converts demog's name for a sex.
func SexOf(sex demog.Sex) meaning.Sex {
	for name, s := range sexes {
		if s == sex {
			return name
		}
	}
	panic(refusal.New("datasets", "the sex is demog.Female, demog.Male or demog.Both"))
}

// checkGiven refuses what can change no result of these files.
func (s *Set) checkGiven() error {
	g := s.given
	has := func(quantities ...meaning.Quantity) bool { return s.columns(quantities...) != nil }
	matrix := slices.ContainsFunc(s.tables, func(t *table.Table) bool { return t.Matrix != nil })
	none := func(choice, why string) error {
		return fmt.Errorf("%s: %s has no effect, because %s", s.files(), choice, why)
	}
	switch {
	case g.FirstRow && g.Births != nil:
		return errors.New("give either BirthMatrix (--birth-matrix) or FirstRowIsBirths (--first-row-births), and not both")
	case g.FirstRow && !matrix:
		return none("FirstRowIsBirths (--first-row-births)", "there is no matrix")
	case g.Births != nil && !matrix:
		return none("BirthMatrix (--birth-matrix)", "there is no matrix")
	case g.Radix != 0 && !has(meaning.PersonYears):
		return none("Radix (--radix)", "there are no person-years (Lx)")
	case g.AxRule != nil && (has(meaning.PersonYears) && !s.choseMortality() || !has(mortalities...) || s.pulses()):
		return none("AxRule (--ax-rule)", "it serves only to make person-years from mx, qx or lx")
	case g.Breeding != Unstated && (matrix || !has(fertilities...) || !has(meaning.Survivors, meaning.Probabilities, meaning.Survival) && g.Breeding != BirthFlow):
		return none("Breeding (--breeding)", "it needs births beside lx or qx")
	case g.SRB != nil && *g.SRB != 0 && has(meaning.Daughters) && !has(meaning.Fertility):
		return none("SRB (--srb)", "the births are daughters already")
	case g.SRB != nil && !matrix && !has(fertilities...):
		return none("SRB (--srb)", "there are no births")
	case g.Sex != "" && g.Sex != meaning.Female && matrix && !has(meaning.Counts):
		return none("Sex (--sex)", "a matrix has no sexes")
	}
	return nil
}

// choseMortality reports whether the user named a column of mortality other than person-years, which then comes first.
func (s *Set) choseMortality() bool {
	return slices.ContainsFunc(s.columns(mortalities[1:]...), func(c *table.Column) bool { return c.Chosen })
}
