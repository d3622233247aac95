package snapshot

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"reflect"
	"slices"
	"time"
	"unsafe"
)

// A snapshot has four parts:
//
//	the types and closures that it has met, each with its shape
//	the blocks, each as the number of its layout, its length, and whether it keeps its identity
//	a number for each block that keeps its identity
//	the contents of each block, in which a pointer is a block and an offset

// A pointer, a slice, a map, a string, an interface and a function each start with one of these.
// From firstNumber on, it is the number of a block, or of a string, a type or a closure that came earlier.
const (
	isNil = iota
	isNew
	isEmpty // it leads to no memory at all
	isNamed // it is a sentinel, or a declared function
	firstNumber
)

type buffer []byte

func (b *buffer) number(n int) { *b = binary.AppendUvarint(*b, uint64(n)) }

func (b *buffer) word(n uint64) { *b = binary.LittleEndian.AppendUint64(*b, n) }

func (b *buffer) text(s string) {
	b.number(len(s))
	*b = append(*b, s...)
}

type encoder struct {
	*survey
	namer
	catalogue catalogue
	buffer           // the contents
	met       buffer // the first part
	nMet      int

	strings  map[string]int
	types    map[reflect.Type]int
	closures map[string]int
	needs    Needs
}

// Encode returns a snapshot of the variable that root points to. The error says what cannot be kept.
func (p *Program) Encode(root any) (snapshot Snapshot, err error) {
	defer catch(&err)
	e := &encoder{survey: p.survey(root, false), namer: namer{ownTypes: p.OwnTypes, imports: map[string]string{}}}
	e.strings, e.types, e.closures = map[string]int{}, map[reflect.Type]int{}, map[string]int{}
	e.needs = Needs{Imports: e.imports, Functions: map[string]string{}, Sentinels: map[string]string{}}
	if e.refusal != "" {
		fail("%s", e.refusal)
	}
	variable := p.layouts.of(reflect.TypeOf(root).Elem())
	e.catalogue.add(variable)
	for _, b := range e.blocks {
		e.contents(b)
	}

	var head, numbers buffer
	head.word(shape(variable.Type))
	head.number(e.nMet)
	head = append(head, e.met...)
	head.number(len(e.blocks))
	for _, b := range e.blocks {
		head.number(e.catalogue.numbers[b.elem])
		head.number(b.length) // which is 0 for a map
		if b.hasIdentity {
			head.number(isNamed)
			numbers.word(p.numberOf(b.at))
		} else {
			head.number(isNil)
		}
	}
	data := slices.Concat(head, numbers, e.buffer)
	return Snapshot{Data: data, Digest: digest(head, e.buffer), Memory: e.memory(), Needs: e.needs}, nil
}

// digest stands for some bytes. Two checksums serve, since the packages of crypto would slow the linking of every cell.
func digest(head, contents []byte) (sums string) {
	for _, polynomial := range []uint32{crc32.IEEE, crc32.Castagnoli} {
		table := crc32.MakeTable(polynomial)
		sums += fmt.Sprintf("%08x", crc32.Update(crc32.Checksum(head, table), table, contents))
	}
	return sums
}

func (e *encoder) contents(b *block) {
	if !b.isMap {
		e.elements(b.elem, b.at, b.length)
		return
	}
	e.number(len(b.entries))
	for _, entry := range b.entries {
		e.value(b.elem.key, entry.key)
		e.value(b.elem.elem, entry.value)
	}
}

func (e *encoder) makeRoom(n int) {
	if len(e.buffer)+n > e.Limit {
		fail("it is larger than the limit of %d MiB", e.Limit>>20)
	}
}

func (e *encoder) elements(l *layout, first unsafe.Pointer, n int) {
	if l.flat {
		e.makeRoom(n * int(l.size))
		e.buffer = append(e.buffer, unsafe.Slice((*byte)(first), n*int(l.size))...)
		return
	}
	for i := range n {
		e.value(l, unsafe.Add(first, uintptr(i)*l.size))
	}
}

func (e *encoder) value(l *layout, at unsafe.Pointer) {
	if l.flat {
		e.elements(l, at, 1)
		return
	}
	switch l.kind {
	case reflect.String:
		e.string(*(*string)(at))
	case reflect.Pointer:
		e.pointer(l, *(*unsafe.Pointer)(at))
	case reflect.Slice:
		e.slice(l, *(*sliceHeader)(at))
	case reflect.Map:
		e.reference(*(*unsafe.Pointer)(at), 1)
	case reflect.Array:
		e.elements(l.elem, at, l.Len())
	case reflect.Struct:
		e.fields(l, at)
	case reflect.Interface:
		e.held(reflect.NewAt(l.Type, at).Elem())
	case reflect.Func:
		e.function(reflect.NewAt(l.Type, at).Elem())
	default:
		if *(*unsafe.Pointer)(at) != nil {
			fail("%s", belongsToItsProgram(l.Type))
		}
	}
}

func (e *encoder) string(s string) {
	if number, ok := e.strings[s]; ok {
		e.number(number)
		return
	}
	e.strings[s] = firstNumber + len(e.strings)
	e.makeRoom(len(s))
	e.number(isNew)
	e.text(s)
}

// reference writes where some memory is. It returns the room from there to the end of its block.
func (e *encoder) reference(at unsafe.Pointer, size uintptr) (room uintptr) {
	switch {
	case at == nil:
		e.number(isNil)
		return 0
	case size == 0:
		e.number(isEmpty)
		return 0
	}
	b := e.blockAt(at)
	if b == nil || !b.has(at, size) {
		fail("it changed while it was being saved")
	}
	e.number(firstNumber + b.order)
	e.number(int(uintptr(at) - b.from()))
	return b.to() - uintptr(at)
}

func (e *encoder) pointer(l *layout, to unsafe.Pointer) {
	s, isSentinel := e.sentinelAt(to, l.Type)
	if !isSentinel {
		e.reference(to, l.elem.size)
		return
	}
	if s.path != "" {
		e.needs.Sentinels[s.key()], _ = e.qualified(s.path, s.name)
	}
	e.number(isNamed)
	e.text(s.key())
}

func (e *encoder) slice(l *layout, header sliceHeader) {
	size := uintptr(header.length) * l.elem.size
	if b := e.blockAt(header.first); size == 0 && header.capacity > 0 && b != nil && b.has(header.first, l.elem.size) {
		size = l.elem.size // it is empty, but can grow into that block
	}
	room := e.reference(header.first, size)
	if l.elem.size > 0 {
		header.capacity = min(header.capacity, int(room/l.elem.size)) // the library's spare capacity is left behind
	}
	e.number(header.length)
	e.number(header.capacity)
}

func (e *encoder) fields(l *layout, at unsafe.Pointer) {
	if l.refusal != "" {
		fail("%s", l.refusal)
	}
	if l.Type == timeType { // its monotonic reading counts from the start of this program
		onTheWall := (*time.Time)(at).Round(0)
		at = unsafe.Pointer(&onTheWall)
	}
	for _, f := range l.fields {
		e.value(f.layout, unsafe.Add(at, f.offset))
	}
}

// held writes what an interface holds, after its type.
func (e *encoder) held(holder reflect.Value) {
	if holder.IsNil() {
		e.number(isNil)
		return
	}
	v := e.inside(holder)
	if _, ok := e.types[v.Type()]; !ok {
		e.meetType(v)
	}
	e.number(e.types[v.Type()])
	e.value(e.layouts.of(v.Type()), addressOfCopy(v))
}

func (e *encoder) meetType(v reflect.Value) {
	t := v.Type()
	if !e.canName(v, &e.namer, &e.needs) {
		fail("it holds a value of the type %s, which a later cell cannot name", t)
	}
	e.types[t] = firstNumber + len(e.types)
	e.meet(isNew, typeKey(t), t)
}

// meet adds a type or a closure to the first part of the snapshot.
func (e *encoder) meet(kind int, key string, types ...reflect.Type) {
	e.nMet++
	e.met.number(kind)
	e.met.text(key)
	for _, t := range types {
		e.met.word(shape(t))
		e.catalogue.add(e.layouts.of(t))
	}
}

// function writes a function's name, or its maker and the variables that it has captured.
func (e *encoder) function(f reflect.Value) {
	if f.IsNil() {
		e.number(isNil)
		return
	}
	if closure, ok := e.closure(f); ok {
		e.captured(closure)
		return
	}
	name := symbol(f)
	if !e.registered.functions[name].IsValid() {
		source, ok := e.functionSource(name)
		if !ok {
			fail("it holds a function that cannot be made again: one that a package or a generic function made, or a method without its brackets")
		}
		e.needs.Functions[name] = source
	}
	e.number(isNamed)
	e.text(name)
}

func (e *encoder) captured(c Closure) {
	if _, ok := e.closures[c.Key]; !ok {
		var types []reflect.Type
		for _, pointer := range c.Captured {
			types = append(types, reflect.TypeOf(pointer))
		}
		e.closures[c.Key] = firstNumber + len(e.closures)
		e.needs.Closures = append(e.needs.Closures, c.Key)
		e.meet(isNamed, c.Key, types...)
	}
	e.number(e.closures[c.Key])
	for _, variable := range c.Captured {
		pointer := reflect.ValueOf(variable)
		e.pointer(e.layouts.of(pointer.Type()), pointer.UnsafePointer())
	}
}
