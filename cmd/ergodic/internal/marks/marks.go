// Package marks turns the exercises of executed notebooks into a table of marks.
package marks

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/notebook"
)

// A Submission is one executed notebook.
type Submission struct {
	Name    string
	Checks  notebook.Checks
	Problem string // why it did not run cleanly, or ""
}

// CSV returns the marks as a file that a spreadsheet can open.
func CSV(submissions []Submission) []byte {
	b := bytes.NewBufferString("\uFEFF")              // without this mark, Excel misreads accented names
	_ = csv.NewWriter(b).WriteAll(table(submissions)) // a buffer cannot fail
	return b.Bytes()
}

// table has a row for each submission and a column for each exercise that any of them
// has: 1 if it is right, 0 if wrong or unanswered, and empty if it was never marked.
// An exercise that is marked twice must be right both times.
func table(entries []Submission) [][]string {
	// The fullest submission sets the order, since a broken one may lack the first exercise.
	var exercises []string
	marks := make([]map[string]bool, len(entries))
	for i, entry := range entries {
		marks[i] = map[string]bool{}
		var names []string
		for _, check := range entry.Checks {
			if !check.Exercise {
				continue
			}
			right, seen := marks[i][check.Name]
			if !seen {
				names = append(names, check.Name)
			}
			if check.Outcome != notebook.Unreached {
				marks[i][check.Name] = check.Holds() && (right || !seen)
			}
		}
		if len(names) > len(exercises) {
			exercises, names = names, exercises
		}
		for _, name := range names {
			if !slices.Contains(exercises, name) {
				exercises = append(exercises, name)
			}
		}
	}

	rows := [][]string{slices.Concat([]string{"submission"}, exercises, []string{"total", "problem"})}
	for i, entry := range entries {
		row, total := []string{entry.Name}, 0
		for _, name := range exercises {
			switch right, marked := marks[i][name]; {
			case right:
				row, total = append(row, "1"), total+1
			case marked:
				row = append(row, "0")
			default:
				row = append(row, "")
			}
		}
		rows = append(rows, append(row, strconv.Itoa(total), entry.Problem))
	}
	for _, row := range rows {
		for i, text := range row {
			row[i] = inertCell(text)
		}
	}
	return rows
}

// inertCell keeps a spreadsheet from taking a student's text for a formula.
func inertCell(text string) string {
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
	if text != "" && strings.ContainsRune("=+-@", rune(text[0])) {
		text = "'" + text
	}
	// Where the decimal mark is a comma, a spreadsheet starts a new cell at a semicolon.
	return strings.NewReplacer(";=", "; =", ";+", "; +", ";-", "; -", ";@", "; @", `;"`, `; "`).Replace(text)
}
