package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Option describes the data given to a constructor. A constructor ignores the
// options that do not concern what it builds.
type Option func(*info)

// info is what a value knows about itself besides its numbers.
type info struct {
	name, source, unit string
	notes, labels      []string
	about              []fact
	width, year, stay  float64
	hasWidth, hasYear  bool
	open               bool
	closedEnd          bool   // older ages, or other groups, were left out
	spans              []span // nil unless the groups are irregular
	inSteps            bool   // a projection with no width counts steps, even from a known year
	origin             *origin
	births             mat.Matrix
	firstRowBirths     bool
	staged             bool // the matrix came with its births, and not from a life table
	given              bool // the values came from NewVector, and not from a model

	sex           Sex
	axRule        AxRule
	ax            []float64
	expectancy    float64
	hasExpectancy bool
	survivors     []float64
	interpolated  bool // a life table's survivors are estimates
}

var noInfo info

// with returns the info after some options. It never changes the original.
func (in *info) with(options ...Option) *info {
	if len(options) == 0 {
		return in
	}
	c := *in
	c.notes = slices.Clip(c.notes)
	for _, option := range options {
		if option != nil {
			option(&c)
		}
	}
	return &c
}

func (in *info) check(n int) error {
	switch {
	case in.hasWidth && (!usable(in.width) || in.width == 0):
		return problem("the width of an age group must be a positive number of years, not %v", in.width)
	case math.IsNaN(in.year) || math.IsInf(in.year, 0):
		return problem("the year %s", fault(in.year))
	case in.labels != nil && len(in.labels) != n:
		return problem("there are %d labels for %d groups", len(in.labels), n)
	}
	return nil
}

func (in *info) ages(n int) Ages {
	return Ages{n: n, width: in.width, open: in.open, partial: in.closedEnd, spans: in.spans, labels: in.labels}
}

// WithWidth sets the width of an age group, and so of a step, in years. The first group starts at age 0.
func WithWidth(years float64) Option {
	return func(in *info) { in.width, in.hasWidth = years, true }
}

// WithYear sets the year of the data. With [WithWidth], projections count from it.
func WithYear(year float64) Option { return func(in *info) { in.year, in.hasYear = year, true } }

// WithName sets the name that tables and charts use.
func WithName(name string) Option { return func(in *info) { in.name = name } }

// WithSource says where the data comes from.
func WithSource(source string) Option { return func(in *info) { in.source = source } }

// WithUnit says what is counted, such as "thousand women".
func WithUnit(unit string) Option { return func(in *info) { in.unit = unit } }

// WithLabels names the groups, such as the stages of a life cycle.
func WithLabels(labels ...string) Option {
	labels = slices.Clone(labels)
	return func(in *info) { in.labels = labels }
}

// WithNote records an assumption, which is then shown with the results.
func WithNote(note string) Option {
	return func(in *info) {
		if !slices.Contains(in.notes, note) {
			in.notes = append(in.notes, note)
		}
	}
}

// WithOpenGroup makes the last age group open, like 85+. For [NewLeslie], stay is
// the share of that group still alive a step later: the corner of the matrix.
func WithOpenGroup(stay float64) Option { return func(in *info) { in.open, in.stay = true, stay } }

// WithBirthMatrix tells [NewModel] which part of the matrix is births; the rest
// is survival and growth. The NRR, generation times and momentum need this,
// unless the matrix is a Leslie matrix.
func WithBirthMatrix(births mat.Matrix) Option { return func(in *info) { in.births = births } }

// Sex selects a life table's rules for the first years of life.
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

// WithSex says whose life table it is.
func WithSex(sex Sex) Option { return func(in *info) { in.sex = sex } }

// WithClosedEnd says that the ages stop short. A life table's last group is then not open,
// but as wide as the one before. A model or a vector is then of the young ages only: its
// results say so, and those that need every age are refused.
func WithClosedEnd() Option { return func(in *info) { in.closedEnd = true } }

// WithOpenExpectancy gives the life expectancy in the open group, which neither
// probabilities nor survivors determine.
func WithOpenExpectancy(years float64) Option {
	return func(in *info) { in.expectancy, in.hasExpectancy = years, true }
}

// WithSurvivors gives [LifeTableFromPersonYears] the lx column, on the same radix,
// which it must otherwise estimate.
func WithSurvivors(lx []float64) Option {
	lx = slices.Clone(lx)
	return func(in *info) { in.survivors = lx }
}
