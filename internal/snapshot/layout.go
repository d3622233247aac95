package snapshot

import (
	"fmt"
	"hash/fnv"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"
	"unsafe"
)

// A layout is what must be known of a type to walk its values, worked out once.
type layout struct {
	reflect.Type
	kind    reflect.Kind
	size    uintptr
	flat    bool    // it has no pointers, so its bytes are all of it
	refusal string  // why a value of it cannot be kept, if it cannot
	fields  []field // of a struct
	key     *layout // of a map
	elem    *layout
	slice   reflect.Type // of it, once that has been needed

	isUsers   bool // package main declares it
	isFixed   bool // nothing changes a value of it, so one may be restored for several variables
	remembers bool // it is a result of the library that fills in parts of itself when they are first asked for
}

type field struct {
	*layout
	offset uintptr
	hidden bool // it is private to the library, so no cell can change what it leads to
}

func (l *layout) allocate(n int) unsafe.Pointer {
	if n == 1 {
		return reflect.New(l.Type).UnsafePointer()
	}
	if l.slice == nil {
		l.slice = reflect.SliceOf(l.Type)
	}
	return reflect.MakeSlice(l.slice, n, n).UnsafePointer()
}

// A sliceHeader is how every slice lies in memory.
type sliceHeader struct {
	first            unsafe.Pointer
	length, capacity int
}

type layouts map[reflect.Type]*layout

var timeType = reflect.TypeFor[time.Time]()

// The private fields of these packages are known to be only data.
// Another's may be a file descriptor, say, which means nothing to a later program.
var onlyData = regexp.MustCompile(`^(main|bytes|container/.*|errors|fmt|image.*|internal/(chacha8rand|sync)|` +
	`math(/.*)?|net/url|regexp.*|sort|strings|sync(/atomic)?|time|gonum\.org/v1/gonum/.*|` +
	regexp.QuoteMeta(library) + `/.*)$`)

var fixedTypes = []string{
	"time.Location", "errors.errorString", "errors.joinError", "fmt.wrapError", "fmt.wrapErrors", "snapshot.restoredError",
}

func inLibrary(path string) bool {
	return strings.HasPrefix(path, library+"/") && !strings.HasSuffix(path, "_test")
}

func (all layouts) of(t reflect.Type) *layout {
	if l := all[t]; l != nil {
		return l
	}
	l := &layout{Type: t, kind: t.Kind(), size: t.Size(), isUsers: t.PkgPath() == "main"}
	all[t] = l // before its parts, which may lead back to it
	l.flat = isFlat(t)
	switch l.kind {
	case reflect.Array, reflect.Pointer, reflect.Slice:
		l.elem = all.of(t.Elem())
	case reflect.Map:
		l.key = all.of(t.Key())
		l.elem = all.of(t.Elem())
	case reflect.Struct:
		all.addFields(l)
	}
	return l
}

func (all layouts) addFields(l *layout) {
	ofLibrary := inLibrary(l.PkgPath())
	l.isFixed = ofLibrary && isExported(l.Name()) || slices.Contains(fixedTypes, l.String())
	for f := range l.Fields() {
		if isForeign(f) {
			l.refusal = belongsToItsProgram(l.Type)
			l.fields = nil
			return
		}
		part := all.of(f.Type)
		l.isFixed = l.isFixed && !f.IsExported()
		l.remembers = l.remembers || ofLibrary && (f.Type.PkgPath() == "sync" || part.remembers)
		if !isLeftOut(f) {
			l.fields = append(l.fields, field{part, f.Offset, inLibrary(f.PkgPath)})
		}
	}
}

func isForeign(f reflect.StructField) bool {
	return !f.IsExported() && !onlyData.MatchString(f.PkgPath)
}

func isLeftOut(f reflect.StructField) bool { return f.Tag.Get("snapshot") == "-" }

func belongsToItsProgram(t reflect.Type) string {
	return fmt.Sprintf("a value of the type %s belongs to the program that made it", t)
}

func isFlat(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return t.Len() == 0 || isFlat(t.Elem())
	case reflect.Struct:
		for f := range t.Fields() {
			if !isFlat(f.Type) || isForeign(f) || isLeftOut(f) {
				return false
			}
		}
		return true
	}
	return reflect.Bool <= t.Kind() && t.Kind() <= reflect.Complex128
}

// A catalogue numbers some layouts and all their parts. Two programs that add the same types number them alike.
type catalogue struct {
	list    []*layout
	numbers map[*layout]int
}

func (c *catalogue) add(l *layout) {
	if _, known := c.numbers[l]; known || l == nil {
		return
	}
	if c.numbers == nil {
		c.numbers = map[*layout]int{}
	}
	c.numbers[l] = len(c.list)
	c.list = append(c.list, l)
	c.add(l.key)
	c.add(l.elem)
	for _, f := range l.fields {
		c.add(f.layout)
	}
}

// shape returns a number that changes if a type, or any part of it, is declared again with other parts.
func shape(t reflect.Type) uint64 {
	sum := fnv.New64a()
	writeShape(sum, t, map[reflect.Type]bool{})
	return sum.Sum64()
}

func writeShape(w io.Writer, t reflect.Type, seen map[reflect.Type]bool) {
	_, _ = fmt.Fprint(w, t.String(), t.Kind(), t.Size(), ";")
	isGeneric := strings.Contains(t.Name(), "[")
	if seen[t] || inLibrary(t.PkgPath()) && !isGeneric { // a kernel has one library for all its life
		return
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Map:
		writeShape(w, t.Key(), seen)
		writeShape(w, t.Elem(), seen)
	case reflect.Array, reflect.Pointer, reflect.Slice:
		writeShape(w, t.Elem(), seen)
	case reflect.Struct:
		for f := range t.Fields() {
			_, _ = io.WriteString(w, f.Name)
			writeShape(w, f.Type, seen)
		}
	}
}
