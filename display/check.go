package display

import (
	"fmt"
	"math"
	"slices"
)

// Outcome is the result of a check.
type Outcome string

// The outcomes of a check.
const (
	Agrees     Outcome = "agrees"     // within the tolerance
	Differs    Outcome = "differs"    // outside it for a stated reason, and within a stated bound
	Fails      Outcome = "fails"      // neither
	Unanswered Outcome = "unanswered" // an exercise whose answer is still Blank
)

// Blank is the answer to an exercise that has not been answered yet. It is NaN,
// so whatever is computed from it is blank too.
var Blank = math.NaN()

// Comparison is a check that is ready to show. Its methods return new comparisons.
type Comparison struct {
	name, source, hint, reason string

	got, want operand
	atMost    bool
	falls     bool
	tolerance margin
	bound     margin
	exercise  bool
}

// margin is an allowed gap. The zero margin is one that was never set.
type margin struct {
	size     float64
	relative bool
	label    string
	rounding bool // no tolerance was given, so only rounding error is allowed
}

func newMargin(size float64, relative bool) margin {
	if !(size >= 0) || math.IsInf(size, 1) {
		refuse("a tolerance must be a finite number, 0 or more, not %v", size)
	}
	if relative {
		return margin{size: size, relative: true, label: "±" + general(100*size, 6) + "%"}
	}
	return margin{size: size, label: "±" + general(size, 6)}
}

// Check compares a computed value with an expected one. Each may be a number, a
// slice, a slice of rows, a gonum matrix, anything [Tabular], a bool or a string.
// Tables are compared by position. A single expected number stands for all.
//
// Without [Comparison.Digits], [Comparison.Within] or [Comparison.Relative],
// only rounding error is allowed: 1e-9 of the largest expected value.
func Check(name string, got, want any) Comparison {
	return Comparison{name: name, got: newOperand(got), want: newOperand(want)}
}

// CheckThat checks that a statement is true.
func CheckThat(name string, holds bool) Comparison { return Check(name, holds, true) }

// CheckAtMost checks that no computed value is above its bound.
func CheckAtMost(name string, got, bound any) Comparison {
	c := Check(name, got, bound)
	c.atMost = true
	return c
}

// CheckFalls checks that a series, or each column of a table, never rises.
func CheckFalls(name string, series any) Comparison {
	all := newOperand(series)
	if all.columns == 0 || len(all.values) < 2*all.columns {
		refuse("the check %q needs a series of two or more numbers", name)
	}
	later, earlier := all, all
	later.values, earlier.values = all.values[all.columns:], all.values[:len(all.values)-all.columns]
	if all.rowNames != nil {
		later.rowNames, earlier.rowNames = all.rowNames[1:], nil
	}
	return Comparison{name: name, got: later, want: earlier, atMost: true, falls: true}
}

// Column narrows a comparison of two tables to the column that has this name in both.
func (c Comparison) Column(name string) Comparison {
	if c.got.table == nil || c.want.table == nil || c.falls {
		refuse("the check %q does not compare two tables, so it has no column %q", c.name, name)
	}
	c.name += ", " + name
	c.got = tableOperand(c.got.table.Select(name))
	c.want = tableOperand(c.want.table.Select(name))
	return c
}

// Digits asks for agreement to the n decimals that were printed: half a unit in the last place.
func (c Comparison) Digits(n int) Comparison {
	c.tolerance = newMargin(0.5*math.Pow10(-n), false)
	return c
}

// Within allows a gap of the given size.
func (c Comparison) Within(gap float64) Comparison {
	c.tolerance = newMargin(gap, false)
	return c
}

// Relative allows a gap of the given share of each expected value: 0.05 is 5%.
func (c Comparison) Relative(share float64) Comparison {
	c.tolerance = newMargin(share, true)
	return c
}

// Differs states a known difference. A gap beyond the tolerance is then reported
// with the reason, and fails only if it is beyond the bound as well.
func (c Comparison) Differs(bound float64, reason string) Comparison {
	return c.differs(newMargin(bound, false), reason)
}

// DiffersRelative is like [Comparison.Differs], with the bound a share of each
// expected value. It applies to what the rounding allowed by [Comparison.Digits] leaves unexplained.
func (c Comparison) DiffersRelative(share float64, reason string) Comparison {
	return c.differs(newMargin(share, true), reason)
}

func (c Comparison) differs(bound margin, reason string) Comparison {
	if reason == "" {
		refuse("the check %q may differ only for a stated reason", c.name)
	}
	c.bound, c.reason = bound, reason
	return c
}

// Source says where the expected value is printed or proved.
func (c Comparison) Source(source string) Comparison {
	c.source = source
	return c
}

// Hint is shown by [Comparison.Mark] when the answer is wrong or missing.
func (c Comparison) Hint(hint string) Comparison {
	c.hint = hint
	return c
}

// Outcome returns the result without showing it.
func (c Comparison) Outcome() Outcome { return c.judge().outcome }

// Show shows the check, and then panics if it fails, which fails the cell.
func (c Comparison) Show() { Checks(c).Show() }

// String returns the check's outcome. Unlike Show, it does not panic if the check fails.
func (c Comparison) String() string { return Checks(c).String() }

// Mark shows the check as the marking of an exercise: right, wrong or unanswered.
// It gives the hint instead of the expected value, and never fails the cell.
// [Blank], an empty slice and an empty string are unanswered.
func (c Comparison) Mark() {
	c.exercise = true
	c.marking().Show()
}

// verdict is a judged comparison, with the entry that was furthest out.
type verdict struct {
	outcome Outcome
	worst   int
	gap     float64 // a share of the expected value if relative
	margin  margin
	problem string // why the two cannot be compared at all
}

func (c Comparison) judge() verdict {
	got, want := c.got, c.want
	switch {
	case c.exercise && got.blank():
		return verdict{outcome: Unanswered}
	case want.blank():
		return verdict{outcome: Fails, problem: "the expected value is empty or NaN"}
	case got.isText != want.isText:
		return verdict{outcome: Fails, problem: "one value is a number and the other is not"}
	case want.isText && sameWords(got.text, want.text):
		return verdict{outcome: Agrees}
	case want.isText:
		return verdict{outcome: Fails}
	}
	if problem := mismatch(got, want); problem != "" {
		return verdict{outcome: Fails, problem: problem}
	}
	tolerance := c.tolerance
	if tolerance.label == "" {
		tolerance = margin{size: 1e-9 * want.scale(), rounding: true}
	}
	v := c.measure(tolerance, 0)
	if v.outcome == Fails && c.reason != "" {
		rounding := 0.0
		if c.bound.relative && !tolerance.relative {
			rounding = tolerance.size
		}
		v = c.measure(c.bound, rounding)
		if v.outcome == Agrees {
			v.outcome = Differs
		}
	}
	return v
}

// measure finds the largest gap, after taking an allowance for rounding off each.
func (c Comparison) measure(m margin, rounding float64) verdict {
	v := verdict{outcome: Agrees, gap: math.Inf(-1), margin: m}
	for i, got := range c.got.values {
		want := c.want.at(i)
		gap := got - want
		if !c.atMost {
			gap = max(0, math.Abs(gap)-rounding)
		}
		if m.relative && gap != 0 {
			gap /= math.Abs(want)
		}
		switch {
		case got == want:
			gap = 0
		case c.atMost && got < want && math.IsNaN(gap):
			gap = math.Inf(-1)
		case math.IsNaN(gap):
			gap = math.Inf(1)
		}
		if gap > v.gap {
			v.worst, v.gap = i, gap
		}
	}
	// The factor forgives the binary rounding of a gap that is exactly on the margin.
	if v.gap > m.size*(1+1e-9) {
		v.outcome = Fails
	}
	return v
}

func mismatch(got, want operand) string {
	switch {
	case len(got.values) == 0:
		return "there is no computed value"
	case want.single:
		return ""
	case len(got.values) != len(want.values):
		return fmt.Sprintf("there are %d values where %d are expected", len(got.values), len(want.values))
	case got.columns != want.columns && (!got.isLine() || !want.isLine()):
		return fmt.Sprintf("there are %d columns where %d are expected", got.columns, want.columns)
	case got.header == want.header && got.index != nil && want.index != nil && want.rowNames != nil &&
		!slices.Equal(got.index, want.index):
		return "the two tables have different rows"
	}
	return ""
}
