package rewrite

import (
	"go/types"

	"github.com/ergodic/ergodic/internal/snapshot"
)

// typeSource writes a type as any later cell can, with the imports that it needs. It reports false if that cannot be done.
func (c *cellProgram) typeSource(t types.Type) (source string, imports map[string]string, ok bool) {
	imports = map[string]string{}
	source = types.TypeString(t, func(pkg *types.Package) string {
		if pkg == c.Pkg {
			return ""
		}
		imports[snapshot.ImportName(pkg.Path())] = pkg.Path()
		return snapshot.ImportName(pkg.Path())
	})
	return source, imports, c.canName(t)
}

func (c *cellProgram) canName(t types.Type) bool {
	ok := true
	member := func(object types.Object) {
		ok = ok && (object.Exported() || object.Pkg() == c.Pkg) && c.canName(object.Type())
	}
	switch t := t.(type) {
	case *types.Basic:
		return t.Kind() != types.Invalid && t.Kind() != types.UnsafePointer
	case *types.TypeParam:
		return false
	case interface { // a named type or an alias
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		ok = c.isVisible(t.Obj())
		for argument := range t.TypeArgs().Types() {
			ok = ok && c.canName(argument)
		}
	case *types.Map:
		return c.canName(t.Key()) && c.canName(t.Elem())
	case interface{ Elem() types.Type }:
		return c.canName(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			member(field)
		}
	case *types.Interface:
		for method := range t.Methods() {
			member(method)
		}
	case *types.Signature:
		return c.canName(t.Params()) && c.canName(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			ok = ok && c.canName(v.Type())
		}
	}
	return ok
}

func (c *cellProgram) isVisible(name *types.TypeName) bool {
	switch name.Pkg() {
	case nil:
		return true
	case c.Pkg:
		return name.Parent() == c.Pkg.Scope()
	}
	return name.Exported() && snapshot.IsImportable(name.Pkg().Path())
}
