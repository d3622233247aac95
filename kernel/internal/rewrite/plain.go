package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file finds what the statements of a plain cell mean. It changes the syntax tree until that is ordinary Go, and checks it.
// plain_rewrite.go then writes the same changes as source.

// A plainCell is a plain cell whose statements have been given their meaning.
type plainCell struct {
	*cellProgram
	statements []ast.Stmt        // at its top level
	defining   []*ast.AssignStmt // those in which = makes a variable
	unwrapped  map[ast.Expr]int  // the calls whose error is not taken, with how many values they have besides
	made       []made

	// A statement that makes some variables may only assign to others, as it would if all stood in one function.
	// It is checked after an x := x for each of those, which puts x in its scope.
	reused map[ast.Stmt][]*ast.Ident
	olds   map[*ast.Ident]*ast.Ident // the second x of each
	tried  map[*ast.Ident]bool
}

// A made variable is one that a statement at the top level makes.
type made struct {
	*types.Var
	id        *ast.Ident
	statement ast.Stmt
}

// readPlain checks a plain cell. Each pass mends the first statement that Go would refuse and that a plain cell allows.
func (c *cellProgram) readPlain() (*plainCell, error) {
	p := &plainCell{cellProgram: c, statements: c.Main.Body.List}
	p.unwrapped, p.reused, p.tried = map[ast.Expr]int{}, map[ast.Stmt][]*ast.Ident{}, map[*ast.Ident]bool{}
	p.olds = map[*ast.Ident]*ast.Ident{}
	var errs []types.Error
	for mended := true; mended; {
		c.Main.Body.List = p.inOwnScopes(p.statements)
		errs = c.Check(c.packages)
		c.Main.Body.List = p.statements
		mended = slices.ContainsFunc(p.statements, func(s ast.Stmt) bool {
			return p.dropError(s) || p.define(s, errs) || p.reuse(s, errs)
		})
	}
	p.findMade()

	// The declarations are checked later, when the cell's variables are there for them to use.
	errs = slices.DeleteFunc(errs, func(e types.Error) bool {
		isUnused := func(v made) bool { return v.id.Pos() == e.Pos && strings.HasPrefix(e.Msg, "declared and not used") }
		return !checked.Within(e.Pos, c.Main) || slices.ContainsFunc(p.made, isUnused)
	})
	if problems := c.problems(errs); problems != nil {
		return nil, problems
	}
	return p, nil
}

// inOwnScopes opens a block before each statement that makes variables, so that it may make them again.
// The first statement of all is flag.Parse, so there always is one.
func (p *plainCell) inOwnScopes(statements []ast.Stmt) (scoped []ast.Stmt) {
	for _, id := range p.reused[statements[0]] {
		p.olds[id] = new(*id)
		scoped = append(scoped, &ast.AssignStmt{Lhs: []ast.Expr{id}, Tok: token.DEFINE, Rhs: []ast.Expr{p.olds[id]}})
	}
	for i, s := range statements {
		if i > 0 && namesMadeBy(s) != nil {
			rest := &ast.BlockStmt{Lbrace: s.Pos(), List: p.inOwnScopes(statements[i:]), Rbrace: p.Main.Body.Rbrace}
			return append(scoped, rest)
		}
		scoped = append(scoped, s)
	}
	return scoped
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
		if mended || len(values) != 1 || targets > 2 || !p.EndsInError(values[0]) || len(p.Results(values[0])) != targets+1 {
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
		_, isVariable := p.Info.Uses[id].(*types.Var)
		return id.Name != "_" && !isVariable
	}
	doesNotFit := func(value ast.Expr) bool { return misfits(value, errs) }
	if !slices.ContainsFunc(identifiers(s.Lhs), isNew) && !slices.ContainsFunc(s.Rhs, doesNotFit) {
		return false
	}
	s.Tok = token.DEFINE
	p.defining = append(p.defining, s)
	return true
}

func misfits(value ast.Expr, errs []types.Error) bool {
	return slices.ContainsFunc(errs, func(e types.Error) bool {
		return e.Pos == value.Pos() && strings.HasPrefix(e.Msg, "cannot use ") && strings.Contains(e.Msg, " in assignment")
	})
}

// reuse keeps the type of a variable that is assigned beside a new one, as in rate, years = 1, 10, if its value fits.
// It reports whether it has changed anything.
func (p *plainCell) reuse(statement ast.Stmt, errs []types.Error) bool {
	s, ok := statement.(*ast.AssignStmt)
	if !ok || s.Tok != token.DEFINE || len(s.Lhs) < 2 {
		return false
	}
	names := identifiers(s.Lhs)
	if n := len(p.reused[s]) - 1; n >= 0 && slices.ContainsFunc(errs, func(e types.Error) bool { return refuses(s, e) }) {
		p.reused[s] = p.reused[s][:n] // the one that was tried last does not fit
		return true
	}
	isNew := func(id *ast.Ident) bool { return id.Name != "_" && p.earlier(id) == nil }
	if !slices.Contains(p.defining, s) && !slices.ContainsFunc(names, isNew) {
		return false // Go would refuse it, and a plain cell makes all of them again
	}
	for _, id := range names {
		old, fresh := p.earlier(id), p.Info.Defs[id]
		if old != nil && fresh != nil && !p.tried[id] && !types.Identical(old.Type(), fresh.Type()) {
			p.tried[id] = true
			p.reused[s] = append(p.reused[s], new(*id))
			return true
		}
	}
	return false
}

// refuses reports whether an error says that a statement cannot assign to a variable that it has reused.
func refuses(s *ast.AssignStmt, e types.Error) bool {
	return checked.Within(e.Pos, s) && (strings.HasPrefix(e.Msg, "cannot use ") || strings.HasPrefix(e.Msg, "no new variables"))
}

// earlier returns the variable that a name stood for before the statement that makes it, or nil.
func (p *plainCell) earlier(id *ast.Ident) *types.Var {
	object := p.Info.ObjectOf(id)
	if object == nil || object.Parent() == nil {
		return nil
	}
	_, outer := object.Parent().Parent().LookupParent(id.Name, token.NoPos)
	v, _ := outer.(*types.Var)
	return v
}

func (p *plainCell) findMade() {
	for _, s := range p.statements {
		for _, id := range slices.Concat(p.reused[s], namesMadeBy(s)) {
			if v, ok := p.Info.Defs[id].(*types.Var); ok && id.Name != "_" {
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
