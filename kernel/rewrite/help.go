package cellprep

import (
	"cmp"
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
	"head": "table.Head(6), and x[:6] for a slice", "tail": "table.Tail(6), and x[len(x)-6:] for a slice", "nrow": "table.Len()",
	"mean": "stat.Mean(x, nil)", "sd": "stat.StdDev(x, nil)", "sum": "floats.Sum(x)", "seq": "plotting.Range(from, to, by)",
	"library": "import, but the library's own packages need none",
}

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
func (c *checked) help(e types.Error) string {
	path := c.enclosing(e.Pos)
	if len(path) < 2 {
		return ""
	}
	id, _ := path[0].(*ast.Ident)
	selector, _ := path[1].(*ast.SelectorExpr)
	if help := cmp.Or(c.helpWithEarlier(path, e), c.helpWithOperator(path, e)); help != "" {
		return help
	}
	switch {
	case id != nil && selector != nil && selector.Sel == id && c.info.Uses[id] == nil:
		return c.helpAfterDot(selector)
	case id != nil && e.Msg == "undefined: "+id.Name:
		return c.helpWithName(id)
	case id != nil && strings.HasPrefix(e.Msg, "declared and not used"):
		return fmt.Sprintf("Go refuses a variable that is never used. To see it, put %s on a line of its own. At the top level of a cell with no %%%%, it may go unused, and it lasts.", id.Name)
	case strings.Contains(e.Msg, "untyped rune"):
		return quotesHelp
	case strings.HasPrefix(e.Msg, "multiple-value") && strings.Contains(e.Msg, ", error))"):
		return "This call returns an error beside its result. Give the result a name first, as in x := f(), or write demog.Must(f())."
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

// helpWithEarlier knows the errors that are due to what an earlier cell has left.
func (c *checked) helpWithEarlier(path []ast.Node, e types.Error) string {
	if name, ok := strings.CutSuffix(e.Msg, " redeclared in this block"); ok && c.pkg.Scope().Lookup(name) != nil {
		return fmt.Sprintf("If an earlier cell made %s, run %%rm %[1]s to forget it.", name)
	}
	if id, ok := path[0].(*ast.Ident); ok && types.Universe.Lookup(id.Name) != nil && c.pkg.Scope().Lookup(id.Name) != nil {
		return fmt.Sprintf("Your own %s hides Go's. Run %%rm %[1]s, and give yours another name.", id.Name)
	}
	for _, node := range path {
		f, isFunction := node.(*ast.FuncDecl)
		if isFunction && f != c.main && f.Recv == nil && c.Text != "" && !strings.Contains(c.Text, "func "+f.Name.Name) {
			return fmt.Sprintf("This is in %s, of an earlier cell. Declare it again, or run %%rm %[1]s.", f.Name.Name)
		}
		spec, isSpec := node.(*ast.ValueSpec)
		if isSpec && slices.Contains(variableSpecs(c.file), spec) && c.Text != "" && !declaresName(c.Text, spec.Names[0].Name) {
			return fmt.Sprintf("This is in %s, of an earlier cell. Declare it again, or run %%rm %[1]s.", spec.Names[0].Name)
		}
	}
	return ""
}

// helpWithOperator knows the operators that mean something else in R.
func (c *checked) helpWithOperator(path []ast.Node, e types.Error) string {
	isSlice := func(x ast.Expr) bool {
		t := c.info.TypeOf(x)
		return t != nil && strings.HasPrefix(t.Underlying().String(), "[]")
	}
	for _, node := range path {
		switch n := node.(type) {
		case *ast.SendStmt:
			return fmt.Sprintf("For R's <-, write %s := …", c.text(n.Chan))
		case *ast.AssignStmt:
			if target := n.Lhs[0]; n.Tok == token.ASSIGN && e.Pos == target.Pos() && e.Msg == "undefined: "+c.text(target) {
				return fmt.Sprintf("To make a new variable here, write %s := …", c.text(target))
			}
			return ""
		case *ast.BinaryExpr:
			if strings.HasPrefix(e.Msg, "undefined") {
				return ""
			}
			if isSlice(n.X) || isSlice(n.Y) {
				return "Go has no arithmetic on a whole slice. Write a loop, for i := range x { x[i] *= 2 }, or use a vector's Scale or a table's Map."
			}
			if n.Op == token.XOR {
				return powerHelp
			}
		case ast.Stmt:
			return ""
		}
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
		return fmt.Sprintf("%s was made below the %%%% of an earlier cell, so it lasted for that cell only. To keep it, take the %%%% out of that cell.", id.Name)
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
	if via := ownerOf(s.Sel.Name, members); via != "" {
		return fmt.Sprintf("Write .%s().%s.", via, s.Sel.Name)
	}
	if help := nearest(s.Sel.Name, "", names); help != "" || len(names) == 0 || len(names) > 6 {
		return help
	}
	return "It has " + strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), ", ") + "."
}

// ownerOf returns Model or Women, if that is among some methods and its result has a method of the given name.
func ownerOf(name string, methods []types.Object) string {
	for _, method := range methods {
		signature, ok := method.Type().(*types.Signature)
		if !ok || signature.Results().Len() != 1 || method.Name() != "Model" && method.Name() != "Women" {
			continue
		}
		if types.NewMethodSet(signature.Results().At(0).Type()).Lookup(nil, name) != nil {
			return method.Name()
		}
	}
	return ""
}

// nearest suggests the names that are least far from a mistyped one, or that begin with it.
func nearest(typed, prefix string, names []string) string {
	want := strings.ToLower(typed)
	best, near := min((len(want)+1)/3, 3), []string(nil) // further off, it is another word, such as Scale for Shift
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
