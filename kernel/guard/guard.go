// Package guard is linked into every prepared cell. It words the cell's failures, and keeps
// a variable that fails from stopping a cell that does not need it.
//
// A failure is written to standard error as a line that starts with "Error: " or "panic: ",
// followed by lines that start with a tab and "at ". The kernel turns those into cells and lines.
package guard

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/refusal"
)

// CellVariable picks one of the cells that share an executable.
const CellVariable = "ERGODIC_INTERNAL_CELL"

var (
	marking  bool // a failure costs only the statement that it happens in
	spoilt   bool // there was such a failure
	reports  = map[string]*report{}
	variable string // the one that is being computed
	optional bool   // and this cell does not need it
)

// A report is a failure, worded.
type report struct {
	kind, text string
	shown      bool
}

func (r *report) show() {
	if !r.shown {
		fmt.Fprintf(os.Stderr, "%s: %s\n", r.kind, r.text)
	}
	r.shown, spoilt = true, true
}

// Chosen returns the cell to run.
func Chosen() string {
	defer func() { _ = os.Unsetenv(CellVariable) }()
	return os.Getenv(CellVariable)
}

// Begin is the first thing that a cell does.
func Begin(version string) { cellmode.Version, cellmode.ChecksErrors = version, true }

// DropsErrors says that the cell has a call to the library, after defer or go, whose error cannot be checked.
func DropsErrors() { cellmode.ChecksErrors = false }

// Warn writes a warning about the cell's source.
func Warn(text string) { fmt.Fprintln(os.Stderr, "Warning: "+text) }

// Marking has the cell go on after a failure, with whatever does not depend on it.
func Marking() { marking = true }

// End is deferred by the cell.
func End() {
	if value := recover(); value != nil {
		describe(value).show()
	}
	if spoilt {
		os.Exit(1)
	}
	if cellmode.AtEnd != nil {
		cellmode.AtEnd()
	}
}

// Need computes a variable that the cell declares or uses, after those that it is made from.
func Need(name string, compute func(), from ...string) {
	if r := evaluate(name, compute, from); r != nil {
		r.show()
		if !marking {
			os.Exit(1)
		}
	}
}

// Try computes a variable for its side effects alone. Its failure is another cell's affair.
func Try(name string, compute func(), from ...string) {
	optional = true
	evaluate(name, compute, from)
	optional = false
}

func evaluate(name string, compute func(), from []string) *report {
	r := failed(from)
	if r == nil {
		variable = name
		r = attempt(compute)
		if r != nil {
			r.text = lacks(name) + ": " + r.text
		}
		variable = ""
	}
	reports[name] = r
	return r
}

func lacks(name string) string {
	if strings.Contains(name, ",") {
		return "the variables " + name + " have no value"
	}
	return "the variable " + name + " has no value"
}

func failed(variables []string) *report {
	for _, name := range variables {
		if r := reports[name]; r != nil {
			return r
		}
	}
	return nil
}

func attempt(f func()) (r *report) {
	defer func() {
		if value := recover(); value != nil {
			r = describe(value)
		}
	}()
	f()
	return nil
}

// Statement runs a statement of a cell that is being marked, unless a variable that it uses has failed.
func Statement(run func(), uses ...string) {
	if failed(uses) != nil {
		return
	}
	if r := attempt(run); r != nil {
		r.show()
	}
}

// Require ends a cell that is being marked, before a statement that cannot be left out, if a variable that it uses has failed.
func Require(uses ...string) {
	if failed(uses) != nil {
		os.Exit(1)
	}
}

// Exiting comes before log.Fatal and os.Exit, which are another way for a variable to fail.
func Exiting() {
	if optional {
		panic("it ends the program")
	}
	if variable != "" {
		fmt.Fprintf(os.Stderr, "Error: %s\n", lacks(variable))
	}
	if cellmode.AtEnd != nil {
		Warn("this ends the program at once, so the cell changes no variable. To leave a cell early, write return.")
	}
}

// Check fails the cell if the last of a call's results is an error, and returns the others.
func Check(results ...any) []any {
	last := len(results) - 1
	if err, failed := results[last].(error); failed {
		panic(refusal.Wrap(err))
	}
	return results[:last]
}

// describe words a panic that is being recovered. A refusal is
// its sentence and the cell's line. Any other keeps its stack.
func describe(value any) *report {
	var stack []runtime.Frame
	calls := make([]uintptr, 100)
	for frames, more := runtime.CallersFrames(calls[:runtime.Callers(1, calls)]), true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		switch {
		case frame.Function == "runtime.gopanic": // the last of these is where it began
			stack = nil
		case !strings.HasPrefix(frame.Function, "runtime."):
			stack = append(stack, frame)
		}
	}
	_, refused := value.(*refusal.Error)
	r := &report{kind: "panic", text: fmt.Sprint(value)}
	if strings.HasPrefix(r.text, "runtime error: index out of range") {
		r.text += "\nGo counts from 0: the first of x is x[0], and the last is x[len(x)-1]."
	}
	for _, frame := range stack {
		switch {
		case refused && strings.HasPrefix(frame.Function, "main.") && !strings.HasSuffix(frame.File, "generated.go"):
			return &report{kind: "Error", text: fmt.Sprintf("%v\n\tat %s:%d", value, frame.File, frame.Line)}
		case strings.HasSuffix(frame.File, "/guard/guard.go"): // all below is generated code
			if !refused {
				return r
			}
		case strings.HasSuffix(frame.File, "generated.go"):
		case strings.HasPrefix(frame.Function, "main.main") || strings.HasPrefix(frame.Function, "main.ergodic_"): // the cell's own statements
			r.text += fmt.Sprintf("\n\tat %s:%d", frame.File, frame.Line)
		default:
			r.text += fmt.Sprintf("\n\tat %s:%d, in %s", frame.File, frame.Line, frame.Function)
		}
	}
	if refused { // it came from restoring a kept value, which is on no line of any cell
		return &report{kind: "Error", text: fmt.Sprintf("%v\n\tat generated.go:1", value)}
	}
	return r
}
