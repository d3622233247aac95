//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/jupyter"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

// TestMain lets the test's executable be each of the programs, by the name that it is called under.
func TestMain(m *testing.M) {
	switch filepath.Base(os.Args[0]) {
	case "kernel", "go", "goimports", "gopls":
		main()
	case "double":
		if os.Args[1] == "-V" {
			fmt.Println(os.Getenv("VERSION_OF_DOUBLE"))
			return
		}
		runDouble(os.Args[1:])
	default:
		os.Exit(m.Run())
	}
}

// A testKernel has been started as Jupyter starts one.
type testKernel struct {
	*jupyter.Client
	dir string // in which its cells run
}

// start starts a kernel on a GoNB, or for "" on the double. Later settings in env replace earlier ones.
func start(t *testing.T, realGoNB string, env ...string) testKernel {
	self, err := os.Executable()
	runtest.Must(t, err)
	bin, dir := t.TempDir(), t.TempDir()
	for _, name := range []string{"kernel", "go", "goimports", "gopls", "double"} {
		runtest.Must(t, os.Symlink(self, filepath.Join(bin, name)))
	}
	if realGoNB == "" {
		realGoNB = filepath.Join(bin, "double")
	}
	goimports, _ := exec.LookPath("goimports")
	gopls, _ := exec.LookPath("gopls")
	cmd := exec.Command(filepath.Join(bin, "kernel"), gonb.Arguments(testenv.Root(t))...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOFLAGS=-buildvcs=false", "GOWORK=auto", "VERSION_OF_DOUBLE="+gonb.Version,
		"ERGODIC_INTERNAL_GONB="+realGoNB, "ERGODIC_INTERNAL_GO="+testenv.Tool(t, "go"), "ERGODIC_INTERNAL_LIBRARY="+testenv.Root(t),
		"ERGODIC_INTERNAL_GOIMPORTS="+goimports, "ERGODIC_INTERNAL_GOPLS="+gopls)
	cmd.Env = append(cmd.Env, env...)
	return testKernel{jupyter.Start(t, cmd), dir}
}

// onBoth runs a test on the double, and on the real GoNB if there is one.
func onBoth(t *testing.T, test func(*testing.T, testKernel), env ...string) {
	t.Parallel()
	t.Run("on a double", func(t *testing.T) { test(t, start(t, "", env...)) })
	t.Run("on GoNB", func(t *testing.T) { test(t, start(t, runtest.NeedGoNB(t), env...)) })
}

// eventually waits for something to be so.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(5 * time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatal("it never happened that", what)
		}
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
