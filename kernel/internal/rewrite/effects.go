package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// effects are what some code may do besides giving a value. When in doubt, it has them.
type effects struct {
	any   bool
	reads bool           // it may read a file through the library, which then refuses to overwrite that
	saves bool           // it may save a file through the library
	sets  []types.Object // the package's variables that it assigns to
}

func (c *cellProgram) findEffects(root ast.Node, e *effects) {
	function := root // the innermost, whose own variables are no one else's concern
	var walk func(ast.Node) bool
	walk = func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncLit:
			outer := function
			function = n
			ast.Inspect(n.Body, walk)
			function = outer
			return false
		case *ast.AssignStmt:
			c.assigns(function, e, n.Lhs...)
		case *ast.IncDecStmt:
			c.assigns(function, e, n.X)
		case *ast.RangeStmt:
			_, receives := c.Info.TypeOf(n.X).Underlying().(*types.Chan)
			e.any = e.any || receives
			c.assigns(function, e, n.Key, n.Value)
		case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
			e.any = true
		case *ast.UnaryExpr:
			e.any = e.any || n.Op == token.ARROW
		case *ast.CallExpr:
			if builtin, ok := c.Callee(n).(*types.Builtin); ok && builtin.Name() == "append" && len(n.Args) > 0 {
				e.any = e.any || !c.isOwnSlice(function, n.Args[0]) // append writes into spare capacity
			}
		case *ast.Ident:
			e.saves = e.saves || n.Name == "Save" // of any type, since an interface may hold one of the library's
			if object := c.Info.Uses[n]; object != nil && object.Pkg() != c.Pkg {
				e.any = e.any || !harmless(object)
				e.reads = e.reads || isFunctionOf(object, "datasets/")
			}
		}
		return true
	}
	ast.Inspect(root, walk)
}

func (c *cellProgram) assigns(function ast.Node, e *effects, targets ...ast.Expr) {
	for _, target := range targets {
		if target == nil {
			continue
		}
		root, depth := checked.RootOf(target)
		v, isVariable := c.Info.ObjectOf(root).(*types.Var)
		switch {
		case root != nil && root.Name == "_":
		case !isVariable:
			e.any = true
		case v.Parent() == c.Pkg.Scope():
			e.any, e.sets = true, append(e.sets, v)
		case v.Pos() < function.Pos() || v.Pos() > function.End(), depth > 1, depth == 1 && (!c.alwaysNew(function, v) || c.isPromoted(target)):
			e.any = true
		}
	}
}

// isPromoted reports whether an expression is the field of an embedded field, which may be a pointer.
func (c *cellProgram) isPromoted(x ast.Expr) bool {
	selector, _ := ast.Unparen(x).(*ast.SelectorExpr)
	selection := c.Info.Selections[selector]
	return selection != nil && len(selection.Index()) > 1
}

// isOwnSlice reports whether nothing outside a function can share the memory of a slice.
func (c *cellProgram) isOwnSlice(function ast.Node, x ast.Expr) bool {
	id, _ := ast.Unparen(x).(*ast.Ident)
	v, isVariable := c.Info.Uses[id].(*types.Var)
	return c.isFresh(x) || isVariable && checked.Within(v.Pos(), function) && c.alwaysNew(function, v)
}

func (c *cellProgram) isFresh(x ast.Expr) bool {
	_, isLiteral := x.(*ast.CompositeLit)
	call, _ := x.(*ast.CallExpr)
	return isLiteral || call != nil && c.Callee(call) == types.Universe.Lookup("make")
}

// alwaysNew reports whether a variable is declared empty, with make or with a literal, and is afterwards only appended to.
func (c *cellProgram) alwaysNew(function ast.Node, v *types.Var) bool {
	made, others := false, false
	ast.Inspect(function, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.ValueSpec:
			made = made || checked.Within(v.Pos(), n) && n.Values == nil
		case *ast.AssignStmt:
			for i, target := range n.Lhs {
				id, _ := target.(*ast.Ident)
				paired := len(n.Lhs) == len(n.Rhs)
				made = made || c.Info.Defs[id] == v && paired && c.isFresh(n.Rhs[i])
				others = others || c.Info.Uses[id] == v && (!paired || !c.appendsTo(n.Rhs[i], v))
			}
		case *ast.RangeStmt:
			others = others || slices.Contains(c.assignedByRange(n), types.Object(v))
		case *ast.UnaryExpr:
			id, _ := ast.Unparen(n.X).(*ast.Ident)
			others = others || n.Op == token.AND && c.Info.Uses[id] == v
		}
		return true
	})
	return made && !others
}

func (c *cellProgram) assignedByRange(loop *ast.RangeStmt) (assigned []types.Object) {
	for _, id := range identifiers([]ast.Expr{loop.Key, loop.Value}) {
		assigned = append(assigned, c.Info.Uses[id])
	}
	return assigned
}

func (c *cellProgram) appendsTo(x ast.Expr, v *types.Var) bool {
	call, _ := x.(*ast.CallExpr)
	if call == nil || c.Callee(call) != types.Universe.Lookup("append") {
		return false
	}
	first, _ := call.Args[0].(*ast.Ident)
	return c.Info.Uses[first] == v
}

// harmlessFunctions are matched against "package.Function", and against "package..Method".
var harmlessFunctions = regexp.MustCompile(`^(` +
	`(math|math/bits|math/cmplx|strings|unicode|cmp|path)\.\w+|strconv\.(Itoa|Atoi|Format\w+|Parse\w+|Quote)|path/filepath\.(Join|Base|Dir|Ext)|` +
	`errors\.(New|Is|Join)|fmt\.(Sprint\w*|Errorf)|maps\.(Keys|Values|Clone)|slices\.(Clone|Collect|Concat|Contains\w*|Index\w*|Max\w*|Min\w*|Repeat|Sorted\w*|Values)|` +
	`gonum\.org/v1/gonum/(mat\.(New\w+|\.At|\.Dims|\.T)|floats\.(Sum|Dot|Max|Min)|stat\.(Mean|StdDev|Correlation))` +
	`)$`)

// harmless reports whether mentioning something from another package can have no side effect.
func harmless(object types.Object) bool {
	switch object := object.(type) {
	case *types.Builtin:
		return !slices.Contains([]string{"clear", "close", "copy", "delete", "print", "println"}, object.Name())
	case *types.Func:
		if object.Pkg() == nil { // the method of error
			return true
		}
		if rest, ours := checked.LibraryFolder(object.Pkg().Path()); ours {
			return rest != "datasets/download/" && !showsSomething(object.Name()) && object.Name() != "Save"
		}
		dot := "."
		if object.Signature().Recv() != nil {
			dot = ".."
		}
		return harmlessFunctions.MatchString(object.Pkg().Path() + dot + object.Name())
	}
	return true
}

// showsSomething reports whether a function of the library has output.
func showsSomething(name string) bool {
	return slices.Contains([]string{"Show", "Mark", "NewProgress", "Set"}, name)
}

// isFunctionOf reports whether an object is a function or method from a folder of the library.
func isFunctionOf(object types.Object, folder string) bool {
	if _, isFunction := object.(*types.Func); !isFunction || object.Pkg() == nil {
		return false
	}
	rest, ours := checked.LibraryFolder(object.Pkg().Path())
	return ours && strings.HasPrefix(rest, folder)
}
