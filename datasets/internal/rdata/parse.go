package rdata

import (
	"fmt"
	"strconv"

	"github.com/ergodic/ergodic/internal/seq"
)

// The limits of a file.
const (
	MaxBytes   = 1 << 30 // unpacked
	maxDepth   = 1000    // of objects within objects
	maxObjects = 10_000_000

	// A compact sequence such as 1:1e9 takes a few bytes. All of a file's together may have one number for each of its bytes, and so many more.
	spareNumbers = 1 << 20
)

// Each item starts with an integer that holds its type and these flags.
const (
	typeBits      = 0xff
	hasAttributes = 1 << 9
	hasTag        = 1 << 10
)

// The types of item.
const (
	symbolType      = 1
	pairlistType    = 2
	closureType     = 3
	environmentType = 4
	promiseType     = 5
	callType        = 6
	specialType     = 7
	builtinType     = 8
	charType        = 9
	logicalType     = 10
	integerType     = 13
	doubleType      = 14
	complexType     = 15
	characterType   = 16
	dotsType        = 17
	listType        = 19
	expressionType  = 20
	bytecodeType    = 21
	pointerType     = 22
	weakType        = 23
	rawType         = 24
	s4Type          = 25

	compactType            = 238
	attributedPairlistType = 239 // this and the next, and the two that repeat, are only within bytecode
	attributedCallType     = 240
	baseEnvironmentType    = 241
	emptyEnvironmentType   = 242
	repeatedType           = 243
	toBeRepeatedType       = 244
	persistentType         = 247
	packageType            = 248
	namespaceType          = 249
	baseNamespaceType      = 250
	missingArgumentType    = 251
	unboundType            = 252
	globalEnvironmentType  = 253
	nullType               = 254
	referenceType          = 255
)

// A parser reads the items of one file.
type parser struct {
	input
	referable []*object // the symbols and environments so far, which a later item may name by number
	depth     int
	objects   int
	spare     int // how many more numbers compact sequences may have
}

// enter counts one more level of depth, and reports whether to go on. The caller defers leave.
func (p *parser) enter() bool {
	p.depth++
	if p.depth > maxDepth {
		p.fail(fmt.Errorf("its objects lie more than %d deep in each other, which is the limit", maxDepth))
	}
	return p.err == nil
}

func (p *parser) leave() { p.depth-- }

func (p *parser) item() *object { return p.itemWith(p.int()) }

func (p *parser) itemWith(flags int) *object {
	defer p.leave()
	p.objects++
	if p.objects > maxObjects {
		p.fail(fmt.Errorf("it holds more than %d million objects, which is the limit", maxObjects/1_000_000))
	}
	if !p.enter() {
		return none
	}
	switch flags & typeBits {
	case nullType, missingArgumentType, unboundType:
		return none
	case referenceType:
		return p.reference(flags >> 8)
	case symbolType:
		return p.remember(&object{kind: symbol, what: p.item().first()})
	case pairlistType, closureType, promiseType, callType, dotsType:
		return p.pairlist(flags)
	case compactType:
		return p.compact()
	case environmentType, baseEnvironmentType, emptyEnvironmentType, globalEnvironmentType, baseNamespaceType, namespaceType, packageType, persistentType:
		return p.environment(flags & typeBits)
	}
	o := p.contents(flags)
	if flags&hasAttributes != 0 {
		o.attributes = p.attributes()
	}
	return o
}

// attributes reads a pairlist, and returns nil for anything else.
func (p *parser) attributes() *object {
	if o := p.item(); o.tags != nil {
		return o
	}
	return nil
}

// contents reads an item whose attributes come after it.
func (p *parser) contents(flags int) *object {
	switch flags & typeBits {
	case logicalType:
		return &object{kind: logical, numbers: p.integers()}
	case integerType:
		return &object{kind: integer, numbers: p.integers()}
	case doubleType:
		return &object{kind: double, numbers: p.doubles()}
	case characterType:
		return &object{kind: character, texts: p.texts()}
	case charType:
		return &object{kind: character, texts: []string{p.text(flags)}}
	case listType:
		return &object{kind: list, items: p.items()}
	case s4Type:
		return &object{kind: s4}
	}
	return p.skip(flags & typeBits)
}

// items reads those of a list. It grows as they come, since each of many nested lists could claim the whole rest of the file.
func (p *parser) items() []*object {
	n := p.length(4)
	items := make([]*object, 0, min(n, 64))
	for len(items) < n && p.err == nil {
		items = append(items, p.item())
	}
	return items
}

func (p *parser) remember(o *object) *object {
	p.referable = append(p.referable, o)
	return o
}

func (p *parser) reference(number int) *object {
	if number == 0 { // it was too large to fit among the flags
		number = p.int()
	}
	if number < 1 || number > len(p.referable) {
		p.damaged("an object refers to one that is not there")
		return none
	}
	return p.referable[number-1]
}

// pairlist reads a chain of cells, each with a tag, a value and the next cell. Functions and calls are stored in the same way.
func (p *parser) pairlist(flags int) *object {
	o := &object{kind: list}
	first := flags & typeBits
	for {
		if flags&hasAttributes != 0 {
			p.item()
		}
		tag := none
		if flags&hasTag != 0 {
			tag = p.item()
		}
		o.tags = append(o.tags, tag.what)
		o.items = append(o.items, p.item())
		flags = p.int()
		if flags&typeBits != pairlistType {
			p.itemWith(flags)
			break
		}
	}
	switch first {
	case pairlistType:
		return o
	case closureType:
		return &object{what: "a function"}
	}
	return &object{what: "code that is not evaluated"}
}

// compact reads a vector that R stores in a form of its own (ALTREP), as its class, its state and its attributes.
func (p *parser) compact() *object {
	info, state := p.item(), p.item()
	class := ""
	if len(info.items) > 0 {
		class = info.items[0].what
	}
	wrapped := none
	if len(state.items) > 0 {
		wrapped = state.items[0]
	}
	var o object
	switch class {
	case "compact_intseq", "compact_realseq":
		o = p.sequence(state.numbers, class == "compact_intseq")
	case "wrap_logical", "wrap_integer", "wrap_real", "wrap_string", "wrap_list", "wrap_complex", "wrap_raw":
		o = *wrapped
	case "deferred_string": // numbers, to be made text as by as.character
		o = object{kind: character, texts: seq.Map(wrapped.numbers, func(x float64) string { return asCharacter(x, wrapped.kind) })}
		if wrapped.kind == other {
			o = *wrapped
		}
	default:
		o = object{what: "a vector of the class " + strconv.Quote(class) + ", which only its own package can unpack"}
	}
	o.attributes = p.attributes()
	return &o
}

// sequence expands a length, a start and a step.
func (p *parser) sequence(state []float64, whole bool) object {
	if len(state) != 3 || !(state[0] >= 0) {
		p.damaged("a sequence has no length")
		return object{}
	}
	if state[0] > float64(p.spare) {
		return object{what: fmt.Sprintf("a sequence of %.0f numbers, which is beyond the limit for a file of this size", state[0])}
	}
	p.spare -= int(state[0])
	o := object{kind: double, numbers: seq.Spaced(state[1], state[2], int(state[0]))}
	if whole {
		o.kind = integer
	}
	return o
}
