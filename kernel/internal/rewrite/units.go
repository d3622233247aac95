package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/cell/keep"
	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// A unit is a declaration that is kept or left out as a whole: a function, a type with its
// methods, a block of constants, or the variables that get their values from one expression.
type unit struct {
	nodes   []ast.Node
	keyword string         // that its first node lacks
	objects []types.Object // that it declares
	value   ast.Expr       // of variables, if it has to be computed
	typ     ast.Expr       // of those, if it is written
	isInit  bool
	isKept  bool // its value is one that a plain cell has kept

	isMadeAfresh bool // it is a variable that the cell makes, and whose old value nothing needs

	uses []*unit
	effects
}

// name lists the unit's variables, as a message names them.
func (u *unit) name() string {
	var names []string
	for _, object := range u.objects {
		if object.Name() != "_" || len(u.objects) == 1 {
			names = append(names, object.Name())
		}
	}
	return strings.Join(names, ", ")
}

func (u *unit) is(node ast.Node) bool { return len(u.nodes) > 0 && u.nodes[0] == node }

// isRetired reports whether a unit is only the old value of a variable that the cell makes with another type.
func (u *unit) isRetired() bool {
	return len(u.objects) == 1 && strings.HasPrefix(u.name(), retiredPrefix)
}

func (c *cellProgram) findUnits() {
	c.of = map[types.Object]*unit{}
	var methods []*ast.FuncDecl
	for _, decl := range c.File.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv != nil {
				methods = append(methods, decl)
			} else {
				c.add(&unit{nodes: []ast.Node{decl}, isInit: decl.Name.Name == "init"}, decl.Name)
			}
		case *ast.GenDecl:
			c.addGeneral(decl)
		}
	}
	for _, method := range methods {
		receiver := c.Info.Defs[method.Name].(*types.Func).Signature().Recv().Type()
		if pointer, ok := types.Unalias(receiver).(*types.Pointer); ok {
			receiver = pointer.Elem()
		}
		if u := c.of[types.Unalias(receiver).(*types.Named).Obj()]; u != nil { // or else its type is in a file beside
			u.nodes = append(u.nodes, method)
		}
	}
	for _, u := range c.units {
		u.uses = c.usedBy(u.nodes...)
		for _, node := range u.nodes {
			if !u.isKept || c.brokenKept[c.keptAround(node.Pos())] == nil {
				c.findEffects(node, &u.effects)
			}
		}
	}
}

// isKept reports whether a declaration is one that the kernel wrote for a kept value. Computing it has no effect.
func isKept(spec *ast.ValueSpec) bool {
	if len(spec.Values) != 1 {
		return false
	}
	call, ok := spec.Values[0].(*ast.CallExpr)
	return ok && strings.HasPrefix(types.ExprString(call.Fun), keep.Name+".")
}

// keptAround returns the declaration of a kept variable that a position is in, or nil.
func (c *cellProgram) keptAround(pos token.Pos) *ast.ValueSpec {
	for _, spec := range c.Variables() {
		if checked.Within(pos, spec) && isKept(spec) {
			return spec
		}
	}
	return nil
}

func (c *cellProgram) add(u *unit, names ...*ast.Ident) {
	c.units = append(c.units, u)
	for _, name := range names {
		object := c.Info.Defs[name]
		u.objects, c.of[object] = append(u.objects, object), u
	}
}

func (c *cellProgram) addGeneral(g *ast.GenDecl) {
	var constants []*ast.Ident
	for _, spec := range g.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			c.add(&unit{nodes: []ast.Node{spec}, keyword: "type "}, spec.Name)
		case *ast.ValueSpec:
			if g.Tok == token.CONST {
				constants = append(constants, spec.Names...)
			} else {
				c.addVariables(spec)
			}
		}
	}
	if constants != nil {
		c.add(&unit{nodes: []ast.Node{g}}, constants...)
	}
}

func (c *cellProgram) addVariables(spec *ast.ValueSpec) {
	computed := func(value ast.Expr) bool { return c.Info.Types[value].Value == nil }
	if !slices.ContainsFunc(spec.Values, computed) {
		c.add(&unit{nodes: []ast.Node{spec}, keyword: "var "}, spec.Names...)
		return
	}
	for i, value := range spec.Values {
		u, names := &unit{nodes: []ast.Node{value}, value: value, typ: spec.Type, isKept: isKept(spec)}, spec.Names
		if spec.Type != nil {
			u.nodes = append(u.nodes, spec.Type)
		}
		if len(spec.Values) > 1 {
			names = names[i : i+1]
		}
		c.add(u, names...)
	}
}

// eachUse calls f with what each name in the nodes stands for.
func (c *cellProgram) eachUse(nodes []ast.Node, f func(types.Object)) {
	for _, node := range nodes {
		ast.Inspect(node, func(n ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && c.Info.Uses[id] != nil {
				f(c.Info.Uses[id])
			}
			return true
		})
	}
}

func (c *cellProgram) usedBy(nodes ...ast.Node) (used []*unit) {
	c.eachUse(nodes, func(object types.Object) {
		if u := c.of[object]; u != nil && !slices.Contains(used, u) {
			used = append(used, u)
		}
	})
	return used
}

// reach returns some units, and all that they use.
func reach(from ...*unit) []*unit {
	return reachUpTo(nil, from...)
}

// reachUpTo is [reach], but leaves out some units, and what is reached only through them.
func reachUpTo(barrier map[*unit]bool, from ...*unit) (all []*unit) {
	seen := map[*unit]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if u := queue[0]; !seen[u] && !barrier[u] {
			seen[u] = true
			all = append(all, u)
			queue = append(queue, u.uses...)
		}
	}
	return all
}

// choose returns the units that the cell needs, and those that it retains: the others are there for their side effects.
func (c *cellProgram) choose() (needed, retained []*unit) {
	for _, u := range c.units {
		isDeclaredHere := u.value != nil && !u.isKept && c.IsIn(c.Name, u.objects[0].Pos())
		if u.isInit || u.is(c.Main) || isDeclaredHere {
			needed = append(needed, u)
		}
	}
	for _, file := range c.Beside {
		needed = append(needed, c.usedBy(file)...)
	}
	needed = reach(needed...)
	// A file that a variable reads is safe from Save. If anything could save, the variable must therefore be computed.
	maySave := func(u *unit) bool { return u.saves }
	saves := slices.ContainsFunc(c.units, func(u *unit) bool { return u.value != nil && !u.isKept && slices.ContainsFunc(reach(u), maySave) })
	for again := true; again; {
		again, retained = false, nil
		saves = saves || slices.ContainsFunc(needed, maySave)
		for _, u := range c.units {
			if u.value == nil || u.isKept || u.isRetired() || slices.Contains(needed, u) {
				continue
			}
			all := reach(u)
			setsNeeded := func(other *unit) bool {
				return slices.ContainsFunc(other.sets, func(v types.Object) bool { return slices.Contains(needed, c.of[v]) })
			}
			if slices.ContainsFunc(all, setsNeeded) { // were it to fail unseen, that value would be wrong
				needed = reach(append(needed, u)...)
				again = true
			} else if slices.ContainsFunc(all, func(other *unit) bool { return other.any || other.reads && saves }) {
				retained = append(retained, u)
			}
		}
	}
	return needed, reach(slices.Concat(needed, retained)...)
}

// hasHiddenOrder reports whether a variable may use another that Go computes after it, through a method that is called by an interface.
// What it then sees depends on which values the compiler lays out beforehand, so the order must be left to the compiler.
func (c *cellProgram) hasHiddenOrder(retained []*unit) bool {
	computed := slices.DeleteFunc(c.order(), func(u *unit) bool { return u.isKept || !slices.Contains(retained, u) })
	for i, u := range computed {
		if slices.ContainsFunc(reach(u), func(other *unit) bool { return slices.Contains(computed[i+1:], other) }) {
			return true
		}
	}
	return false
}
