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

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// moduleName is the path of the module that cells are built in.
const moduleName = "gonb_notebook"

// toolTimeout bounds one go command. The first may download and compile all of gonum.
const toolTimeout = 15 * time.Minute

// A module is the temporary Go module that cells are built in.
type module struct {
	cellprep.Module
	scratch string // holds Dir, the executables, the pipes and go's own temporary files
	env     []string
	flags   []string
	autoget bool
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

func newModule(ctx context.Context, libraryDir string) (*module, error) {
	temp, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp(temp, "ergodic-run-")
	if err != nil {
		return nil, err
	}
	m := &module{scratch: scratch, autoget: true}
	m.Dir = filepath.Join(scratch, moduleName)
	m.Go = func(args ...string) ([]byte, error) { return m.tool(ctx, nil, "go", args...) }
	m.Goimports = func(source []byte) ([]byte, error) { return m.goimports(ctx, source) }
	m.setFlags(nil)
	m.Library, err = filepath.Abs(libraryDir)
	if err == nil {
		err = m.reset()
	}
	if err != nil {
		_ = os.RemoveAll(scratch)
		return nil, err
	}
	return m, nil
}

// reset writes a go.mod that takes the library from its folder, and the library's
// requirements at the library's versions.
func (m *module) reset() error {
	goMod, modErr := os.ReadFile(filepath.Join(m.Library, "go.mod"))
	goSum, sumErr := os.ReadFile(filepath.Join(m.Library, "go.sum"))
	if err := errors.Join(modErr, sumErr); err != nil {
		return err
	}
	file, err := modfile.Parse("go.mod", goMod, nil)
	if err != nil {
		return err
	}
	file.AddNewRequire(cellmode.Module, "v0.0.0", false)
	if err := errors.Join(file.AddModuleStmt(moduleName), file.AddReplace(cellmode.Module, "", m.Library, "")); err != nil {
		return err
	}
	return files.Tree{"go.mod": modfile.Format(file.Syntax), "go.sum": goSum}.Write(m.Dir)
}

// tool runs a command in the module. If it fails, the error is what it printed.
func (m *module) tool(ctx context.Context, env []string, name string, args ...string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, toolTimeout)
	defer cancel()
	work := filepath.Join(m.Dir, "go.work") // a cell may have made one; any other is not ours
	if _, err := os.Stat(work); err != nil {
		work = "off"
	}
	cmd := groupCommand(ctx, name, args...)
	cmd.Dir = m.Dir
	cmd.Env = slices.Concat(m.env, env, []string{"PWD=" + m.Dir, "GOWORK=" + work, "GO111MODULE=on", "GOOS=", "GOARCH=",
		"GOTMPDIR=" + m.scratch, "TMPDIR=" + m.scratch})
	var said strings.Builder
	cmd.Stderr = &said
	out, err := cmd.Output()
	switch {
	case ctx.Err() != nil:
		err = fmt.Errorf("compiling did not end within %v", toolTimeout)
	case err != nil && said.Len() > 0:
		err = errors.New(m.withoutFolders(said.String()))
	}
	return out, err
}

func (m *module) withoutFolders(text string) string {
	return strings.NewReplacer(m.Dir+"/", "", m.Library, cellmode.Module).Replace(text)
}

var needsGet = regexp.MustCompile(`no required module provides|missing go\.sum entry|updates to go\.mod needed|is replaced but not required`)

// get adds the modules that a program needs and lacks.
func (m *module) get(source []byte) error {
	if err := os.WriteFile(filepath.Join(m.Dir, "main.go"), source, 0o600); err != nil {
		return err
	}
	_, err := m.Go("get")
	m.Reset()
	return err
}

// setFlags sets the flags that a cell chose, after ours. Only a debugger reads what -s and -w
// leave out, and the linker is much quicker without it.
func (m *module) setFlags(flags []string) {
	m.flags = flags
	m.Flags = slices.Concat([]string{"-buildvcs=false", "-ldflags=-s -w"}, flags)
}
