package notebook

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"
)

// A Check is a comparison that package display recorded beside its output.
type Check struct {
	Name     string `json:"name"`
	Outcome  string `json:"outcome"` // "agrees", "differs", "fails", "unanswered" or Unreached
	Exercise bool   `json:"exercise"`
	Detail   string `json:"detail"`
}

// Holds reports whether the check agrees, or differs within its stated bound.
func (c Check) Holds() bool { return c.Outcome == "agrees" || c.Outcome == "differs" }

// Checks is a list of checks, in the order in which they were shown.
type Checks []Check

// Checks returns the checks in the cell's outputs. A record that cannot be read counts
// as a check that fails.
func (c *Cell) Checks() Checks {
	var all Checks
	for _, o := range c.Outputs {
		record, ok := o.Metadata["ergodic.checks"].(string)
		if !ok {
			continue
		}
		var checks Checks
		if err := json.Unmarshal([]byte(record), &checks); err != nil {
			checks = Checks{{Name: "unreadable check", Outcome: "fails", Detail: err.Error()}}
		}
		all = append(all, checks...)
	}
	return all
}

// Checks returns the checks of all cells.
func (nb *Notebook) Checks() Checks {
	var all Checks
	for _, c := range nb.Cells {
		all = append(all, c.Checks()...)
	}
	return all
}

// String counts the checks by outcome, as in "12 agree, 1 differs as stated".
func (cs Checks) String() string {
	var agree, differ, fail int
	right := map[string]bool{} // an exercise that is marked twice must be right both times
	for _, c := range cs {
		switch {
		case c.Exercise:
			before, seen := right[c.Name]
			right[c.Name] = c.Holds() && (before || !seen)
		case c.Outcome == "agrees":
			agree++
		case c.Outcome == "differs":
			differ++
		default:
			fail++
		}
	}
	var parts []string
	count := func(n int, one, many string) {
		if n == 1 {
			parts = append(parts, "1 "+one)
		} else if n > 1 {
			parts = append(parts, fmt.Sprintf("%d %s", n, many))
		}
	}
	count(agree, "agrees", "agree")
	count(differ, "differs as stated", "differ as stated")
	count(fail, "fails", "fail")
	if exercises := len(right); exercises > 0 {
		maps.DeleteFunc(right, func(_ string, holds bool) bool { return !holds })
		parts = append(parts, fmt.Sprintf("%d of %d exercises right", len(right), exercises))
	}
	if parts == nil {
		return "no checks"
	}
	return strings.Join(parts, ", ")
}
