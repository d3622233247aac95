package rdata

// This file passes over the items that hold no data of ours. The format gives no item's size, so each must be read to its end.

// skip passes over an item whose attributes come after it, and returns what it was.
func (p *parser) skip(itemType int) *object {
	switch itemType {
	case complexType:
		p.bytes(16 * p.length(16))
		return &object{what: "a vector of complex numbers"}
	case rawType:
		p.bytes(p.length(1))
		return &object{what: "a vector of bytes"}
	case expressionType:
		p.items()
		return &object{what: "code that is not evaluated"}
	case bytecodeType:
		p.int() // how many of its calls are repeated
		p.skipBytecode()
		return &object{what: "code that is not evaluated"}
	case specialType, builtinType:
		p.bytes(p.int())
		return &object{what: "a function"}
	case weakType:
		return p.remember(&object{what: "a pointer"})
	case pointerType:
		pointer := p.remember(&object{what: "a pointer"})
		p.item()
		p.item()
		return pointer
	}
	p.damaged("an object is of the unknown type %d", itemType)
	return &object{}
}

func (p *parser) environment(itemType int) *object {
	o := &object{what: "an environment"}
	switch itemType {
	case environmentType:
		p.remember(o)
		p.int()       // whether it is locked
		for range 4 { // its parent, its variables as a list and as a hash table, and its attributes
			p.item()
		}
	case namespaceType, packageType, persistentType:
		p.int()
		p.texts()
		p.remember(o)
	}
	return o
}

// skipBytecode passes over the instructions and the constants of compiled code.
func (p *parser) skipBytecode() {
	defer p.leave()
	if !p.enter() {
		return
	}
	p.item()
	for n := p.length(4); n > 0 && p.err == nil; n-- {
		if itemType := p.int(); itemType == bytecodeType {
			p.skipBytecode()
		} else {
			p.skipConstant(itemType)
		}
	}
}

// skipConstant passes over a constant of compiled code, in which calls have a form of their own.
func (p *parser) skipConstant(itemType int) {
	defer p.leave()
	for p.enter(); p.err == nil; itemType = p.int() {
		if itemType == toBeRepeatedType {
			p.int()
			itemType = p.int()
		}
		switch itemType {
		case repeatedType:
			p.int()
			return
		case attributedCallType, attributedPairlistType:
			p.item()
		case callType, pairlistType:
		default:
			p.item()
			return
		}
		p.item() // the cell's tag; its value and the next cell follow
		p.skipConstant(p.int())
	}
}
