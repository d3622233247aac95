package display

import (
	"encoding/json"
	"fmt"
	"html"
	"strings"

	"github.com/ergodic/ergodic/internal/refusal"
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
	out, failures := l.output()
	out.Show()
	if len(failures) > 0 {
		panic(&refusal.Error{Reason: oneLine(strings.Join(failures, "; "))})
	}
}

// String returns the outcome of each check. Unlike Show, it does not panic if one fails.
func (l CheckList) String() string {
	out, _ := l.output()
	return strings.TrimSpace(out.Text)
}

// output returns a card for each check, and a sentence on each that fails.
func (l CheckList) output() (out Output, failures []string) {
	var records []record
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
	return out.withRecords(records), failures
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
		"<b>" + sign + " " + word + "</b> " + html.EscapeString(name)
	for _, line := range lines {
		if line != "" {
			o.Text += "  " + oneLine(line) + "\n"
			o.HTML += `<div style="font-size:90%">` + html.EscapeString(line) + "</div>"
		}
	}
	o.HTML += folded + "</div>"
}
