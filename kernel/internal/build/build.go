// Package build turns a program's source into an executable, in the temporary module of one notebook.
//
// There is one sequence. [Module.Load] has the go command compile the imported packages, and download any that are
// missing. [Module.Link] then takes the executable from an earlier run, or calls the compiler and the linker, or
// falls back to go build.
package build

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ergodic/ergodic/internal/cellmode"
)

// toolTimeout bounds one go command. The first may download and compile all of gonum.
const toolTimeout = 15 * time.Minute

// Tools are what stays the same for a whole notebook.
type Tools struct {
	Go        string   // the go command
	Goimports []string // a command that works as goimports does, from its input to its output
	Library   string   // the folder that holds the library
	Scratch   string   // a private folder

	Executables string // a folder to keep them in for later runs, or ""
}

// Settings are what a cell's commands can change.
type Settings struct {
	Dir     string   // of the module
	Env     []string // the whole environment
	Flags   []string // for go build
	AutoGet bool     // download a module that is missing
}

// A Builder remembers what is compiled, for as long as the settings and the module's requirements stay the same.
type Builder struct {
	Tools

	mu       sync.Mutex // links may run side by side
	knownFor string
	knowledge
}

type knowledge struct {
	archives map[string]string // the compiled packages, by path
	mutable  bool              // one of those is in a folder that the user can change
	guessed  map[string][]byte // what goimports has answered
	linker   *linker

	files    *token.FileSet
	importer types.Importer
}

// A Module is a builder at work on some cells.
type Module struct {
	*Builder
	Settings
	ctx context.Context
}

// Open starts the work on some cells. It ends early with the context.
func (b *Builder) Open(ctx context.Context, settings Settings) *Module {
	m := &Module{Builder: b, Settings: settings, ctx: ctx}
	if now := m.describe(); now != b.knownFor || b.mutable {
		m.forget()
	}
	return m
}

// describe returns all that the compiled packages depend on, but for the user's own source.
func (m *Module) describe() string {
	mod, _ := os.ReadFile(filepath.Join(m.Dir, "go.mod"))
	work, _ := os.ReadFile(filepath.Join(m.Dir, "go.work"))
	heeded := slices.DeleteFunc(slices.Clone(m.Env), func(setting string) bool {
		return !strings.HasPrefix(setting, "CGO_") && !strings.HasPrefix(setting, "GO") || strings.HasPrefix(setting, "GONB_")
	})
	return fmt.Sprintf("%q %q %q %q", mod, work, m.Flags, heeded)
}

func (m *Module) forget() {
	m.knownFor = m.describe()
	m.knowledge = knowledge{archives: map[string]string{}, guessed: map[string][]byte{}, files: token.NewFileSet()}
	m.importer = m.newImporter()
}

// getenv returns a variable of the tools' environment.
func (m *Module) getenv(name string) string {
	for _, setting := range slices.Backward(m.Env) {
		if value, ok := strings.CutPrefix(setting, name+"="); ok {
			return value
		}
	}
	return ""
}

// run runs a tool in the module. If it fails, the error is what it printed.
func (m *Module) run(input []byte, name string, args ...string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(m.ctx, toolTimeout)
	defer cancel()
	cmd := GroupCommand(ctx, name, args...)
	cmd.Dir = m.Dir
	cmd.Stdin = bytes.NewReader(input)
	// The compiler and the linker are quicker if they collect no garbage.
	cmd.Env = append(slices.Clone(m.Env), "PWD="+m.Dir, "GOTMPDIR="+m.Scratch,
		"GOGC="+cmp.Or(m.getenv("GOGC"), "off"), "GOMEMLIMIT="+cmp.Or(m.getenv("GOMEMLIMIT"), "512MiB"))
	out, err := cmd.Output()
	exit, hasExited := errors.AsType[*exec.ExitError](err)
	switch {
	case err == nil:
	case m.ctx.Err() != nil:
		err = m.ctx.Err()
	case ctx.Err() != nil:
		err = fmt.Errorf("compiling did not end within %v", toolTimeout)
	case hasExited && len(exit.Stderr) > 0:
		err = errors.New(strings.NewReplacer(m.Dir+"/", "", m.Library, cellmode.Module).Replace(string(exit.Stderr)))
	}
	return out, err
}

// goOn runs a go command that sees a source in place of the module's main.go, which it leaves alone.
func (m *Module) goOn(source []byte, command string, args ...string) ([]byte, error) {
	dir, err := os.MkdirTemp(m.Scratch, "overlay-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	main, overlay := filepath.Join(dir, "main.go"), filepath.Join(dir, "overlay.json")
	replace, _ := json.Marshal(map[string]any{"Replace": map[string]string{"main.go": main}})
	if err := errors.Join(os.WriteFile(main, source, 0o600), os.WriteFile(overlay, replace, 0o600)); err != nil {
		return nil, err
	}
	return m.run(nil, m.Go, slices.Concat([]string{command, "-overlay", overlay}, args)...)
}

// Goimports returns a source with the imports that goimports gives it.
func (m *Module) Goimports(source []byte) ([]byte, error) {
	if answer, ok := m.guessed[string(source)]; ok {
		return answer, nil
	}
	args := append(slices.Clone(m.Tools.Goimports[1:]), "-srcdir", filepath.Join(m.Dir, "main.go"))
	answer, err := m.run(source, m.Tools.Goimports[0], args...)
	if err == nil {
		m.guessed[string(source)] = answer
	}
	return answer, err
}

// Others returns the Go files that a shell command has put in the module, by name.
func (m *Module) Others() (map[string][]byte, error) {
	entries, err := os.ReadDir(m.Dir)
	others := map[string][]byte{}
	for _, entry := range entries {
		name := entry.Name()
		isIgnored := strings.HasSuffix(name, "_test.go") || strings.ContainsAny(name[:1], "._")
		if err == nil && filepath.Ext(name) == ".go" && name != "main.go" && !isIgnored {
			others[name], err = os.ReadFile(filepath.Join(m.Dir, name))
		}
	}
	return others, err
}
