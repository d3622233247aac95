package build

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"go/version"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
	"github.com/ergodic/ergodic/kernel/internal/rewrite"
)

// This file gets the types of imported packages from what the go command has compiled.

// ErrToolchain says that the go command is newer than the Go that this program was built with.
var ErrToolchain = errors.New("this ergodic was built with another version of Go")

func (m *Module) newImporter() types.Importer {
	archives := m.archives
	open := func(path string) (io.ReadCloser, error) { return os.Open(archives[path]) }
	return importer.ForCompiler(m.files, "gc", open)
}

// Files holds the positions of the packages' objects.
func (m *Module) Files() *token.FileSet { return m.files }

// Import returns a package that has been loaded.
func (m *Module) Import(path string) (pkg *types.Package, err error) {
	defer func() {
		if recover() != nil { // at a package that a newer Go has compiled
			err = ErrToolchain
		}
	}()
	return m.importer.Import(path)
}

var needsGet = regexp.MustCompile(`no required module provides|missing go\.sum entry|updates to go\.mod needed|is replaced but not required`)

// Load makes sure that some packages can be imported.
func (m *Module) Load(paths []string) error {
	for _, path := range paths {
		if folder, ours := checked.LibraryFolder(path); ours && m.archives[path] == "" && !m.hasPackage(folder) {
			return rewrite.NoPackageError(path) // go get would search the network for it
		}
	}
	if len(m.archives) == 0 && m.goIsNewer() { // say so before compiling the whole library in vain
		return ErrToolchain
	}
	err := m.Compile(paths)
	if err != nil && m.AutoGet && needsGet.MatchString(err.Error()) {
		if err = m.get(paths); err == nil {
			err = m.Compile(paths)
		}
	}
	if err != nil {
		return err
	}
	for _, path := range paths {
		if _, err := m.Import(path); err != nil {
			return ErrToolchain
		}
	}
	return nil
}

func (m *Module) hasPackage(folder string) bool {
	entries, _ := os.ReadDir(filepath.Join(m.Library, folder))
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" })
}

func (m *Module) goIsNewer() bool {
	now, err := m.run(nil, m.Go, "env", "GOVERSION")
	release := version.Lang(strings.TrimSpace(string(now)))
	return err == nil && version.Compare(release, version.Lang(runtime.Version())) > 0
}

// get adds the modules that provide some packages. They may bring newer versions of others.
func (m *Module) get(paths []string) error {
	source := "package main\n"
	for _, path := range paths {
		source += fmt.Sprintf("import _ %q\n", path)
	}
	_, err := m.goOn([]byte(source), "get")
	files := m.files // in which the cell has been parsed
	m.forget()
	m.files = files
	m.importer = m.newImporter()
	return err
}

// IsMissingPackages reports whether the files that are in the module import anything that must be downloaded.
func (m *Module) IsMissingPackages() bool {
	missing, err := m.run(nil, m.Go, "list", "-e", "-test", "-deps", "-f", "{{if not .Dir}}{{.ImportPath}}{{end}}", ".")
	paths := strings.Fields(string(missing))
	return err != nil || len(paths) > 0 && !slices.ContainsFunc(paths, checked.InLibrary)
}

// A listed package is one that go list describes.
type listed struct {
	ImportPath, Export string
	Standard           bool
	Module             struct {
		Version string
		Replace *struct{ Dir string }
	}
}

// Compile compiles the packages that are not at hand, and all that they import.
func (m *Module) Compile(paths []string) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	paths = slices.DeleteFunc(append(slices.Clone(paths), "runtime"), func(path string) bool {
		_, err := os.Stat(m.archives[path]) // Go's cache may have been emptied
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
	list := []string{"list", "-export", "-deps", "-json=ImportPath,Export,Standard,Module"}
	out, err := m.run(nil, m.Go, slices.Concat(list, m.Flags, []string{"--"}, paths)...)
	for packages := json.NewDecoder(bytes.NewReader(out)); err == nil && packages.More(); {
		var p listed
		if err = packages.Decode(&p); p.Export != "" {
			m.archives[p.ImportPath] = p.Export
			m.mutable = m.mutable || !m.isFixed(p)
		}
	}
	return err
}

// isFixed reports whether a package's source cannot change while the notebook runs.
func (m *Module) isFixed(p listed) bool {
	if replaced := p.Module.Replace; replaced != nil && !checked.InLibrary(p.ImportPath) {
		return filepath.Dir(replaced.Dir) == DependenciesOf(m.Library)
	}
	return checked.InLibrary(p.ImportPath) || p.Standard || p.Module.Version != ""
}

// DependenciesOf returns the folder in which a kernel for many users has a copy of each module that its library needs.
func DependenciesOf(library string) string { return filepath.Join(filepath.Dir(library), "modules") }
