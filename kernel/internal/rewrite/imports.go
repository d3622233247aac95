package rewrite

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/source"
)

type importSpec struct{ alias, path string }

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

func (imp importSpec) String() string { return fmt.Sprintf("import %s %q", imp.alias, imp.path) }

// A name among the certain ones is that package, whatever is taken from it. One among the likely
// ones is so if goimports finds no other, which is when what is taken from it is misspelt.
var (
	libraryPackages = []string{cellmode.Module + "/datasets", cellmode.Module + "/demog", cellmode.Module + "/display", cellmode.Module + "/plotting"}
	extensions      = []string{cellmode.Module + "/datasets/xlsx", cellmode.Module + "/datasets/download"}

	certain = slices.Concat(libraryPackages, strings.Fields("bufio bytes flag fmt io math os path/filepath sort strconv strings sync time"))
	likely  = slices.Concat(extensions, strings.Fields("cmp errors log maps slices math/cmplx gonum.org/v1/gonum/mat gonum.org/v1/gonum/floats gonum.org/v1/gonum/stat"))
)

// UsualImports returns the packages that are worth compiling before any cell asks for them.
func UsualImports() []string {
	return slices.Concat(certain, likely, []string{guardPath, KeepPath, showPath})
}

func certainNames() (names []string) {
	for _, path := range certain {
		names = append(names, importSpec{path: path}.name())
	}
	return names
}

func named(paths []string, name string) (importSpec, bool) {
	i := slices.IndexFunc(paths, func(path string) bool { return importSpec{path: path}.name() == name })
	return importSpec{path: paths[max(i, 0)]}, i >= 0
}

// Goimports returns a source with the imports that goimports gives it.
type Goimports func(source []byte) ([]byte, error)

// Imports returns a source with just the imports that it needs, and every line where it was.
// It asks goimports only for the names that are not certain.
func Imports(source []byte, isPlain bool, goimports Goimports) ([]byte, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, fileName, source, 0)
	if err != nil {
		return nil, advise.Syntax(err, string(source))
	}
	wanted := takenFromPackages(file)
	if isPlain {
		for _, name := range assignedAtTop(file) {
			if _, isCertain := named(certain, name); !isCertain {
				delete(wanted, name)
			}
		}
	}
	var needed []importSpec
	for _, spec := range file.Imports {
		imp := newImportSpec(spec)
		if name := imp.name(); wanted[name] != nil || name == "_" || name == "." || name == "C" {
			needed = append(needed, imp)
			delete(wanted, name)
		}
	}
	supply := func(paths []string) {
		for _, name := range slices.Sorted(maps.Keys(wanted)) {
			if imp, ok := named(paths, name); ok && !slices.ContainsFunc(needed, func(other importSpec) bool { return other.name() == name }) {
				needed = append(needed, imp)
				delete(wanted, name)
			}
		}
	}
	supply(certain)
	if len(wanted) > 0 {
		guessed, err := guess(file, wanted, goimports)
		if err != nil {
			return nil, err
		}
		needed = append(needed, guessed...)
		supply(likely)
	}
	return withImports(files.File(file.Pos()), file, source, needed), nil
}

// takenFromPackages returns, for each undeclared name before a dot, the names after it.
func takenFromPackages(file *ast.File) map[string][]string {
	taken := map[string][]string{}
	ast.Inspect(file, func(node ast.Node) bool {
		if s, ok := node.(*ast.SelectorExpr); ok {
			if x, ok := s.X.(*ast.Ident); ok && x.Obj == nil && !slices.Contains(taken[x.Name], s.Sel.Name) {
				taken[x.Name] = append(taken[x.Name], s.Sel.Name)
			}
		}
		return true
	})
	return taken
}

// guess puts to goimports a program that only takes the same things from the same names.
// So the answer is for just this question, and binds no other.
func guess(file *ast.File, wanted map[string][]string, goimports Goimports) ([]importSpec, error) {
	question := "package main\n"
	for _, spec := range file.Imports { // one may have an unlikely name
		if imp := newImportSpec(spec); imp.alias == "" && strings.Contains(imp.path, ".") && !slices.Contains(libraryPackages, imp.path) {
			question += imp.String() + "\n"
		}
	}
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		for _, member := range slices.Sorted(slices.Values(wanted[name])) {
			question += fmt.Sprintf("var _ = %s.%s\n", name, member)
		}
	}
	source, err := goimports([]byte(question))
	if err != nil {
		return nil, err
	}
	mended, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	var answer []importSpec
	for _, spec := range mended.Imports {
		answer = append(answer, newImportSpec(spec))
	}
	return answer, nil
}

// withImports blanks out the imports that are not needed, and adds the others to the first line.
func withImports(at *token.File, file *ast.File, code []byte, needed []importSpec) []byte {
	code = slices.Clone(code)
	for _, decl := range file.Decls {
		g, ok := decl.(*ast.GenDecl)
		for i := 0; ok && g.Tok == token.IMPORT && i < len(g.Specs); i++ {
			var node ast.Node = g.Specs[i]
			if j := slices.Index(needed, newImportSpec(node.(*ast.ImportSpec))); j >= 0 {
				needed = slices.Delete(needed, j, j+1)
				continue
			}
			if !g.Lparen.IsValid() {
				node = g
			}
			source.Blank(code[at.Offset(node.Pos()):at.Offset(node.End())])
		}
	}
	added := ""
	for _, imp := range needed {
		added += "; " + imp.String()
	}
	return slices.Insert(code, at.Offset(file.Name.End()), []byte(added)...)
}

var packageClause = regexp.MustCompile(`\Apackage main\b`)

// WithLibrary adds to a source that may be half written the library's packages that it mentions, and moves no line.
func WithLibrary(source string) string {
	added := ""
	for _, path := range libraryPackages {
		name := importSpec{path: path}.name()
		if strings.Contains(source, name+".") && !strings.Contains(source, "/"+name+`"`) && !strings.Contains(source, name+` "`) {
			added += "; " + importSpec{path: path}.String()
		}
	}
	return packageClause.ReplaceAllLiteralString(source, "package main"+added)
}
