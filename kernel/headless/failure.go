package runner

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/kernel/notebook"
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
	f.Line = min(f.Line, len(lines))
	if f.Line > 0 { // main's closing brace is past the end
		f.source = strings.TrimSpace(lines[f.Line-1])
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
		line = position.ReplaceAllString(line, "cell $1, line $2")
		if f.Message == "" {
			f.Message = line
		} else {
			f.more = append(f.more, line)
		}
	}
	return f
}

var (
	// The guard of package cellprep writes the first. The runtime writes the second, for other goroutines and fatal errors.
	guardReport = regexp.MustCompile(`(?:(Error|panic): )((?s:.*?))((?:\n\tat .*)+)\n`)
	crashReport = regexp.MustCompile(`(?m)(?:^runtime: goroutine stack exceeds (?s:.*?))?(panic|fatal error): ((?s:.*?))\n\n(?:goroutine \d+ .*\[.*\]|runtime stack):((?s:.*))`)

	reportStart = regexp.MustCompile(`\n(Error|panic|fatal error): `)
	crashNoise  = regexp.MustCompile(`\n\[signal .*| \[recovered.*\]`)
	crashFrame  = regexp.MustCompile(`(?m)^(\S+)\(.*\)\n\t(.*\.go:\d+)`)
)

const maxFrames = 20

// exitFailure words the end of a program. It moves what the program reported of that from the cell's stderr to the failure.
func exitFailure(err error, c *notebook.Cell, tidy func(string) string) *Failure {
	f, last := &Failure{}, ""
	for _, o := range c.Outputs {
		if o.Stream != stderr.String() {
			continue
		}
		text := string(o.Text)
		for _, report := range []*regexp.Regexp{guardReport, crashReport} {
			text = report.ReplaceAllStringFunc(text, func(match string) (own string) {
				if starts := reportStart.FindAllStringIndex(match, -1); starts != nil && !strings.HasPrefix(match, "runtime: ") { // the program printed such a line itself
					at := starts[len(starts)-1][0] + 1
					own, match = match[:at], match[at:]
				}
				if parts := report.FindStringSubmatch(tidy(match)); parts != nil {
					f.add(parts[1], crashNoise.ReplaceAllString(parts[2], ""), parts[3])
				}
				return own
			})
		}
		o.Text, last = notebook.Text(text), text
	}
	c.Outputs = slices.DeleteFunc(c.Outputs, func(o *notebook.Output) bool { return o.Type == "stream" && o.Text == "" })
	if f.kind == "" { // log.Fatal, say: its last words are the cause
		f.kind = "stopped"
		f.Message = "the program ended with " + err.Error()
		if lines := strings.Split(strings.TrimSpace(last), "\n"); last != "" {
			f.more = lines[max(0, len(lines)-5):]
		}
	}
	return f
}

// add takes in one report. A refusal has only its place, and a bug keeps its stack.
func (f *Failure) add(kind, message, stack string) {
	var frames []string
	for _, frame := range crashFrame.FindAllStringSubmatch(stack, -1) {
		if !strings.HasPrefix(frame[1], "runtime.") && frame[1] != "panic" {
			frames = append(frames, "\tat "+frame[2]+", in "+frame[1])
		}
	}
	if frames == nil {
		frames = strings.Split(strings.TrimPrefix(stack, "\n"), "\n")
	}
	lines := append(strings.Split(message, "\n"), frames[:min(len(frames), maxFrames)]...)
	if f.kind == "" {
		f.kind = "panic"
		f.Message = lines[0]
		lines = lines[1:]
		f.blame(stack)
		if kind == "Error" {
			f.kind = "error"
			lines = lines[:len(lines)-1]
		}
	}
	for _, line := range lines {
		f.more = append(f.more, position.ReplaceAllString(line, "cell $1, line $2"))
	}
}
