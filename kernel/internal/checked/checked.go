// Package checked is a cell's whole program with its types: what package rewrite changes, and package advise reads.
package checked

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
)

// A Program is a main package.
type Program struct {
	Source []byte
	Files  *token.FileSet
	File   *ast.File
	Beside []*ast.File // the other files of the package
	Main   *ast.FuncDecl

	Pkg  *types.Package
	Info *types.Info
}

// Check finds the program's types afresh, and returns its errors.
func (p *Program) Check(importer types.Importer) (errs []types.Error) {
	p.Info = &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Implicits:  map[ast.Node]types.Object{},
		Instances:  map[*ast.Ident]types.Instance{},
		Scopes:     map[ast.Node]*types.Scope{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	collect := func(err error) { errs = append(errs, err.(types.Error)) } //nolint:errorlint // go/types gives no other.
	config := types.Config{Importer: importer, Error: collect}
	p.Pkg, _ = config.Check("main", p.Files, append(slices.Clone(p.Beside), p.File), p.Info)
	return errs
}

// Offset returns the index of a position in the source.
func (p *Program) Offset(pos token.Pos) int { return p.Files.File(pos).Offset(pos) }

// Text returns the source of a node.
func (p *Program) Text(node ast.Node) string {
	return string(p.Source[p.Offset(node.Pos()):p.Offset(node.End())])
}

// IsIn reports whether a position is in the cell that has a file name.
func (p *Program) IsIn(cell string, pos token.Pos) bool {
	return p.Files.Position(pos).Filename == cell
}

// Enclosing returns the nodes around a position, the innermost first.
func (p *Program) Enclosing(pos token.Pos) (path []ast.Node) {
	ast.Inspect(p.File, func(node ast.Node) bool {
		around := node != nil && Within(pos, node)
		if around {
			path = slices.Insert(path, 0, node)
		}
		return around
	})
	return path
}

// Variables returns the declarations of the package's variables.
func (p *Program) Variables() (specs []*ast.ValueSpec) {
	for _, decl := range p.File.Decls {
		if g, ok := decl.(*ast.GenDecl); ok && g.Tok == token.VAR {
			for _, spec := range g.Specs {
				specs = append(specs, spec.(*ast.ValueSpec))
			}
		}
	}
	return specs
}

// PackageVariable returns the variable of the package that a name stands for, or nil.
func (p *Program) PackageVariable(id *ast.Ident) *types.Var {
	if v, ok := p.Info.Uses[id].(*types.Var); ok && v.Parent() == p.Pkg.Scope() {
		return v
	}
	return nil
}

// Callee returns the function that is called by name, or nil.
func (p *Program) Callee(call *ast.CallExpr) types.Object {
	for fun := call.Fun; ; {
		switch f := ast.Unparen(fun).(type) {
		case *ast.Ident:
			return p.Info.Uses[f]
		case *ast.SelectorExpr:
			return p.Info.Uses[f.Sel]
		case *ast.IndexExpr:
			fun = f.X
		case *ast.IndexListExpr:
			fun = f.X
		default:
			return nil
		}
	}
}

// CalleeName returns the package and the name of the function that is called, or nothing.
func (p *Program) CalleeName(call *ast.CallExpr) (path, name string) {
	f, ok := p.Callee(call).(*types.Func)
	if !ok || f.Pkg() == nil {
		return "", ""
	}
	return f.Pkg().Path(), f.Name()
}

// Results returns the types of all the values of an expression.
func (p *Program) Results(x ast.Expr) (all []types.Type) {
	tuple, ok := p.Info.TypeOf(x).(*types.Tuple)
	if !ok {
		return []types.Type{p.Info.TypeOf(x)}
	}
	for v := range tuple.Variables() {
		all = append(all, v.Type())
	}
	return all
}

// ErrorType is Go's error.
var ErrorType = types.Universe.Lookup("error").Type()

// EndsInError reports whether an expression is a call whose last result is an error.
func (p *Program) EndsInError(x ast.Expr) bool {
	call, isCall := ast.Unparen(x).(*ast.CallExpr)
	results := p.Results(x)
	return isCall && !p.Info.Types[call.Fun].IsType() && len(results) > 0 && results[len(results)-1] == ErrorType
}

// IsFunction reports whether an expression is a function that is not called.
func (p *Program) IsFunction(x ast.Expr) bool {
	_, ok := p.Info.TypeOf(x).(*types.Signature)
	return ok
}

// Within reports whether a position is in a node.
func Within(pos token.Pos, node ast.Node) bool { return node.Pos() <= pos && pos < node.End() }

// Is reports whether a type is a basic one of some kind.
func Is(t types.Type, kind types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

// RootOf returns the x of x[i].f, or nil, and how many steps lead from it.
func RootOf(target ast.Expr) (root *ast.Ident, depth int) {
	for ; ; depth++ {
		switch t := ast.Unparen(target).(type) {
		case *ast.Ident:
			return t, depth
		case *ast.IndexExpr:
			target = t.X
		case *ast.SelectorExpr:
			target = t.X
		case *ast.StarExpr:
			target = t.X
		default:
			return nil, depth
		}
	}
}

// Targets returns what a statement assigns to.
func Targets(node ast.Node) []ast.Expr {
	switch n := node.(type) {
	case *ast.AssignStmt:
		return n.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{n.X}
	case *ast.RangeStmt:
		return slices.DeleteFunc([]ast.Expr{n.Key, n.Value}, func(x ast.Expr) bool { return x == nil })
	}
	return nil
}

// InLibrary reports whether an import path is under the library's.
func InLibrary(path string) bool { return strings.HasPrefix(path+"/", cellmode.Module+"/") }

// LibraryFolder returns the folder of a package of the library, with a slash at its end.
func LibraryFolder(path string) (folder string, ok bool) {
	return strings.CutPrefix(path+"/", cellmode.Module+"/")
}
