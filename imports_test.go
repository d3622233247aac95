package ergodic_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/internal/cellmode"
)

// mayImport lists, for each top-level folder, the others that its code may import. The root package is ".".
var mayImport = map[string][]string{
	".":        {},
	"internal": {},
	"display":  {"internal"},
	"demog":    {"internal", "display"},
	"datasets": {"internal", "display", "demog"},
	"plotting": {"internal", "display", "demog"},
	"kernel":   {"internal", "display"},
	"cmd":      {"internal", "display", "demog", "datasets", "plotting", "kernel", "."},
	"dev":      {"internal", "display", "demog", "datasets", "plotting"},
}

// ownImports returns, for each package that is not only for tests, the packages of this module that it imports.
func ownImports(t *testing.T) map[string][]string {
	imports := map[string][]string{}
	err := filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		base := entry.Name()
		if entry.IsDir() && name != "." && (strings.HasPrefix(base, ".") || base == "testdata" || strings.HasSuffix(base, "test")) {
			return filepath.SkipDir
		}
		if !strings.HasSuffix(base, ".go") || strings.HasSuffix(base, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		importer := path.Dir(filepath.ToSlash(name))
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if rest, ours := strings.CutPrefix(imported, cellmode.Module); ours {
				imports[importer] = append(imports[importer], path.Join(".", rest))
			}
		}
		return nil
	})
	if err != nil || imports["demog"] == nil {
		t.Fatal("the source cannot be read", err)
	}
	return imports
}

func topFolder(pkg string) string {
	folder, _, _ := strings.Cut(pkg, "/")
	return folder
}

func TestImportsRunOneWay(t *testing.T) {
	for importer, imports := range ownImports(t) {
		for _, imported := range imports {
			from, to := topFolder(importer), topFolder(imported)
			if from != to && !slices.Contains(mayImport[from], to) {
				t.Errorf("%s imports %s", importer, imported)
			}
			if strings.HasPrefix(importer, "demog/internal/") && to == "display" {
				t.Errorf("%s is a numerical method, and imports display", importer)
			}
		}
	}
}

func TestTheLibraryUsesAllOfInternal(t *testing.T) {
	used := map[string]bool{}
	for importer, imports := range ownImports(t) {
		if folder := topFolder(importer); folder == "cmd" || folder == "kernel" || folder == "dev" {
			continue
		}
		for _, imported := range imports {
			used[imported] = true
		}
	}
	packages, _ := filepath.Glob("internal/*")
	for _, pkg := range packages {
		if !used[filepath.ToSlash(pkg)] {
			t.Errorf("the library does not use %s, so it belongs under kernel, cmd/ergodic/internal or dev", pkg)
		}
	}
}
