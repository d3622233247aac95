// Package snapshot writes a Go value to bytes, so that another program can restore it: that is how a variable lasts
// from one plain cell to the next. Unlike encoding/gob, it restores the value's memory as it was, with private fields,
// cycles, pointers into the middle of things, and slices that overlap.
//
// Both programs must be built from the same library, by the same Go, on one machine. A snapshot is no file format.
//
// An interface or a function holds code as well as data, and the second program must have that code.
// For what is exported, [Program.Encode] returns the Go source that names it, and the caller hands that to
// [Program.Decode] compiled. A package that puts a private type or function into its results calls [Register].
package snapshot

import (
	"fmt"
	"reflect"
	"unsafe"
)

// A Program is what one program knows, as it writes and restores any number of variables.
type Program struct {
	Limit    int      // the most bytes of one snapshot
	OwnTypes []string // the names of the types that package main declares outside any function

	// TakeApart returns the parts of a function, if it is a literal that can be made again. It may be nil.
	TakeApart func(f reflect.Value) (Closure, bool)

	registered Code
	layouts    layouts
	standIns   map[any]reflect.Value // by the error that each stands for
	sentinels  map[unsafe.Pointer]sentinel
	identities

	// isOnlyData has the restored variables with no code of the user's, which alone could change the library's memory.
	isOnlyData map[any]bool
}

// A Closure is a function literal, taken apart.
type Closure struct {
	Key      string // of its maker: a function that takes the pointers in Captured, and returns the literal
	Captured []any  // pointers to the variables that it uses
}

// A Snapshot is a variable's value, written down.
type Snapshot struct {
	Data   []byte
	Digest string  // the same for equal values, unless they have maps whose keys are pointers
	Memory *Memory // that it was taken from
	Needs
}

// Needs is the code that a snapshot refers to, besides what is registered.
type Needs struct {
	Imports   map[string]string // the paths of packages, by the names that the source below gives them
	Types     []string          // Go source
	Functions map[string]string // Go source, by symbol
	Sentinels map[string]string // Go source, by name
	Closures  []string          // the keys of their makers
}

// A failure ends an encoding or a decoding from any depth.
type failure struct{ error }

func fail(format string, args ...any) { panic(failure{fmt.Errorf(format, args...)}) }

func catch(err *error) {
	switch value := recover().(type) {
	case nil:
	case failure:
		*err = value.error
	default:
		panic(value)
	}
}
