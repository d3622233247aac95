package runner

import (
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// declarations are what a notebook remembers from cell to cell: source text, by kind and name.
type declarations map[key]*declaration

type key struct {
	kind token.Token // IMPORT, CONST, TYPE, VAR or FUNC
	name string      // for a method, "Type~Method"
}

// A declaration is written once, for its first key. Names that were declared together
// (var a, err = f(), or a block of constants) share one.
type declaration struct {
	keys   []key
	source string // with line directives that point into the cell
}

var kinds = []token.Token{token.IMPORT, token.CONST, token.TYPE, token.VAR, token.FUNC}

const emptyMain = "func main() { flag.Parse() }"

// with returns the declarations after cell c, and c's main function.
func (d declarations) with(c *cell) (declarations, string, error) {
	r := reader{decls: maps.Clone(d), files: token.NewFileSet(), main: emptyMain}
	file, text, err := c.parse(r.files)
	if err != nil {
		return nil, "", err
	}
	r.text = text
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			r.function(decl)
		case *ast.GenDecl:
			r.general(decl)
		}
	}
	return r.decls, r.main, nil
}

func (d declarations) same(other declarations) bool { return maps.Equal(d, other) }

// remove forgets a name, looking among the kinds in GoNB's order.
func (d declarations) remove(name string) (token.Token, bool) {
	for _, kind := range kinds {
		if d[key{kind, name}] != nil {
			delete(d, key{kind, name})
			return kind, true
		}
	}
	return token.ILLEGAL, false
}

// sorted returns the declarations of one kind by name. That is the order in which GoNB
// writes them, and so the order in which independent variables are computed.
func (d declarations) sorted(kind token.Token) []*declaration {
	var list []*declaration
	for k, decl := range d {
		if k.kind == kind && k == decl.keys[0] {
			list = append(list, decl)
		}
	}
	slices.SortFunc(list, func(a, b *declaration) int { return strings.Compare(a.keys[0].name, b.keys[0].name) })
	return list
}

// program returns the whole source, in GoNB's order.
func (d declarations) program(main string) []byte {
	source := []byte("package main\n")
	for _, kind := range kinds {
		for _, decl := range d.sorted(kind) {
			source = append(source, decl.source+"\n"...)
		}
	}
	return append(source, main+"\n"...)
}

// A reader adds one cell's declarations to those before it.
type reader struct {
	decls declarations
	main  string
	text  string
	files *token.FileSet
}

func (r *reader) add(decl *declaration) {
	for _, k := range decl.keys {
		// Redefining one name of a tuple forgets all of it.
		if old := r.decls[k]; old != nil && old != decl && k.kind == token.VAR {
			for _, other := range old.keys {
				delete(r.decls, other)
			}
		}
		r.decls[k] = decl
	}
}

func (r *reader) plain(node ast.Node) string {
	file := r.files.File(node.Pos())
	return r.text[file.Offset(node.Pos()):file.Offset(node.End())]
}

// mark returns a directive that tells the compiler where in the notebook pos is.
func (r *reader) mark(pos token.Pos) string {
	return fmt.Sprintf("/*line %s*/", r.files.Position(pos))
}

func (r *reader) source(node ast.Node) string { return r.mark(node.Pos()) + r.plain(node) }

func (r *reader) function(f *ast.FuncDecl) {
	name, source := f.Name.Name, r.source(f)
	switch {
	case f.Recv != nil && len(f.Recv.List) > 0:
		name = strings.TrimPrefix(r.plain(f.Recv.List[0].Type), "*") + "~" + name
	case name == "main":
		r.main = source
		return
	case strings.HasPrefix(name, "init_"): // one of several init functions
		source = strings.Replace(source, name, "init"+r.mark(f.Name.End()), 1)
	}
	if f.Doc != nil { // which may hold a compiler directive
		source = r.plain(f.Doc) + "\n" + source
	}
	r.add(&declaration{keys: []key{{token.FUNC, name}}, source: source})
}

// lastWord is GoNB's name for an import that has no alias.
var lastWord = regexp.MustCompile(`\w*$`)

func (r *reader) general(g *ast.GenDecl) {
	constants := &declaration{}
	for _, spec := range g.Specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			path, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
			name := lastWord.FindString(path)
			if spec.Name != nil {
				name = strings.Replace(spec.Name.Name, ".", ".~"+path, 1)
			}
			r.add(&declaration{keys: []key{{token.IMPORT, name}}, source: "import " + r.source(spec)})
		case *ast.TypeSpec:
			r.add(&declaration{keys: []key{{token.TYPE, spec.Name.Name}}, source: "type " + r.source(spec)})
		case *ast.ValueSpec:
			if g.Tok == token.VAR {
				r.variables(spec)
				continue
			}
			for i, name := range spec.Names {
				constants.keys = append(constants.keys, key{token.CONST, name.Name})
				constants.source += r.single(spec, i) + "\n"
			}
		}
	}
	constants.source = "const (\n" + constants.source + ")"
	r.add(constants)
}

func (r *reader) variables(spec *ast.ValueSpec) {
	keys := make([]key, len(spec.Names))
	named := false
	for i, name := range spec.Names {
		keys[i] = key{token.VAR, name.Name}
		if name.Name != "_" {
			named = true
			continue
		}
		// A blank variable replaces no other, and is kept in the order of the notebook.
		at := r.files.Position(name.Pos())
		keys[i].name = fmt.Sprintf("_~%20s:%09d:%09d", at.Filename, at.Line, at.Column)
	}
	if len(spec.Values) == len(keys) && named || len(spec.Values) == 0 {
		for i, k := range keys {
			r.add(&declaration{keys: []key{k}, source: "var " + r.single(spec, i)})
		}
		return
	}
	source := "var " + r.source(spec)
	if !named { // GoNB writes these twice, so their side effects happen twice
		source += "\n" + source
	}
	r.add(&declaration{keys: keys, source: source})
}

// single returns the declaration of the ith name alone.
func (r *reader) single(spec *ast.ValueSpec, i int) string {
	source := r.source(spec.Names[i])
	if spec.Type != nil {
		source += " " + r.source(spec.Type)
	}
	if i < len(spec.Values) {
		source += " = " + r.source(spec.Values[i])
	}
	return source
}
