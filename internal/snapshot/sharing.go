package snapshot

import (
	"cmp"
	"reflect"
	"slices"
	"unsafe"
)

// A snapshot keeps two pointers to one thing as such. It cannot keep a pointer into the middle of something, or two slices
// that overlap: each gets a copy. This file notices that in the user's own values, whose changes would then go astray.

// A span is the memory that a pointer or a slice leads to.
type span struct{ from, to uintptr }

type sharing struct {
	foreign     int // how many values of other packages' types the encoder is inside
	spans       []span
	pointerKeys bool
}

func (s *sharing) add(at unsafe.Pointer, size uintptr) {
	if s.foreign == 0 && size > 0 {
		s.spans = append(s.spans, span{uintptr(at), uintptr(at) + size})
	}
}

func (s *sharing) addKey(key reflect.Value) {
	if key.Kind() == reflect.Interface {
		key = key.Elem()
	}
	s.pointerKeys = s.pointerKeys || s.foreign == 0 && key.Kind() == reflect.Pointer
}

// caveat says how the restored value will behave differently, or is "".
func (s *sharing) caveat() string {
	slices.SortFunc(s.spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	for i := 1; i < len(s.spans); i++ {
		if s.spans[i].from < s.spans[i-1].to {
			return "has parts that overlap in memory, and in later cells each is a copy of its own"
		}
	}
	if s.pointerKeys {
		return "has a map whose keys are pointers, and in later cells no other variable will match them; use names as keys"
	}
	return ""
}
