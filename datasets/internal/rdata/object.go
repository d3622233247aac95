// Package rdata reads the data in the files that R writes with saveRDS and save, in versions 2 and 3 of its format
// ("R Internals", under Serialization Formats). It evaluates nothing: a function, a promise or an environment is passed over.
package rdata

import (
	"slices"
	"strings"
)

// A kind is what an object holds, as far as that matters here.
type kind int

const (
	other kind = iota // no data of ours; what says what it is
	null
	logical
	integer
	double
	character
	list // a pairlist too
	symbol
	s4 // its slots are its attributes
)

// An object is one of R's values.
type object struct {
	kind       kind
	what       string    // names an object of another kind, or is a symbol's name
	numbers    []float64 // of a logical, integer or double vector; NA is NaN
	texts      []string  // of a character vector; NA is ""
	items      []*object // of a list
	tags       []string  // of a pairlist's items
	attributes *object   // a pairlist, or nil
}

var none = &object{kind: null}

func (o *object) isNumbers() bool { return o.kind == integer || o.kind == double }

func (o *object) len() int { return len(o.numbers) + len(o.texts) + len(o.items) }

// attribute returns one of the object's attributes, or none.
func (o *object) attribute(name string) *object {
	if o.attributes == nil {
		return none
	}
	return o.attributes.member(name)
}

// names returns those of a list's items, or nil.
func (o *object) names() []string {
	if o.tags != nil {
		return o.tags
	}
	if names := o.attribute("names").texts; len(names) == len(o.items) {
		return names
	}
	return nil
}

// member returns a list's item, or an S4 object's slot, of a name. It returns none if there is no such thing.
func (o *object) member(name string) *object {
	if o.kind == s4 {
		return o.attribute(name)
	}
	if i := slices.Index(o.names(), name); i >= 0 {
		return o.items[i]
	}
	return none
}

func (o *object) is(class string) bool { return slices.Contains(o.attribute("class").texts, class) }

// first returns the first text of a character vector, or "".
func (o *object) first() string {
	if len(o.texts) == 0 {
		return ""
	}
	return o.texts[0]
}

// shape returns the rows and columns of a matrix.
func (o *object) shape() (rows, columns int, isMatrix bool) {
	dim := o.attribute("dim").numbers
	if len(dim) != 2 || !(dim[0] >= 1 && dim[1] >= 1) || o.kind == list {
		return 0, 0, false
	}
	rows, columns = int(min(dim[0], float64(o.len()+1))), int(min(dim[1], float64(o.len()+1)))
	return rows, columns, rows*columns == o.len()
}

// dimnames returns the names of a matrix's rows, for side 0, or of its columns. It returns nil unless there are n of them.
func (o *object) dimnames(side, n int) []string {
	if both := o.attribute("dimnames").items; len(both) == 2 && len(both[side].texts) == n {
		return both[side].texts
	}
	return nil
}

// describe names the object's kind, with its article, for a message.
func (o *object) describe() string {
	_, _, isMatrix := o.shape()
	switch class := o.attribute("class").texts; {
	case o.kind == other:
		return o.what
	case o.isFrame():
		return "a data frame"
	case isMatrix:
		return "a matrix"
	case class != nil:
		return "an object of the class " + strings.Join(class[:min(len(class), 3)], ", ")
	case o.attribute("dim") != none:
		return "an array"
	}
	switch o.kind {
	case null:
		return "NULL"
	case list:
		return "a list"
	case symbol:
		return "a name"
	}
	return "a vector"
}
