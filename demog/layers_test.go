package demog

import (
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/ergodic/ergodic/dev/testenv"
)

// subjects are the first words of the files' names, from the most basic. docs/architecture.md has the same list.
var subjects = []string{
	"errors", "progress", "data", "value", "lifetable", "model", "population", "distance", "projection",
	"stages", "momentum", "paper", "people", "measure", "rate", "collection", "random", "snapshot", "deprecated", "doc",
}

func subjectOf(path string) string {
	subject, _, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".go"), "_")
	return subject
}

func TestNoFileCallsALaterSubject(t *testing.T) {
	testenv.Slow(t)
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, ".")
	if err != nil || len(loaded) != 1 || len(loaded[0].TypesInfo.Uses) == 0 {
		t.Fatal("the package cannot be loaded", err)
	}
	pkg := loaded[0]
	for _, path := range pkg.GoFiles {
		if !slices.Contains(subjects, subjectOf(path)) {
			t.Errorf("the name of %s begins with none of the subjects", path)
		}
	}
	for name, object := range pkg.TypesInfo.Uses {
		if _, isType := object.(*types.TypeName); isType || object.Pkg() != pkg.Types { // a type may hold what a later subject uses
			continue
		}
		used, declared := pkg.Fset.Position(name.Pos()), pkg.Fset.Position(object.Pos())
		if slices.Index(subjects, subjectOf(declared.Filename)) > slices.Index(subjects, subjectOf(used.Filename)) {
			t.Errorf("%s:%d uses %s of %s", filepath.Base(used.Filename), used.Line, name.Name, filepath.Base(declared.Filename))
		}
	}
}
