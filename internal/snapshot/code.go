package snapshot

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
)

// Code is what a snapshot can refer to, by name.
type Code struct {
	types     map[string]reflect.Type
	functions map[string]reflect.Value
	sentinels map[string]any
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

// AddSentinel adds the value that [Needs] names as a sentinel.
func (c *Code) AddSentinel(name string, value any) {
	if c.sentinels == nil {
		c.sentinels = map[string]any{}
	}
	c.sentinels[name] = value
	c.AddType(reflect.TypeOf(value))
}

func symbol(f reflect.Value) string { return runtime.FuncForPC(f.Pointer()).Name() }

// registered holds the examples that packages gave as they started.
// They are only looked at if a snapshot is made or read.
var registered = []any{
	errors.New(""), errors.Join(io.EOF), fmt.Errorf("%w", io.EOF), fmt.Errorf("%w%w", io.EOF, io.EOF), &restoredError{},
}

// Register makes known a package's private functions, and the private types of any other examples.
// Call it from an init function.
func Register(examples ...any) { registered = append(registered, examples...) }

// A restoredError stands for an error of a type that no other package can name.
type restoredError struct {
	text   string
	causes []error
}

var errorType, standInType = reflect.TypeFor[error](), reflect.TypeFor[*restoredError]()

func (e *restoredError) Error() string   { return e.text }
func (e *restoredError) Unwrap() []error { return e.causes }

// asRestored returns a stand-in for an error, if one would give the same answers to errors.Is and errors.As.
func asRestored(value any) (restored *restoredError, ok bool) {
	switch value.(type) {
	case interface{ Is(error) bool }, interface{ As(any) bool }:
		return nil, false
	}
	err, ok := value.(error)
	if !ok {
		return nil, false
	}
	restored = &restoredError{text: err.Error()}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		restored.causes = joined.Unwrap()
	} else if cause := errors.Unwrap(err); cause != nil {
		restored.causes = []error{cause}
	}
	return restored, true
}
