package cellprep

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file finds what the statements of a plain cell mean. It changes the syntax tree until that is ordinary Go, and checks it.
// plain_rewrite.go then writes the same changes as source.

var plainLine = regexp.MustCompile(`(?m)^[ \t]*` + plainMark + `(\d+)$`)

// WithDirective has the statements of a plain cell count their lines as the cell does.
func WithDirective(source string) string {
	return plainLine.ReplaceAllString(source, "//line cell_$1.go:1:1")
}

// plainNumber returns the number of the plain cell that a program was composed of, or 0.
func plainNumber(source []byte) int {
	match := plainLine.FindSubmatch(source)
	if match == nil {
		return 0
	}
	number, _ := strconv.Atoi(string(match[1]))
	return number
}

// A plainCell is a plain cell whose statements have been given their meaning.
type plainCell struct {
	*checked
	number     int
	statements []ast.Stmt        // at its top level
	defining   []*ast.AssignStmt // those in which = makes a variable
	unwrapped  map[ast.Expr]int  // the calls whose error is not taken, with how many values they have besides
	made       []made
}

// A made variable is one that a statement at the top level makes.
type made struct {
	*types.Var
	id        *ast.Ident
	statement ast.Stmt
}

// readPlain checks a plain cell. Each pass mends the first statement that Go would refuse and that a plain cell allows.
func (m *Module) readPlain(c *checked, number int) (*plainCell, error) {
	p := &plainCell{checked: c, number: number, statements: c.main.Body.List, unwrapped: map[ast.Expr]int{}}
	var errs []types.Error
	for mended := true; mended; {
		c.main.Body.List = inOwnScopes(p.statements, c.main.Body.Rbrace)
		errs = m.checkTypes(c)
		c.main.Body.List = p.statements
		mended = slices.ContainsFunc(p.statements, func(s ast.Stmt) bool { return p.dropError(s) || p.define(s, errs) })
	}
	p.findMade()

	// The declarations are checked later, when the cell's variables are there for them to use.
	errs = slices.DeleteFunc(errs, func(e types.Error) bool {
		isUnused := func(v made) bool { return v.id.Pos() == e.Pos && strings.HasPrefix(e.Msg, "declared and not used") }
		return !within(e.Pos, c.main) || slices.ContainsFunc(p.made, isUnused)
	})
	if problems := c.problems(errs); problems != nil {
		return nil, problems
	}
	return p, nil
}

func within(pos token.Pos, node ast.Node) bool { return node.Pos() <= pos && pos < node.End() }

// inOwnScopes opens a block before each statement that makes variables, so that it may make them again.
func inOwnScopes(statements []ast.Stmt, end token.Pos) []ast.Stmt {
	for i := 1; i < len(statements); i++ {
		if namesMadeBy(statements[i]) != nil {
			rest := &ast.BlockStmt{Lbrace: statements[i].Pos(), List: inOwnScopes(statements[i:], end), Rbrace: end}
			return append(slices.Clone(statements[:i]), rest)
		}
	}
	return statements
}

func namesMadeBy(s ast.Stmt) (names []*ast.Ident) {
	switch s := s.(type) {
	case *ast.AssignStmt:
		if s.Tok == token.DEFINE {
			return identifiers(s.Lhs)
		}
	case *ast.DeclStmt:
		for _, spec := range s.Decl.(*ast.GenDecl).Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok {
				names = append(names, spec.Names...)
			}
		}
	}
	return names
}

func identifiers(list []ast.Expr) (names []*ast.Ident) {
	for _, x := range list {
		if id, ok := x.(*ast.Ident); ok {
			names = append(names, id)
		}
	}
	return names
}

// dropError mends the first x := f() in a statement whose call also returns an error, and reports whether there was one.
func (p *plainCell) dropError(s ast.Stmt) (mended bool) {
	lacksError := func(targets int, values []ast.Expr) bool {
		if mended || len(values) != 1 || targets > 2 || !p.endsInError(values[0]) || len(p.results(values[0])) != targets+1 {
			return false
		}
		mended = true
		p.unwrapped[values[0]] = targets
		return true
	}
	ast.Inspect(s, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.AssignStmt:
			if (n.Tok == token.DEFINE || n.Tok == token.ASSIGN) && lacksError(len(n.Lhs), n.Rhs) {
				n.Lhs = append(n.Lhs, &ast.Ident{NamePos: n.TokPos, Name: "_"})
			}
		case *ast.ValueSpec:
			if n.Type == nil && lacksError(len(n.Names), n.Values) {
				n.Names = append(n.Names, &ast.Ident{NamePos: n.Values[0].Pos(), Name: "_"})
			}
		}
		return !mended
	})
	return mended
}

// define turns x = … into x := … if there is no such variable, or if it cannot hold the value. It reports whether it did.
func (p *plainCell) define(statement ast.Stmt, errs []types.Error) bool {
	s, ok := statement.(*ast.AssignStmt)
	if !ok || s.Tok != token.ASSIGN || len(identifiers(s.Lhs)) < len(s.Lhs) {
		return false
	}
	isNew := func(id *ast.Ident) bool {
		_, isVariable := p.info.Uses[id].(*types.Var)
		return id.Name != "_" && !isVariable
	}
	doesNotFit := func(e types.Error) bool {
		isValue := func(x ast.Expr) bool { return x.Pos() == e.Pos }
		return slices.ContainsFunc(s.Rhs, isValue) && strings.HasPrefix(e.Msg, "cannot use ") && strings.Contains(e.Msg, " in assignment")
	}
	if !slices.ContainsFunc(identifiers(s.Lhs), isNew) && !slices.ContainsFunc(errs, doesNotFit) {
		return false
	}
	s.Tok = token.DEFINE
	p.defining = append(p.defining, s)
	return true
}

func (p *plainCell) findMade() {
	for _, s := range p.statements {
		for _, id := range namesMadeBy(s) {
			if v, ok := p.info.Defs[id].(*types.Var); ok && id.Name != "_" {
				p.made = append(p.made, made{v, id, s})
			}
		}
	}
}

// assignedAtTop returns the names that the statements of main assign to. In a plain cell those are variables, though nothing declares them.
func assignedAtTop(file *ast.File) (names []string) {
	for _, statement := range mainOf(file).Body.List {
		if s, ok := statement.(*ast.AssignStmt); ok {
			for _, id := range identifiers(s.Lhs) {
				names = append(names, id.Name)
			}
		}
	}
	return names
}
