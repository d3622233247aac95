package cellprep

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/spelling"
)

const quotesHelp = `Text goes between "double quotes". In Go, 'single quotes' hold one character.`

// fromR is what Go has for the names that users of R type first.
var fromR = map[string]string{
	"TRUE": "true", "FALSE": "false", "NULL": "nil", "NA": "math.NaN()", "Inf": "math.Inf(1)", "c": "[]float64{1, 2, 3}", "length": "len",
	"sqrt": "math.Sqrt", "exp": "math.Exp", "log": "math.Log", "abs": "math.Abs", "cat": "fmt.Println", "paste": "fmt.Sprint",
}

var wholeAndReal = regexp.MustCompile(`\bint\b.*\bfloat64\b|\bfloat64\b.*\bint\b|untyped float constant.* int\b`)

// help returns one line on one of the usual mistakes, or "".
func (c *checked) help(e types.Error) string {
	path := c.enclosing(e.Pos)
	if len(path) < 2 {
		return ""
	}
	id, _ := path[0].(*ast.Ident)
	selector, _ := path[1].(*ast.SelectorExpr)
	switch {
	case id != nil && selector != nil && selector.Sel == id && c.info.Uses[id] == nil:
		return c.helpAfterDot(selector)
	case id != nil && e.Msg == "undefined: "+id.Name:
		return c.helpWithName(id)
	case id != nil && strings.HasPrefix(e.Msg, "declared and not used"):
		return fmt.Sprintf("Go refuses a variable that is never used. To see it, put %s on a line of its own; to keep it for later cells, write var %[1]s = … above the %%%%.", id.Name)
	case strings.Contains(e.Msg, "untyped rune"):
		return quotesHelp
	}
	for _, x := range operands(path, e.Pos) {
		if c.isFunction(x) && strings.Contains(e.Msg, "func(") && !strings.Contains(e.Msg, "arguments in call") {
			return c.helpWithCall(x)
		}
	}
	if wholeAndReal.MatchString(e.Msg) && (strings.Contains(e.Msg, "mismatched types") || strings.HasPrefix(e.Msg, "cannot use")) {
		return "Go does not mix whole numbers (int) with others (float64). Convert with float64(n) or int(x), or write 2.0 for 2 where the value is first given."
	}
	return ""
}

// enclosing returns the nodes around a position, the innermost first.
func (c *checked) enclosing(pos token.Pos) (path []ast.Node) {
	ast.Inspect(c.file, func(node ast.Node) bool {
		around := node != nil && node.Pos() <= pos && pos < node.End()
		if around {
			path = slices.Insert(path, 0, node)
		}
		return around
	})
	return path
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

func (c *checked) helpWithCall(function ast.Expr) string {
	arguments := ""
	if c.info.TypeOf(function).(*types.Signature).Params().Len() > 0 {
		arguments = "…"
	}
	return fmt.Sprintf("%s is a function. To call it, add brackets: %[1]s(%s)", types.ExprString(function), arguments)
}

func (c *checked) helpWithName(id *ast.Ident) string {
	if slices.Contains(c.Earlier, id.Name) {
		return fmt.Sprintf("%s was made below the %%%% of an earlier cell, so it lasted for that cell only. To keep it, write var %[1]s = … above the %%%%.", id.Name)
	}
	if instead, ok := fromR[id.Name]; ok {
		return fmt.Sprintf("For R's %s, Go has %s.", id.Name, instead)
	}
	var names []string
	for scope := c.pkg.Scope().Innermost(id.Pos()); scope != nil; scope = scope.Parent() {
		names = append(names, scope.Names()...)
	}
	for _, path := range certain {
		names = append(names, importSpec{path: path}.name())
	}
	return nearest(id.Name, "", names)
}

func (c *checked) helpAfterDot(s *ast.SelectorExpr) string {
	if id, ok := s.X.(*ast.Ident); ok {
		if pkg, ok := c.info.Uses[id].(*types.PkgName); ok {
			return nearest(s.Sel.Name, id.Name+".", slices.DeleteFunc(pkg.Imported().Scope().Names(), func(name string) bool { return !token.IsExported(name) }))
		}
	}
	t := c.info.TypeOf(s.X)
	if t == nil {
		return ""
	}
	if c.isFunction(s.X) {
		return c.helpWithCall(s.X)
	}
	var members []types.Object
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			members = append(members, method.Obj())
		}
	}
	if structure, ok := t.Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			members = append(members, field)
		}
	}
	var names []string
	for _, member := range members {
		if member.Exported() || member.Pkg() == c.pkg {
			names = append(names, member.Name())
		}
	}
	return nearest(s.Sel.Name, "", names)
}

// nearest suggests the names that are least far from a mistyped one, or that begin with it.
func nearest(typed, prefix string, names []string) string {
	want := strings.ToLower(typed)
	best, near := (len(want)+1)/3, []string(nil)
	for _, name := range names {
		d := spelling.Distance([]rune(want), []rune(strings.ToLower(name)))
		if len(want) > 3 && strings.HasPrefix(strings.ToLower(name), want) {
			d = min(d, 1)
		}
		if name != typed && d < best {
			best, near = d, nil
		}
		if name != typed && d == best && len(near) < 3 && !slices.Contains(near, prefix+name) {
			near = append(near, prefix+name)
		}
	}
	if near == nil {
		return ""
	}
	return "Did you mean " + strings.Join(near, " or ") + "?"
}
