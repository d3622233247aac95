package cellprep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/token"
	"hash/fnv"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
)

// This file gets the types of imported packages from what the go command has compiled.

func (m *Module) forgetPackages() {
	m.files = token.NewFileSet()
	m.mutable = map[string]string{}
	m.importer = importer.ForCompiler(m.files, "gc", func(path string) (io.ReadCloser, error) {
		if export, ok := m.mutable[path]; ok {
			return os.Open(export)
		}
		return os.Open(m.Exports[path])
	})
}

// Reset forgets all that is known of packages, after a command that may have changed them.
func (m *Module) Reset() {
	m.Exports = nil
	m.importer = nil
	m.guessed = nil
}

// load makes sure that all that the files import can be imported.
func (m *Module) load(files []*ast.File) error {
	var paths []string
	for _, file := range files {
		for _, spec := range file.Imports {
			path := newImportSpec(spec).path
			if rest, ours := inLibrary(path); ours && !m.hasPackage(rest) { // go get would search the network for it
				return Problems{{m.files.Position(spec.Pos()), fmt.Sprintf("the library has no package %q: it has datasets, demog, display and plotting", path), ""}}
			}
			if path != "unsafe" {
				paths = append(paths, path)
			}
		}
	}
	if err := m.list(paths); err != nil {
		return err
	}
	for _, path := range paths {
		if m.canImport(path) != nil {
			return ErrToolchain
		}
	}
	return nil
}

// canImport turns into an error the importer's panic at a package that a newer Go has compiled.
func (m *Module) canImport(path string) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("%v", value)
		}
	}()
	_, err = m.importer.Import(path)
	return err
}

// ErrToolchain marks a compiled package that cannot be read.
var ErrToolchain = errors.New(`this ergodic was built with another version of Go: build it again, with "go install ./cmd/ergodic" in a clone`)

// InLibrary reports whether an import path is under the library's.
func InLibrary(path string) bool {
	_, ok := inLibrary(path)
	return ok
}

func inLibrary(path string) (rest string, ok bool) {
	return strings.CutPrefix(path+"/", cellmode.Module+"/")
}

func (m *Module) hasPackage(folder string) bool {
	entries, _ := os.ReadDir(filepath.Join(m.Library, folder))
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" })
}

// list compiles the packages that are not at hand.
func (m *Module) list(paths []string) error {
	paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		_, err := os.Stat(m.Exports[path]) // Go's cache may have been emptied
		return err == nil
	})
	if len(paths) == 0 {
		return nil
	}
	for _, path := range paths {
		if path == "C" || strings.Contains(path, "...") {
			return fmt.Errorf("the import %q cannot be checked", path)
		}
	}
	fixed, mutable, err := m.compile(paths)
	if m.Exports == nil {
		m.Exports = map[string]string{}
	}
	maps.Copy(m.Exports, fixed)
	maps.Copy(m.mutable, mutable)
	return err
}

// compile returns where some packages are once compiled: those that cannot change, and those that are a folder of the user's.
func (m *Module) compile(paths []string, flags ...string) (fixed, mutable map[string]string, err error) {
	out, err := m.overlaid(map[string]string{}, "list", slices.Concat([]string{"-export", "-json=ImportPath,Export,Standard,Module"}, m.Flags, flags, []string{"--"}, paths))
	fixed, mutable = map[string]string{}, map[string]string{}
	for listed := json.NewDecoder(bytes.NewReader(out)); err == nil && listed.More(); {
		var p struct {
			ImportPath, Export string
			Standard           bool
			Module             struct {
				Version string
				Replace *struct{ Dir string }
			}
		}
		err = listed.Decode(&p)
		switch {
		case p.Export == "":
		case InLibrary(p.ImportPath) || p.Standard || p.Module.Version != "" && p.Module.Replace == nil,
			p.Module.Replace != nil && filepath.Dir(p.Module.Replace.Dir) == DependenciesOf(m.Library):
			fixed[p.ImportPath] = p.Export
		default:
			mutable[p.ImportPath] = p.Export
		}
	}
	return fixed, mutable, err
}

// DependenciesOf returns the folder in which a kernel for many users has a copy of each module that its library needs.
func DependenciesOf(library string) string { return filepath.Join(filepath.Dir(library), "modules") }

// CompileLibrary compiles the library, and all else that a prepared cell imports.
func (m *Module) CompileLibrary() error {
	_, err := m.Archives(slices.Concat(certain, likely, []string{guardPath, showPath, cellmode.Module + "/kernel/cell"}))
	return err
}

// ErrMutable says that a package depends on a folder that the user can change.
var ErrMutable = errors.New("a package may change")

// Archives returns where some packages, and all that they import, are once compiled.
func (m *Module) Archives(paths []string) (map[string]string, error) {
	fixed, mutable, err := m.compile(paths, "-deps")
	if len(mutable) > 0 {
		return nil, ErrMutable
	}
	return fixed, err
}

// version stands for the library's contents, after which its folder is named.
func (m *Module) version() string {
	sum := fnv.New64a()
	_, _ = sum.Write([]byte(m.Library))
	return fmt.Sprintf("%x", sum.Sum(nil))
}
