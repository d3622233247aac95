package display

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/rowset"
)

// CheckList is several checks, shown together.
type CheckList []Comparison

// Checks gathers checks, so that all of them are shown even if one fails.
func Checks(checks ...Comparison) CheckList { return checks }

// record is what a notebook's metadata keeps of a check.
type record struct {
	Name     string  `json:"name"`
	Outcome  Outcome `json:"outcome"`
	Exercise bool    `json:"exercise"`
	Detail   string  `json:"detail"`
}

// Show shows the checks, and then panics if any fails, which fails the cell.
func (l CheckList) Show() {
	if len(l) == 0 {
		refuse("there are no checks to show")
	}
	var out Output
	var records []record
	var failures []string
	for _, c := range l {
		v := c.judge()
		detail := c.detail(v)
		lines := []string{detail}
		if v.outcome == Differs {
			lines = append(lines, c.reason)
		}
		if c.got.table != nil {
			lines = append(lines, c.got.table.warnings()...)
		}
		name := c.name
		if c.source != "" {
			name += " (" + c.source + ")"
		}
		out.addCard(v.outcome, string(v.outcome), name, lines, c.sideBySide(v))
		records = append(records, record{c.name, v.outcome, false, detail})
		if v.outcome == Fails {
			failures = append(failures, fmt.Sprintf("the check %q fails: %s", c.name, detail))
		}
	}
	out.withRecords(records).Show()
	if len(failures) > 0 {
		panic(&refusal.Error{Reason: oneLine(strings.Join(failures, "; "))})
	}
}

func (c Comparison) marking() Output {
	v := c.judge()
	word, lines := "right", []string(nil)
	switch v.outcome {
	case Unanswered:
		word = "not answered"
	case Fails:
		word = "not yet"
	}
	switch {
	case v.outcome == Unanswered:
	case v.problem != "":
		lines = append(lines, "Your answer cannot be marked: "+v.problem+".")
	case c.got.isText:
		lines = append(lines, fmt.Sprintf("Your answer is %q.", c.got.text))
	case c.got.single:
		lines = append(lines, "Your answer is "+general(c.got.values[0], 7)+".")
	case v.outcome == Fails:
		lines = append(lines, "Your answer is furthest off in "+c.got.place(v.worst)+".")
	}
	if word != "right" && c.hint != "" {
		lines = append(lines, "Hint: "+c.hint)
	}
	var out Output
	out.addCard(v.outcome, word, c.name, lines, "")
	return out.withRecords([]record{{c.name, v.outcome, true, word}})
}

func (o Output) withRecords(records []record) Output {
	encoded, _ := json.Marshal(records) // strings and bools always encode
	o.checks = string(encoded)
	return o
}

// addCard appends one check. Its outcome is told by a sign and a word as well as by colour.
func (o *Output) addCard(outcome Outcome, word, name string, lines []string, folded string) {
	sign, colour := "✓", "#009E73"
	switch outcome {
	case Differs:
		sign, colour = "≈", "#E69F00"
	case Fails:
		sign, colour = "✗", "#D55E00"
	case Unanswered:
		sign, colour = "?", "#888888"
	}
	o.Text += oneLine(sign+" "+word+": "+name) + "\n"
	o.HTML += `<div class="ergodic-check ` + notMath + `" style="border-left:4px solid ` + colour + `;padding:0.2em 0.7em;margin:0.4em 0">` +
		"<b>" + sign + " " + word + "</b> " + escapeHTML(name)
	for _, line := range lines {
		if line != "" {
			o.Text += "  " + oneLine(line) + "\n"
			o.HTML += `<div style="font-size:90%">` + escapeHTML(line) + "</div>"
		}
	}
	o.HTML += folded + "</div>"
}

// detail says in a line what was compared and how close it came. It leaves out
// gaps of the size of rounding error, which differ from one processor to another.
func (c Comparison) detail(v verdict) string {
	switch {
	case v.problem != "":
		return v.problem
	case c.want.isText && v.outcome == Agrees && c.want.text == "true":
		return ""
	case c.want.isText:
		return "computed " + c.got.text + ", expected " + c.want.text
	}
	n := len(c.got.values)
	got, want := c.got.values[v.worst], c.want.at(v.worst)
	exact := v.outcome == Agrees && (v.margin.label == "rounding" || v.gap < 1e-12*c.want.scale())
	if exact && want == 0 && math.Abs(got) < 1e-9 {
		got = 0
	}
	expected := "expected "
	if c.falls {
		expected = "the value before "
	} else if c.atMost {
		expected = "at most "
	}
	digits := 7
	if !exact && !v.margin.relative && v.margin.size > 0 && !math.IsInf(want, 0) && want != 0 {
		digits = max(7, min(15, 1+int(math.Ceil(math.Log10(math.Abs(want)/v.margin.size))))) // enough to see the gap
	}
	pair := "computed " + general(got, digits) + ", " + expected + general(want, digits)
	switch {
	case exact && c.falls:
		return fmt.Sprintf("%d steps, and no rise beyond rounding error", n)
	case exact && c.atMost && n > 1:
		return fmt.Sprintf("%d values, none above its bound", n)
	case exact && c.atMost:
		return pair
	case exact && n > 1:
		return fmt.Sprintf("%d values, all equal but for rounding error", n)
	case exact:
		return pair
	}
	gap := general(v.gap, 2)
	if v.margin.relative {
		gap = general(100*v.gap, 2) + "%"
	}
	limit := "tolerance"
	if c.reason != "" && v.outcome != Agrees {
		limit = "stated bound"
	}
	text := fmt.Sprintf("%s; gap %s, %s %s", pair, gap, limit, v.margin.label)
	if v.margin.label == "rounding" {
		text = fmt.Sprintf("%s; gap %s, and only rounding error is allowed", pair, gap)
	}
	if n > 1 {
		return fmt.Sprintf("%d values; the furthest, in %s: %s", n, c.got.place(v.worst), text)
	}
	return text
}

// sideBySide is a folded table of every computed value beside its expected one.
func (c Comparison) sideBySide(v verdict) string {
	n := len(c.got.values)
	if v.problem != "" || c.atMost || c.want.single || n < 2 || n > 400 || (v.outcome == Agrees && v.margin.label == "rounding") {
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
	return `<details><summary style="font-size:90%">Side by side</summary>` + t.HTML() + "</details>"
}
