// Package cell is the guard around every cell's program. It reports the cell's failures to the kernel, and keeps a
// variable that fails from stopping a cell that does not need it.
//
// Only the source that the kernel generates calls this package and those below it. They may change in any release,
// and are not internal only because a cell must be able to import them.
package cell

import (
	"fmt"
	"os"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/kernel/internal/report"
)

// ChoiceVariable picks one of the cells that share an executable.
const ChoiceVariable = "ERGODIC_INTERNAL_CELL"

// The running cell.
var (
	told     report.Report
	marking  bool                           // a failure costs only the statement that it happens in
	failures = map[string]*report.Failure{} // of variables
	variable string                         // the one that is being computed
	optional bool                           // and this cell does not need it
	atEnd    func(*report.Report)
)

// Chosen returns the cell to run.
func Chosen() string {
	defer func() { _ = os.Unsetenv(ChoiceVariable) }()
	return os.Getenv(ChoiceVariable)
}

// Begin is the first thing that a cell does.
func Begin(version string) { cellmode.Version, cellmode.ChecksErrors = version, true }

// DropsErrors says that the cell has a call to the library, after defer or go, whose error cannot be checked.
func DropsErrors() { cellmode.ChecksErrors = false }

// Marking has the cell go on after a failure, with whatever does not depend on it.
func Marking() { marking = true }

// AtEnd has a function add to the report, if the cell ends well.
func AtEnd(f func(*report.Report)) { atEnd = f }

// End is deferred by the cell.
func End() {
	if value := recover(); value != nil {
		fail(describe(value))
	}
	if told.Failures != nil {
		os.Exit(1)
	}
	if atEnd != nil {
		atEnd(&told)
		tell()
	}
}

func fail(f *report.Failure) {
	told.Failures = append(told.Failures, *f)
	tell()
}

func tell() {
	if err := told.Write(cellmode.KernelFolder()); err != nil {
		fmt.Fprintln(os.Stderr, "The cell cannot report to its kernel:", err)
		os.Exit(1)
	}
}

// Need computes a variable that the cell declares or uses, after those that it is made from.
func Need(name string, compute func(), from ...string) {
	isKnown := failed(from) != nil && told.Failures != nil
	if f := evaluate(name, compute, from); f != nil && !isKnown {
		fail(f)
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

func evaluate(name string, compute func(), from []string) *report.Failure {
	f := failed(from)
	if f == nil {
		variable = name
		f = attempt(compute)
		if f != nil {
			f.Message = lacks(name) + ": " + f.Message
		}
		variable = ""
	}
	failures[name] = f
	return f
}

func lacks(name string) string {
	if strings.Contains(name, ",") {
		return "the variables " + name + " have no value"
	}
	return "the variable " + name + " has no value"
}

func failed(variables []string) *report.Failure {
	for _, name := range variables {
		if f := failures[name]; f != nil {
			return f
		}
	}
	return nil
}

func attempt(run func()) (f *report.Failure) {
	defer func() {
		if value := recover(); value != nil {
			f = describe(value)
		}
	}()
	run()
	return nil
}

// Statement runs a statement of a cell that is being marked, unless a variable that it uses has failed.
func Statement(run func(), uses ...string) {
	if failed(uses) != nil {
		return
	}
	if f := attempt(run); f != nil {
		fail(f)
	}
}

// Require ends a cell that is being marked, before a statement that cannot be left out,
// if a variable that it uses has failed.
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
		fail(&report.Failure{Message: lacks(variable) + ": it ends the program"})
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

// Must returns the value of a call, and fails the cell on its error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(refusal.Wrap(err))
	}
	return value
}

// Must2 is [Must] for a call with two values.
func Must2[A, B any](a A, b B, err error) (A, B) { return Must(a, err), b }
