// Package kept makes the variables of a plain cell last. Only the source that the command generates calls it,
// and it may change in any release. It is not internal because a cell must be able to import it.
//
// A plain cell calls [Keep] or [Watch] for its variables. When it ends, each is written as a snapshot to the kernel's
// folder, together with a declaration such as
//
//	var x T = kept.Load[T]("3-x")
//
// The kernel gives those declarations to later cells. Until it does, nothing has changed.
package kept

import (
	"errors"
	"math/rand"
	"os"
	"path/filepath"
	"reflect"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/snapshot"
)

// The source behind a seeded generator of math/rand has a private type.
func init() { snapshot.Register(rand.NewSource(0)) }

// A Need is a type or a function that a kept value refers to.
type Need func(*snapshot.Code)

// Type is the need for a type. It takes a nil pointer to it.
func Type(pointer any) Need {
	return func(code *snapshot.Code) { code.AddType(reflect.TypeOf(pointer).Elem()) }
}

// Function is the need for a function, or for the maker of a closure.
func Function(name string, f any) Need {
	return func(code *snapshot.Code) { code.AddFunction(name, f) }
}

// Load returns a value that an earlier cell has kept.
func Load[T any](file string, needs ...Need) T {
	var code snapshot.Code
	for _, need := range needs {
		need(&code)
	}
	data := Must(os.ReadFile(filepath.Join(cellmode.KernelFolder(), file)))
	value, err := snapshot.Decode[T](data, code)
	if err != nil {
		return Lost[T](err.Error() + "; make it again with :=")
	}
	return value
}

// Lost stands for a value that could not be kept, and fails any cell that uses it.
func Lost[T any](why string) T { panic(refusal.Wrap(errors.New(why))) }

// Must returns the value of a call, and fails the cell on its error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(refusal.Wrap(err))
	}
	return value
}

// Must2 is [Must] for a call with two values.
func Must2[A, B any](a A, b B, err error) (A, B) { return Must(a, err), b }
