package display

import (
	"fmt"
	"math"

	"github.com/ergodic/ergodic/internal/rowset"
)

// detail says in a line what was compared and how close it came.
func (c Comparison) detail(v verdict) string {
	switch {
	case v.problem != "":
		return v.problem
	case c.want.isText && v.outcome == Agrees && c.want.text == "true":
		return ""
	case c.want.isText:
		return "computed " + c.got.text + ", expected " + c.want.text
	}
	gapIsRounding := v.margin.rounding || v.gap < 1e-12*c.want.scale()
	if v.outcome == Agrees && gapIsRounding {
		return c.exactDetail(v)
	}
	return c.gapDetail(v)
}

// exactDetail describes agreement to within rounding error. It leaves out the gap, which differs from one processor to another.
func (c Comparison) exactDetail(v verdict) string {
	n := len(c.got.values)
	switch {
	case c.falls:
		return fmt.Sprintf("%d steps, and no rise beyond rounding error", n)
	case n > 1 && c.atMost:
		return fmt.Sprintf("%d values, none above its bound", n)
	case n > 1:
		return fmt.Sprintf("%d values, all equal but for rounding error", n)
	}
	got, want := c.got.values[0], c.want.at(0)
	if want == 0 && math.Abs(got) < 1e-9 {
		got = 0
	}
	return c.pair(got, want, 7)
}

// gapDetail describes the entry that is furthest out, with its gap and what was allowed.
func (c Comparison) gapDetail(v verdict) string {
	got := c.got.values[v.worst]
	want := c.want.at(v.worst)
	gap := general(v.gap, 2)
	if v.margin.relative {
		gap = general(100*v.gap, 2) + "%"
	}
	allowed := "tolerance " + v.margin.label
	if v.margin.rounding {
		allowed = "and only rounding error is allowed"
	} else if c.reason != "" && v.outcome != Agrees {
		allowed = "stated bound " + v.margin.label
	}
	text := fmt.Sprintf("%s; gap %s, %s", c.pair(got, want, v.margin.digitsToShow(want)), gap, allowed)
	if n := len(c.got.values); n > 1 {
		return fmt.Sprintf("%d values; the furthest, in %s: %s", n, c.got.place(v.worst), text)
	}
	return text
}

// pair writes a computed value and what it was held against.
func (c Comparison) pair(got, want float64, digits int) string {
	relation := "expected"
	if c.falls {
		relation = "the value before"
	} else if c.atMost {
		relation = "at most"
	}
	return fmt.Sprintf("computed %s, %s %s", general(got, digits), relation, general(want, digits))
}

// digitsToShow returns enough significant digits to see a gap of this margin beside a value.
func (m margin) digitsToShow(value float64) int {
	if m.relative || m.size == 0 || value == 0 || math.IsInf(value, 0) {
		return 7
	}
	needed := 1 + int(math.Ceil(math.Log10(math.Abs(value)/m.size)))
	return max(7, min(15, needed))
}

// sideBySide is a folded table of every computed value beside its expected one.
func (c Comparison) sideBySide(v verdict) string {
	n := len(c.got.values)
	if v.problem != "" || c.atMost || c.want.single || n < 2 || n > 400 || (v.outcome == Agrees && v.margin.rounding) {
		return ""
	}
	rows := make([]string, n/c.got.columns)
	for i := range rows {
		rows[i] = c.got.rowName(i)
	}
	t := NewTable("").Rows(c.got.header, rows...).Significant(6)
	for j := range c.got.columns {
		var inColumn []int
		for i := j; i < len(c.got.values); i += c.got.columns {
			inColumn = append(inColumn, i)
		}
		name := "computed"
		if c.got.columns > 1 {
			name = c.got.columnName(j)
		}
		t = t.Column(name, rowset.Pick(c.got.values, inColumn)).Column("expected", rowset.Pick(c.want.values, inColumn))
	}
	return `<div style="font-size:90%">` + t.foldedHTML("Side by side") + "</div>"
}
