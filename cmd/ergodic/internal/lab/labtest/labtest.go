// Package labtest gives a test a machine on which the lab can start with no network.
package labtest

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
)

// Script writes a shell script in dir, and returns its path.
func Script(t testing.TB, dir, name, body string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	runtest.Must(t, os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700))
	return path
}

// StandIns puts first on PATH programs that pass the lab's checks and do nothing else:
// the gonb among them is no kernel.
func StandIns(t testing.TB, names ...string) {
	dir := t.TempDir()
	for _, name := range names {
		Script(t, dir, name, "echo '  -go_work string'")
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// Modules downloads the go.mod files that a workspace reads and a plain build does not,
// so that the test can then turn the module proxy off.
func Modules(t testing.TB) {
	dir := t.TempDir()
	for _, args := range [][]string{
		{"mod", "init", "cell"}, {"work", "init", ".", testenv.Root(t)}, {"list", "-deps", unpack.Module + "/datasets/...", unpack.Module + "/plotting"},
	} {
		cmd := exec.Command("go", args...)
		cmd.Dir = dir
		cmd.Env = append(cmd.Environ(), "GOWORK=auto", "GOFLAGS=")
		if out, err := cmd.CombinedOutput(); err != nil {
			testenv.Missing(t, "needs the library's dependencies: "+string(out))
		}
	}
}

// Offline gives the test a cache that holds only ECharts, turns the module proxy off, and
// returns the cache. It needs jupyter on PATH.
func Offline(t *testing.T) string {
	runtest.NeedPipes(t)
	testenv.Tool(t, "jupyter")
	Modules(t)
	if _, err := webassets.ECharts.Files(t.Context(), nil); err != nil {
		testenv.Missing(t, err.Error())
	}
	usual, err := files.Cache()
	runtest.Must(t, err)
	cache := t.TempDir()
	runtest.Must(t, os.Symlink(filepath.Join(usual, "npm"), filepath.Join(cache, "npm")))
	t.Setenv("ERGODIC_CACHE", cache)
	t.Setenv("GOPROXY", "off")
	return cache
}

// Kernel returns the folder of the kernel that "ergodic install" makes of the real GoNB, without completion.
func Kernel(t testing.TB, register func(context.Context, string, io.Writer) error) string {
	runtest.NeedGoNB(t)
	Modules(t)
	StandIns(t, "gopls")
	dir := filepath.Join(t.TempDir(), "ergodic")
	runtest.Must(t, register(t.Context(), dir, io.Discard))
	return dir
}
