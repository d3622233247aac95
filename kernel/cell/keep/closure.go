package keep

import (
	"fmt"
	"hash/fnv"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/ergodic/ergodic/internal/snapshot"
)

// Go offers no way to look inside a closure. So every function literal of a plain cell starts with
//
//	if keep.Asking() { keep.Answer(…) }
//
// and is taken apart by being called: it then panics with its parts, before it does anything else.

var asking atomic.Bool

// Asking reports whether a function literal may be being asked for its parts.
func Asking() bool { return asking.Load() }

// An answer is what a function literal says of itself.
type answer struct {
	maker    string // the source of a function that makes it from the captured variables, or "" if there can be none
	packages string // that the source needs: the name and the path of each, between spaces
	names    string // for each captured variable, its name if it is a cell's own and otherwise _
	captured []any
}

func (a answer) imports() map[string]string {
	imports := map[string]string{}
	for pair := range slices.Chunk(strings.Fields(a.packages), 2) {
		imports[pair[0]] = pair[1]
	}
	return imports
}

// held returns the pointers to the values that the literal has taken from cells' variables, by name.
func (a answer) held() map[string]any {
	held := map[string]any{}
	for i, name := range strings.Fields(a.names) {
		if name != "_" {
			held[name] = a.captured[i]
		}
	}
	return held
}

// Answer gives the parts of the function literal that calls it. On any goroutine but the one that asks, it does nothing.
func Answer(maker, packages, names string, captured ...any) {
	calls := make([]uintptr, 20)
	frames := runtime.CallersFrames(calls[:runtime.Callers(0, calls)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.HasSuffix(frame.Function, "/keep.ask") {
			panic(answer{maker, packages, names, captured})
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

// answers are those of the closures that have been taken apart, by key.
var answers = map[string][]answer{}

func takeApart(f reflect.Value) (snapshot.Closure, bool) {
	if !isCellsLiteral(f) {
		return snapshot.Closure{}, false
	}
	parts := ask(f)
	sum := fnv.New64a()
	_, _ = sum.Write([]byte(parts.maker))
	key := fmt.Sprintf("%x", sum.Sum64())
	answers[key] = append(answers[key], parts)
	return snapshot.Closure{Key: key, Captured: parts.captured}, parts.maker != ""
}
