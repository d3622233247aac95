package advise

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

const quotesHelp = `Text goes between "double quotes". In Go, 'single quotes' hold one character.`

// syntaxHelp returns one line on a habit from R that Go's parser stops at, or "". It takes the line of source, cut at the error.
func syntaxHelp(message, before, after string) string {
	switch {
	case strings.Contains(message, "rune literal"):
		return quotesHelp
	case strings.HasPrefix(after, "#"):
		return "A comment starts with // in Go."
	case strings.HasPrefix(after, "?"):
		return "For help on a name, put the cursor on it and press Shift+Tab."
	case strings.HasPrefix(after, "$"):
		return `For R's table$name, write table.Values("name").`
	case strings.HasPrefix(after, ">%") || strings.HasPrefix(after, ">") && strings.HasSuffix(before, "|"):
		return "For R's pipe, chain the methods: x.F().G()."
	case strings.Contains(before, "function("):
		return "For R's function(x) x / 2, write func half(x float64) float64 { return x / 2 }."
	case sequence.MatchString(before + after):
		return "For R's 1:10, write plotting.Range(1, 10, 1), or a loop: for i := 1; i <= 10; i++ { … }."
	case strings.HasPrefix(after, "=") && strings.Count(before, "(") > strings.Count(before, ")"):
		return "Go's arguments have no names. Give them in order, as in Project(10); Shift+Tab shows that order."
	case strings.HasPrefix(message, "expected declaration"):
		return "A cell with a line %% has its statements below that line. Or take the %% out, to make a plain cell."
	}
	return ""
}

// sequence matches 1:10, but not the x[1:10] or {1: 10} of Go.
var sequence = regexp.MustCompile(`(^|[=(,]|\bin|\brange)\s*\d+:\w`)

var wholeAndReal = regexp.MustCompile(`\bint\b.*\bfloat64\b|\bfloat64\b.*\bint\b|untyped float constant.* int\b`)

// help returns one line on one of the usual mistakes, or "".
func (c Cell) help(e types.Error) string {
	path := c.Enclosing(e.Pos)
	if len(path) < 2 {
		return ""
	}
	id, _ := path[0].(*ast.Ident)
	selector, _ := path[1].(*ast.SelectorExpr)
	if help := cmp.Or(c.helpWithEarlier(path, e), c.helpWithArgument(path, e), c.helpWithOperator(path, e)); help != "" {
		return help
	}
	switch {
	case id != nil && selector != nil && selector.Sel == id && c.Info.Uses[id] == nil:
		return c.helpAfterDot(selector)
	case id != nil && e.Msg == "undefined: "+id.Name:
		return c.helpWithName(id)
	case id != nil && strings.HasPrefix(e.Msg, "declared and not used"):
		return fmt.Sprintf("Go refuses a variable that is never used. To see it, put %s on a line of its own. At the top level of a cell with no %%%%, it may go unused, and it lasts.", id.Name)
	case strings.Contains(e.Msg, "untyped rune"):
		return quotesHelp
	case strings.HasPrefix(e.Msg, "multiple-value") && strings.Contains(e.Msg, ", error))"):
		return resultHelp
	}
	for _, x := range operands(path, e.Pos) {
		if c.IsFunction(x) && strings.Contains(e.Msg, "func(") && !strings.Contains(e.Msg, "arguments in call") {
			return c.helpWithCall(x)
		}
	}
	if wholeAndReal.MatchString(e.Msg) && (strings.Contains(e.Msg, "mismatched types") || strings.HasPrefix(e.Msg, "cannot use")) {
		return numberHelp
	}
	return ""
}

// helpWithEarlier knows the errors that are due to what an earlier cell has left.
func (c Cell) helpWithEarlier(path []ast.Node, e types.Error) string {
	if name, ok := strings.CutSuffix(e.Msg, " redeclared in this block"); ok && c.Pkg.Scope().Lookup(name) != nil {
		return fmt.Sprintf("If an earlier cell made %s, run %%rm %[1]s to forget it.", name)
	}
	if id, ok := path[0].(*ast.Ident); ok && types.Universe.Lookup(id.Name) != nil && c.Pkg.Scope().Lookup(id.Name) != nil {
		return fmt.Sprintf("Your own %s hides Go's. Run %%rm %[1]s, and give yours another name.", id.Name)
	}
	if name := c.declarationAround(path); name != "" && !c.IsIn(c.Name, e.Pos) {
		return fmt.Sprintf("This is in %s, of an earlier cell. Declare it again, or run %%rm %[1]s.", name)
	}
	return ""
}

// declarationAround returns the name under which %rm knows the function or the variable that some nodes are in, or "".
func (c Cell) declarationAround(path []ast.Node) string {
	for _, node := range path {
		switch n := node.(type) {
		case *ast.FuncDecl:
			if n.Recv.NumFields() > 0 {
				if receiver, _ := checked.RootOf(n.Recv.List[0].Type); receiver != nil {
					return receiver.Name + "~" + n.Name.Name
				}
			}
			if n != c.Main {
				return n.Name.Name
			}
		case *ast.ValueSpec:
			if slices.Contains(c.Variables(), n) {
				return n.Names[0].Name
			}
		}
	}
	return ""
}

// helpWithOperator knows the operators that mean something else in R.
func (c Cell) helpWithOperator(path []ast.Node, e types.Error) string {
	for _, node := range path {
		switch n := node.(type) {
		case *ast.SendStmt:
			return fmt.Sprintf("For R's <-, write %s := …", c.Text(n.Chan))
		case *ast.AssignStmt:
			if target := n.Lhs[0]; n.Tok == token.ASSIGN && e.Pos == target.Pos() && e.Msg == "undefined: "+c.Text(target) {
				return fmt.Sprintf("To make a new variable here, write %s := …", c.Text(target))
			}
			return ""
		case *ast.BinaryExpr:
			if strings.HasPrefix(e.Msg, "undefined") {
				return ""
			}
			if help := c.helpWithArithmetic(n); help != "" {
				return help
			}
		case *ast.IndexExpr:
			if strings.Contains(e.Msg, "cannot index") {
				return c.helpWithIndex(n)
			}
		case ast.Stmt:
			return ""
		}
	}
	return ""
}

// operands returns the expressions that an error at a position may be about, the widest first, but for functions that are called.
func operands(path []ast.Node, pos token.Pos) (found []ast.Expr) {
	for i, node := range path[:len(path)-1] {
		if binary, ok := node.(*ast.BinaryExpr); ok {
			return slices.Concat([]ast.Expr{binary.X, binary.Y}, found)
		}
		x, ok := node.(ast.Expr)
		if !ok || x.Pos() != pos {
			break
		}
		if call, ok := path[i+1].(*ast.CallExpr); !ok || call.Fun != x {
			found = slices.Insert(found, 0, x)
		}
	}
	return found
}

func (c Cell) helpWithCall(function ast.Expr) string {
	arguments := ""
	if c.Info.TypeOf(function).(*types.Signature).Params().Len() > 0 {
		arguments = "…"
	}
	return fmt.Sprintf("%s is a function. To call it, add brackets: %[1]s(%s)", types.ExprString(function), arguments)
}
