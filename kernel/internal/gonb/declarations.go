package gonb

import (
	"go/ast"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Declarations are what carries over from cell to cell: the latest source of each name. The zero value has none.
// No method changes them, so the declarations from before a cell remain at hand.
type Declarations struct{ of map[key]*Declaration }

type key struct {
	kind token.Token // IMPORT, CONST, TYPE, VAR or FUNC
	name string      // for a method, "Type~Method"
}

// A Declaration is written once, for its first key.
// Names that were declared together, as in var a, err = f() or in a block of constants, share one.
type Declaration struct {
	keys   []key
	source string         // with line directives that point into its cell
	starts map[string]int // where each name is in the source, if there are several

	isLeftOver bool // a stock GoNB would have forgotten these constants, so any declaration may take their names
}

// kinds are in the order in which GoNB looks for a name to forget.
var kinds = []token.Token{token.IMPORT, token.CONST, token.TYPE, token.VAR, token.FUNC}

// With returns the declarations after a cell, and the cell's main function. The file was parsed from the text.
func (d Declarations) With(files *token.FileSet, file *ast.File, text string) (after Declarations, main string) {
	r := reader{Declarations: d.clone(), files: files, text: text, main: "func main() { flag.Parse() }"}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			r.function(decl)
		case *ast.GenDecl:
			r.general(decl)
		}
	}
	return r.Declarations, r.main
}

func (d Declarations) clone() Declarations {
	copied := Declarations{map[key]*Declaration{}}
	maps.Copy(copied.of, d.of)
	return copied
}

// Equal reports whether two sets have the very same declarations.
func (d Declarations) Equal(other Declarations) bool { return maps.Equal(d.of, other.of) }

// Variable returns the declaration of a variable, or nil.
func (d Declarations) Variable(name string) *Declaration { return d.of[key{token.VAR, name}] }

// Without forgets a name as %rm does. It returns the kind of thing that it was, or "" if there was none.
func (d Declarations) Without(name string) (after Declarations, kind string) {
	for _, kind := range kinds {
		k := key{kind, name}
		if old := d.of[k]; old != nil {
			after = d.clone()
			if old.keys[0] == k {
				after.drop(old)
			} else {
				after.release(k)
			}
			return after, kind.String()
		}
	}
	return d, ""
}

// WithoutVariables frees some names, and leaves the variables that were declared together with them.
func (d Declarations) WithoutVariables(names ...string) Declarations {
	after := d.clone()
	for _, name := range names {
		after.release(key{token.VAR, name})
	}
	return after
}

func (d Declarations) drop(old *Declaration) {
	for _, k := range old.keys {
		delete(d.of, k)
	}
}

// release frees one name. Where others were declared with it, a blank takes its place.
func (d Declarations) release(k key) {
	old := d.of[k]
	if old == nil {
		return
	}
	d.drop(old)
	if len(old.keys) == 1 {
		return
	}
	rest := *old
	rest.keys = slices.DeleteFunc(slices.Clone(old.keys), func(other key) bool { return other == k })
	rest.isLeftOver = old.isLeftOver || old.keys[0] == k
	at := old.starts[k.name]
	rest.source = old.source[:at] + "_" + strings.Repeat(" ", len(k.name)-1) + old.source[at+len(k.name):]
	for _, other := range rest.keys {
		d.of[other] = &rest
	}
}

func (d Declarations) add(decl *Declaration) {
	for _, k := range decl.keys {
		if old := d.of[k]; old != nil && k.kind == token.VAR {
			d.drop(old) // declaring one variable of a tuple again forgets all of it
		}
		d.release(k)
		if constant := (key{token.CONST, k.name}); d.of[constant] != nil && d.of[constant].isLeftOver {
			d.release(constant)
		}
	}
	for _, k := range decl.keys {
		d.of[k] = decl
	}
}

// sorted returns the declarations by kind and then by name. That is the order in which GoNB
// writes them, and so the order in which independent variables are computed.
func (d Declarations) sorted() (list []*Declaration) {
	for k, decl := range d.of {
		if k == decl.keys[0] {
			list = append(list, decl)
		}
	}
	slices.SortFunc(list, func(a, b *Declaration) int {
		if x, y := a.keys[0].kind, b.keys[0].kind; x != y {
			return slices.Index(kinds, x) - slices.Index(kinds, y)
		}
		return strings.Compare(a.keys[0].name, b.keys[0].name)
	})
	return list
}

// Program returns the whole source of a cell.
func (d Declarations) Program(main string) []byte {
	source := []byte("package main\n")
	for _, decl := range d.sorted() {
		source = append(source, decl.source+"\n"...)
	}
	return append(source, main+"\n"...)
}

var directive = regexp.MustCompile(`/\*line [^*]*\*/`)

// Since returns the source of the declarations that an earlier set lacks, as a cell would have it.
func (d Declarations) Since(earlier Declarations) (source string) {
	for _, decl := range d.sorted() {
		k := decl.keys[0]
		if earlier.of[k] == decl {
			continue
		}
		text := directive.ReplaceAllString(decl.source, "")
		if k.kind == token.FUNC && isNamedInit(k.name) {
			text = strings.Replace(text, "func init", "func "+k.name, 1)
		}
		source += text + "\n"
	}
	return source
}
