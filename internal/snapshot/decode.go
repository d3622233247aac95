package snapshot

import (
	"encoding/binary"
	"reflect"
	"unsafe"
)

type decoder struct {
	data    []byte
	code    Code
	layouts layouts
	seen    []reflect.Value
	types   []reflect.Type
}

// Decode restores a value from what [Encode] wrote of a variable of the same type. The code must have what that needed.
func Decode[T any](data []byte, code Code) (value T, err error) {
	defer catch(&err)
	d := &decoder{data: data, code: code, layouts: layouts{}}
	d.code.Add(registered...)
	root := d.sameShape(reflect.TypeFor[*T]())
	return *root.Interface().(*T), nil
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.data)
	if size <= 0 {
		fail("its file is damaged")
	}
	d.data = d.data[size:]
	return n
}

func (d *decoder) take(n int) []byte {
	if n < 0 || n > len(d.data) {
		fail("its file is damaged")
	}
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

func (d *decoder) text() string { return string(d.take(int(d.number()))) }

func (d *decoder) checkShape(t reflect.Type) {
	if d.number() != shape(t) {
		fail("one of its types has been declared again, with other parts")
	}
}

func (d *decoder) sameShape(t reflect.Type) reflect.Value {
	d.checkShape(t)
	return d.fresh(t)
}

// fresh reads a value into a new variable.
func (d *decoder) fresh(t reflect.Type) reflect.Value {
	v := reflect.New(t)
	d.value(d.layouts.of(t), v.UnsafePointer())
	return v.Elem()
}

// value fills a variable that is still zero.
func (d *decoder) value(l *layout, at unsafe.Pointer) {
	if l.flat {
		d.elements(l, at, 1)
		return
	}
	switch l.kind {
	case reflect.Array:
		d.elements(l.elem, at, l.Len())
	case reflect.Struct:
		for _, f := range l.fields {
			d.value(f.layout, unsafe.Add(at, f.offset))
		}
	case reflect.String, reflect.Pointer, reflect.Slice, reflect.Map:
		d.reference(l, reflect.NewAt(l.Type, at).Elem())
	case reflect.Interface:
		d.contents(reflect.NewAt(l.Type, at).Elem())
	case reflect.Func:
		d.function(reflect.NewAt(l.Type, at).Elem())
	}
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

// reference reads a string, a pointer, a slice or a map. Each is set before its contents are read, since those may lead back to it.
func (d *decoder) reference(l *layout, v reflect.Value) {
	switch start := d.number(); start {
	case isNil:
		return
	case isSingleton:
		v.Set(reflect.ValueOf(singletons[d.text()]))
		return
	case isNew:
		d.seen = append(d.seen, v)
	default:
		v.Set(d.seen[start-firstSeen])
		return
	}
	switch l.kind {
	case reflect.String:
		v.SetString(d.text())
	case reflect.Pointer:
		v.Set(reflect.New(l.elem.Type))
		d.value(l.elem, v.UnsafePointer())
	case reflect.Slice:
		n := int(d.number())
		v.Set(reflect.MakeSlice(l.Type, n, n))
		d.elements(l.elem, v.UnsafePointer(), n)
	case reflect.Map:
		v.Set(reflect.MakeMap(l.Type))
		for range d.number() {
			key := d.fresh(l.key.Type)
			v.SetMapIndex(key, d.fresh(l.elem.Type))
		}
	}
}

func (d *decoder) contents(holder reflect.Value) {
	start := d.number()
	if start == isNil {
		return
	}
	if start == isNew {
		key := d.text()
		t := d.code.types[key]
		if t == nil {
			fail("this cell lacks its type %s", key)
		}
		d.checkShape(t)
		start = firstSeen + uint64(len(d.types))
		d.types = append(d.types, t)
	}
	t := d.types[start-firstSeen]
	if !t.Implements(holder.Type()) {
		fail("its type %s no longer has the methods of %s", t, holder.Type())
	}
	holder.Set(d.fresh(t))
}

func (d *decoder) function(v reflect.Value) {
	name := d.text()
	if name == "" {
		return
	}
	f := d.code.functions[name]
	if !f.IsValid() {
		fail("this cell lacks its function %s", name)
	}
	if isClosure := d.number() == isNew; isClosure {
		var captured []reflect.Value
		for pointer := range f.Type().Ins() {
			captured = append(captured, d.sameShape(pointer))
		}
		f = f.Call(captured)[0]
	}
	if !f.Type().AssignableTo(v.Type()) {
		fail("its function %s has been declared again, with other arguments or results", name)
	}
	v.Set(f)
}
