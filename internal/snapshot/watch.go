package snapshot

import (
	"bytes"
	"reflect"
	"slices"
	"unsafe"
)

// Memory is all that a cell can reach from one variable, at one moment.
type Memory struct {
	Parts []Part

	// Unsorted is set if an equal value may have its parts in another order.
	Unsorted bool

	program *Program
}

// A Part is one piece of a variable's memory. The parts of one variable do not overlap.
type Part struct {
	From, To uintptr

	block  *block
	before unsafe.Pointer // a copy, if it is watched and is no map
}

// Size returns the number of bytes in the part.
func (part Part) Size() uintptr { return part.To - part.From }

func (s *survey) memory() *Memory {
	m := &Memory{Unsorted: s.unsorted, program: s.Program}
	for _, b := range s.blocks {
		if b.visible {
			m.Parts = append(m.Parts, Part{From: b.from(), To: b.to(), block: b})
		}
	}
	return m
}

// Watch copies the memory of the variable that root points to, so that it can be compared later.
func (p *Program) Watch(root any) *Memory {
	m := p.survey(root, p.isOnlyData[root]).memory()
	for i, part := range m.Parts {
		b := part.block
		if b.isMap {
			continue // it has copies of its entries
		}
		// A copy of the right type keeps alive all that it points to, so no address can come to mean something else.
		m.Parts[i].before = b.elem.allocate(b.length)
		copied := reflect.SliceAt(b.elem.Type, m.Parts[i].before, b.length)
		reflect.Copy(copied, reflect.SliceAt(b.elem.Type, b.at, b.length))
	}
	return m
}

// Compare says how watched memory differs from what it was. It is touched if it differs at all.
// It has changed unless all that differs is what a result of the library has worked out about itself.
func (m *Memory) Compare() (touched, changed bool) {
	for _, part := range m.Parts {
		if !part.differs(0, part.Size()) {
			continue
		}
		touched = true
		if !part.block.elem.remembers {
			changed = true
			delete(m.program.numbers, part.block.at) // it is no longer what other variables have kept
		}
	}
	return touched, changed
}

// Changed reports whether a watched part has changed between two offsets.
func (part Part) Changed(from, to uintptr) bool {
	return !part.block.elem.remembers && part.differs(from, to)
}

func (part Part) differs(from, to uintptr) bool {
	if part.block.isMap {
		return mapDiffers(part.block)
	}
	return !sameBytes(unsafe.Add(part.block.at, from), unsafe.Add(part.before, from), to-from)
}

func sameBytes(a, b unsafe.Pointer, n uintptr) bool {
	return bytes.Equal(unsafe.Slice((*byte)(a), n), unsafe.Slice((*byte)(b), n))
}

func mapDiffers(b *block) bool {
	m := b.asMap()
	return m.Len() != len(b.entries) || slices.ContainsFunc(b.entries, func(e entry) bool {
		key := reflect.NewAt(b.elem.key.Type, e.key).Elem()
		now := m.MapIndex(key)
		if !now.IsValid() {
			return key.Equal(key) // a key that is NaN is never found, and nothing can change its entry
		}
		return !sameBytes(addressOfCopy(now), e.value, b.elem.elem.size)
	})
}
