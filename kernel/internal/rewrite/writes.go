package rewrite

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file finds where a cell might write to a variable, for the warnings that no comparison of values can give.

// deferredChanges warns of each defer at the top of a plain cell that might change a variable.
func (c *cellProgram) deferredChanges() (warnings []string) {
	for _, statement := range c.Main.Body.List {
		s, ok := statement.(*ast.DeferStmt)
		if !ok || !c.IsPlain {
			continue
		}
		if f, ok := c.Callee(s.Call).(*types.Func); ok && f.Pkg() != c.Pkg && f.Signature().Recv() != nil {
			continue // such as Close or Unlock
		}
		changed := c.notOnlyRead(s)
		for _, u := range reach(c.usedBy(s)...) {
			for _, node := range u.nodes {
				maps.Copy(changed, c.notOnlyRead(node))
			}
		}
		var names []string
		for v := range changed {
			names = append(names, NameOf(v.Name()))
		}
		if slices.Sort(names); names != nil {
			const format = "a deferred call runs when this cell ends, so later cells see what it does to %s."
			warnings = append(warnings, fmt.Sprintf(format, strings.Join(names, ", ")))
		}
	}
	return warnings
}

// countWrites counts the places at which the program might write to each variable, or to what it leads to.
// Only an assignment that runs once counts as one, since any number of writes may follow through a pointer or a call.
// This never decides what is kept: it is only for the warnings about
// writes that leave no trace, because they are undone or because they meet a stale copy of the same value.
func (c *cellProgram) countWrites() map[types.Object]int {
	c.followsCalls = map[*types.Var]bool{}
	defer func() { c.followsCalls = nil }()
	counts := map[types.Object]int{}
	repeats := func(node ast.Node) bool {
		switch node.(type) {
		case *ast.ForStmt, *ast.RangeStmt, *ast.FuncLit, *ast.FuncDecl:
			return node != c.Main
		}
		return false
	}
	for _, root := range c.retainedCode() {
		ast.PreorderStack(root, nil, func(node ast.Node, stack []ast.Node) bool {
			id, _ := node.(*ast.Ident)
			if v := c.PackageVariable(id); v != nil && !c.isReading(id, stack) {
				counts[v]++
				if !isAssigned(id, stack) || slices.ContainsFunc(stack, repeats) {
					counts[v]++
				}
			}
			s, isStatement := node.(ast.Stmt)
			return !isStatement || c.madeBy(s) == nil
		})
	}
	return counts
}

// isAssigned reports whether a name starts the target of an assignment, as x does in x[i].f = 1.
func isAssigned(id *ast.Ident, stack []ast.Node) bool {
	return slices.ContainsFunc(stack, func(node ast.Node) bool {
		return slices.ContainsFunc(checked.Targets(node), func(target ast.Expr) bool {
			root, _ := checked.RootOf(target)
			return root == id
		})
	})
}
