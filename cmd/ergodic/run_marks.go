package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/page"
)

// checkMarks says why the marks file may not be written, if it may not. results are the
// other files that the run will write.
func (p *runPlan) checkMarks(results []string) error {
	if p.marks == "" {
		return nil
	}
	marks, _ := filepath.Abs(p.marks)
	out, _ := filepath.Abs(p.out)
	info, err := os.Lstat(p.marks)
	switch {
	case p.folder.inputAt(p.marks) != nil:
		return fmt.Errorf("--marks %s is one of the submissions", p.marks)
	case marks == out || filepath.Dir(marks) == out && slices.Contains(results, filepath.Base(marks)):
		return fmt.Errorf("--marks %s is where the pages go", p.marks)
	case err == nil && (info.IsDir() || info.Mode()&(os.ModeDevice|os.ModeNamedPipe) != 0):
		return fmt.Errorf("--marks %s is not an ordinary file", p.marks)
	case err == nil && !p.force:
		return fmt.Errorf("%s already exists: name another file, or replace it with --force", p.marks)
	case err != nil && !os.IsNotExist(err):
		return err
	}
	return nil
}

func (p *runPlan) writeMarks(entries []page.Entry) error {
	if err := p.checkMarks(nil); err != nil {
		return err
	}
	var labels []string
	for _, in := range p.inputs {
		labels = append(labels, in.label)
	}
	b := bytes.NewBufferString("\uFEFF") // without this mark, Excel misreads accented names
	if err := csv.NewWriter(b).WriteAll(marksTable(labels, entries)); err != nil {
		return err
	}
	return files.Write(p.marks, b.Bytes())
}

// marksTable has a row for each submission and a column for each exercise that any of them
// reached: 1 if it is right, 0 if wrong or unanswered, and empty if it was never marked.
// An exercise that is marked twice must be right both times.
func marksTable(labels []string, entries []page.Entry) [][]string {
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
			if marks[i][check.Name] = check.Holds() && (right || !seen); !seen {
				names = append(names, check.Name)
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

	table := [][]string{slices.Concat([]string{"submission"}, exercises, []string{"total", "problem"})}
	for i, entry := range entries {
		row, total := []string{labels[i]}, 0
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
		table = append(table, append(row, strconv.Itoa(total), entry.Problem))
	}
	for _, row := range table {
		for i, text := range row {
			row[i] = inertCell(text)
		}
	}
	return table
}

// inertCell keeps a spreadsheet from taking a student's text for a formula.
func inertCell(text string) string {
	text = strings.Join(strings.Fields(printable(text)), " ")
	if text != "" && strings.ContainsRune("=+-@", rune(text[0])) {
		text = "'" + text
	}
	// Where the decimal mark is a comma, a spreadsheet starts a new cell at a semicolon.
	return strings.NewReplacer(";=", "; =", ";+", "; +", ";-", "; -", ";@", "; @", `;"`, `; "`).Replace(text)
}
