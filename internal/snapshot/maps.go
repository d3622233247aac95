package snapshot

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"unsafe"
)

// An entry has the addresses of copies of a map's key and its value.
type entry struct{ key, value unsafe.Pointer }

func (b *block) asMap() reflect.Value {
	at := b.at
	return reflect.NewAt(b.elem.Type, unsafe.Pointer(&at)).Elem()
}

// entriesOf lists a map in the order of its keys, so that equal maps give equal snapshots.
func (s *survey) entriesOf(b block) []entry {
	var pairs [][2]reflect.Value // a key that is NaN could not be looked up again
	for key, value := range b.asMap().Seq2() {
		pairs = append(pairs, [2]reflect.Value{key, value})
	}
	slices.SortFunc(pairs, func(a, b [2]reflect.Value) int { return s.compareKeys(a[0], b[0]) })
	entries := make([]entry, len(pairs))
	for i, pair := range pairs {
		entries[i] = entry{addressOfCopy(pair[0]), addressOfCopy(pair[1])}
	}
	return entries
}

// compareKeys orders two keys of one type. Where it cannot, it notes that the order is by chance.
func (s *survey) compareKeys(a, b reflect.Value) int {
	order := compare(a, b)
	s.unsorted = s.unsorted || order == 0
	return order
}

func compare(a, b reflect.Value) (order int) {
	switch kind := a.Kind(); {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case kind == reflect.String:
		return strings.Compare(a.String(), b.String())
	case kind == reflect.Bool:
		return compareTruth(a.Bool(), b.Bool())
	case kind == reflect.Interface && (a.IsNil() || b.IsNil()):
		return compareTruth(b.IsNil(), a.IsNil())
	case kind == reflect.Interface && a.Elem().Type() != b.Elem().Type():
		return strings.Compare(a.Elem().Type().String(), b.Elem().Type().String())
	case kind == reflect.Interface:
		return compare(a.Elem(), b.Elem())
	case kind == reflect.Array:
		for i := 0; i < a.Len() && order == 0; i++ {
			order = compare(a.Index(i), b.Index(i))
		}
	case kind == reflect.Struct:
		for i := 0; i < a.NumField() && order == 0; i++ {
			order = compare(a.Field(i), b.Field(i))
		}
	}
	return order
}

func compareTruth(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}
