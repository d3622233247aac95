package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"unicode"

	"golang.org/x/term"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/nbhtml"
)

// runProgress says what is running: on one changing line in a terminal, and a line for
// each notebook elsewhere.
type runProgress struct {
	w        io.Writer
	terminal bool
}

func newRunProgress(w io.Writer) *runProgress {
	f, ok := w.(*os.File)
	return &runProgress{w, ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"}
}

// start returns the function to call before each cell of a notebook.
func (p *runProgress) start(label string) func(cell, cells int) {
	return func(cell, cells int) {
		if cell == 1 {
			say(p.w, "Running %s\n", printable(label))
		}
		if p.terminal {
			done := 24 * (cell - 1) / cells
			say(p.w, "\r\x1b[K  %s%s cell %d of %d", strings.Repeat("█", done), strings.Repeat("░", 24-done), cell, cells)
		}
	}
}

func (p *runProgress) end() {
	if p.terminal {
		say(p.w, "\r\x1b[K")
	}
}

func (p *runProgress) note(text string) { say(p.w, "%s\n", printable(text)) }

// printable removes what a terminal would obey rather than show.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, text)
}

// report prints the closing table, and returns an error if any notebook failed.
func (p *runPlan) report(w io.Writer, entries []nbhtml.Entry) error {
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	say(table, "\nNotebook\tResult\tChecks\tPage\n")
	failed := 0
	for i, entry := range entries {
		result := "ok"
		where := filepath.Join(p.out, entry.Name+".html")
		if entry.Problem != "" {
			result = "FAILED"
			failed++
		}
		if entry.NoPage {
			where = "none"
		}
		say(table, "%s\t%s\t%s\t%s\n", printable(p.inputs[i].label), result, entry.Checks, printable(where))
	}
	_ = table.Flush()
	if p.closingWarning != "" {
		p.progress.note("\n" + p.closingWarning)
	}
	say(w, "\nOpen %s in a browser.\n", filepath.Join(p.out, "index.html"))
	if p.marks != "" {
		say(w, "The marks are in %s.\n", p.marks)
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d notebooks failed", failed, len(entries))
	}
	return nil
}
