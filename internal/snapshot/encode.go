package snapshot

import (
	"cmp"
	"encoding/binary"
	"reflect"
	"slices"
	"strings"
	"time"
	"unsafe"
)

// Options say what a program can put into a snapshot.
type Options struct {
	Limit    int      // the most bytes
	OwnTypes []string // the names of the types that package main declares outside any function

	// TakeApart returns the parts of a function, if it is a literal that can be made again. It may be nil.
	TakeApart func(f reflect.Value) (Closure, bool)
}

// A pointer, a slice, a map and a string each start with one of these. From firstSeen on, the number is that of an earlier one.
const (
	isNil = iota
	isNew
	isSingleton
	firstSeen
)

// An identity tells apart the pointers, slices, maps and strings of a value.
type identity struct {
	at     unsafe.Pointer
	length int
	layout *layout
}

type encoder struct {
	Options
	namer
	sharing
	data       []byte
	layouts    layouts
	seen       map[identity]uint64
	types      map[reflect.Type]uint64
	singletons map[unsafe.Pointer]string
	registered Code
	needs      Needs
}

// Encode returns a snapshot of the variable that root points to. Unchanged values give the same bytes, unless they have maps with keys that cannot be sorted.
// The error says what cannot be kept.
func Encode(root any, options Options) (data []byte, needs Needs, err error) {
	defer catch(&err)
	e := &encoder{
		Options: options, layouts: layouts{}, seen: map[identity]uint64{}, types: map[reflect.Type]uint64{}, singletons: singletonNames(),
		namer: namer{ownTypes: options.OwnTypes, imports: map[string]string{}},
	}
	e.needs = Needs{Imports: e.imports, Functions: map[string]string{}}
	e.registered.Add(registered...)

	pointer := reflect.ValueOf(root)
	e.number(shape(pointer.Type()))
	e.copyOf(pointer)
	e.needs.Caveat = e.caveat()
	return e.data, e.needs, nil
}

func (e *encoder) number(n uint64) { e.data = binary.AppendUvarint(e.data, n) }

func (e *encoder) text(s string) {
	e.number(uint64(len(s)))
	e.bytes(unsafe.Pointer(unsafe.StringData(s)), len(s))
}

func (e *encoder) bytes(at unsafe.Pointer, n int) {
	if len(e.data)+n > e.Limit {
		fail("it is larger than the limit of %d MiB", e.Limit>>20)
	}
	e.data = append(e.data, unsafe.Slice((*byte)(at), n)...)
}

// copyOf writes a value that has no address.
func (e *encoder) copyOf(v reflect.Value) {
	own := reflect.New(v.Type())
	own.Elem().Set(v)
	e.value(e.layouts.of(v.Type()), own.UnsafePointer())
}

// value writes what is at an address. Going by addresses gets past reflect's guard on private fields.
func (e *encoder) value(l *layout, at unsafe.Pointer) {
	if l.refusal != "" {
		fail("%s", l.refusal)
	}
	if l.flat {
		e.bytes(at, int(l.size))
		return
	}
	switch l.kind {
	case reflect.String:
		if s := *(*string)(at); e.start(identity{unsafe.Pointer(unsafe.StringData(s)), len(s), l}) {
			e.text(s)
		}
	case reflect.Pointer:
		e.pointer(l, *(*unsafe.Pointer)(at))
	case reflect.Slice:
		header := *(*[]byte)(at) // every slice has this header
		if first := unsafe.Pointer(unsafe.SliceData(header)); e.start(identity{first, len(header), l}) {
			e.number(uint64(len(header)))
			e.add(first, uintptr(len(header))*l.elem.size)
			e.elements(l.elem, first, len(header))
		}
	case reflect.Array:
		e.elements(l.elem, at, l.Len())
	case reflect.Struct:
		e.fields(l, at)
	case reflect.Map:
		e.entries(l, reflect.NewAt(l.Type, at).Elem())
	case reflect.Interface:
		e.contents(reflect.NewAt(l.Type, at).Elem())
	case reflect.Func:
		e.function(reflect.NewAt(l.Type, at).Elem())
	default:
		if *(*unsafe.Pointer)(at) != nil {
			fail("a value of the type %s belongs to the program that made it", l.Type)
		}
	}
}

// start writes how a pointer, a slice, a map or a string begins, and reports whether its contents must follow.
func (e *encoder) start(id identity) bool {
	if id.at == nil {
		e.number(isNil)
		return false
	}
	if number, ok := e.seen[id]; ok {
		e.number(number)
		return false
	}
	e.seen[id] = firstSeen + uint64(len(e.seen))
	e.number(isNew)
	return true
}

func (e *encoder) pointer(l *layout, to unsafe.Pointer) {
	if name, ok := e.singletons[to]; ok && reflect.TypeOf(singletons[name]) == l.Type {
		e.number(isSingleton)
		e.text(name)
	} else if e.start(identity{to, 0, l}) {
		e.add(to, l.elem.size)
		e.value(l.elem, to)
	}
}

func (e *encoder) elements(l *layout, first unsafe.Pointer, n int) {
	if l.flat {
		e.bytes(first, n*int(l.size))
		return
	}
	for i := range n {
		e.value(l, unsafe.Add(first, uintptr(i)*l.size))
	}
}

func (e *encoder) fields(l *layout, at unsafe.Pointer) {
	if l.Type == timeType { // its monotonic reading counts from the start of this program
		onTheWall := (*time.Time)(at).Round(0)
		at = unsafe.Pointer(&onTheWall)
	}
	if l.isForeign {
		e.foreign++
		defer func() { e.foreign-- }()
	}
	for _, f := range l.fields {
		e.value(f.layout, unsafe.Add(at, f.offset))
	}
}

func (e *encoder) entries(l *layout, m reflect.Value) {
	if !e.start(identity{m.UnsafePointer(), 0, l}) {
		return
	}
	var pairs [][2]reflect.Value // a key that is NaN could not be looked up again
	for key, value := range m.Seq2() {
		pairs = append(pairs, [2]reflect.Value{key, value})
	}
	slices.SortFunc(pairs, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	e.number(uint64(len(pairs)))
	for _, pair := range pairs {
		e.addKey(pair[0])
		e.copyOf(pair[0])
		e.copyOf(pair[1])
	}
}

func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.Kind() == reflect.String:
		return strings.Compare(a.String(), b.String())
	}
	return 0
}

// contents writes what an interface holds, after its type.
func (e *encoder) contents(holder reflect.Value) {
	if holder.IsNil() {
		e.number(isNil)
		return
	}
	v := holder.Elem()
	if _, ok := e.types[v.Type()]; !ok && !e.canName(v.Type()) {
		err, isError := v.Interface().(error)
		if !isError || !reflect.TypeFor[*restoredError]().Implements(holder.Type()) {
			fail("it holds a value of the type %s, which a later cell cannot name", v.Type())
		}
		v = reflect.ValueOf(asRestored(err))
	}
	if number, ok := e.types[v.Type()]; ok {
		e.number(number)
	} else {
		e.types[v.Type()] = firstSeen + uint64(len(e.types))
		e.number(isNew)
		e.text(typeKey(v.Type()))
		e.number(shape(v.Type()))
	}
	e.copyOf(v)
}

// canName reports whether the next program can have a type, and adds it to the needs if it must be given it.
func (e *encoder) canName(t reflect.Type) bool {
	if e.registered.types[typeKey(t)] != nil {
		return true
	}
	source, ok := e.typeSource(t)
	if ok {
		e.needs.Types = append(e.needs.Types, source)
	}
	return ok
}

// function writes a function's name, and the variables that it has captured.
func (e *encoder) function(f reflect.Value) {
	if f.IsNil() {
		e.text("")
		return
	}
	name := symbol(f)
	if e.TakeApart != nil {
		if closure, ok := e.TakeApart(f); ok {
			e.closure(closure)
			return
		}
	}
	if !e.registered.functions[name].IsValid() {
		source, ok := e.functionSource(name)
		if !ok {
			fail("it holds a function that cannot be made again (%s)", name[strings.LastIndex(name, "/")+1:])
		}
		e.needs.Functions[name] = source
	}
	e.text(name)
	e.number(isNil)
}

func (e *encoder) closure(c Closure) {
	e.text(c.Key)
	e.number(isNew)
	for _, variable := range c.Captured {
		pointer := reflect.ValueOf(variable)
		e.number(shape(pointer.Type()))
		e.copyOf(pointer)
	}
}
