package snapshot

import (
	"fmt"
	"hash/fnv"
	"io"
	"reflect"
	"regexp"
	"strings"
	"time"
)

// A layout is what the encoder and the decoder need to know of a type, worked out once.
type layout struct {
	reflect.Type
	kind      reflect.Kind
	size      uintptr
	flat      bool    // it has no pointers, so its bytes are all of it
	isForeign bool    // it is a struct of another package than main
	refusal   string  // why a value of it cannot be kept, if it cannot
	fields    []field // of a struct
	key       *layout // of a map
	elem      *layout
}

type field struct {
	*layout
	offset uintptr
}

type layouts map[reflect.Type]*layout

var timeType = reflect.TypeFor[time.Time]()

// The private fields of these packages are known to be only data. Another's may be a file descriptor, say, which means nothing to a later program.
var onlyData = regexp.MustCompile(`^(main|bytes|container/.*|errors|fmt|image.*|internal/(chacha8rand|sync)|math(/.*)?|net/url|regexp.*|` +
	`sort|strings|sync(/atomic)?|time|gonum\.org/v1/gonum/.*|` + regexp.QuoteMeta(library) + `/.*)$`)

func (all layouts) of(t reflect.Type) *layout {
	if l := all[t]; l != nil {
		return l
	}
	l := &layout{Type: t, kind: t.Kind(), size: t.Size()}
	all[t] = l // before its parts, which may lead back to it
	switch l.kind {
	case reflect.Array:
		l.elem = all.of(t.Elem())
		l.flat = l.elem.flat || l.size == 0
	case reflect.Pointer, reflect.Slice:
		l.elem = all.of(t.Elem())
	case reflect.Map:
		l.key = all.of(t.Key())
		l.elem = all.of(t.Elem())
	case reflect.Struct:
		all.addFields(l)
	case reflect.String, reflect.Interface, reflect.Func, reflect.Chan, reflect.UnsafePointer:
	default:
		l.flat = true
	}
	return l
}

func (all layouts) addFields(l *layout) {
	l.isForeign = l.PkgPath() != "" && l.PkgPath() != "main"
	flat := true
	for f := range l.Fields() {
		if !f.IsExported() && !onlyData.MatchString(f.PkgPath) {
			l.refusal = fmt.Sprintf("a value of the type %s belongs to the program that made it", l.Type)
			return
		}
		// A strings.Builder remembers its own address, and does without.
		if f.Tag.Get("snapshot") == "-" || f.PkgPath == "strings" && f.Name == "addr" {
			flat = false
			continue
		}
		part := all.of(f.Type)
		flat = flat && part.flat
		l.fields = append(l.fields, field{part, f.Offset})
	}
	l.flat = flat
}

// shape returns a number that changes if a cell declares one of the user's types again with other parts.
func shape(t reflect.Type) uint64 {
	sum := fnv.New64a()
	writeShape(sum, t, map[reflect.Type]bool{})
	return sum.Sum64()
}

func writeShape(w io.Writer, t reflect.Type, seen map[reflect.Type]bool) {
	_, _ = fmt.Fprint(w, t.String(), t.Kind(), t.Size(), ";")
	isFixed := t.PkgPath() != "" && t.PkgPath() != "main" && !strings.Contains(t.Name(), "main.")
	if seen[t] || isFixed {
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
