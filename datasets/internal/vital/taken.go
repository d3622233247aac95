package vital

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
)

// Taken is one quantity that went into a result.
type Taken struct {
	Table                        *table.Table
	Quantity, Column, Unit, Ages string
	Sex                          meaning.Sex
	Check                        bool // the result was only held against it
}

// Taken returns what has been read so far.
func (s *Set) Taken() []Taken { return s.taken }

func (s *Set) take(series *table.Series, unit string, check bool) {
	s.record(Taken{series.Table, string(series.Quantity), series.Header, unit, agesOf(series), series.Sex, check})
}

func agesOf(series *table.Series) string {
	first := series.Groups[0].Label()
	n := len(series.Groups)
	if n == 1 {
		return first
	}
	return fmt.Sprintf("%s to %s, in %d groups", first, series.Last().Label(), n)
}

func (s *Set) record(t Taken) {
	if !slices.ContainsFunc(s.taken, func(other Taken) bool {
		return other.Table == t.Table && other.Column == t.Column && other.Sex == t.Sex
	}) {
		s.taken = append(s.taken, t)
	}
}

// perUnit writes the unit of a rate, such as "per 1,000 women per year".
func perUnit(per float64, one, many string) string {
	if per > 1 {
		return "per " + grouped(per) + " " + many
	}
	return "per " + one
}

// countUnit writes the unit of a count of something.
func countUnit(series *table.Series, of string) string {
	switch {
	case series.Per == 100:
		return "percent of " + of
	case series.Each == 1000:
		return "thousand " + of
	case series.Each == 1e6:
		return "million " + of
	}
	return of
}
