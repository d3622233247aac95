// Package keep makes the variables of a plain cell last.
//
// A cell restores the variables that it can reach, and calls [Watch] for each. When it ends, each one whose memory
// differs is written to the kernel's folder, and so is each one that the cell has [Made]. The kernel then declares
//
//	var x T = keep.Load[T]("3-1.value")
//
// to later cells. Until it does, nothing has changed.
package keep

import (
	"errors"
	"fmt"
	"math/rand"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/snapshot"
	"github.com/ergodic/ergodic/kernel/cell"
)

// The source behind a seeded generator of math/rand has a private type.
func init() { snapshot.Register(rand.NewSource(0)) }

const maxBytes = 1 << 30 // of one variable

// A variable is one that the running cell has made, or can reach.
type variable struct {
	name    string
	pointer any // nil if its type cannot be named
	isMade  bool

	before  *snapshot.Memory // if it is an earlier cell's
	regions []region         // the parts of that memory that it has shared
}

// The running cell.
var (
	program   = snapshot.Program{Limit: maxBytes, TakeApart: takeApart}
	number    int // 0 in a GoNB cell, which keeps nothing
	variables = map[string]*variable{}
)

// Begin starts a plain cell, once its variables have their values. The types are those that cells have declared.
func Begin(cellNumber int, types ...string) {
	number, program.OwnTypes = cellNumber, types
	surroundings := lookAround()
	cell.AtEnd(surroundings.andSave)
}

// BeginWithoutKeeping starts a GoNB cell that can reach kept variables. It only reports which it has changed.
func BeginWithoutKeeping() { cell.AtEnd(compareOnly) }

// Sentinel makes known an error that a package has declared, so that it is kept as itself.
func Sentinel(path, name string, err error) { program.AddSentinel(path, name, err) }

// Watch has an earlier cell's variable kept if this cell turns out to change it.
// The file, if there is one, says which of its memory it has shared with other variables.
func Watch(name string, pointer any, linksFile string) {
	v := &variable{name: name, pointer: pointer, before: program.Watch(pointer)}
	v.regions = cell.Must(readRegions(linksFile, v.before))
	variables[name] = v
}

// Made has a variable last, with the value that it has when the cell ends.
func Made(name string, pointer any) {
	if variables[name] == nil {
		variables[name] = &variable{name: name}
	}
	variables[name].pointer = pointer
	variables[name].isMade = true
	if _, was := unmade.names.LoadAndDelete(name); was {
		unmade.count.Add(-1)
	}
}

// unmade are the variables that a function could use before their statement has run.
var unmade struct {
	names sync.Map
	count atomic.Int32
}

// Unmade says that a variable has no value until it is [Made].
func Unmade(name string) {
	unmade.names.Store(name, true)
	unmade.count.Add(1)
}

// IfMade returns the pointer to a variable, and fails the cell if the variable is still [Unmade].
func IfMade[T any](pointer *T, name, user string) *T {
	if unmade.count.Load() > 0 {
		refuseUnmade(name, user)
	}
	return pointer
}

func refuseUnmade(name, user string) {
	if _, is := unmade.names.Load(name); is {
		panic(refusal.Wrap(fmt.Errorf("%s uses %s before the line that makes it has run", user, name)))
	}
}

// A Need is a type, a function or a sentinel that a kept value refers to.
type Need func(*snapshot.Code)

// Type is the need for a type. It takes a nil pointer to it.
func Type(pointer any) Need {
	return func(code *snapshot.Code) { code.AddType(reflect.TypeOf(pointer).Elem()) }
}

// Function is the need for a function, or for the maker of a closure.
func Function(name string, f any) Need {
	return func(code *snapshot.Code) { code.AddFunction(name, f) }
}

// Named is the need for a sentinel.
func Named(name string, value any) Need {
	return func(code *snapshot.Code) { code.AddSentinel(name, value) }
}

// Restore gives a variable the value that an earlier cell has kept.
func Restore(pointer any, file string, needs ...Need) { load(program.Decode, pointer, file, needs) }

// Load returns that value, for a program in which the kernel does not order the variables.
func Load[T any](file string, needs ...Need) (value T) {
	load(program.DecodeValue, &value, file, needs)
	return value
}

func load(decode func(any, []byte, snapshot.Code) error, pointer any, file string, needs []Need) {
	var code snapshot.Code
	for _, need := range needs {
		need(&code)
	}
	if err := decode(pointer, cell.Must(os.ReadFile(inFolder(file))), code); err != nil {
		Lost[any](err.Error() + "; make it again with :=")
	}
}

// Lost stands for a value that could not be kept, and fails any cell that uses it.
func Lost[T any](why string) T { panic(refusal.Wrap(errors.New(why))) }

func inFolder(file string) string { return filepath.Join(cellmode.KernelFolder(), file) }
