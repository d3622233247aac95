package advise

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file has the help for a value of the wrong type. It goes by the types, and not by the compiler's words.

const (
	resultHelp = "This call returns an error beside its result. Give the result a name first, as in x := f(), or write demog.Must(f())."
	numberHelp = "Go does not mix whole numbers (int) with others (float64). Convert with float64(n) or int(x), or write 2.0 for 2 where the value is first given."
)

// helpWithArgument knows the arguments that do not fit their call.
func (c Cell) helpWithArgument(path []ast.Node, e types.Error) string {
	for _, node := range path {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			continue
		}
		at := slices.IndexFunc(call.Args, func(x ast.Expr) bool { return x.Pos() == e.Pos })
		signature, isCall := c.Info.TypeOf(call.Fun).(*types.Signature)
		if at < 0 || !isCall {
			continue
		}
		if len(call.Args) == 1 && len(c.Results(call.Args[0])) > 1 && c.EndsInError(call.Args[0]) {
			return resultHelp
		}
		if strings.HasPrefix(e.Msg, "cannot use ") && signature.Params().Len() > 0 {
			return c.helpWithParameter(call, call.Args[at], parameterAt(signature, at))
		}
	}
	return ""
}

// parameterAt returns the parameter that takes the argument at an index.
func parameterAt(signature *types.Signature, at int) *types.Var {
	last := signature.Params().Len() - 1
	parameter := signature.Params().At(min(at, last))
	if list, ok := parameter.Type().(*types.Slice); ok && signature.Variadic() && at >= last {
		return types.NewParam(token.NoPos, nil, parameter.Name(), list.Elem())
	}
	return parameter
}

func (c Cell) helpWithParameter(call *ast.CallExpr, argument ast.Expr, parameter *types.Var) string {
	have, want := c.Info.TypeOf(argument), parameter.Type()
	_, name := c.CalleeName(call)
	_, wantsFunction := want.Underlying().(*types.Signature)
	switch {
	case have == nil:
	case isSlice(want) && checked.Is(have, types.IsNumeric):
		return fmt.Sprintf("%s wants a slice for %s, and not one number. Write %s{…}; Shift+Tab says what goes in it.",
			name, parameter.Name(), c.typeName(want))
	case isLibrarys(have, "Vector") && isSlice(want):
		return fmt.Sprintf("For the numbers of a vector, write %s.Values().", c.Text(argument))
	case isSlice(have) && isLibrarys(want, "Tabular"):
		return fmt.Sprintf(`This wants a table. To make one of a slice, write display.NewTable("title").Column("name", %s).`,
			c.Text(argument))
	case wantsFunction && c.IsFunction(argument) && name == "Compute":
		return "Compute makes a column of numbers, so its function must be a func(display.Row) float64. For a column of text, use TextColumn."
	case wantsFunction && c.IsFunction(argument):
		return fmt.Sprintf("The function must have just these arguments and results: %s.", c.typeName(want))
	}
	return ""
}

// helpWithIndex knows the brackets that R has on a vector or a table.
func (c Cell) helpWithIndex(index *ast.IndexExpr) string {
	switch t := c.Info.TypeOf(index.X); {
	case isLibrarys(t, "Vector"):
		return fmt.Sprintf("For one number of a vector, write %s.At(%s). It counts from 0.", c.Text(index.X), c.Text(index.Index))
	case isLibrarys(t, "Table"):
		return fmt.Sprintf(`For a column of a table, write %s.Values("name").`, c.Text(index.X))
	}
	return ""
}

// helpWithArithmetic knows the operands on which Go has no operators.
func (c Cell) helpWithArithmetic(x *ast.BinaryExpr) string {
	for _, operand := range []ast.Expr{x.X, x.Y} {
		switch t := c.Info.TypeOf(operand); {
		case isSlice(t):
			return "Go has no arithmetic on a whole slice. Write a loop, for i := range x { x[i] *= 2 }, or use a vector's Scale or a table's Map."
		case isLibrarys(t, "Vector"):
			return "Go has no arithmetic on a whole vector. Use its Scale or Minus, or loop over the numbers that Values gives."
		case isLibrarys(t, "Table"):
			return "Go has no arithmetic on a whole table. Use Map for one table. For two, Join them, and Compute the new column."
		}
	}
	if x.Op == token.XOR {
		return powerHelp
	}
	return ""
}

func isSlice(t types.Type) bool {
	if t == nil {
		return false
	}
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

// isLibrarys reports whether a type is the library's of that name, or a pointer to it.
func isLibrarys(t types.Type, name string) bool {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == name && named.Obj().Pkg() != nil && checked.InLibrary(named.Obj().Pkg().Path())
}

func (c Cell) typeName(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == c.Pkg {
			return ""
		}
		return pkg.Name()
	})
}
