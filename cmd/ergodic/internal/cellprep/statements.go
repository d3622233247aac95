package cellprep

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// An edit adds text to the cell's source. Of several at one place, the first to be made comes first.
type edit struct {
	at   token.Pos
	text string
}

func (c *checked) wrap(node ast.Node, before, after string) {
	c.edits = append(c.edits, edit{node.Pos(), before})
	c.edits = slices.Insert(c.edits, 0, edit{node.End(), after}) // a later wrapping lies inside this one
}

// edited returns the source of a node with its edits, after a directive that says where it is.
func (c *checked) edited(node ast.Node) string {
	var b strings.Builder
	if at := c.files.Position(node.Pos()); node != c.file {
		fmt.Fprintf(&b, "/*line %s:%d:%d*/", at.Filename, at.Line, max(at.Column, 1))
	}
	from := c.offset(node.Pos())
	for _, e := range c.edits {
		if node.Pos() < e.at && e.at < node.End() {
			b.Write(c.Source[from:c.offset(e.at)])
			b.WriteString(e.text)
			from = c.offset(e.at)
		}
	}
	return b.String() + string(c.Source[from:c.offset(node.End())])
}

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
			if c.endsInError(s.X) {
				c.wrap(s, showName+".Values(", "...)")
			} else {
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
	slices.SortStableFunc(c.edits, func(a, b edit) int { return int(a.at - b.at) })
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
		if c.endsInError(call) && (InLibrary(path) || slices.Contains(stack, ast.Node(c.main))) {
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

// Such functions return how much they did, which is not what they are called for.
var countsItsWork = regexp.MustCompile(`(?i)print|write|copy|scan|read|seek`)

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
		if _, name := c.calleeName(x); c.endsInError(x) && countsItsWork.MatchString(name) && is(results[0], types.IsInteger) {
			return false
		}
		var own effects // a function of the user's that has output of its own is called for that
		if literal, ok := ast.Unparen(x.Fun).(*ast.FuncLit); ok {
			c.findEffects(literal, &own)
		}
		if u := c.of[callee]; u != nil && u.keyword != "type " {
			own.output = slices.ContainsFunc(reach(u), func(u *unit) bool { return u.output })
		}
		return !own.output && (callee == nil || !outputs(callee))
	}
	return true
}

func is(t types.Type, kind types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}
