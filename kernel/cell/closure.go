package kept

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"

	"github.com/ergodic/ergodic/internal/snapshot"
)

// Go offers no way to look inside a closure. So every function literal of a plain cell starts with
//
//	if kept.Asking() { kept.Answer(…) }
//
// and is taken apart by being called: it then panics with its parts, before it does anything else.

var asking atomic.Bool

// Asking reports whether a function literal may be being asked for its parts.
func Asking() bool { return asking.Load() }

// An answer is what a function literal says of itself.
type answer struct {
	maker    string // the source of a function that makes it from the captured variables, or "" if there can be none
	imports  string // that the source needs
	captured []any
}

// Answer gives the parts of the function literal that calls it. On any goroutine but the one that asks, it does nothing.
func Answer(maker, imports string, captured ...any) {
	calls := make([]uintptr, 20)
	frames := runtime.CallersFrames(calls[:runtime.Callers(0, calls)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.HasSuffix(frame.Function, "/cell.ask") {
			panic(answer{maker, imports, captured})
		}
	}
}

var (
	literalSymbol = regexp.MustCompile(`^main\..*\.(func)?\d+$`)
	cellFile      = regexp.MustCompile(`(^|/)(main|generated|cell_\d+)\.go$`)
)

// isCellsLiteral tells a literal that will answer from a function that would run. The compiler may
// name a library's literal after the function of the cell into which it is inlined, so the file counts too.
func isCellsLiteral(f reflect.Value) bool {
	function := runtime.FuncForPC(f.Pointer())
	file, _ := function.FileLine(function.Entry())
	return literalSymbol.MatchString(function.Name()) && cellFile.MatchString(file)
}

func ask(f reflect.Value) (parts answer) {
	asking.Store(true)
	defer func() {
		asking.Store(false)
		parts, _ = recover().(answer)
	}()
	var zeros []reflect.Value
	for parameter := range f.Type().Ins() {
		zeros = append(zeros, reflect.Zero(parameter))
	}
	if f.Type().IsVariadic() {
		zeros = zeros[:len(zeros)-1]
	}
	f.Call(zeros)
	return answer{}
}

// makers are the answers of the closures in one value, by key.
type makers map[string]answer

func (m makers) takeApart(f reflect.Value) (snapshot.Closure, bool) {
	if !isCellsLiteral(f) {
		return snapshot.Closure{}, false
	}
	parts := ask(f)
	sum := sha256.Sum256([]byte(parts.maker))
	key := fmt.Sprintf("%x", sum[:8])
	m[key] = parts
	return snapshot.Closure{Key: key, Captured: parts.captured}, parts.maker != ""
}
