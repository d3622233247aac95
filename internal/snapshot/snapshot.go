// Package snapshot writes a Go value to bytes, so that another program can restore it: that is how a variable lasts from
// one plain cell to the next. Unlike encoding/gob, it takes private fields, cycles, and pointers that are shared.
//
// Both programs must be built from the same library, by the same Go, on one machine. A snapshot is no file format.
//
// An interface or a function holds code as well as data, and the second program must have that code.
// For what is exported, [Encode] returns the Go source that names it, and the caller hands that to [Decode] compiled.
// A package that puts a private type or function into its results makes it known with [Register].
package snapshot

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"reflect"
	"runtime"
	"time"
	"unsafe"
)

// Code is what a snapshot can refer to, by name.
type Code struct {
	types     map[string]reflect.Type
	functions map[string]reflect.Value
}

// Add adds some functions that capture nothing, and the types of any other examples.
func (c *Code) Add(examples ...any) {
	for _, example := range examples {
		if v := reflect.ValueOf(example); v.Kind() == reflect.Func {
			c.AddFunction(symbol(v), example)
		} else {
			c.AddType(v.Type())
		}
	}
}

// AddType adds a type that an interface may hold.
func (c *Code) AddType(t reflect.Type) {
	if c.types == nil {
		c.types = map[string]reflect.Type{}
	}
	c.types[typeKey(t)] = t
}

// AddFunction adds a function under its symbol, or the maker of a [Closure] under its key.
func (c *Code) AddFunction(name string, f any) {
	if c.functions == nil {
		c.functions = map[string]reflect.Value{}
	}
	c.functions[name] = reflect.ValueOf(f)
}

func symbol(f reflect.Value) string { return runtime.FuncForPC(f.Pointer()).Name() }

// registered holds the examples that packages gave as they started. They are only looked at if a snapshot is made or read.
var registered = []any{errors.New(""), fmt.Errorf("%w", io.EOF), &restoredError{}}

// Register makes known a package's private functions, and the private types of any other examples. Call it from an init function.
func Register(examples ...any) { registered = append(registered, examples...) }

// singletons are the pointers that code compares with ==, so that a copy would not do.
var singletons = map[string]any{
	"time.Local": time.Local, "time.UTC": time.UTC,
	"io.EOF": io.EOF, "fs.ErrNotExist": fs.ErrNotExist, "fs.ErrExist": fs.ErrExist, "fs.ErrPermission": fs.ErrPermission,
}

// RegisterSingleton makes known a pointer, such as a sentinel error, that is restored as itself. Call it from an init function.
func RegisterSingleton(name string, pointer any) { singletons[name] = pointer }

func singletonNames() map[unsafe.Pointer]string {
	names := map[unsafe.Pointer]string{}
	for name, pointer := range singletons {
		names[reflect.ValueOf(pointer).UnsafePointer()] = name
	}
	return names
}

// A Closure is a function literal, taken apart.
type Closure struct {
	Key      string // of its maker: a function that takes the pointers in Captured, and returns the literal
	Captured []any  // pointers to the variables that it uses
}

// Needs is the code that a snapshot refers to, besides what is registered and the makers of its closures.
type Needs struct {
	Imports   map[string]string // the paths of packages, by the names that the source below gives them
	Types     []string          // Go source
	Functions map[string]string // Go source, by symbol

	// Caveat ends a sentence that starts with the variable's name, if the restored value will not behave quite as this one does.
	Caveat string
}

// A restoredError stands for an error of a type that no other package can name.
type restoredError struct {
	text   string
	causes []error
}

func (e *restoredError) Error() string   { return e.text }
func (e *restoredError) Unwrap() []error { return e.causes }

func asRestored(err error) *restoredError {
	restored := &restoredError{text: err.Error()}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		restored.causes = joined.Unwrap()
	} else if cause := errors.Unwrap(err); cause != nil {
		restored.causes = []error{cause}
	}
	return restored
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
