package gonb

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A reader adds one cell's declarations to those before it.
type reader struct {
	Declarations
	main  string
	text  string
	files *token.FileSet
}

func (r *reader) offset(pos token.Pos) int { return r.files.File(pos).Offset(pos) }

func (r *reader) plain(node ast.Node) string {
	return r.text[r.offset(node.Pos()):r.offset(node.End())]
}

// mark returns a directive that tells the compiler where in the notebook pos is.
func (r *reader) mark(pos token.Pos) string { return fmt.Sprintf("/*line %s*/", r.files.Position(pos)) }

func (r *reader) source(node ast.Node) string { return r.mark(node.Pos()) + r.plain(node) }

// isNamedInit reports whether a function is one of several init functions, which GoNB tells apart by such names.
func isNamedInit(name string) bool { return strings.HasPrefix(name, "init_") }

func (r *reader) function(f *ast.FuncDecl) {
	name, source := f.Name.Name, r.source(f)
	switch {
	case f.Recv != nil && len(f.Recv.List) > 0:
		receiver, _, _ := strings.Cut(strings.TrimPrefix(r.plain(f.Recv.List[0].Type), "*"), "[")
		name = receiver + "~" + name
	case name == "main":
		r.main = source
		return
	case isNamedInit(name):
		source = strings.Replace(source, name, "init"+r.mark(f.Name.End()), 1)
	}
	if f.Doc != nil { // which may hold a compiler directive
		source = r.plain(f.Doc) + "\n" + source
	}
	r.add(&Declaration{keys: []key{{token.FUNC, name}}, source: source})
}

func (r *reader) general(g *ast.GenDecl) {
	var constants []*ast.Ident
	for _, spec := range g.Specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			r.add(&Declaration{keys: []key{{token.IMPORT, importKey(spec)}}, source: "import " + r.source(spec)})
		case *ast.TypeSpec:
			r.add(&Declaration{keys: []key{{token.TYPE, spec.Name.Name}}, source: "type " + r.source(spec)})
		case *ast.ValueSpec:
			if g.Tok == token.VAR {
				r.variables(spec)
			} else {
				constants = append(constants, spec.Names...)
			}
		}
	}
	constants = slices.DeleteFunc(constants, isBlank)
	if len(constants) > 0 {
		r.add(r.together(token.CONST, "", g, constants))
	}
}

func isBlank(name *ast.Ident) bool { return name.Name == "_" }

// lastWord is GoNB's name for an import that has no alias.
var lastWord = regexp.MustCompile(`\w*$`)

func importKey(spec *ast.ImportSpec) string {
	path, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	if spec.Name != nil {
		return strings.Replace(spec.Name.Name, ".", ".~"+path, 1)
	}
	return lastWord.FindString(path)
}

// together returns the one declaration of several names.
func (r *reader) together(kind token.Token, keyword string, node ast.Node, names []*ast.Ident) *Declaration {
	opening := keyword + r.mark(node.Pos())
	decl := &Declaration{source: opening + r.plain(node), starts: map[string]int{}}
	for _, name := range names {
		decl.keys = append(decl.keys, r.keyOf(kind, name))
		decl.starts[name.Name] = len(opening) + r.offset(name.Pos()) - r.offset(node.Pos())
	}
	return decl
}

func (r *reader) keyOf(kind token.Token, name *ast.Ident) key {
	if !isBlank(name) {
		return key{kind, name.Name}
	}
	// A blank variable replaces no other, and is kept in the order of the notebook.
	at := r.files.Position(name.Pos())
	return key{kind, fmt.Sprintf("_~%20s:%09d:%09d", at.Filename, at.Line, at.Column)}
}

func (r *reader) variables(spec *ast.ValueSpec) {
	named := slices.ContainsFunc(spec.Names, func(name *ast.Ident) bool { return !isBlank(name) })
	if len(spec.Values) == len(spec.Names) && named || len(spec.Values) == 0 {
		for i, name := range spec.Names {
			r.add(&Declaration{keys: []key{r.keyOf(token.VAR, name)}, source: "var " + r.single(spec, i)})
		}
		return
	}
	tuple := r.together(token.VAR, "var ", spec, spec.Names)
	if !named { // GoNB writes these twice, so their side effects happen twice
		tuple.source += "\n" + tuple.source
	}
	r.add(tuple)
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
