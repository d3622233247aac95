// Command release prints the exported Go interface of the checkout in the current
// folder, as declarations with empty bodies. record.sh saves that in testdata, with the rest of
// what a release promises, and the tests here hold today's code to every such record.
package main

import (
	"errors"
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"

	"github.com/ergodic/ergodic/internal/cellmode"
)

func main() {
	if err := printInterface(); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func printInterface() error {
	public, err := load(".")
	if err != nil {
		return err
	}
	archive, err := declarations(public)
	if err == nil {
		_, err = os.Stdout.Write(txtar.Format(archive))
	}
	return err
}

// load returns the packages of the module in dir that users can import, each after those that it imports.
func load(dir string) ([]*types.Package, error) {
	listed, err := packages.Load(&packages.Config{Mode: packages.NeedName, Dir: dir}, "./...")
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, p := range listed {
		folder, _, _ := strings.Cut(strings.TrimPrefix(p.PkgPath, cellmode.Module+"/"), "/")
		ofTools := slices.Contains([]string{"cmd", "dev", "kernel"}, folder) // what those export is no promise
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal/") && !ofTools {
			paths = append(paths, p.PkgPath)
		}
	}
	all, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes | packages.NeedImports | packages.NeedDeps, Dir: dir}, paths...)
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(all) > 0 {
		return nil, errors.New("the module does not compile")
	}
	var public []*types.Package
	for p := range packages.Postorder(all) {
		if slices.Contains(all, p) && p.Types.Scope().Len() > 0 {
			public = append(public, p.Types)
		}
	}
	return public, nil
}

// declarations returns one Go file for each package, named by its import path.
func declarations(public []*types.Package) (*txtar.Archive, error) {
	archive := new(txtar.Archive)
	aliases := aliasesIn(public)
	for _, p := range public {
		s := stub{pkg: p, imports: map[string]bool{}, aliases: aliases}
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				s.declare(object)
			}
		}
		s.declareHidden()
		header := "package " + p.Name() + "\n\n"
		for _, path := range slices.Sorted(maps.Keys(s.imports)) {
			header += fmt.Sprintf("import %q\n", path)
		}
		source, err := format.Source([]byte(header + strings.Join(s.lines, "\n")))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Path(), err)
		}
		archive.Files = append(archive.Files, txtar.File{Name: p.Path(), Data: source})
	}
	return archive, nil
}

// A stub collects the declarations of one package.
type stub struct {
	pkg     *types.Package
	imports map[string]bool
	aliases map[string]*types.TypeName
	lines   []string
}

// aliasesIn returns the public names of internal types, by the full names of those types.
func aliasesIn(public []*types.Package) map[string]*types.TypeName {
	aliases := map[string]*types.TypeName{}
	for _, p := range public {
		for _, name := range p.Scope().Names() {
			if alias, ok := p.Scope().Lookup(name).(*types.TypeName); ok && alias.Exported() && alias.IsAlias() {
				aliases[types.Unalias(alias.Type()).String()] = alias
			}
		}
	}
	return aliases
}

// text writes a type as users know it: an internal one by its public alias.
func (s *stub) text(t types.Type) string {
	text := types.TypeString(t, func(p *types.Package) string {
		if strings.Contains(p.Path(), "/internal/") {
			return p.Path()
		}
		return s.qualifier(p)
	})
	for internal, alias := range s.aliases {
		if strings.Contains(text, internal) {
			text = strings.ReplaceAll(text, internal, types.TypeString(alias.Type(), s.qualifier))
		}
	}
	return text
}

func (s *stub) qualifier(p *types.Package) string {
	if p == s.pkg {
		return ""
	}
	s.imports[p.Path()] = true
	return p.Name()
}

func (s *stub) add(format string, args ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, args...))
}

func (s *stub) declare(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		if basic, ok := o.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
			s.add("const %s = %s", o.Name(), o.Val().ExactString())
		} else {
			s.add("const %s %s = %s", o.Name(), s.text(o.Type()), o.Val().ExactString())
		}
	case *types.Var:
		s.add("var %s %s", o.Name(), s.text(o.Type()))
	case *types.Func:
		s.function("", o)
	case *types.TypeName:
		named := types.Unalias(o.Type()).(*types.Named)
		s.add("type %s%s %s", o.Name(), typeParameters(named), s.text(visible(named.Underlying())))
		for method := range named.Methods() {
			if method.Exported() {
				s.function("("+s.text(method.Signature().Recv().Type())+") ", method)
			}
		}
	}
}

// typeParameters writes those of a generic type. It leaves out their constraints, which may need private methods that a stub lacks.
func typeParameters(t *types.Named) string {
	var all []string
	for p := range t.TypeParams().TypeParams() {
		all = append(all, p.Obj().Name()+" any")
	}
	if all == nil {
		return ""
	}
	return "[" + strings.Join(all, ", ") + "]"
}

// declareHidden adds the unexported types that the declarations mention.
func (s *stub) declareHidden() {
	for _, name := range s.pkg.Scope().Names() {
		object, isType := s.pkg.Scope().Lookup(name).(*types.TypeName)
		if isType && !object.Exported() && slices.ContainsFunc(s.lines, regexp.MustCompile(`[* ]`+name+`([,)}]|$)`).MatchString) {
			s.declare(object)
		}
	}
}

func (s *stub) function(receiver string, f *types.Func) {
	s.add("func %s%s%s {}", receiver, f.Name(), strings.TrimPrefix(s.text(f.Type()), "func"))
}

// visible replaces a struct's unexported fields by one that keeps what users can tell of
// them: that they exist, and whether == works.
func visible(t types.Type) types.Type {
	whole, ok := t.(*types.Struct)
	if !ok {
		return t
	}
	fields := slices.DeleteFunc(slices.Collect(whole.Fields()), func(f *types.Var) bool { return !f.Exported() })
	if len(fields) < whole.NumFields() {
		var hidden types.Type = types.Typ[types.Int]
		if !types.Comparable(whole) {
			hidden = types.NewSlice(hidden)
		}
		fields = append(fields, types.NewField(0, nil, "_", hidden, false))
	}
	return types.NewStruct(fields, nil)
}
