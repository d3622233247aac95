package cellprep

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A unit is a declaration that is kept or left out as a whole: a function, a type with its
// methods, a block of constants, or the variables that get their values from one expression.
type unit struct {
	nodes   []ast.Node
	keyword string         // that its first node lacks
	objects []types.Object // that it declares
	value   ast.Expr       // of variables, if it has to be computed
	isInit  bool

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

func (c *checked) findUnits() {
	c.of = map[types.Object]*unit{}
	var methods []*ast.FuncDecl
	for _, decl := range c.file.Decls {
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
		receiver := c.info.Defs[method.Name].(*types.Func).Signature().Recv().Type()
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
			c.findEffects(node, &u.effects)
		}
	}
}

func (c *checked) add(u *unit, names ...*ast.Ident) {
	c.units = append(c.units, u)
	for _, name := range names {
		object := c.info.Defs[name]
		u.objects, c.of[object] = append(u.objects, object), u
	}
}

func (c *checked) addGeneral(g *ast.GenDecl) {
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

func (c *checked) addVariables(spec *ast.ValueSpec) {
	computed := func(value ast.Expr) bool { return c.info.Types[value].Value == nil }
	if !slices.ContainsFunc(spec.Values, computed) {
		c.add(&unit{nodes: []ast.Node{spec}, keyword: "var "}, spec.Names...)
		return
	}
	for i, value := range spec.Values {
		u, names := &unit{nodes: []ast.Node{value}, value: value}, spec.Names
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
func (c *checked) eachUse(nodes []ast.Node, f func(types.Object)) {
	for _, node := range nodes {
		ast.Inspect(node, func(n ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && c.info.Uses[id] != nil {
				f(c.info.Uses[id])
			}
			return true
		})
	}
}

func (c *checked) usedBy(nodes ...ast.Node) (used []*unit) {
	c.eachUse(nodes, func(object types.Object) {
		if u := c.of[object]; u != nil && !slices.Contains(used, u) {
			used = append(used, u)
		}
	})
	return used
}

// reach returns some units, and all that they use.
func reach(from ...*unit) []*unit {
	all := slices.Clone(from)
	for i := 0; i < len(all); i++ {
		for _, u := range all[i].uses {
			if !slices.Contains(all, u) {
				all = append(all, u)
			}
		}
	}
	return all
}

// choose returns the units that the cell needs, and those that it keeps: the others are there for their side effects.
func (c *checked) choose() (needed, kept []*unit) {
	for _, u := range c.units {
		declares := func(object types.Object) bool { return c.Declares(c.variable(object.Name(), u.value)) }
		if u.isInit || u.nodes[0] == c.main || u.value != nil && slices.ContainsFunc(u.objects, declares) {
			needed = append(needed, u)
		}
	}
	needed = reach(needed...)
	for again := true; again; {
		again, kept = false, nil
		for _, u := range c.units {
			if u.value == nil || slices.Contains(needed, u) {
				continue
			}
			all := reach(u)
			setsNeeded := func(other *unit) bool {
				return slices.ContainsFunc(other.sets, func(v types.Object) bool { return slices.Contains(needed, c.of[v]) })
			}
			if slices.ContainsFunc(all, setsNeeded) { // were it to fail unseen, that value would be wrong
				needed = reach(append(needed, u)...)
				again = true
			} else if slices.ContainsFunc(all, func(other *unit) bool { return other.any }) {
				kept = append(kept, u)
			}
		}
	}
	return needed, reach(slices.Concat(needed, kept)...)
}
