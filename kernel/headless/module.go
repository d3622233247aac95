package headless

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel"
)

// moduleName is the path of the module that cells are built in.
const moduleName = "gonb_notebook"

// A module is the temporary Go module that cells are built in.
type module struct {
	Dir     string
	Library string
	scratch string // holds Dir, the executables, the kept values, the pipes and go's own temporary files
	env     []string
	flags   []string
	autoGet bool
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
	m := &module{scratch: scratch, autoGet: true}
	m.Dir = filepath.Join(scratch, moduleName)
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

// settings returns how the next cell is to be built.
func (m *module) settings() kernel.Settings {
	work := filepath.Join(m.Dir, "go.work") // a cell may have made one; any other is not ours
	if _, err := os.Stat(work); err != nil {
		work = "off"
	}
	return kernel.Settings{
		Dir: m.Dir,
		Env: slices.Concat(m.env, []string{"GOWORK=" + work, "GO111MODULE=on", "GOOS=", "GOARCH=", "TMPDIR=" + m.scratch}),
		// Only a debugger reads what -s and -w leave out, and the linker is much quicker without it.
		Flags:   slices.Concat([]string{"-buildvcs=false", "-ldflags=-s -w"}, m.flags),
		AutoGet: m.autoGet,
	}
}
