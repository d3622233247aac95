//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
)

// offline returns a command that runs in dir with no module proxy, and git on files only.
func offline(dir string, env []string, args ...string) *exec.Cmd {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	cmd.Env = append(append(cmd.Environ(), "GOPROXY=off", "GOWORK=off", "GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_GLOBAL="+os.DevNull), env...)
	return cmd
}

func outputOf(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, out)
	}
	return string(out)
}

// repository commits the checkout's files to a new git repository, with a small walkthrough
// that reads a file beside it in place of the real ones.
func repository(t *testing.T) string {
	testenv.Tool(t, "git")
	root, repo := testenv.Root(t), t.TempDir()
	for _, name := range []string{"cmd", "datasets", "demog", "display", "docs", "internal", "kernel", "plotting"} {
		runtest.Must(t, os.CopyFS(filepath.Join(repo, name), os.DirFS(filepath.Join(root, name))))
	}
	tree := files.Tree{"notebooks/data/note.txt": []byte("beside")}
	for _, name := range []string{"README.md", "CONTRIBUTING.md", "NOTICE.md", "doc.go", "go.mod", "go.sum"} {
		tree[name] = surely(os.ReadFile(filepath.Join(root, name)))
	}
	runtest.Must(t, tree.Write(repo))
	runtest.Save(t, filepath.Join(repo, "notebooks", "01-tour.ipynb"), runtest.Notebook(runtest.Display+
		"%%\nnote, _ := os.ReadFile(`data/note.txt`)\ndisplay.CheckThat(`data`, string(note) == `beside`).Show()"))
	for _, args := range []string{"init -q", "add .", "-c user.name=test -c user.email=test@example.test commit -qm test", "tag v0.0.1"} {
		outputOf(t, offline(repo, nil, strings.Fields("git "+args)...))
	}
	return repo
}

func runsFromAnEmptyFolder(t *testing.T, ergodic string) {
	dir := t.TempDir()
	if out := outputOf(t, offline(dir, nil, ergodic, "run")); !strings.Contains(out, "1 agrees") {
		t.Errorf("it said:\n%s", out)
	}
	if entries := surely(os.ReadDir(dir)); len(entries) != 1 || folderContents(t, dir)["out/01-tour.html"] == nil {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestAwayFromTheCheckout(t *testing.T) {
	testenv.Slow(t)
	// go takes the module from a local git URL, as "go install …@v0.0.1" would, but into a
	// module cache of its own. The build then uses the usual cache, which is compiled already.
	modules, bin := t.TempDir(), t.TempDir()
	outputOf(t, offline(bin, []string{
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + repository(t) + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + unpack.Module,
		"GONOPROXY=" + unpack.Module, "GONOSUMDB=" + unpack.Module, "GOMODCACHE=" + modules, "GOFLAGS=-modcacherw",
	}, "go", "mod", "download", unpack.Module+"@v0.0.1"))
	checkout := filepath.Join(modules, unpack.Module+"@v0.0.1")
	outputOf(t, offline(checkout, []string{"GOBIN=" + bin}, "go", "install", "./cmd/ergodic"))

	runtest.Must(t, os.RemoveAll(modules))
	ergodic := filepath.Join(bin, "ergodic")
	t.Run("with the checkout gone", func(t *testing.T) { runsFromAnEmptyFolder(t, ergodic) })
	t.Run("Ctrl-C", func(t *testing.T) { interruptLeavesNothing(t, ergodic) })
}

func interruptLeavesNothing(t *testing.T, ergodic string) {
	dir, temp := t.TempDir(), t.TempDir()
	// Each descendant holds the FIFO open, so it ends when the last of them is gone.
	runtest.Must(t, syscall.Mkfifo(filepath.Join(dir, "alive"), 0o600))
	alive := surely(os.OpenFile(filepath.Join(dir, "alive"), os.O_RDONLY|syscall.O_NONBLOCK, 0))
	defer alive.Close()
	held := surely(os.OpenFile(filepath.Join(dir, "alive"), os.O_WRONLY, 0))
	runtest.Save(t, filepath.Join(dir, "a.ipynb"), runtest.Notebook("!sleep 300 > alive &",
		"%%\nsignal.Ignore(os.Interrupt, syscall.SIGTERM)\nexec.Command(`sh`, `-c`, `(echo started; sleep 300) > alive`).Run()"))
	cmd := offline(dir, []string{"TMPDIR=" + temp}, ergodic, "run", "a.ipynb")
	runtest.Must(t, cmd.Start())
	watchdog := time.AfterFunc(2*time.Minute, func() { _, _ = cmd.Process.Signal(os.Interrupt), alive.Close() })
	defer watchdog.Stop()

	_, err := bufio.NewReader(alive).ReadString('\n')
	runtest.Must(t, err)
	runtest.Must(t, held.Close())
	runtest.Must(t, cmd.Process.Signal(os.Interrupt))
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("it ended with %v", cmd.ProcessState)
	}
	if _, err := io.ReadAll(alive); err != nil {
		t.Errorf("a process outlived the run: %v", err)
	}
	if left := surely(os.ReadDir(temp)); len(left) > 0 {
		t.Errorf("temporary files remain: %v", left)
	}
	for _, pattern := range []string{"a.*", "index.html", ".ergodic-[0-9]*"} {
		if left := surely(filepath.Glob(filepath.Join(dir, "out", pattern))); left != nil {
			t.Errorf("it wrote %v", left)
		}
	}
}

func TestAnotherModuleImportsTheLibrary(t *testing.T) {
	labtest.Modules(t)
	dir := t.TempDir()
	runtest.Must(t, files.Write(filepath.Join(dir, "main.go"), []byte(`package main
			import ("fmt"; "`+unpack.Module+`/demog")
			func main() { fmt.Printf("%.6f", demog.Must(demog.NewLeslie([]float64{1, 1}, []float64{1})).Lambda()) }`)))
	outputOf(t, offline(dir, nil, "go", "mod", "init", "example.test/other"))
	outputOf(t, offline(dir, nil, "go", "work", "init", ".", testenv.Root(t)))
	if got := outputOf(t, offline(dir, []string{"GOWORK=", "GOFLAGS="}, "go", "run", ".")); got != "1.618034" {
		t.Errorf("Fibonacci's rabbits grow by %s", got)
	}
}
