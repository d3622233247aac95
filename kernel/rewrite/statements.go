package cellprep

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

func (c *checked) editStatements() {
	defers := slices.ContainsFunc(c.main.Body.List, func(s ast.Stmt) bool { // which may be meant to recover
		_, ok := s.(*ast.DeferStmt)
		return ok
	})
	for _, statement := range c.main.Body.List {
		if c.Marking {
			c.isolate(statement, defers)
		}
		if s, ok := statement.(*ast.ExprStmt); ok && c.isShown(s.X) {
			c.shows = true
			switch {
			case c.endsInError(s.X):
				c.wrap(s, showName+".Values(", "...)")
			case types.TypeString(c.info.TypeOf(s.X), nil) == "*gonum.org/v1/plot.Plot":
				c.wrap(s, showName+".Plot(", ")")
			default:
				c.wrap(s, showName+".Values(", ")")
			}
		}
	}
	ast.PreorderStack(c.file, nil, func(node ast.Node, stack []ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok {
			c.editCall(call, stack)
		}
		return true
	})
	c.sortEdits()
}

// editCall guards a call whose results nothing takes. The stack holds the nodes around it.
func (c *checked) editCall(call *ast.CallExpr, stack []ast.Node) {
	for _, isParen := stack[len(stack)-1].(*ast.ParenExpr); isParen; _, isParen = stack[len(stack)-1].(*ast.ParenExpr) {
		stack = stack[:len(stack)-1]
	}
	path, name := c.calleeName(call)
	switch s := stack[len(stack)-1].(type) {
	case *ast.DeferStmt, *ast.GoStmt:
		c.dropsErrors = c.dropsErrors || InLibrary(path) && c.endsInError(call)
	case *ast.ExprStmt:
		_, inBlock := stack[len(stack)-2].(*ast.BlockStmt)
		if c.endsInError(call) && (InLibrary(path) || within(call.Pos(), c.main) || c.keptAround(call.Pos()) != nil) {
			c.wrap(s, guardName+".Check(", ")")
		} else if inBlock && (path == "log" && strings.HasPrefix(name, "Fatal") || path == "os" && name == "Exit") {
			c.wrap(s, guardName+".Exiting(); ", "")
		}
	}
}

// isolate lets the other statements of a cell that is being marked outlive this one.
func (c *checked) isolate(s ast.Stmt, defers bool) {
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

func (c *checked) calleeName(call *ast.CallExpr) (path, name string) {
	f, ok := c.callee(call).(*types.Func)
	if !ok || f.Pkg() == nil {
		return "", ""
	}
	return f.Pkg().Path(), f.Name()
}

func (c *checked) results(x ast.Expr) (all []types.Type) {
	tuple, ok := c.info.TypeOf(x).(*types.Tuple)
	if !ok {
		return []types.Type{c.info.TypeOf(x)}
	}
	for v := range tuple.Variables() {
		all = append(all, v.Type())
	}
	return all
}

func (c *checked) endsInError(x ast.Expr) bool {
	call, isCall := ast.Unparen(x).(*ast.CallExpr)
	results := c.results(x)
	return isCall && !c.info.Types[call.Fun].IsType() && len(results) > 0 && results[len(results)-1] == types.Universe.Lookup("error").Type()
}

// The functions of these packages that return a whole number and an error return how much they did, which is not what they are called for.
var countTheirWork = []string{"bufio", "bytes", "fmt", "io", "os", "strings", "hash", "text/tabwriter", "compress/gzip"}

// isShown reports whether an expression that stands alone in main is there for its value.
func (c *checked) isShown(x ast.Expr) bool {
	results := c.results(x)
	if c.endsInError(x) {
		results = results[:len(results)-1]
	}
	switch x := ast.Unparen(x).(type) {
	case *ast.UnaryExpr:
		return x.Op != token.ARROW
	case *ast.CallExpr:
		callee := c.callee(x)
		if len(results) == 0 || callee == types.Universe.Lookup("copy") || callee == types.Universe.Lookup("recover") {
			return false
		}
		if path, _ := c.calleeName(x); c.endsInError(x) && slices.Contains(countTheirWork, path) && is(results[0], types.IsInteger) {
			return false
		}
		return !c.prints(x, map[ast.Node]bool{})
	}
	return true
}

// prints reports whether a call has output of its own, in which case it is made for that.
func (c *checked) prints(call *ast.CallExpr, seen map[ast.Node]bool) (prints bool) {
	path, name := c.calleeName(call)
	switch {
	case InLibrary(path):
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
func (c *checked) codeOf(call *ast.CallExpr) ast.Node {
	if literal, ok := ast.Unparen(call.Fun).(*ast.FuncLit); ok {
		return literal
	}
	callee := c.callee(call)
	if callee == nil || callee.Pkg() != c.pkg {
		return nil
	}
	for _, decl := range c.file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Pos() == callee.Pos() {
			return f
		}
	}
	if u := c.of[callee]; u != nil && u.value != nil {
		return u.value
	}
	return nil
}

func is(t types.Type, kind types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}
