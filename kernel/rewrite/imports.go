package cellprep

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

// IsAtHand reports whether a package is one of those that no cell ever has to download.
func IsAtHand(path string) bool { return slices.Contains(certain, path) }

func named(paths []string, name string) (importSpec, bool) {
	i := slices.IndexFunc(paths, func(path string) bool { return importSpec{path: path}.name() == name })
	return importSpec{path: paths[max(i, 0)]}, i >= 0
}

// Imports returns a source with just the imports that it needs, and every line where it was.
// It asks goimports only for the names that are not certain.
func (m *Module) Imports(name string, source []byte) ([]byte, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, name, source, 0)
	if err != nil {
		return nil, SyntaxProblem(err, string(source))
	}
	wanted := takenFromPackages(file)
	if IsPlain(source) {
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
		guessed, err := m.guess(file, wanted)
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
func (m *Module) guess(file *ast.File, wanted map[string][]string) ([]importSpec, error) {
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
	if answer, ok := m.guessed[question]; ok {
		return answer, nil
	}
	source, err := m.Goimports([]byte(question))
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
	if m.guessed == nil {
		m.guessed = map[string][]importSpec{}
	}
	m.guessed[question] = answer
	return answer, nil
}

// withImports blanks out the imports that are not needed, and adds the others to the first line.
func withImports(at *token.File, file *ast.File, source []byte, needed []importSpec) []byte {
	source = slices.Clone(source)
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
			Blank(source[at.Offset(node.Pos()):at.Offset(node.End())])
		}
	}
	added := ""
	for _, imp := range needed {
		added += "; " + imp.String()
	}
	return slices.Insert(source, at.Offset(file.Name.End()), []byte(added)...)
}

// Blank replaces some source by spaces, and so moves no other.
func Blank(source []byte) {
	for i, b := range source {
		if b != '\n' {
			source[i] = ' '
		}
	}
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
