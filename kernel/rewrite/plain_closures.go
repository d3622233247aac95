package cellprep

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/snapshot"
)

// This file lets the function literals of a plain cell's program be kept: see closure.go in package kept.
// The maker of func(x float64) float64 { return k * x } is
//
//	func(ergodic_at0_k *float64) func(float64) float64 { return func(x float64) float64 { return (*ergodic_at0_k) * x } }

// askedName is a second name for package kept, which the program need not have imported.
const askedName = "ergodic_asked"

// madeAgain matches the variables of a closure that has been restored. They are pointers already.
var madeAgain = regexp.MustCompile(`^ergodic_at\d+_`)

// prepareLiterals starts each function literal with its answer.
func (c *checked) prepareLiterals() {
	ast.Inspect(c.file, func(node ast.Node) bool {
		if literal, ok := node.(*ast.FuncLit); ok {
			c.insert(literal.Body.Lbrace+1, fmt.Sprintf("if %s.Asking() { %[1]s.Answer(%s) }; ", askedName, c.answer(literal)))
		}
		return true
	})
}

// answer returns the arguments of kept.Answer for a literal.
func (c *checked) answer(literal *ast.FuncLit) string {
	const cannot = `"", ""`
	copied := &checked{Cell: c.Cell, files: c.files}
	imports := map[string]string{}
	captured, ok := c.findCaptured(literal, copied, imports)

	sourceOf := func(t types.Type) string {
		source, needed, named := c.typeSource(t)
		maps.Copy(imports, needed)
		ok = ok && named
		return source
	}
	var parameters, pointers []string
	for i, v := range captured {
		pointer, typ := "&"+v.Name(), types.Type(types.NewPointer(v.Type()))
		if madeAgain.MatchString(v.Name()) {
			pointer, typ = v.Name(), v.Type()
		}
		parameters = append(parameters, parameterName(i, v)+" "+sourceOf(typ))
		pointers = append(pointers, pointer)
	}
	result := sourceOf(c.info.TypeOf(literal))
	if !ok {
		return cannot
	}
	copied.sortEdits()
	maker := fmt.Sprintf("func(%s) %s { return %s }", strings.Join(parameters, ", "), result, copied.editedText(literal))
	return fmt.Sprintf("%q, %q, %s", maker, importLines(imports), strings.Join(pointers, ", "))
}

func parameterName(i int, v *types.Var) string {
	return fmt.Sprintf("ergodic_at%d_%s", i, madeAgain.ReplaceAllString(v.Name(), ""))
}

// findCaptured returns the variables whose values a literal takes with it, and edits a copy of it to reach them through pointers.
// It reports false if the literal uses a local type or constant, which would be missing elsewhere.
func (c *checked) findCaptured(literal *ast.FuncLit, copied *checked, imports map[string]string) (captured []*types.Var, ok bool) {
	ok = true
	changed := slices.Concat(c.assignedIn(literal), c.handedOverIn(literal))
	ast.Inspect(literal, func(node ast.Node) bool {
		id, _ := node.(*ast.Ident)
		object := c.info.Uses[id]
		if object == nil || object.Pkg() != c.pkg || object.Parent() == nil || within(object.Pos(), literal) {
			return true
		}
		ofPackage := object.Parent() == c.pkg.Scope()
		switch object := object.(type) {
		case *types.PkgName:
			path := object.Imported().Path()
			imports[snapshot.ImportName(path)] = path
			copied.replace(id, snapshot.ImportName(path))
		case *types.Var:
			// A literal in a statement takes the present values of the cell's variables, but for those that it may change.
			if ofPackage && (!within(literal.Pos(), c.main) || slices.Contains(changed, object)) {
				return true
			}
			if !slices.Contains(captured, object) {
				captured = append(captured, object)
			}
			name := parameterName(slices.Index(captured, object), object)
			if !madeAgain.MatchString(id.Name) {
				name = "(*" + name + ")"
			}
			copied.replace(id, name)
		default:
			ok = ok && ofPackage
		}
		return true
	})
	return captured, ok
}

// assignedIn returns the variables that some code assigns to, in whole or in part, or takes the address of.
func (c *checked) assignedIn(node ast.Node) (assigned []*types.Var) {
	eachTarget(node, func(target ast.Expr, _ bool) {
		root, _ := rootOf(target)
		if v, ok := c.info.Uses[root].(*types.Var); ok {
			assigned = append(assigned, v)
		}
	})
	return assigned
}

// handedOverIn returns the variables that some code gives to a function or a method which may change them.
func (c *checked) handedOverIn(node ast.Node) (handed []*types.Var) {
	ast.Inspect(node, func(node ast.Node) bool {
		call, ok := node.(*ast.CallExpr)
		if !ok || c.info.Types[call.Fun].IsType() {
			return true
		}
		if callee := c.callee(call); callee != nil && callee.Pkg() != c.pkg && harmless(callee) {
			return true
		}
		given := slices.DeleteFunc(slices.Clone(call.Args), func(x ast.Expr) bool { return !canBeChanged(c.info.TypeOf(x)) })
		if method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && c.info.Selections[method] != nil {
			if f, ok := c.info.Selections[method].Obj().(*types.Func); ok && canBeChanged(f.Signature().Recv().Type()) {
				given = append(given, method.X)
			}
		}
		for _, x := range given {
			if part, ok := x.(*ast.SliceExpr); ok {
				x = part.X
			}
			root, _ := rootOf(x)
			if v, ok := c.info.Uses[root].(*types.Var); ok {
				handed = append(handed, v)
			}
		}
		return true
	})
	return handed
}

// canBeChanged reports whether a function that is given a value of a type can change what its caller sees.
func canBeChanged(t types.Type) bool {
	if t == nil || isImmutable(t) {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Basic, *types.Signature:
		return false
	case *types.Array:
		return canBeChanged(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return canBeChanged(field.Type()) })
	}
	return true
}
