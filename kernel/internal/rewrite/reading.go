package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// A stored function keeps the values that it only reads, and shares any other variable with later cells.
// This file proves that a use is only a reading. Without a proof the variable is shared, which is what Go does.

// notOnlyRead returns the package's variables that some code might change.
func (c *cellProgram) notOnlyRead(code ast.Node) map[*types.Var]bool {
	shared := map[*types.Var]bool{}
	ast.PreorderStack(code, nil, func(node ast.Node, stack []ast.Node) bool {
		id, _ := node.(*ast.Ident)
		if v := c.PackageVariable(id); v != nil && !c.isReading(id, stack) {
			shared[v] = true
		}
		return true
	})
	return shared
}

// isReading reports whether nothing can be changed through an expression, given the nodes around it.
func (c *cellProgram) isReading(x ast.Expr, stack []ast.Node) bool {
	if len(stack) == 0 { // it is the whole value of a var
		return !canBeChanged(c.Info.TypeOf(x))
	}
	parent := stack[len(stack)-1]
	if c.isPartOf(x, parent) {
		return c.isReading(parent.(ast.Expr), stack[:len(stack)-1])
	}
	if slices.Contains(checked.Targets(parent), x) {
		return false
	}
	switch parent := parent.(type) {
	case *ast.BinaryExpr, *ast.ExprStmt:
		return true
	case *ast.UnaryExpr:
		return parent.Op != token.AND && parent.Op != token.ARROW
	case *ast.RangeStmt:
		return !c.yieldsChangeable(parent)
	case *ast.SelectorExpr:
		method := c.Info.Selections[parent].Obj().(*types.Func)
		receiver := method.Signature().Recv()
		return c.leavesAlone(method, method.Signature().Results()) || !canBeChanged(receiver.Type()) ||
			isCalled(parent, stack[:len(stack)-1]) && c.onlyReads(method, method.Origin().Signature().Recv())
	case *ast.CallExpr:
		if parent.Fun != x && (c.leavesAlone(c.Callee(parent), c.Info.TypeOf(parent)) || c.onlyReadsArgument(parent, x)) {
			return true
		}
	}
	return !canBeChanged(c.Info.TypeOf(x))
}

func isCalled(function ast.Expr, stack []ast.Node) bool {
	if len(stack) == 0 {
		return false
	}
	call, ok := stack[len(stack)-1].(*ast.CallExpr)
	return ok && call.Fun == function
}

func (c *cellProgram) onlyReadsArgument(call *ast.CallExpr, argument ast.Expr) bool {
	function, ok := c.Callee(call).(*types.Func)
	if !ok {
		return false
	}
	parameters := function.Origin().Signature().Params()
	at := slices.Index(call.Args, argument)
	return len(call.Args) == parameters.Len() && c.onlyReads(function, parameters.At(at))
}

// onlyReads reports whether a function of the user's only reads one of its parameters.
// That is asked only for warnings: a stored function must stay right when such a function is declared again.
func (c *cellProgram) onlyReads(function *types.Func, parameter *types.Var) bool {
	if c.followsCalls == nil {
		return false
	}
	if known, ok := c.followsCalls[parameter]; ok {
		return known
	}
	c.followsCalls[parameter] = false // for a function that calls itself
	for _, decl := range c.File.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Body != nil && c.Info.Defs[f.Name] == function.Origin() {
			reads := true
			ast.PreorderStack(f.Body, nil, func(node ast.Node, stack []ast.Node) bool {
				id, _ := node.(*ast.Ident)
				reads = reads && (c.Info.Uses[id] != parameter || c.isReading(id, stack))
				return reads
			})
			c.followsCalls[parameter] = reads
		}
	}
	return c.followsCalls[parameter]
}

// isPartOf reports whether a node is an expression itself, or an element, a field or a slice of it.
func (c *cellProgram) isPartOf(x ast.Expr, node ast.Node) bool {
	switch n := node.(type) {
	case *ast.ParenExpr, *ast.StarExpr, *ast.TypeAssertExpr:
		return true
	case *ast.IndexExpr:
		return n.X == x
	case *ast.SliceExpr:
		return n.X == x
	case *ast.SelectorExpr:
		return c.Info.Selections[n].Kind() == types.FieldVal
	}
	return false
}

func (c *cellProgram) yieldsChangeable(loop *ast.RangeStmt) bool {
	_, receives := c.Info.TypeOf(loop.X).Underlying().(*types.Chan)
	return receives || slices.ContainsFunc(checked.Targets(loop), func(x ast.Expr) bool {
		return types.ExprString(x) != "_" && canBeChanged(c.Info.TypeOf(x))
	})
}

// leavesAlone reports whether a function neither changes what it is given, nor hands it back in its results.
func (c *cellProgram) leavesAlone(callee types.Object, results types.Type) bool {
	switch callee := callee.(type) {
	case *types.Builtin:
		return harmless(callee) && !canBeChanged(results)
	case *types.Func:
		if callee.Pkg() == nil || callee.Pkg() == c.Pkg {
			return false
		}
		path := callee.Pkg().Path()
		return checked.InLibrary(path) || path == "fmt" && isPrinting(callee.Name()) || harmless(callee) && !canBeChanged(results)
	}
	return false
}

func isPrinting(name string) bool {
	return slices.Contains([]string{"Print", "Printf", "Println"}, name)
}

// canBeChanged reports whether code that is given a value of a type can change what its giver sees.
func canBeChanged(t types.Type) bool {
	if t == nil || isResult(t) {
		return false
	}
	changes := func(v *types.Var) bool { return canBeChanged(v.Type()) }
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Kind() == types.UnsafePointer
	case *types.Signature:
		return false
	case *types.Array:
		return canBeChanged(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), changes)
	case *types.Tuple:
		return slices.ContainsFunc(slices.Collect(t.Variables()), changes)
	}
	return true
}

// isResult reports whether a type is one of the library's results, which nothing changes in place.
func isResult(t types.Type) bool {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || !checked.InLibrary(named.Obj().Pkg().Path()) {
		return false
	}
	structure, ok := named.Underlying().(*types.Struct)
	return ok && !slices.ContainsFunc(slices.Collect(structure.Fields()), (*types.Var).Exported)
}
