package runner

import (
	"errors"
	"fmt"
	"go/scanner"
	"regexp"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/notebook"
)

// A Failure says where and why a cell failed.
type Failure struct {
	Cell    int // the cell that was running, counting code cells from 1
	Line    int // 0 if no line is to blame
	Message string

	kind   string
	origin int    // the cell that Line is in
	source string // that line
	more   []string
}

// Error gives the place and the cause on one line.
func (f *Failure) Error() string {
	place := fmt.Sprintf("cell %d", f.origin)
	if f.Line > 0 {
		place += fmt.Sprintf(", line %d", f.Line)
	}
	if f.origin != f.Cell {
		place += fmt.Sprintf(" (while running cell %d)", f.Cell)
	}
	return fmt.Sprintf("%s: %s: %s", place, f.kind, f.Message)
}

// Report follows Error with the line of source, and whatever else there is to say.
func (f *Failure) Report() string {
	lines := []string{f.Error()}
	if f.source != "" {
		lines = append(lines, fmt.Sprintf("%5d | %s", f.Line, f.source))
	}
	return strings.Join(append(lines, f.more...), "\n")
}

func (f *Failure) output() *notebook.Output {
	return &notebook.Output{Type: "error", ErrorName: f.kind, Error: f.Message, Traceback: strings.Split(f.Report(), "\n")}
}

// locate completes a failure of cell c.
func (f *Failure) locate(c *cell, all []*cell) {
	f.Cell = c.number
	if f.origin < 1 || f.origin > len(all) {
		f.origin = c.number
	}
	lines := all[f.origin-1].lines
	if f.Line = min(f.Line, len(lines)); f.Line > 0 { // main's closing brace is past the end
		f.source = strings.TrimSpace(lines[f.Line-1])
	}
	if strings.HasPrefix(f.Message, "expected declaration") {
		f.more = append(f.more, "Statements go after a line that holds only %%. Above it, write var x = … rather than x := ….")
	}
}

var (
	position    = regexp.MustCompile(`\S*cell_(\d+)\.go:(\d+)(?::\d+)?`)
	generated   = regexp.MustCompile(`^\S*main\.go:\d+(?::\d+)?: `)
	compileNote = regexp.MustCompile(`^(# |go: (downloading|finding|added) |\s*$)`)
)

// blame takes the place of the failure from the first position in text.
func (f *Failure) blame(text string) {
	if m := position.FindStringSubmatch(text); m != nil {
		f.origin, _ = strconv.Atoi(m[1])
		f.Line, _ = strconv.Atoi(m[2])
	}
}

// compileFailure words an error of the parser or of the go command.
func compileFailure(err error) *Failure {
	var syntax scanner.ErrorList
	if errors.As(err, &syntax) && len(syntax) > 0 {
		err = syntax[0] // the rest follow from it
	}
	f := &Failure{kind: "compile error"}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		if compileNote.MatchString(line) {
			continue
		}
		line = generated.ReplaceAllString(line, "")
		if at := position.FindStringIndex(line); f.Message == "" && at != nil && at[0] == 0 {
			f.blame(line)
			line = strings.TrimPrefix(line[at[1]:], ": ")
		}
		if line = position.ReplaceAllString(line, "cell $1, line $2"); f.Message == "" {
			f.Message = line
		} else {
			f.more = append(f.more, line)
		}
	}
	return f
}

var (
	crashTrace = regexp.MustCompile(`\n\n(goroutine \d+ .*\[.*\]|runtime stack):\n`)
	crashStart = regexp.MustCompile(`(?m)(^runtime: goroutine stack exceeds (?s:.*?))?(panic|fatal error): `)
	crashNoise = regexp.MustCompile(`\n\[signal .*| \[recovered.*\]`)
)

// exitFailure words the end of a program. If that was a panic, it moves the sentence
// from the cell's stderr to the failure and drops the goroutines' stacks.
func exitFailure(err error, c *notebook.Cell) *Failure {
	f := &Failure{kind: "stopped", Message: "the program ended with " + err.Error()}
	n := len(c.Outputs)
	if n == 0 || c.Outputs[n-1].Stream != stderr.String() {
		return f
	}
	last := c.Outputs[n-1]
	text := string(last.Text)
	var starts [][]int
	trace := crashTrace.FindStringIndex(text)
	if trace != nil {
		starts = crashStart.FindAllStringIndex(text[:trace[0]], -1)
	}
	if starts == nil { // log.Fatal, say: its last words are the cause
		lines := strings.Split(strings.TrimSpace(text), "\n")
		f.more = lines[max(0, len(lines)-5):]
		return f
	}
	start := starts[0]
	for _, later := range starts { // the program may have printed "panic: " itself
		if later[0] > 0 && text[later[0]-1] == '\n' {
			start = later
		}
	}
	f.kind = "panic"
	sentence := strings.Split(crashNoise.ReplaceAllString(text[start[1]:trace[0]], ""), "\n")
	f.Message, f.more = sentence[0], sentence[1:]
	f.blame(text[trace[0]:])
	if last.Text = notebook.Text(text[:start[0]]); last.Text == "" {
		c.Outputs = c.Outputs[:n-1]
	}
	return f
}
