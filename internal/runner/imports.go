package runner

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/imports"
)

// A program is one cell with all that it remembers, and exactly the imports that it needs.
type program struct {
	imports  []importSpec
	body     string
	hasTypes bool
}

type importSpec struct{ alias, path, mark string }

func newImportSpec(spec *ast.ImportSpec) importSpec {
	var imp importSpec
	imp.path, _ = strconv.Unquote(spec.Path.Value) // the parser has checked it
	if spec.Name != nil {
		imp.alias = spec.Name.Name
	}
	return imp
}

var likelyName = regexp.MustCompile(`(?:^|/)(?:go-)?(\w+)[^/]*(?:/v\d+)?$`)

// name returns the name that the import most likely gives its package.
func (imp importSpec) name() string {
	if m := likelyName.FindStringSubmatch(imp.path); m != nil && imp.alias == "" {
		return m[1]
	}
	return imp.alias
}

func (p program) source(pkg string) string {
	var b strings.Builder
	b.WriteString("package " + pkg + "\n")
	for _, imp := range p.imports {
		fmt.Fprintf(&b, "import %s%s\n", imp.mark, strings.TrimSpace(imp.alias+" "+strconv.Quote(imp.path)))
	}
	return b.String() + p.body
}

// ambiguous are the names that several standard packages have. Which one is meant
// depends on what the program takes from it.
var ambiguous = []string{"json", "pprof", "rand", "scanner", "template"}

// compose makes a program, dropping unused imports and adding missing ones as goimports
// does. It calls goimports only for a name that it has not met before.
func (m *module) compose(ctx context.Context, decls declarations, main string) (program, error) {
	p := program{body: decls.body(main)}
	file, err := parser.ParseFile(token.NewFileSet(), "", p.source("main"), 0)
	if err != nil {
		return p, err
	}
	wanted := map[string]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.TypeSpec:
			p.hasTypes = true
		case *ast.SelectorExpr:
			if x, ok := node.X.(*ast.Ident); ok && x.Obj == nil && node.Sel.IsExported() {
				wanted[x.Name] = true
			}
		}
		return true
	})

	var unused []importSpec
	for _, imp := range decls.imports() {
		if name := imp.name(); wanted[name] || name == "_" || name == "." || name == "C" {
			p.imports = append(p.imports, imp)
			delete(wanted, name)
		} else {
			unused = append(unused, imp)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		if imp, ok := m.found[name]; ok {
			p.imports = append(p.imports, imp)
			delete(wanted, name)
		}
	}
	if len(wanted) == 0 {
		return p, nil
	}
	p.imports = append(p.imports, unused...) // one of which may have an unlikely name
	p.imports, err = m.goimports(ctx, p)
	return p, err
}

// goimports returns the imports that the program needs, and remembers the new ones.
func (m *module) goimports(ctx context.Context, p program) ([]importSpec, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	name := filepath.Join(m.dir, "main.go")
	if err := os.WriteFile(name, []byte(p.source("main")), 0o600); err != nil {
		return nil, err
	}
	if err := m.tool(ctx, []string{goimportsVariable + "=" + name}, self); err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	var needed []importSpec
	for _, spec := range file.Imports {
		imp := newImportSpec(spec)
		if i := slices.IndexFunc(p.imports, func(old importSpec) bool { return old.path == imp.path }); i >= 0 {
			imp.mark = p.imports[i].mark
		} else if !slices.Contains(ambiguous, imp.name()) {
			m.found[imp.name()] = imp
		}
		needed = append(needed, imp)
	}
	return needed, nil
}

// goimportsVariable turns this executable into goimports for the file that it names.
// Package imports finds modules from the working folder and environment of its process,
// so it needs a process of its own.
const goimportsVariable = "ERGODIC_INTERNAL_GOIMPORTS"

func init() {
	name := os.Getenv(goimportsVariable)
	if name == "" {
		return
	}
	source, err := imports.Process(name, nil, nil)
	if err == nil {
		err = os.WriteFile(name, source, 0o600)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}
