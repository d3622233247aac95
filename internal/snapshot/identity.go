package snapshot

import (
	"io"
	"io/fs"
	"math/rand/v2"
	"reflect"
	"time"
	"unsafe"
)

// Code compares some pointers with ==, as errors.Is does, or as a map does whose keys are times. A copy would not do
// for those. This file has the two ways in which such a pointer stays itself: by its name, or by a number.

// A sentinel is a pointer that a package has declared, such as io.EOF.
type sentinel struct {
	typ        reflect.Type
	path, name string // with no path, it is one of the singletons
}

func (s sentinel) key() string { return s.path + " " + s.name }

// singletons are the sentinels that a program has without being told.
var singletons = map[string]any{
	"time.Local": time.Local, "time.UTC": time.UTC, "io.EOF": io.EOF, "io.ErrUnexpectedEOF": io.ErrUnexpectedEOF,
	"fs.ErrNotExist": fs.ErrNotExist, "fs.ErrExist": fs.ErrExist, "fs.ErrPermission": fs.ErrPermission,
}

// RegisterSingleton makes known a private pointer that is restored as itself. Call it from an init function.
func RegisterSingleton(name string, pointer any) { singletons[name] = pointer }

// AddSentinel makes known an exported variable of a package. If it holds a pointer, that is restored as itself.
func (p *Program) AddSentinel(path, name string, value any) {
	v := reflect.ValueOf(value)
	if v.Kind() != reflect.Pointer || v.IsNil() {
		return
	}
	if p.sentinels == nil {
		p.sentinels = map[unsafe.Pointer]sentinel{}
	}
	p.sentinels[v.UnsafePointer()] = sentinel{v.Type(), path, name}
}

func (p *Program) addSingletons() {
	for name, pointer := range singletons {
		p.AddSentinel("", name, pointer)
	}
}

func (p *Program) sentinelAt(at unsafe.Pointer, t reflect.Type) (s sentinel, ok bool) {
	s, ok = p.sentinels[at]
	return s, ok && s.typ == t
}

// identities number the things that never change, such as a time zone or a result of the library.
// Each is restored once in a program, however many variables lead to it.
type identities struct {
	numbers map[unsafe.Pointer]uint64
	places  map[uint64]unsafe.Pointer
}

func (ids *identities) numberOf(at unsafe.Pointer) uint64 {
	if ids.numbers[at] == 0 {
		ids.identify(at, rand.Uint64()|1) // no other program may draw the same, and 0 stands for none
	}
	return ids.numbers[at]
}

func (ids *identities) identify(at unsafe.Pointer, number uint64) {
	if ids.numbers == nil {
		ids.numbers = map[unsafe.Pointer]uint64{}
		ids.places = map[uint64]unsafe.Pointer{}
	}
	ids.numbers[at] = number
	ids.places[number] = at
}

// placeOf returns where the thing with a number is. If it has not been restored yet, that is the fresh place.
func (ids *identities) placeOf(number uint64, fresh unsafe.Pointer) unsafe.Pointer {
	if ids.places[number] == nil {
		ids.identify(fresh, number)
	}
	return ids.places[number]
}
