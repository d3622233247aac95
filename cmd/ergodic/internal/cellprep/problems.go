package cellprep

import (
	"errors"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

const maxProblems = 10

// A Problem is a reason why a cell does not compile.
type Problem struct {
	Position token.Position
	Message  string // the compiler's
	Help     string // one line, or ""
}

// Problems are written as the compiler writes them, each with its help on the next line.
type Problems []Problem

func (problems Problems) Error() string {
	var lines []string
	for _, p := range problems {
		lines = append(lines, fmt.Sprintf("%s: %s", p.Position, p.Message))
		if p.Help != "" {
			lines = append(lines, p.Help)
		}
	}
	return strings.Join(lines, "\n")
}

// SyntaxProblem words an error of Go's parser.
func SyntaxProblem(err error) error {
	list, ok := errors.AsType[scanner.ErrorList](err)
	if !ok || len(list) == 0 {
		return err
	}
	p := Problem{Position: list[0].Pos, Message: list[0].Msg} // the rest follow from it
	switch {
	case strings.HasPrefix(p.Message, "expected declaration"):
		p.Help = "Statements go after a line that holds only %%. Above it, write var x = … rather than x := …."
	case strings.Contains(p.Message, "rune literal"):
		p.Help = quotesHelp
	}
	return Problems{p}
}

// problems returns the errors that stand once the bare expressions are shown, or nil.
func (c *checked) problems(errs []types.Error) (problems Problems) {
	errs = slices.DeleteFunc(errs, func(e types.Error) bool { return c.isBareValue(e) || strings.HasSuffix(e.Msg, "imported and not used") })
	unused := func(e types.Error) bool { return strings.HasPrefix(e.Msg, "declared and not used") }
	if slices.ContainsFunc(errs, func(e types.Error) bool { return !unused(e) }) {
		errs = slices.DeleteFunc(errs, unused) // its use may be what was misspelt
	}
	for _, e := range errs {
		if len(problems) < maxProblems {
			problems = append(problems, Problem{c.files.Position(e.Pos), e.Msg, c.help(e)})
		}
	}
	return problems
}

func (c *checked) isBareValue(e types.Error) bool {
	return strings.HasSuffix(e.Msg, " is not used") && slices.ContainsFunc(c.main.Body.List, func(statement ast.Stmt) bool {
		s, ok := statement.(*ast.ExprStmt)
		return ok && (e.Pos == s.Pos() || e.Pos == ast.Unparen(s.X).Pos()) && !c.isFunction(s.X) && !c.info.Types[s.X].IsNil()
	})
}

func (c *checked) isFunction(x ast.Expr) bool {
	_, ok := c.info.TypeOf(x).(*types.Signature)
	return ok
}
