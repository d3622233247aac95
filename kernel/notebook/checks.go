package notebook

import (
	"encoding/json"
	"fmt"
	"slices"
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

// A Mark is the result of one exercise.
type Mark struct {
	Name    string
	Reached bool // its cell ran as far as marking it
	Right   bool
}

// Marks returns each exercise once, in order. One that is marked twice must be right both times.
func (cs Checks) Marks() []Mark {
	var marks []Mark
	for _, c := range cs {
		if !c.Exercise {
			continue
		}
		i := slices.IndexFunc(marks, func(m Mark) bool { return m.Name == c.Name })
		if i < 0 {
			i = len(marks)
			marks = append(marks, Mark{Name: c.Name, Right: true})
		}
		marks[i].Reached = marks[i].Reached || c.Outcome != Unreached
		marks[i].Right = marks[i].Right && c.Holds()
	}
	return marks
}

// String counts the checks by outcome, as in "12 agree, 1 differs as stated".
func (cs Checks) String() string {
	var agree, differ, fail int
	for _, c := range cs {
		switch {
		case c.Exercise:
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
	if marks := cs.Marks(); len(marks) > 0 {
		right := 0
		for _, mark := range marks {
			if mark.Right {
				right++
			}
		}
		parts = append(parts, fmt.Sprintf("%d of %d exercises right", right, len(marks)))
	}
	if parts == nil {
		return "no checks"
	}
	return strings.Join(parts, ", ")
}
