package snapshot

import (
	"cmp"
	"reflect"
	"slices"
	"sort"
	"unsafe"
)

// A block is a piece of memory that a value leads to: an array of some elements, or a map.
type block struct {
	at      unsafe.Pointer
	elem    *layout // or the layout of the map
	length  int
	isMap   bool
	visible bool // a cell can reach it, and not only the library
	order   int  // in which it was found, and at the end its index

	hasIdentity bool    // it is one thing that never changes: see identities
	entries     []entry // of a map
}

func (b *block) from() uintptr { return uintptr(b.at) }

func (b *block) size() uintptr {
	if b.isMap {
		return 1 // its insides are Go's affair
	}
	return uintptr(b.length) * b.elem.size
}

func (b *block) to() uintptr { return b.from() + b.size() }

func (b *block) has(at unsafe.Pointer, size uintptr) bool { return uintptr(at)+size <= b.to() }

// A survey finds all the memory that a variable leads to. Pieces that overlap become one block.
type survey struct {
	*Program
	blocks   []*block // in the order in which they were found, so the variable's own is first
	byPlace  []*block // in the order of their addresses
	refusal  string   // why the value cannot be kept, if it cannot
	unsorted bool     // the order of the blocks depends on addresses

	walked map[stretch]uintptr // where the part of each stretch starts that has been found

	// The parts that have yet to be walked. The visible ones go first, so their order does not depend on the others.
	queue, hiddenQueue []block
	skipsHidden        bool
}

// A stretch is all the slices and pointers of one type whose memory ends at one address.
type stretch struct {
	end     uintptr
	elem    *layout
	visible bool
}

func (p *Program) survey(root any, skipsHidden bool) *survey {
	p.prepare()
	s := &survey{Program: p, walked: map[stretch]uintptr{}, skipsHidden: skipsHidden}
	pointer := reflect.ValueOf(root)
	s.reach(block{at: pointer.UnsafePointer(), elem: p.layouts.of(pointer.Type().Elem()), length: 1, visible: true})
	for len(s.queue)+len(s.hiddenQueue) > 0 {
		queue := &s.queue
		if len(s.queue) == 0 {
			queue = &s.hiddenQueue
		}
		next := (*queue)[0]
		*queue = (*queue)[1:]
		s.walk(next)
	}
	s.walked = nil
	s.merge()
	return s
}

func (p *Program) prepare() {
	if p.layouts == nil {
		p.layouts = layouts{}
		p.isOnlyData = map[any]bool{}
		p.standIns = map[any]reflect.Value{}
		p.registered.Add(registered...)
		p.addSingletons()
	}
}

func (s *survey) refuse(why string) { s.refusal = cmp.Or(s.refusal, why) }

// reach records some memory, and queues the part of it that is new.
func (s *survey) reach(b block) {
	if b.at == nil || b.size() == 0 || !b.visible && s.skipsHidden {
		return
	}
	key := stretch{b.to(), b.elem, b.visible}
	start, known := s.walked[key]
	if known && start <= b.from() {
		return
	}
	s.walked[key] = b.from()
	if b.isMap {
		b.entries = s.entriesOf(b)
	}
	b.order = len(s.blocks)
	s.blocks = append(s.blocks, new(b))
	if known {
		b.length = int((start - b.from()) / b.elem.size)
	}
	switch {
	case b.elem.flat:
	case b.visible:
		s.queue = append(s.queue, b)
	default:
		s.hiddenQueue = append(s.hiddenQueue, b)
	}
}

func (s *survey) walk(b block) {
	if !b.isMap {
		s.elements(b.elem, b.at, b.length, b.visible)
	}
	for _, e := range b.entries {
		s.value(b.elem.key, e.key, b.visible)
		s.value(b.elem.elem, e.value, b.visible)
	}
}

func (s *survey) elements(l *layout, first unsafe.Pointer, n int, visible bool) {
	for i := 0; i < n && !l.flat && l.kind != reflect.String; i++ {
		s.value(l, unsafe.Add(first, uintptr(i)*l.size), visible)
	}
}

// value walks what is at an address. Going by addresses gets past reflect's guard on private fields.
func (s *survey) value(l *layout, at unsafe.Pointer, visible bool) {
	if l.flat {
		return
	}
	visible = visible || l.isUsers
	switch l.kind {
	case reflect.Pointer:
		to := *(*unsafe.Pointer)(at)
		if _, isSentinel := s.sentinelAt(to, l.Type); !isSentinel {
			s.reach(block{at: to, elem: l.elem, length: 1, visible: visible, hasIdentity: l.elem.isFixed})
		}
	case reflect.Slice:
		header := *(*sliceHeader)(at)
		length := header.length
		if visible { // append, and slicing, can reach the rest
			length = header.capacity
		}
		s.reach(block{at: header.first, elem: l.elem, length: length, visible: visible})
	case reflect.Map:
		s.reach(block{at: *(*unsafe.Pointer)(at), elem: l, isMap: true, visible: visible})
	case reflect.Array:
		s.elements(l.elem, at, l.Len(), visible)
	case reflect.Struct:
		for _, f := range l.fields {
			s.value(f.layout, unsafe.Add(at, f.offset), visible && !f.hidden)
		}
	case reflect.Interface:
		if held := s.inside(reflect.NewAt(l.Type, at).Elem()); held.IsValid() {
			s.value(s.layouts.of(held.Type()), addressOfCopy(held), visible)
		}
	case reflect.Func:
		closure, _ := s.closure(reflect.NewAt(l.Type, at).Elem())
		for _, variable := range closure.Captured {
			pointer := reflect.ValueOf(variable)
			s.value(s.layouts.of(pointer.Type()), addressOfCopy(pointer), true)
		}
	}
}

// inside returns what an interface holds. An error of a type that no later program can name gives way to a stand-in.
func (s *survey) inside(holder reflect.Value) reflect.Value {
	v := holder.Elem()
	if !v.IsValid() || !standInType.Implements(holder.Type()) || !v.Type().Implements(errorType) || !v.Comparable() {
		return v
	}
	if standIn, ok := s.standIns[v.Interface()]; ok {
		return standIn
	}
	names := namer{ownTypes: s.OwnTypes, imports: map[string]string{}}
	if s.canName(v, &names, new(Needs)) {
		return v
	}
	if standIn, ok := asRestored(v.Interface()); ok {
		s.standIns[v.Interface()] = reflect.ValueOf(standIn)
		return reflect.ValueOf(standIn)
	}
	return v
}

func (p *Program) closure(f reflect.Value) (Closure, bool) {
	if f.IsNil() || p.TakeApart == nil {
		return Closure{}, false
	}
	return p.TakeApart(f)
}

func addressOfCopy(v reflect.Value) unsafe.Pointer {
	own := reflect.New(v.Type())
	own.Elem().Set(v)
	return own.UnsafePointer()
}

// merge joins the blocks that overlap. One lies inside the other, or both are parts of one array.
func (s *survey) merge() {
	found := slices.Clone(s.blocks)
	slices.SortFunc(found, func(a, b *block) int {
		if a.at != b.at {
			return cmp.Compare(a.from(), b.from())
		}
		return cmp.Or(cmp.Compare(b.size(), a.size()), cmp.Compare(b.elem.size, a.elem.size), a.order-b.order)
	})
	inOrder := make([]*block, len(found))
	var last *block
	for _, b := range found {
		if last == nil || b.from() >= last.to() {
			last = b
			s.byPlace = append(s.byPlace, b)
			continue
		}
		s.join(last, b)
	}
	for _, b := range s.byPlace {
		inOrder[b.order] = b
	}
	s.blocks = slices.DeleteFunc(inOrder, func(b *block) bool { return b == nil })
	for i, b := range s.blocks {
		b.order = i
	}
}

// join makes a block stand for another too, which starts inside it.
func (s *survey) join(b, other *block) {
	if other.to() > b.to() {
		s.extend(b, other)
	}
	b.hasIdentity = b.hasIdentity && (other.hasIdentity || other.elem != b.elem)
	if other.visible && !b.visible {
		b.visible, b.order = true, other.order
	} else if other.visible == b.visible {
		b.order = min(b.order, other.order)
	}
}

func (s *survey) extend(b, beyond *block) {
	if b.elem != beyond.elem || (beyond.from()-b.from())%b.elem.size != 0 {
		s.refuse("it has parts of different types that overlap in memory")
		return
	}
	b.length = int((beyond.to() - b.from()) / b.elem.size)
}

// blockAt returns the block that has an address in it, or nil.
func (s *survey) blockAt(at unsafe.Pointer) *block {
	i := sort.Search(len(s.byPlace), func(i int) bool { return s.byPlace[i].to() > uintptr(at) })
	if i == len(s.byPlace) || s.byPlace[i].from() > uintptr(at) {
		return nil
	}
	return s.byPlace[i]
}
