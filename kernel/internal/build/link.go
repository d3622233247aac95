package build

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/files"
)

// maxExecutables is the number of bytes that are kept for later runs.
const maxExecutables = 512 << 20

// A Job is one executable to make.
type Job struct {
	Source  []byte
	Imports []string
	IsUsual bool // it is all of its package, and does not look at how it was built
}

// plainFlags are those that change nothing but the debugging data.
var plainFlags = regexp.MustCompile(`^(\s*('?-ldflags=(-[sw] ?)+'?|-buildvcs=\w+))*\s*$`)

// HasPlainFlags reports whether no flag, such as -X main.name, could be meant for one cell's main package.
func (m *Module) HasPlainFlags() bool {
	return plainFlags.MatchString(m.getenv("GOFLAGS") + " " + strings.Join(m.Flags, " "))
}

// Link makes an executable. Several calls may run side by side.
func (m *Module) Link(path string, job Job) error {
	if !job.IsUsual || !m.HasPlainFlags() || m.Compile(job.Imports) != nil {
		return m.goBuild(path, job)
	}
	store := files.Store{Dir: m.Executables, Limit: maxExecutables}
	name := m.fingerprint(job)
	if m.Executables != "" {
		if kept, ok := store.Get(name); ok {
			return writeExecutable(path, kept)
		}
	}
	if m.linkDirectly(path, job) != nil {
		if err := m.goBuild(path, job); err != nil {
			return err
		}
	}
	if m.Executables != "" {
		if built, err := os.ReadFile(path); err == nil {
			store.Put(name, built)
		}
	}
	return nil
}

func (m *Module) goBuild(path string, job Job) error {
	_, err := m.goOn(job.Source, "build", slices.Concat([]string{"-o", path}, m.Flags)...)
	return err
}

// fingerprint returns a name that is the same only for jobs that give the same executable.
// Go names a compiled package after its contents, which depend on all that it imports and on the compiler.
func (m *Module) fingerprint(job Job) string {
	m.mu.Lock()
	defer m.mu.Unlock()
	sum := sha256.New()
	for _, path := range job.Imports {
		_, _ = fmt.Fprintln(sum, m.archives[path])
	}
	_, _ = fmt.Fprintf(sum, "%q %s", m.Flags, job.Source)
	return fmt.Sprintf("%x", sum.Sum(nil)[:16])
}

// A linker is the folder of Go's compiler and linker. It is "" if only the go command may call them.
type linker struct{ tools string }

var errNeedsGo = errors.New("this cell needs go build")

// linkDirectly spares the time that go build takes to find that no package has changed.
func (m *Module) linkDirectly(path string, job Job) error {
	tools, packages := m.prepareLinker()
	if tools == "" {
		return errNeedsGo
	}
	dir, err := os.MkdirTemp(m.Scratch, "link-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	source, list, archive := filepath.Join(dir, "main.go"), filepath.Join(dir, "packages"), filepath.Join(dir, "main.a")
	if err := errors.Join(os.WriteFile(source, job.Source, 0o600), os.WriteFile(list, packages, 0o600)); err != nil {
		return err
	}
	_, err = m.run(nil, filepath.Join(tools, "compile"),
		"-o", archive, "-p", "main", "-complete", "-dwarf=false", "-c", strconv.Itoa(runtime.GOMAXPROCS(0)),
		"-importcfg", list, "-pack", source)
	if err != nil {
		return err
	}
	// As under go build, the program must know GOROOT, where there are time zones for a system that has none.
	goroot := filepath.Dir(filepath.Dir(filepath.Dir(tools)))
	_, err = m.run(nil, filepath.Join(tools, "link"),
		"-X", "runtime.defaultGOROOT="+goroot, "-o", path, "-importcfg", list, "-buildmode=exe", "-s", "-w", archive)
	return err
}

// prepareLinker returns the folder of the tools, and the list that tells them where the packages are.
func (m *Module) prepareLinker() (tools string, packages []byte) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.linker == nil {
		m.linker = m.findLinker()
	}
	if m.linker == nil {
		return "", nil
	}
	for path, archive := range m.archives {
		packages = fmt.Appendf(packages, "packagefile %s=%s\n", path, archive)
	}
	return m.linker.tools, packages
}

// findLinker returns nil if the go command has failed, or been interrupted.
func (m *Module) findLinker() *linker {
	if runtime.GOOS != "linux" {
		return &linker{}
	}
	// A module for an older Go has settings that only the go command gives the linker.
	const format = "{{.DefaultGODEBUG}}"
	settings, err := m.goOn([]byte("package main\n"), "list", "-e", "-f", format, ".")
	if err != nil {
		return nil
	}
	if strings.TrimSpace(string(settings)) != "" {
		return &linker{}
	}
	tools, err := m.run(nil, m.Go, "env", "GOTOOLDIR")
	if err != nil {
		return nil
	}
	return &linker{strings.TrimSpace(string(tools))}
}
