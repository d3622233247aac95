package cellprep

import (
	"errors"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"regexp"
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

// NotPrepared returns the line that a cell shows if it had to be built as it is.
func NotPrepared(why error) string {
	lines := strings.Split(strings.TrimSpace(why.Error()), "\n")
	cause := lines[max(slices.IndexFunc(lines, func(line string) bool { return !strings.HasPrefix(line, "# ") }), 0)]
	return "Warning: this cell runs as on a stock GoNB, which shows no bare value and checks no dropped error, because it could not be prepared: " + cause + "\n"
}

// SyntaxProblem words the error that Go's parser found in a source.
func SyntaxProblem(err error, source string) error {
	list, ok := errors.AsType[scanner.ErrorList](err)
	if !ok || len(list) == 0 {
		return err
	}
	first := slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset }) // the rest follow from it
	at := min(first.Pos.Offset, len(source))
	before := source[strings.LastIndex(source[:at], "\n")+1 : at]
	after, _, _ := strings.Cut(source[at:], "\n")
	return Problems{{first.Pos, first.Msg, syntaxHelp(first.Msg, before, after)}}
}

// problems returns the errors that stand once the bare expressions are shown, or nil.
func (c *checked) problems(errs []types.Error) (problems Problems) {
	errs = slices.DeleteFunc(errs, func(e types.Error) bool { return c.isBareValue(e) || unusedImport.MatchString(e.Msg) })
	errs = slices.DeleteFunc(errs, c.noteBrokenKept)
	unused := func(e types.Error) bool { return strings.HasPrefix(e.Msg, "declared and not used") }
	if slices.ContainsFunc(errs, func(e types.Error) bool { return !unused(e) }) {
		errs = slices.DeleteFunc(errs, unused) // its use may be what was misspelt
	}
	for _, e := range errs {
		if len(problems) < maxProblems {
			problems = append(problems, Problem{c.files.Position(e.Pos), generatedPrefix.ReplaceAllString(e.Msg, ""), c.help(e)})
		}
	}
	return problems
}

var (
	generatedPrefix = regexp.MustCompile(`\bergodic_(at)?\d+_`)
	unusedImport    = regexp.MustCompile(`imported (as \S+ )?and not used$`)
)

// noteBrokenKept reports whether an error is in the declaration of a kept value. That matters only to a cell that uses the value.
func (c *checked) noteBrokenKept(e types.Error) bool {
	spec := c.keptAround(e.Pos)
	if spec != nil && !strings.HasPrefix(e.Msg, "initialization cycle") && !strings.HasPrefix(e.Msg, "\t") { // restoring it calls nothing
		c.brokenKept[spec] = errors.New(generatedPrefix.ReplaceAllString(e.Msg, ""))
	}
	return spec != nil
}

func (c *checked) problemsOfKept() (problems Problems) {
	for _, u := range c.retained {
		if err := c.brokenKept[c.keptAround(u.nodes[0].Pos())]; err != nil {
			message := fmt.Sprintf("the variable %s holds code that no longer compiles (%v)", u.name(), err)
			problems = append(problems, Problem{c.files.Position(c.main.Body.List[len(c.main.Body.List)-1].Pos()), message, "Make it again with :=."})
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
