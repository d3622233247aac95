package advise

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/spelling"
)

// This file has the help for a name that is not known.

// fromR is what Go has for the names that users of R type first.
var fromR = map[string]string{
	"TRUE": "true", "FALSE": "false", "NULL": "nil", "NA": "math.NaN()", "Inf": "math.Inf(1)", "c": "[]float64{1, 2, 3}", "length": "len",
	"sqrt": "math.Sqrt", "exp": "math.Exp", "log": "math.Log", "abs": "math.Abs", "cat": "fmt.Println", "paste": "fmt.Sprint",
	"head": "table.Head(6), and x[:6] for a slice", "tail": "table.Tail(6), and x[len(x)-6:] for a slice", "nrow": "table.Len()",
	"mean": "stat.Mean(x, nil)", "sd": "stat.StdDev(x, nil)", "sum": "floats.Sum(x)", "seq": "plotting.Range(from, to, by)",
	"library": "import, but the library's own packages need none",
}

func (c Cell) helpWithName(id *ast.Ident) string {
	if slices.Contains(c.Earlier, id.Name) {
		return fmt.Sprintf("%s was made below the %%%% of an earlier cell, so it lasted for that cell only. To keep it, take the %%%% out of that cell.", id.Name)
	}
	if instead, ok := fromR[id.Name]; ok {
		return fmt.Sprintf("For R's %s, Go has %s.", id.Name, instead)
	}
	var names []string
	for scope := c.Pkg.Scope().Innermost(id.Pos()); scope != nil; scope = scope.Parent() {
		names = append(names, scope.Names()...)
	}
	names = append(names, c.Packages...)
	return nearest(id.Name, "", names)
}

func (c Cell) helpAfterDot(s *ast.SelectorExpr) string {
	if id, ok := s.X.(*ast.Ident); ok {
		if pkg, ok := c.Info.Uses[id].(*types.PkgName); ok {
			return nearest(s.Sel.Name, id.Name+".", slices.DeleteFunc(pkg.Imported().Scope().Names(), func(name string) bool { return !token.IsExported(name) }))
		}
	}
	if id, ok := s.X.(*ast.Ident); ok && c.PackageVariable(id) != nil && slices.Contains(c.Packages, id.Name) {
		return fmt.Sprintf("Your own %s hides the package. Run %%rm %[1]s, and give yours another name.", id.Name)
	}
	t := c.Info.TypeOf(s.X)
	if t == nil {
		return ""
	}
	if c.IsFunction(s.X) {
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
		if member.Exported() || member.Pkg() == c.Pkg {
			names = append(names, member.Name())
		}
	}
	if via := ownerOf(s.Sel.Name, members); via != "" {
		return fmt.Sprintf("Write .%s().%s.", via, s.Sel.Name)
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	if help := nearest(s.Sel.Name, "", names); help != "" || len(names) == 0 || len(names) > 10 {
		return help
	}
	return "It has " + strings.Join(names, ", ") + "."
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
