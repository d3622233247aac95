package cell

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/kernel/internal/report"
)

// describe words a panic that is being recovered. A refusal is its sentence and the cell's line.
// Any other keeps its stack.
func describe(value any) *report.Failure {
	_, refused := value.(*refusal.Error)
	f := &report.Failure{IsPanic: !refused, Message: fmt.Sprint(value)}
	if strings.HasPrefix(f.Message, "runtime error: index out of range") {
		f.Message += "\nGo counts from 0: the first of x is x[0], and the last is x[len(x)-1]."
	}
	for _, frame := range slices.DeleteFunc(panicking(), isOurs) {
		if refused && !strings.HasPrefix(frame.Function, "main.") {
			continue
		}
		if refused || isStatement(frame) {
			frame.Function = ""
		}
		f.Stack = append(f.Stack, report.Frame{File: frame.File, Line: frame.Line, Function: frame.Function})
		if refused {
			break
		}
	}
	return f
}

// panicking returns the calls that led to the panic.
func panicking() (stack []runtime.Frame) {
	calls := make([]uintptr, 100)
	frames := runtime.CallersFrames(calls[:runtime.Callers(1, calls)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		stack = append(stack, frame)
		if frame.Function == "runtime.gopanic" { // the last of these is where it began
			stack = nil
		}
	}
	return stack
}

func isOurs(frame runtime.Frame) bool {
	return strings.HasPrefix(frame.Function, "runtime.") || strings.HasSuffix(frame.File, "generated.go") ||
		strings.HasPrefix(frame.Function, cellmode.Module+"/kernel/cell")
}

// isStatement reports whether a call is of the cell's own statements, or of a function that it has stored.
func isStatement(frame runtime.Frame) bool {
	return strings.HasPrefix(frame.Function, "main.main") || strings.HasPrefix(frame.Function, "main.ergodic_")
}
