package lab

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/library"
)

//go:embed go.sh
var goScript []byte

// A kernel is GoNB with all that it needs to build cells against the library.
type kernel struct {
	gonb, goimports, library string
	env                      []string
}

func (s *setup) kernel(ctx context.Context) (k kernel, err error) {
	if k.gonb, err = s.tool(ctx, gonb); err != nil {
		return k, err
	}
	if k.goimports, err = s.tool(ctx, goimports); err != nil {
		return k, err
	}
	completer, err := s.tool(ctx, gopls)
	if ctx.Err() != nil {
		return k, ctx.Err()
	} else if err != nil {
		s.say("Warning: %v\nCells will run, but without completion or contextual help.", err)
	}
	if k.library, err = library.Dir(); err != nil {
		return k, err
	}
	goCommand, err := exec.LookPath("go")
	if err != nil {
		return k, err
	}

	script := s.path("tools", "go-"+digest(goScript), "go")
	if err := errors.Join(files.Write(script, goScript), os.Chmod(script, 0o755)); err != nil {
		return k, err
	}
	search := []string{filepath.Dir(script)}
	for _, tool := range []string{k.goimports, completer} {
		if strings.HasPrefix(tool, s.home) {
			search = append(search, filepath.Dir(tool))
		}
	}
	k.env = append(s.goEnv(ctx), "PATH="+strings.Join(append(search, os.Getenv("PATH")), ":"),
		"ERGODIC_INTERNAL_GO="+goCommand, "ERGODIC_INTERNAL_MODULE="+library.Module, "ERGODIC_CACHE="+filepath.Dir(s.home))
	return k, nil
}

// goEnv returns the settings in which the lab's go commands differ from the user's.
func (s *setup) goEnv(ctx context.Context) []string {
	out, err := s.run(ctx, job{[]string{"go", "env", "-json", "GOFLAGS", "GONOPROXY", "GOVCS", "GOHOSTOS", "GOHOSTARCH"},
		[]string{"GOWORK=off"}, s.home, probeLimit})
	var user map[string]string
	if err == nil { // otherwise the next go command fails too, and says why
		_ = json.Unmarshal([]byte(out[max(0, strings.Index(out, "{")):]), &user)
	}
	// A workspace refuses -mod. Only a debugger reads what -w leaves out, and the linker
	// is much quicker without it.
	flags := slices.DeleteFunc(strings.Fields(user["GOFLAGS"]), func(flag string) bool {
		return strings.HasPrefix(strings.TrimLeft(flag, "-"), "mod=")
	})
	// The library is not published. With no proxy and no version control for its owner,
	// nothing can look it up.
	owner := path.Dir(library.Module)
	return []string{
		"GOFLAGS=" + strings.Join(append([]string{"-ldflags=-w", "-buildvcs=false"}, flags...), " "),
		"GONOPROXY=" + strings.TrimSuffix(owner+","+user["GONOPROXY"], ","),
		"GOVCS=" + strings.TrimSuffix(owner+":off,"+user["GOVCS"], ","),
		"GOWORK=auto", "GO111MODULE=on", "GOOS=" + user["GOHOSTOS"], "GOARCH=" + user["GOHOSTARCH"],
	}
}

// spec returns the kernel's kernel.json.
func (k kernel) spec() map[string]any {
	env := map[string]string{}
	for _, setting := range k.env {
		name, value, _ := strings.Cut(setting, "=")
		env[name] = strings.ReplaceAll(value, "$", "$$") // Jupyter expands variables here
	}
	return map[string]any{
		"argv":         []string{k.gonb, "--kernel", "{connection_file}", "-go_work=" + k.library},
		"display_name": "Go (gonb)", "language": "go", "interrupt_mode": "message", "env": env,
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

// warm downloads the library's dependencies and compiles it, in a workspace like GoNB's,
// so that the first cell is quick and none needs the network.
func (s *setup) warm(ctx context.Context, k kernel) error {
	notice := time.AfterFunc(2*time.Second, func() { s.say("Compiling the library, so that cells are quick (once; about a minute).") })
	defer notice.Stop()
	dir := s.path("workspace", filepath.Base(k.library))
	run := func(env []string, args ...string) error {
		_, err := s.run(ctx, job{args, append(env, k.env...), dir, installLimit})
		return err
	}
	build := []string{"go", "build", "flag", library.Module + "/datasets", library.Module + "/plotting"}
	if complete(dir) && run(nil, build...) == nil { // Go's cache may have been emptied since
		return nil
	}
	err := install(dir, func(env []string) error {
		// The empty go.work keeps go from finding one in a folder above.
		if err := (files.Tree{"main.go": []byte(firstCell), "go.work": nil}).Write(dir); err != nil {
			return err
		}
		for _, args := range [][]string{
			{"go", "mod", "init", "cell"}, {"go", "work", "use", ".", k.library},
			build, {k.goimports, "-w", "main.go"},
		} {
			if err := run(env, args...); err != nil {
				return err
			}
		}
		// Few cells need the other packages, so the lab opens without them.
		if err := run(env, "go", "build", library.Module+"/..."); err != nil && ctx.Err() == nil {
			s.say("Warning: %v", diagnose("cannot compile all of the library", err, "Cells that import the package named here may fail"))
		}
		return ctx.Err()
	})
	if err != nil {
		return diagnose("cannot compile the library", err, "Check that your module proxy (go env GOPROXY) can be reached, then start again")
	}
	return nil
}
