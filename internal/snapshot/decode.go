package snapshot

import (
	"encoding/binary"
	"errors"
	"reflect"
	"slices"
	"unsafe"
)

type decoder struct {
	*Program
	catalogue
	data []byte
	code Code

	blocks   []block          // where their contents go
	targets  []unsafe.Pointer // where pointers to them lead, which is elsewhere for one that was restored already
	strings  []string
	types    []*layout
	closures []reflect.Value

	leadsToRoot bool
}

// Decode restores the variable that root points to, from a snapshot of one of the same type.
// The code must have what that needed.
func (p *Program) Decode(root any, data []byte, code Code) error {
	d, err := p.decode(root, data, code)
	if err == nil {
		p.isOnlyData[root] = d.closures == nil && !slices.ContainsFunc(d.list, func(l *layout) bool { return l.isUsers })
	}
	return err
}

// DecodeValue is [Program.Decode] for a variable that will be copied, which a value that points into itself cannot be.
func (p *Program) DecodeValue(root any, data []byte, code Code) error {
	d, err := p.decode(root, data, code)
	if err == nil && d.leadsToRoot && reflect.TypeOf(root).Elem().Kind() != reflect.Func {
		return errors.New("it points into itself, and this cell could only have a copy of it")
	}
	return err
}

func (p *Program) decode(root any, data []byte, code Code) (d *decoder, err error) {
	defer catch(&err)
	p.prepare()
	d = &decoder{Program: p, data: data, code: code}
	d.code.Add(registered...)
	for name, pointer := range singletons {
		d.code.AddSentinel(sentinel{name: name}.key(), pointer)
	}
	pointer := reflect.ValueOf(root)
	d.sameShape(pointer.Type().Elem())
	for range d.number() {
		d.meet()
	}
	d.allocate(pointer.UnsafePointer())
	for i := range d.blocks {
		d.contents(&d.blocks[i])
	}
	return d, nil
}

func (d *decoder) number() int {
	n, size := binary.Uvarint(d.data)
	if size <= 0 {
		fail("its file is damaged")
	}
	d.data = d.data[size:]
	return int(n)
}

func (d *decoder) take(n int) []byte {
	if n < 0 || n > len(d.data) {
		fail("its file is damaged")
	}
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

func (d *decoder) word() uint64 { return binary.LittleEndian.Uint64(d.take(8)) }

func (d *decoder) text() string { return string(d.take(d.number())) }

func (d *decoder) sameShape(t reflect.Type) *layout {
	if d.word() != shape(t) {
		fail("one of its types has been declared again, with other parts")
	}
	l := d.layouts.of(t)
	d.add(l)
	return l
}

// meet reads a type or a closure from the first part of the snapshot.
func (d *decoder) meet() {
	isType := d.number() == isNew
	key := d.text()
	if isType {
		if d.code.types[key] == nil {
			fail("this cell lacks its type %s", key)
		}
		d.types = append(d.types, d.sameShape(d.code.types[key]))
		return
	}
	maker := d.functionNamed(key)
	for pointer := range maker.Type().Ins() {
		d.sameShape(pointer)
	}
	d.closures = append(d.closures, maker)
}

// allocate makes every block before any is filled, since each may lead to any other.
func (d *decoder) allocate(root unsafe.Pointer) {
	d.blocks = make([]block, d.number())
	d.targets = make([]unsafe.Pointer, len(d.blocks))
	for i := range d.blocks {
		b := &d.blocks[i]
		b.elem = d.list[d.number()]
		b.length = d.number()
		b.isMap = b.length == 0
		b.hasIdentity = d.number() == isNamed
		switch {
		case i == 0:
			b.at = root
		case b.isMap:
			b.at = reflect.MakeMap(b.elem.Type).UnsafePointer()
		default:
			b.at = b.elem.allocate(b.length)
		}
		d.targets[i] = b.at
	}
	for i := range d.blocks {
		if d.blocks[i].hasIdentity {
			d.targets[i] = d.placeOf(d.word(), d.blocks[i].at)
		}
	}
}

func (d *decoder) contents(b *block) {
	if !b.isMap {
		d.elements(b.elem, b.at, b.length)
		return
	}
	m := b.asMap()
	for range d.number() {
		key := d.fresh(b.elem.key)
		m.SetMapIndex(key, d.fresh(b.elem.elem))
	}
}

// fresh reads a value into a new variable.
func (d *decoder) fresh(l *layout) reflect.Value {
	v := reflect.New(l.Type)
	d.value(l, v.UnsafePointer())
	return v.Elem()
}

func (d *decoder) elements(l *layout, first unsafe.Pointer, n int) {
	if l.flat {
		size := n * int(l.size)
		copy(unsafe.Slice((*byte)(first), size), d.take(size))
		return
	}
	for i := range n {
		d.value(l, unsafe.Add(first, uintptr(i)*l.size))
	}
}

// value fills a variable that is still zero.
func (d *decoder) value(l *layout, at unsafe.Pointer) {
	if l.flat {
		d.elements(l, at, 1)
		return
	}
	switch l.kind {
	case reflect.String:
		*(*string)(at) = d.string()
	case reflect.Pointer, reflect.Map:
		*(*unsafe.Pointer)(at) = d.reference()
	case reflect.Slice:
		*(*sliceHeader)(at) = sliceHeader{d.reference(), d.number(), d.number()}
	case reflect.Array:
		d.elements(l.elem, at, l.Len())
	case reflect.Struct:
		for _, f := range l.fields {
			d.value(f.layout, unsafe.Add(at, f.offset))
		}
	case reflect.Interface:
		d.held(reflect.NewAt(l.Type, at).Elem())
	case reflect.Func:
		d.function(reflect.NewAt(l.Type, at).Elem())
	}
}

func (d *decoder) string() string {
	if start := d.number(); start != isNew {
		return d.strings[start-firstNumber]
	}
	d.strings = append(d.strings, d.text())
	return d.strings[len(d.strings)-1]
}

// nothing is where a pointer or a slice leads that has no memory.
var nothing struct{}

func (d *decoder) reference() unsafe.Pointer {
	switch start := d.number(); start {
	case isNil:
		return nil
	case isEmpty:
		return unsafe.Pointer(&nothing)
	case isNamed:
		name := d.text()
		if d.code.sentinels[name] == nil {
			fail("this cell lacks %s", name)
		}
		return reflect.ValueOf(d.code.sentinels[name]).UnsafePointer()
	default:
		d.leadsToRoot = d.leadsToRoot || start == firstNumber
		return unsafe.Add(d.targets[start-firstNumber], d.number())
	}
}

func (d *decoder) held(holder reflect.Value) {
	start := d.number()
	if start == isNil {
		return
	}
	l := d.types[start-firstNumber]
	if !l.Implements(holder.Type()) {
		fail("its type %s no longer has the methods of %s", l.Type, holder.Type())
	}
	holder.Set(d.fresh(l))
}

func (d *decoder) functionNamed(name string) reflect.Value {
	f := d.code.functions[name]
	if !f.IsValid() {
		fail("this cell lacks its function %s", name)
	}
	return f
}

func (d *decoder) function(v reflect.Value) {
	var f reflect.Value
	switch start := d.number(); start {
	case isNil:
		return
	case isNamed:
		f = d.functionNamed(d.text())
	default:
		maker := d.closures[start-firstNumber]
		var captured []reflect.Value
		for pointer := range maker.Type().Ins() {
			captured = append(captured, reflect.NewAt(pointer.Elem(), d.reference()))
		}
		f = maker.Call(captured)[0]
	}
	if !f.Type().AssignableTo(v.Type()) {
		fail("one of its functions has been declared again, with other arguments or results")
	}
	v.Set(f)
}
