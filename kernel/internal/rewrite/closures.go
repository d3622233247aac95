package rewrite

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/snapshot"
	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file lets the function literals of a program be kept: see closure.go in package keep.
// The maker of func(x float64) float64 { return k * x } is
//
//	func(ergodic_at0_k *float64) func(float64) float64 { return func(x float64) float64 { return (*ergodic_at0_k) * x } }
//
// If k is a cell's variable, and not a local one, the parameter is ergodic_held0_k.

// askedName is a second name for package keep, which the program need not have imported.
const askedName = "ergodic_asked"

// madeAgain matches the variables of a closure that has been restored. They are pointers already.
var madeAgain = regexp.MustCompile(`^ergodic_(at|held)\d+_`)

// prepareLiterals starts each function literal with its answer.
func (c *cellProgram) prepareLiterals() {
	ast.Inspect(c.File, func(node ast.Node) bool {
		if literal, ok := node.(*ast.FuncLit); ok {
			c.insert(literal.Body.Lbrace+1, fmt.Sprintf("if %s.Asking() { %[1]s.Answer(%s) }; ", askedName, c.answer(literal)))
		}
		return true
	})
}

// A maker is a copy of a literal that reaches the variables which it takes with it through pointers.
type maker struct {
	editor
	captured []*types.Var
	imports  map[string]string
	isWhole  bool // it uses no local type or constant, which would be missing elsewhere
}

// answer returns the arguments of keep.Answer for a literal.
func (c *cellProgram) answer(literal *ast.FuncLit) string {
	m := c.makerOf(literal)
	sourceOf := func(t types.Type) string {
		source, needed, named := c.typeSource(t)
		maps.Copy(m.imports, needed)
		m.isWhole = m.isWhole && named
		return source
	}
	var parameters, pointers, held, packages []string
	for i, v := range m.captured {
		pointer, typ := "&"+v.Name(), types.Type(types.NewPointer(v.Type()))
		if madeAgain.MatchString(v.Name()) {
			pointer, typ = v.Name(), v.Type()
		}
		parameters = append(parameters, c.parameterName(i, v)+" "+sourceOf(typ))
		pointers = append(pointers, pointer)
		held = append(held, cmp.Or(c.heldName(v), "_"))
	}
	result := sourceOf(c.Info.TypeOf(literal))
	if !m.isWhole {
		return `"", "", ""`
	}
	for _, name := range slices.Sorted(maps.Keys(m.imports)) {
		packages = append(packages, name, m.imports[name])
	}
	m.sortEdits()
	source := fmt.Sprintf("func(%s) %s { return %s }", strings.Join(parameters, ", "), result, m.editedText(literal))
	return fmt.Sprintf("%q, %q, %q, %s",
		source, strings.Join(packages, " "), strings.Join(held, " "), strings.Join(pointers, ", "))
}

// heldName returns the name of the cell's variable whose value a captured one holds, or "" for a local one.
func (c *cellProgram) heldName(v *types.Var) string {
	if v.Parent() == c.Pkg.Scope() || strings.HasPrefix(v.Name(), "ergodic_held") {
		return madeAgain.ReplaceAllString(v.Name(), "")
	}
	return ""
}

func (c *cellProgram) parameterName(i int, v *types.Var) string {
	if name := c.heldName(v); name != "" {
		return fmt.Sprintf("ergodic_held%d_%s", i, name)
	}
	return fmt.Sprintf("ergodic_at%d_%s", i, madeAgain.ReplaceAllString(v.Name(), ""))
}

func (c *cellProgram) makerOf(literal *ast.FuncLit) *maker {
	m := &maker{editor: editor{Program: c.Program}, imports: map[string]string{}, isWhole: true}
	isStatement := checked.Within(literal.Pos(), c.Main)
	shared := c.notOnlyRead(literal)
	ast.Inspect(literal, func(node ast.Node) bool {
		id, _ := node.(*ast.Ident)
		object := c.Info.Uses[id]
		if object == nil || object.Pkg() != c.Pkg || object.Parent() == nil || checked.Within(object.Pos(), literal) {
			return true
		}
		ofPackage := object.Parent() == c.Pkg.Scope()
		switch object := object.(type) {
		case *types.PkgName:
			path := object.Imported().Path()
			m.imports[snapshot.ImportName(path)] = path
			m.replace(id, snapshot.ImportName(path))
		case *types.Var:
			// A literal in a statement takes the present values of the cell's variables that it only reads.
			if !ofPackage || isStatement && !shared[object] {
				m.capture(id, object, c.parameterName)
			}
		default:
			m.isWhole = m.isWhole && ofPackage
		}
		return true
	})
	return m
}

func (m *maker) capture(id *ast.Ident, v *types.Var, parameterName func(int, *types.Var) string) {
	if !slices.Contains(m.captured, v) {
		m.captured = append(m.captured, v)
	}
	name := parameterName(slices.Index(m.captured, v), v)
	if !madeAgain.MatchString(id.Name) {
		name = "(*" + name + ")"
	}
	m.replace(id, name)
}
