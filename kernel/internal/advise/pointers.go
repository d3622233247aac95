package advise

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// ComparesPointers reports whether some code may ask if two pointers are the same.
// The answer is no for two variables that have come apart.
func (c Cell) ComparesPointers(code []ast.Node) (compares bool) {
	for _, root := range code {
		ast.Inspect(root, func(node ast.Node) bool {
			compares = compares || c.isComparison(node)
			return !compares
		})
	}
	return compares
}

func (c Cell) isComparison(node ast.Node) bool {
	has := func(x ast.Expr) bool { return x != nil && !c.Info.Types[x].IsNil() && hasPointer(c.Info.TypeOf(x)) }
	switch n := node.(type) {
	case *ast.BinaryExpr:
		return (n.Op == token.EQL || n.Op == token.NEQ) && has(n.X) && has(n.Y)
	case *ast.SwitchStmt:
		return has(n.Tag)
	case *ast.IndexExpr:
		return c.Info.Types[n.Index].IsValue() && has(n.Index)
	case *ast.KeyValueExpr:
		return c.Info.Types[n.Key].IsValue() && has(n.Key)
	case *ast.CallExpr:
		return c.mayCompareArguments(n) && slices.ContainsFunc(n.Args, has)
	case *ast.Ident:
		return c.comparesTypeArgument(n)
	}
	return false
}

// mayCompareArguments knows the calls that may compare a pointer that they are given.
// Any method of another package may, with one that it holds, as a list's Remove does.
func (c Cell) mayCompareArguments(call *ast.CallExpr) bool {
	function, ok := c.Callee(call).(*types.Func)
	if !ok {
		return c.Callee(call) == types.Universe.Lookup("delete")
	}
	path, name := c.CalleeName(call)
	isForeignMethod := function.Signature().Recv() != nil && function.Pkg() != c.Pkg && !checked.InLibrary(path)
	printsAddress := path == "fmt" && strings.Contains(c.Text(call), "%p")
	return isForeignMethod || printsAddress || path == "reflect" && name != "DeepEqual" || path == "errors" && name == "Is"
}

// comparesTypeArgument knows the generic functions, such as slices.Contains, that take a comparable type.
func (c Cell) comparesTypeArgument(id *ast.Ident) bool {
	function, ok := c.Info.Uses[id].(*types.Func)
	arguments := c.Info.Instances[id].TypeArgs
	for i := 0; ok && i < arguments.Len(); i++ {
		constraint := function.Signature().TypeParams().At(i).Constraint().Underlying().(*types.Interface)
		if constraint.IsComparable() && hasPointer(arguments.At(i)) {
			return true
		}
	}
	return false
}

func hasPointer(t types.Type) bool {
	if t == nil {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer, *types.Interface:
		return true
	case *types.Array:
		return hasPointer(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return hasPointer(field.Type()) })
	}
	return false
}
