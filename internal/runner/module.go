package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/mod/modfile"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/library"
)

// moduleName is the path of the module that cells are built in.
const moduleName = "gonb_notebook"

// toolTimeout bounds one go command. The first may download and compile all of gonum.
const toolTimeout = 15 * time.Minute

// A module is the temporary Go module that cells are built in.
type module struct {
	scratch  string // holds dir, the executables, the pipes and go's own temporary files
	dir      string
	library  string
	required []string // the modules that the library brings, itself included
	env      []string
	flags    []string
	autoget  bool
	found    map[string]importSpec // what goimports has added, by name
	links    int                   // executables made so far
}

// Ready reports why notebooks cannot be run on this machine, if they cannot.
func Ready() error {
	if errUnsupported != nil {
		return errUnsupported
	}
	if _, err := exec.LookPath("go"); err != nil {
		return errors.New("cells are compiled with Go, and there is no go command on PATH: install it from https://go.dev/dl")
	}
	return nil
}

func newModule(libraryDir string) (*module, error) {
	temp, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp(temp, "ergodic-run-")
	if err != nil {
		return nil, err
	}
	m := &module{scratch: scratch, dir: filepath.Join(scratch, moduleName), library: libraryDir, autoget: true}
	if err := m.reset(); err != nil {
		_ = os.RemoveAll(scratch)
		return nil, err
	}
	return m, nil
}

// reset writes a go.mod that takes the library from its folder, and the library's
// requirements at the library's versions.
func (m *module) reset() error {
	goMod, modErr := os.ReadFile(filepath.Join(m.library, "go.mod"))
	goSum, sumErr := os.ReadFile(filepath.Join(m.library, "go.sum"))
	if err := errors.Join(modErr, sumErr); err != nil {
		return err
	}
	file, err := modfile.Parse("go.mod", goMod, nil)
	if err != nil {
		return err
	}
	file.AddNewRequire(library.Module, "v0.0.0", false)
	if err := errors.Join(file.AddModuleStmt(moduleName), file.AddReplace(library.Module, "", m.library, "")); err != nil {
		return err
	}
	m.required, m.found = nil, map[string]importSpec{"flag": {path: "flag"}, "fmt": {path: "fmt"}}
	for _, r := range file.Require {
		m.required = append(m.required, r.Mod.Path)
	}
	return files.Tree{"go.mod": modfile.Format(file.Syntax), "go.sum": goSum}.Write(m.dir)
}

// tool runs a command in the module. If it fails, the error is what it printed.
func (m *module) tool(ctx context.Context, env []string, name string, args ...string) error {
	ctx, cancel := context.WithTimeout(ctx, toolTimeout)
	defer cancel()
	work := filepath.Join(m.dir, "go.work") // a cell may have made one; any other is not ours
	if _, err := os.Stat(work); err != nil {
		work = "off"
	}
	cmd := groupCommand(ctx, name, args...)
	cmd.Dir = m.dir
	cmd.Env = slices.Concat(m.env, env, []string{"PWD=" + m.dir, "GOWORK=" + work, "GO111MODULE=on", "GOOS=", "GOARCH=",
		"GOTMPDIR=" + m.scratch, "TMPDIR=" + m.scratch})
	out, err := cmd.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("compiling did not end within %v", toolTimeout)
	case err != nil && len(out) > 0:
		return errors.New(strings.NewReplacer(m.dir+"/", "", m.library, library.Module).Replace(string(out)))
	}
	return err
}

// An executable runs one cell when started with env.
type executable struct {
	path string
	env  []string
}

// link builds the main package in the given folder of the module.
func (m *module) link(ctx context.Context, pkg, name string) (executable, error) {
	m.links++
	exe := executable{path: filepath.Join(m.scratch, name)}
	_ = os.Remove(exe.path)
	// Only a debugger reads what -w leaves out, and the linker is much quicker without it.
	args := slices.Concat([]string{"build", "-o", exe.path, "-buildvcs=false", "-ldflags=-w"}, m.flags, []string{pkg})
	return exe, m.tool(ctx, nil, "go", args...)
}

var needsGet = regexp.MustCompile(`no required module provides|missing go\.sum entry|updates to go\.mod needed|is replaced but not required`)

// build compiles one program on its own, exactly as GoNB would.
func (m *module) build(ctx context.Context, p program) (executable, error) {
	for _, imp := range p.imports {
		// Left to itself, go get would search the network for a misspelt package of ours.
		if rest, ours := strings.CutPrefix(imp.path+"/", library.Module+"/"); ours {
			entries, _ := os.ReadDir(filepath.Join(m.library, rest))
			if !slices.ContainsFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" }) {
				return executable{}, fmt.Errorf("%s: the library has no package %q: it has datasets, demog, display and plotting",
					strings.TrimSuffix(strings.TrimPrefix(imp.mark, "/*line "), "*/"), imp.path)
			}
		}
	}
	if err := os.WriteFile(filepath.Join(m.dir, "main.go"), []byte(p.source("main")), 0o600); err != nil {
		return executable{}, err
	}
	exe, err := m.link(ctx, ".", "cell")
	if err == nil || !m.autoget || !needsGet.MatchString(err.Error()) {
		return exe, err
	}
	if err := m.tool(ctx, nil, "go", "get"); err != nil {
		return exe, err
	}
	return m.link(ctx, ".", "cell")
}
