package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

func (c *cellProgram) editStatements() {
	defers := slices.ContainsFunc(c.Main.Body.List, func(s ast.Stmt) bool { // which may be meant to recover
		_, ok := s.(*ast.DeferStmt)
		return ok
	})
	for _, statement := range c.Main.Body.List {
		if c.Marking {
			c.isolate(statement, defers)
		}
		if s, ok := statement.(*ast.ExprStmt); ok && c.isShown(s.X) {
			c.shows = true
			switch {
			case c.EndsInError(s.X):
				c.wrap(s, showName+".Values(", "...)")
			case types.TypeString(c.Info.TypeOf(s.X), nil) == "*gonum.org/v1/plot.Plot":
				c.wrap(s, showName+".Plot(", ")")
			default:
				c.wrap(s, showName+".Values(", ")")
			}
		}
	}
	ast.PreorderStack(c.File, nil, func(node ast.Node, stack []ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok {
			c.editCall(call, stack)
		}
		return true
	})
	c.sortEdits()
}

// editCall guards a call whose results nothing takes. The stack holds the nodes around it.
func (c *cellProgram) editCall(call *ast.CallExpr, stack []ast.Node) {
	for _, isParen := stack[len(stack)-1].(*ast.ParenExpr); isParen; _, isParen = stack[len(stack)-1].(*ast.ParenExpr) {
		stack = stack[:len(stack)-1]
	}
	path, name := c.CalleeName(call)
	switch s := stack[len(stack)-1].(type) {
	case *ast.DeferStmt, *ast.GoStmt:
		c.dropsErrors = c.dropsErrors || checked.InLibrary(path) && c.EndsInError(call)
	case *ast.ExprStmt:
		_, inBlock := stack[len(stack)-2].(*ast.BlockStmt)
		if c.EndsInError(call) && (checked.InLibrary(path) || checked.Within(call.Pos(), c.Main) || c.keptAround(call.Pos()) != nil) {
			c.wrap(s, guardName+".Check(", ")")
		} else if inBlock && (path == "log" && strings.HasPrefix(name, "Fatal") || path == "os" && name == "Exit") {
			c.wrap(s, guardName+".Exiting(); ", "")
		}
	}
}

// isolate lets the other statements of a cell that is being marked outlive this one.
func (c *cellProgram) isolate(s ast.Stmt, defers bool) {
	uses := quotedVariables(reach(c.usedBy(s)...))
	if _, ok := s.(*ast.ExprStmt); ok && !defers {
		c.wrap(s, guardName+".Statement(func() { ", " }, "+uses+")")
	} else if uses != "" {
		c.wrap(s, guardName+".Require("+uses+"); ", "")
	}
}

func quotedVariables(units []*unit) (list string) {
	for _, u := range units {
		if u.value != nil {
			list += fmt.Sprintf("%q, ", u.name())
		}
	}
	return list
}

// The functions of these packages that return a whole number and an error return how much they did, which is not what they are called for.
var countTheirWork = []string{"bufio", "bytes", "fmt", "io", "os", "strings", "hash", "text/tabwriter", "compress/gzip"}

// isShown reports whether an expression that stands alone in main is there for its value.
func (c *cellProgram) isShown(x ast.Expr) bool {
	results := c.Results(x)
	if c.EndsInError(x) {
		results = results[:len(results)-1]
	}
	switch x := ast.Unparen(x).(type) {
	case *ast.UnaryExpr:
		return x.Op != token.ARROW
	case *ast.CallExpr:
		callee := c.Callee(x)
		if len(results) == 0 || callee == types.Universe.Lookup("copy") || callee == types.Universe.Lookup("recover") {
			return false
		}
		if path, _ := c.CalleeName(x); c.EndsInError(x) && slices.Contains(countTheirWork, path) && checked.Is(results[0], types.IsInteger) {
			return false
		}
		return !c.prints(x, map[ast.Node]bool{})
	}
	return true
}

// prints reports whether a call has output of its own, in which case it is made for that.
func (c *cellProgram) prints(call *ast.CallExpr, seen map[ast.Node]bool) (prints bool) {
	path, name := c.CalleeName(call)
	switch {
	case checked.InLibrary(path):
		return showsSomething(name)
	case path == "fmt" && strings.HasPrefix(name, "Fprint"):
		return slices.Contains([]string{"os.Stdout", "os.Stderr"}, types.ExprString(call.Args[0]))
	case path == "fmt" || path == "log":
		return strings.HasPrefix(name, "Print")
	}
	code := c.codeOf(call)
	if code == nil || seen[code] {
		return false
	}
	seen[code] = true
	ast.Inspect(code, func(node ast.Node) bool {
		inner, ok := node.(*ast.CallExpr)
		prints = prints || ok && c.prints(inner, seen)
		return !prints
	})
	return prints
}

// codeOf returns the user's function that is called, or the value of the variable that is, or nil.
func (c *cellProgram) codeOf(call *ast.CallExpr) ast.Node {
	if literal, ok := ast.Unparen(call.Fun).(*ast.FuncLit); ok {
		return literal
	}
	callee := c.Callee(call)
	if callee == nil || callee.Pkg() != c.Pkg {
		return nil
	}
	for _, decl := range c.File.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Pos() == callee.Pos() {
			return f
		}
	}
	if u := c.of[callee]; u != nil && u.value != nil {
		return u.value
	}
	return nil
}
