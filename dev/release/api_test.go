package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/cellmode"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eachRelease runs a test on the folder of every record.
func eachRelease(t *testing.T, test func(t *testing.T, record string)) {
	found, err := filepath.Glob(filepath.Join(testenv.Root(t), "dev", "release", "testdata", "*", "api.txtar"))
	if err != nil || found == nil {
		t.Fatal("no release is recorded", err)
	}
	for _, path := range found {
		record := filepath.Dir(path)
		t.Run(filepath.Base(record), func(t *testing.T) { test(t, record) })
	}
}

// importer has the packages that are checked so far, over those that today's code imports.
type importer map[string]*types.Package

func (known importer) Import(path string) (*types.Package, error) {
	if known[path] == nil {
		return nil, fmt.Errorf("the library no longer imports %s", path)
	}
	return known[path], nil
}

// typeCheck returns the packages of some declarations. They may import whatever today's code does.
func typeCheck(t *testing.T, archive *txtar.Archive, today []*types.Package) *apidiff.Module {
	known := importer{}
	for _, p := range today {
		for _, imported := range p.Imports() {
			known[imported.Path()] = imported
		}
	}
	module := &apidiff.Module{Path: cellmode.Module}
	for _, file := range archive.Files { // each follows those that it imports
		positions := token.NewFileSet()
		syntax, err := parser.ParseFile(positions, file.Name, file.Data, 0)
		must(t, err)
		p, err := (&types.Config{Importer: known, IgnoreFuncBodies: true}).Check(file.Name, positions, []*ast.File{syntax}, nil)
		must(t, err)
		known[file.Name] = p
		module.Packages = append(module.Packages, p)
	}
	return module
}

// breaks lists the changes from some declarations to today's packages that could break a program.
// Both sides are taken as declarations, in which a type has its public name wherever it is defined.
func breaks(t *testing.T, released *txtar.Archive, today []*types.Package) []string {
	current, err := declarations(today)
	must(t, err)
	var found []string
	for _, change := range apidiff.ModuleChanges(typeCheck(t, released, today), typeCheck(t, current, today)).Changes {
		if !change.Compatible {
			found = append(found, change.Message)
		}
	}
	return found
}

func TestGoNames(t *testing.T) {
	today, err := load(testenv.Root(t))
	must(t, err)
	eachRelease(t, func(t *testing.T, record string) {
		released, err := txtar.ParseFile(filepath.Join(record, "api.txtar"))
		must(t, err)
		for _, change := range breaks(t, released, today) {
			t.Error(change)
		}
	})

	t.Run("a break is seen", func(t *testing.T) {
		own, err := declarations(today)
		must(t, err)
		altered := strings.NewReplacer("Lambda() float64", "Lambda() int", "func Birkhoff(", "func Gone(", "const Male Sex = 1", "const Male Sex = 7",
			"type Roots struct{ _ []int }", "type Roots struct{ _ int }").Replace(string(txtar.Format(own)))
		if found := breaks(t, txtar.Parse([]byte(altered)), today); len(found) != 4 {
			t.Errorf("four breaks were made, and these were found: %q", found)
		}
	})
}

func TestEveryTypeThatUsersHoldPrintsAsWords(t *testing.T) {
	today, err := load(testenv.Root(t))
	must(t, err)
	checked := 0
	for _, p := range today {
		for _, name := range p.Scope().Names() {
			declared, isType := p.Scope().Lookup(name).(*types.TypeName)
			if !isType || !declared.Exported() {
				continue
			}
			if _, isStruct := declared.Type().Underlying().(*types.Struct); !isStruct {
				continue
			}
			checked++
			methods := types.NewMethodSet(types.NewPointer(declared.Type()))
			if methods.Lookup(nil, "String") == nil && methods.Lookup(nil, "Error") == nil {
				t.Errorf("%s.%s has no String method", p.Name(), name)
			}
		}
	}
	if checked == 0 {
		t.Error("no type was found")
	}
}
