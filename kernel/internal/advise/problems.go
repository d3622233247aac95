// Package advise words what is wrong with a cell: its errors, each with a line of help if it is a usual slip, and
// warnings about valid Go that is seldom meant. It reads the checked program, and changes nothing.
package advise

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

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

const maxProblems = 10

// A Cell is a checked program, and what is known of the cell that it was made of.
type Cell struct {
	*checked.Program
	Name    string // of the cell itself, in the line directives
	IsPlain bool

	Earlier  []string              // the names that earlier cells declared below their %%
	Packages []string              // the names of those that need no import
	IsKept   func(*types.Var) bool // a plain cell has kept this variable
}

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

// Syntax words the error that Go's parser found in a source.
func Syntax(err error, source string) error {
	list, ok := errors.AsType[scanner.ErrorList](err)
	if !ok || len(list) == 0 {
		return err
	}
	// The rest follow from the first.
	first := slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset })
	at := min(first.Pos.Offset, len(source))
	before := source[strings.LastIndex(source[:at], "\n")+1 : at]
	after, _, _ := strings.Cut(source[at:], "\n")
	return Problems{{first.Pos, first.Msg, syntaxHelp(first.Msg, before, after)}}
}

// Problems returns the errors that stand once the bare expressions are shown, or nil.
func (c Cell) Problems(errs []types.Error) (problems Problems) {
	errs = slices.DeleteFunc(errs, func(e types.Error) bool { return c.isBareValue(e) || unusedImport.MatchString(e.Msg) })
	unused := func(e types.Error) bool { return strings.HasPrefix(e.Msg, "declared and not used") }
	if slices.ContainsFunc(errs, func(e types.Error) bool { return !unused(e) }) {
		errs = slices.DeleteFunc(errs, unused) // its use may be what was misspelt
	}
	for _, e := range errs[:min(len(errs), maxProblems)] {
		problems = append(problems, Problem{c.Files.Position(e.Pos), InUsersNames(e.Msg), InUsersNames(c.help(e))})
	}
	return problems
}

var (
	generatedPrefix = regexp.MustCompile(`\bergodic_(at|held)?\d+_`)
	unusedImport    = regexp.MustCompile(`imported (as \S+ )?and not used$`)
)

// InUsersNames gives back their own names to the variables in a message.
func InUsersNames(message string) string { return generatedPrefix.ReplaceAllString(message, "") }

func (c Cell) isBareValue(e types.Error) bool {
	isIt := func(statement ast.Stmt) bool {
		s, ok := statement.(*ast.ExprStmt)
		isHere := ok && (e.Pos == s.Pos() || e.Pos == ast.Unparen(s.X).Pos())
		return isHere && !c.IsFunction(s.X) && !c.Info.Types[s.X].IsNil()
	}
	return strings.HasSuffix(e.Msg, " is not used") && slices.ContainsFunc(c.Main.Body.List, isIt)
}
