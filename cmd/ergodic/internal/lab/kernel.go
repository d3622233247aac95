package lab

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel"
)

// An installation is a kernel: GoNB, with all that it needs to build cells against the library.
type installation struct {
	programs map[string]string // go, gonb, goimports and perhaps gopls: the real ones
	library  string
	wrapper  string // the folder in which the build wrapper stands in for them
	goEnv    []string
}

func (s *setup) kernel(ctx context.Context) (k installation, err error) {
	k.programs = map[string]string{}
	for _, t := range []tool{gonb, goimports, gopls} {
		path, err := s.tool(ctx, t)
		switch {
		case err == nil:
			k.programs[t.name], _ = filepath.Abs(path)
		case ctx.Err() != nil || t.name != gopls.name:
			return k, err
		default:
			s.say("Warning: %v\nCells will run, but without completion or contextual help.", err)
		}
	}
	k.library, err = unpack.Dir()
	if err != nil {
		return k, err
	}
	k.programs["go"], err = exec.LookPath("go")
	if err != nil {
		return k, err
	}
	for name, path := range k.programs { // in a cell's shell, the build wrapper is first on PATH, and must not be taken for the real program
		if target, _ := os.Readlink(path); target == "kernel" {
			k.programs[name] = os.Getenv("ERGODIC_INTERNAL_" + strings.ToUpper(name))
		}
	}
	k.goEnv = s.goEnv(ctx)
	return k, s.buildWrapper(ctx, &k)
}

// buildWrapper compiles the build wrapper with the go command that cells will use, whose compiled packages it must read.
// With netgo it loads no C library, and so starts sooner.
func (s *setup) buildWrapper(ctx context.Context, k *installation) error {
	env := append(slices.Clone(k.goEnv), "GOWORK=off")
	version, _ := s.run(ctx, job{[]string{"go", "env", "GOVERSION"}, env, k.library, probeLimit})
	_, completes := k.programs[gopls.name]
	k.wrapper = s.path("tools", "wrapper-"+digest(fmt.Append(nil, k.library, version, completes)))
	if complete(k.wrapper) {
		return nil
	}
	err := install(k.wrapper, func(temp []string) error {
		_, err := s.run(ctx, job{[]string{"go", "build", "-tags=netgo", "-o", filepath.Join(k.wrapper, "kernel"), kernel.WrapperPackage}, append(temp, env...), k.library, installLimit})
		return errors.Join(err, k.linkWrapper())
	})
	if err != nil {
		return diagnose("cannot compile the build wrapper that prepares cells", err, "Check that the go command works, then start again")
	}
	return nil
}

// linkWrapper gives the build wrapper the names of the programs that it stands for.
func (k installation) linkWrapper() (err error) {
	for name := range k.programs {
		if name != gonb.name {
			err = errors.Join(err, os.Symlink("kernel", filepath.Join(k.wrapper, name)))
		}
	}
	return err
}

// env returns what the build wrapper needs in its environment.
func (k installation) env() []string {
	env := append(slices.Clone(k.goEnv), "ERGODIC_INTERNAL_LIBRARY="+k.library)
	for name, path := range k.programs {
		env = append(env, "ERGODIC_INTERNAL_"+strings.ToUpper(name)+"="+path)
	}
	return env
}

// goEnv returns the settings in which the lab's go commands differ from the user's.
func (s *setup) goEnv(ctx context.Context) []string {
	out, err := s.run(ctx, job{[]string{"go", "env", "-json", "GOFLAGS", "GONOPROXY", "GOVCS", "GOHOSTOS", "GOHOSTARCH"},
		[]string{"GOWORK=off"}, s.home, probeLimit})
	var user map[string]string
	if err == nil { // otherwise the next go command fails too, and says why
		_ = json.Unmarshal([]byte(out[max(0, strings.Index(out, "{")):]), &user)
	}
	// A workspace refuses -mod. Only a debugger reads what -s and -w leave out, and the linker
	// is much quicker without it.
	flags := slices.DeleteFunc(strings.Fields(user["GOFLAGS"]), func(flag string) bool {
		return strings.HasPrefix(strings.TrimLeft(flag, "-"), "mod=")
	})
	return append(kernel.NeverLookUp(user["GONOPROXY"], user["GOVCS"]),
		"GOFLAGS="+strings.Join(append([]string{"'-ldflags=-s -w'", "-buildvcs=false"}, flags...), " "),
		"GOWORK=auto", "GO111MODULE=on", "GOOS="+user["GOHOSTOS"], "GOARCH="+user["GOHOSTARCH"],
	)
}

// spec returns the kernel's kernel.json.
func (k installation) spec(more ...string) map[string]any {
	env := map[string]string{}
	for _, setting := range append(k.env(), more...) {
		name, value, _ := strings.Cut(setting, "=")
		env[name] = strings.ReplaceAll(value, "$", "$$") // Jupyter expands variables here
	}
	// The build wrapper sets these as the kernel starts, from the settings that its user has then.
	delete(env, "GONOPROXY")
	delete(env, "GOVCS")
	return map[string]any{
		"argv":         append([]string{filepath.Join(k.wrapper, "kernel")}, kernel.Arguments(k.library)...),
		"display_name": kernel.Title, "language": "go", "interrupt_mode": "message", "env": env, "metadata": map[string]any{"ergodic": true},
	}
}

// firstCell has no imports, so that goimports downloads what it needs to find them.
const firstCell = `package main

func main() {
	flag.Parse()
	plotting.Lines(datasets.US1965().Project(1).Distances(demog.Kullback)).Show()
	display.Text("").Show()
}
`

// newWorkspace makes in dir a module with a first cell, which sees the library as GoNB's cells do.
func newWorkspace(dir, library string, goCommand func(args ...string) ([]byte, error)) error {
	// The empty go.work keeps go from finding one in a folder above.
	err := files.Tree{"main.go": []byte(firstCell), "go.work": nil}.Write(dir)
	if err == nil {
		_, err = goCommand("mod", "init", "cell")
	}
	if err == nil {
		_, err = goCommand("work", "use", ".", library)
	}
	return err
}

// warm downloads the library's dependencies and compiles it, in a workspace like GoNB's,
// so that the first cell is quick and none needs the network.
func (s *setup) warm(ctx context.Context, k installation) error {
	notice := time.AfterFunc(2*time.Second, func() { s.say("Compiling the library, so that cells are quick (once; about a minute).") })
	defer notice.Stop()
	dir := s.path("workspace", digest([]byte(k.library)))
	run := func(env []string, args ...string) error {
		_, err := s.run(ctx, job{args, append(env, k.goEnv...), dir, installLimit})
		return err
	}
	build := []string{"go", "build", "flag", unpack.Module + "/datasets", unpack.Module + "/plotting", unpack.Module + kernel.CellPackages}
	if complete(dir) && run(nil, build...) == nil { // Go's cache may have been emptied since
		return nil
	}
	err := install(dir, func(env []string) error {
		goCommand := func(args ...string) ([]byte, error) { return nil, run(env, append([]string{"go"}, args...)...) }
		if err := newWorkspace(dir, k.library, goCommand); err != nil {
			return err
		}
		for _, args := range [][]string{build, {k.programs[goimports.name], "-w", "main.go"}} {
			if err := run(env, args...); err != nil {
				return err
			}
		}
		// Few cells need the other packages, so the lab opens without them.
		if err := run(env, "go", "build", unpack.Module+"/datasets/..."); err != nil && ctx.Err() == nil {
			s.say("Warning: %v", diagnose("cannot compile all of the library", err, "Cells that import the package named here may fail"))
		}
		return ctx.Err()
	})
	if err != nil {
		return diagnose("cannot compile the library", err, "Check that your module proxy (go env GOPROXY) can be reached, then start again")
	}
	return nil
}
