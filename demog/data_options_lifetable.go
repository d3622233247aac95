package demog

import (
	"slices"

	"github.com/ergodic/ergodic/internal/notes"
)

// AxRule supplies ax, the years lived in an age group by those who die in it, where
// the data does not. Both rules take Coale and Demeny's values at ages 0 and 1–4, by sex.
type AxRule int

const (
	// Greville is the default, and the UN's method. In groups of five years from age 15,
	//
	//	a = 2.5 − (25/12)(mₓ − 0.1 ln(mₓ₊₅/mₓ₋₅)),  at least 0.97.
	//
	// In a first group 0–4, a is from 0.45 to 1.2 years, by its death rate. In any other group
	// it is half the width. However high a rate is, some survive it.
	Greville AxRule = iota

	// Midpoint takes half the width of each group. Nobody then survives a group of k years
	// whose death rate is 2/k or more, which five-year groups often have from age 90.
	Midpoint
)

// String returns "greville" or "midpoint".
func (r AxRule) String() string {
	if r == Midpoint {
		return "midpoint"
	}
	return "greville"
}

// WithAxRule chooses how a life table is built from mx, qx or lx.
func WithAxRule(rule AxRule) Option {
	return func(s *settings) {
		s.method.axRule = rule
		s.given |= giveAxRule
	}
}

// WithAx gives a life table its ax in years, one for each age. Where one is NaN, the
// [AxRule] supplies it. In the open group ax is the life expectancy, which qx and lx need, and mx implies.
func WithAx(ax []float64) Option {
	ax = slices.Clone(ax)
	return func(s *settings) {
		s.method.ax = ax
		if ax != nil {
			s.given |= giveAx
		}
	}
}

// Sex says whose data it is. It selects a life table's rules for the first years of life.
type Sex int

// Female is the default.
const (
	Female Sex = iota
	Male
	Both
)

// String returns "female", "male" or "both sexes".
func (s Sex) String() string {
	switch s {
	case Female:
		return "female"
	case Male:
		return "male"
	}
	return "both sexes"
}

func (s Sex) whom() whom { return [...]whom{Female: ofWomen, Male: ofMen, Both: ofBoth}[s] }

// WithSex says whose life table, model or census it is.
func WithSex(sex Sex) Option {
	return func(s *settings) {
		if sex < Female || sex > Both {
			s.notes = s.notes.With(notes.Warningf("WithSex has no effect, because %d is not Female, Male or Both.", int(sex)))
			return
		}
		s.method.sex = sex
		s.given |= giveSex
	}
}

// WithOpenExpectancy gives the life expectancy in the open group, which neither
// probabilities nor survivors determine.
func WithOpenExpectancy(years float64) Option {
	return func(s *settings) {
		s.openExpectancy = years
		s.given |= giveOpenExpectancy
	}
}

// WithSurvivors gives [LifeTableFromPersonYears] the lx column, on the same radix,
// which it must otherwise estimate.
func WithSurvivors(lx []float64) Option {
	lx = slices.Clone(lx)
	return func(s *settings) {
		s.survivors = lx
		if lx != nil {
			s.given |= giveSurvivors
		}
	}
}

// A lifeMethod says how a life table links its death rates to its chances of dying.
type lifeMethod struct {
	sex    Sex
	axRule AxRule
	ax     []float64 // or nil
}
