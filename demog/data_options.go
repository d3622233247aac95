package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/internal/notes"
)

// Option describes the data given to a constructor. An option that has no effect on
// what the constructor builds gives the result a warning.
type Option func(*settings)

// settings is what the options of one call say: a description, which the result
// keeps, and instructions, which the constructor uses up.
type settings struct {
	description

	scale          float64
	stay           float64
	births         mat.Matrix
	method         lifeMethod
	openExpectancy float64
	survivors      []float64

	given  instruction // all that the options gave
	unused instruction // those of them that nothing has taken yet
}

// An instruction is an option that only some constructors can follow. Several make a set of bits.
type instruction uint

const (
	giveWidth instruction = 1 << iota
	giveScale
	giveOpenGroup
	giveClosedEnd
	giveBirthMatrix
	giveFirstRowBirths
	giveSex
	giveAxRule
	giveAx
	giveOpenExpectancy
	giveSurvivors
	giveTimeUnit
)

// optionNames is in the order of the instructions.
var optionNames = []string{
	"WithWidth", "WithScale", "WithOpenGroup", "WithClosedEnd", "WithBirthMatrix", "WithFirstRowBirths",
	"WithSex", "WithAxRule", "WithAx", "WithOpenExpectancy", "WithSurvivors", "WithTimeUnit",
}

// applyOptions returns the settings after some options, starting from a description.
func applyOptions(start *description, options []Option) *settings {
	s := &settings{description: *start}
	for _, option := range options {
		if option != nil {
			option(s)
		}
	}
	s.unused = s.given
	if s.given&giveSex != 0 {
		s.whom = s.method.sex.whom()
	}
	if s.take(giveScale) {
		s.unit = s.unit.withScale(s.scale, s.whom)
	}
	return s
}

// take reports whether any of some instructions was given, and marks them as followed.
func (s *settings) take(these instruction) bool {
	s.unused &^= these
	return s.given&these != 0
}

// ignore warns that an option has no effect, if it was given.
func (s *settings) ignore(one instruction, because string) {
	if !s.take(one) {
		return
	}
	for bit, name := range optionNames {
		if one == 1<<bit {
			s.notes = s.notes.With(notes.Warningf("%s has no effect, because %s.", name, because))
		}
	}
}

// fixWidth sets the width that the ages have. A WithWidth that says otherwise has no effect.
func (s *settings) fixWidth(years float64) {
	if math.Abs(s.width-years) > 1e-9 {
		s.ignore(giveWidth, "the life table's ages decide the width of each group")
	}
	s.take(giveWidth)
	s.setWidth(years)
}

// finish returns the description, with a warning for each instruction that the constructor has not taken.
func (s *settings) finish(constructor string) *description {
	for one := instruction(1); s.unused != 0; one <<= 1 {
		if s.unused&one != 0 {
			s.ignore(one, constructor+" does not use it")
		}
	}
	return &s.description
}

// WithWidth sets the width of an age group, and so of a step, in years unless [WithTimeUnit] says otherwise. The first group starts at age 0.
func WithWidth(years float64) Option {
	return func(s *settings) {
		s.setWidth(years)
		s.given |= giveWidth
	}
}

// WithYear sets the year of the data. With [WithWidth], projections count from it.
func WithYear(year float64) Option { return func(s *settings) { s.year, s.hasYear = year, true } }

// WithName sets the name that tables and charts use.
func WithName(name string) Option { return func(s *settings) { s.name = name } }

// WithSource says where the data comes from.
func WithSource(source string) Option { return func(s *settings) { s.source = source } }

// WithAbout records a fact about the data under a key, such as "place", "region" or "species".
// In a [Collection], each key is a column of its tables, and a way to choose members.
func WithAbout(key, value string) Option { return func(s *settings) { s.setFact(key, value) } }

// WithUnit says what is counted, such as "thousand women".
//
// The usual ways to write a scale are understood: "thousand", "1000s", "(000s)", "millions". The scale matters to
// [MigrantsPerYear] and to [Population.Uncertainty]. If the text has a word that is not understood, their
// results carry a warning, until [WithScale] gives the scale as a number.
func WithUnit(unit string) Option {
	parsed, counted := parseUnit(unit)
	return func(s *settings) {
		s.unit = parsed
		if counted != unstated {
			s.whom = counted
		}
	}
}

// WithScale says how many individuals a count of 1 is: 1000 for counts in thousands. It outranks the text of [WithUnit].
func WithScale(individuals float64) Option {
	return func(s *settings) {
		s.scale = individuals
		s.given |= giveScale
	}
}

// WithLabels names the groups, such as the stages of a life cycle.
func WithLabels(labels ...string) Option {
	labels = slices.Clone(labels)
	return func(s *settings) { s.labels = labels }
}

// WithNote records an assumption, which is then shown with the summary. Text that starts with "Warning: " is a warning instead.
func WithNote(note string) Option {
	return func(s *settings) { s.notes = s.notes.With(notes.Parse(note)) }
}

// WithWarning records a reason to doubt the data. It reaches every table, chart and saved file that rests on the data.
func WithWarning(warning string) Option {
	return func(s *settings) { s.notes = s.notes.With(notes.Warningf("%s", warning)) }
}

// WithOpenGroup makes the last age group open, like 85+. For [NewLeslie], stay is
// the share of that group still alive a step later: the corner of the matrix.
func WithOpenGroup(stay float64) Option {
	return func(s *settings) {
		s.stay = stay
		s.given |= giveOpenGroup
	}
}

// WithClosedEnd says that the ages stop short. A life table's last group is then not open,
// but as wide as the one before. A model or a vector is then of the young ages only: its
// results say so, and those that need every age are refused.
func WithClosedEnd() Option { return func(s *settings) { s.given |= giveClosedEnd } }

// WithBirthMatrix tells [NewModel] which part of the matrix is births; the rest
// is survival and growth. The NRR, generation times and momentum need this,
// unless the matrix is a Leslie matrix.
func WithBirthMatrix(births mat.Matrix) Option {
	return func(s *settings) {
		s.births = births
		if births != nil {
			s.given |= giveBirthMatrix
		}
	}
}

// WithFirstRowBirths tells [NewModel] that the whole first row is births, and no other entry.
func WithFirstRowBirths() Option { return func(s *settings) { s.given |= giveFirstRowBirths } }

// takeGroups follows the instructions that any vector or model can: those on its groups, and on whom it counts.
func (s *settings) takeGroups() {
	s.take(giveWidth | giveSex)
	if !s.hasWidth {
		s.ignore(giveTimeUnit, "nothing gives the length of a step; add WithWidth")
	}
	s.take(giveTimeUnit)
	if s.take(giveOpenGroup) {
		s.open = true
	}
	if s.take(giveClosedEnd) {
		s.partial = true
	}
}
