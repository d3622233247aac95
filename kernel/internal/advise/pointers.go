package advise

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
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
		path, name := c.CalleeName(n)
		return path == "errors" && name == "Is" || c.Callee(n) == types.Universe.Lookup("delete") && has(n.Args[1])
	case *ast.Ident:
		return c.comparesTypeArgument(n)
	}
	return false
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
