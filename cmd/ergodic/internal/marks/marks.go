// Package marks turns the exercises of executed notebooks into a table of marks.
package marks

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/kernel/notebook"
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

// exerciseNames returns every exercise that any submission has. The fullest submission
// sets the order, since a broken one may lack the first exercise.
func exerciseNames(submissions []Submission) []string {
	var all []string
	for _, s := range submissions {
		own := seq.Map(s.Checks.Marks(), func(m notebook.Mark) string { return m.Name })
		if len(own) > len(all) {
			all, own = own, all
		}
		for _, name := range own {
			if !slices.Contains(all, name) {
				all = append(all, name)
			}
		}
	}
	return all
}

// table has a row for each submission and a column for each exercise: 1 if it is right,
// 0 if it is wrong or unanswered, and empty if it was never marked.
func table(submissions []Submission) [][]string {
	exercises := exerciseNames(submissions)
	header := slices.Concat([]string{"submission"}, exercises, []string{"total", "problem"})
	rows := [][]string{seq.Map(header, inertCell)}
	for _, s := range submissions {
		cells := make([]string, len(exercises))
		total := 0
		for _, mark := range s.Checks.Marks() {
			column := slices.Index(exercises, mark.Name)
			if mark.Right {
				cells[column] = "1"
				total++
			} else if mark.Reached {
				cells[column] = "0"
			}
		}
		row := slices.Concat([]string{s.Name}, cells, []string{strconv.Itoa(total), s.Problem})
		rows = append(rows, seq.Map(row, inertCell))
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
