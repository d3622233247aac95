// Package testenv finds what some tests need and a bare clone lacks: the
// shared data beside the repository, and programs such as npm or a browser.
//
// A test that lacks one is skipped with the reason. When ERGODIC_CI is set it
// fails instead, so that CI cannot pass by skipping.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing ends a test that cannot run here: a skip, or a failure in CI.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("ERGODIC_CI") != "" {
		t.Fatalf("%s (ERGODIC_CI is set, so this test may not be skipped)", reason)
	}
	t.Skip(reason)
}

// Slow skips a test that takes many seconds, unless ERGODIC_CI or ERGODIC_SLOW is set.
func Slow(t testing.TB) {
	t.Helper()
	if !runsSlowTests() {
		t.Skip("slow: .ci/run runs it, and so does ERGODIC_SLOW=1")
	}
}

func runsSlowTests() bool { return os.Getenv("ERGODIC_CI") != "" || os.Getenv("ERGODIC_SLOW") != "" }

// Rounds returns how many seeds a property test should try: a few, or more among the slow tests.
func Rounds(quick, slow int) int {
	if runsSlowTests() {
		return slow
	}
	return quick
}

// startDir is read before any test can change the working directory.
var startDir, startErr = os.Getwd()

// Root returns the module's folder.
func Root(t testing.TB) string {
	t.Helper()
	if startErr != nil {
		t.Fatal(startErr)
	}
	for dir := startDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatalf("no go.mod in or above %s", startDir)
	return ""
}

// Shared returns a path under the folder "shared" beside the repository.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	path := filepath.Join(filepath.Dir(Root(t)), "shared", filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "needs "+path)
	}
	return path
}

// Tool returns the path of a program on PATH.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "needs "+name+" on PATH")
	}
	return path
}

// NodeModule returns the path of a file that "npm ci --prefix .ci" installs, such as
// NodeModule(t, "echarts", "dist", "echarts.min.js").
func NodeModule(t testing.TB, elem ...string) string {
	t.Helper()
	path := filepath.Join(Root(t), ".ci", "node_modules", filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "needs "+path+": run npm ci --prefix .ci")
	}
	return path
}
