package cellprep

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// effects are what some code may do besides giving a value. When in doubt, it has them.
type effects struct {
	any    bool
	output bool           // it prints or shows something
	sets   []types.Object // the package's variables that it assigns to
}

func (c *checked) findEffects(root ast.Node, e *effects) {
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
			_, receives := c.info.TypeOf(n.X).Underlying().(*types.Chan)
			e.any = e.any || receives
			c.assigns(function, e, n.Key, n.Value)
		case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
			e.any = true
		case *ast.UnaryExpr:
			e.any = e.any || n.Op == token.ARROW
		case *ast.CallExpr:
			if builtin, ok := c.callee(n).(*types.Builtin); ok && builtin.Name() == "append" && len(n.Args) > 0 {
				_, overwrites := ast.Unparen(n.Args[0]).(*ast.SliceExpr)
				e.any = e.any || overwrites
			}
		case *ast.Ident:
			if object := c.info.Uses[n]; object != nil && object.Pkg() != c.pkg {
				e.any = e.any || !harmless(object)
				e.output = e.output || outputs(object)
			}
		}
		return true
	}
	ast.Inspect(root, walk)
}

func (c *checked) assigns(function ast.Node, e *effects, targets ...ast.Expr) {
	for _, target := range targets {
		if target == nil {
			continue
		}
		root, depth := rootOf(target)
		v, isVariable := c.info.ObjectOf(root).(*types.Var)
		switch {
		case root != nil && root.Name == "_":
		case !isVariable:
			e.any = true
		case v.Parent() == c.pkg.Scope():
			e.any, e.sets = true, append(e.sets, v)
		case v.Pos() < function.Pos() || v.Pos() > function.End(), depth > 1, depth == 1 && !c.alwaysNew(function, v):
			e.any = true
		}
	}
}

// rootOf returns the x of x[i].f, or nil, and how many steps lead from it.
func rootOf(target ast.Expr) (root *ast.Ident, depth int) {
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

// alwaysNew reports whether a variable is declared with make or a literal, and never given another value.
func (c *checked) alwaysNew(function ast.Node, v *types.Var) bool {
	made, others := false, false
	ast.Inspect(function, func(node ast.Node) bool {
		s, ok := node.(*ast.AssignStmt)
		for i := 0; ok && i < len(s.Lhs); i++ {
			id, _ := s.Lhs[i].(*ast.Ident)
			others = others || c.info.Uses[id] == v
			if c.info.Defs[id] == v && len(s.Lhs) == len(s.Rhs) {
				_, literal := s.Rhs[i].(*ast.CompositeLit)
				call, _ := s.Rhs[i].(*ast.CallExpr)
				made = literal || call != nil && c.callee(call) == types.Universe.Lookup("make")
			}
		}
		return true
	})
	return made && !others
}

// callee returns the function that is called by name, or nil.
func (c *checked) callee(call *ast.CallExpr) types.Object {
	for fun := call.Fun; ; {
		switch f := ast.Unparen(fun).(type) {
		case *ast.Ident:
			return c.info.Uses[f]
		case *ast.SelectorExpr:
			return c.info.Uses[f.Sel]
		case *ast.IndexExpr:
			fun = f.X
		case *ast.IndexListExpr:
			fun = f.X
		default:
			return nil
		}
	}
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
		if rest, ours := inLibrary(object.Pkg().Path()); ours {
			return rest != "datasets/download/" && !outputs(object) && object.Name() != "Save"
		}
		dot := "."
		if object.Signature().Recv() != nil {
			dot = ".."
		}
		return harmlessFunctions.MatchString(object.Pkg().Path() + dot + object.Name())
	}
	return true
}

func outputs(object types.Object) bool {
	if _, isFunction := object.(*types.Func); !isFunction || object.Pkg() == nil {
		return false
	}
	ours := InLibrary(object.Pkg().Path())
	return ours && slices.Contains([]string{"Show", "Mark", "NewProgress", "Set"}, object.Name()) ||
		strings.HasPrefix(object.Name(), "Print") || strings.HasPrefix(object.Name(), "Fprint")
}
