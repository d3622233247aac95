//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
)

func TestInstallBesideAStockKernel(t *testing.T) {
	testenv.Slow(t)
	cache := labtest.Offline(t)
	labtest.StandIns(t, "gonb", "goimports", "gopls")
	prefix := filepath.Join(t.TempDir(), "the class's hub")
	data := filepath.Join(prefix, "share", "jupyter")
	t.Setenv("JUPYTER_DATA_DIR", data)
	const stock = `{"argv": ["gonb"], "display_name": "Go (gonb)", "language": "go"}`
	dir, stockFile := filepath.Join(data, "kernels", "ergodic"), filepath.Join(data, "kernels", "gonb", "kernel.json")
	runtest.Must(t, files.Write(stockFile, []byte(stock)))
	expect := func(status int, says string, args ...string) {
		t.Helper()
		if got, out := invoke(t, append([]string{"install"}, args...)...); got != status || !strings.Contains(out, says) {
			t.Fatalf("%q: status %d, want %d with %q:\n%s", args, got, status, says, out)
		}
	}
	expect(2, "not both", "--user", "--prefix", prefix)
	expect(2, "needs a folder", "--prefix", "")
	expect(0, dir, "--user")
	mask := syscall.Umask(0o077)
	defer syscall.Umask(mask)
	expect(0, dir, "--prefix", prefix)
	isOpenToAll(t, dir)
	servesANewUser(t, dir)

	var listed struct {
		Kernelspecs map[string]struct{ Spec struct{ Argv []string } }
	}
	runtest.Must(t, json.Unmarshal(surely(exec.Command("jupyter", "kernelspec", "list", "--json").Output()), &listed))
	argv := listed.Kernelspecs["ergodic"].Spec.Argv
	if len(argv) == 0 || listed.Kernelspecs["gonb"].Spec.Argv == nil || strings.Contains(string(surely(os.ReadFile(filepath.Join(dir, "kernel.json")))), cache) {
		t.Fatalf("Jupyter lists %+v, or the kernel needs the cache", listed)
	}
	start := exec.Command(argv[0], argv[1:]...)
	start.Env = append(start.Environ(), "ERGODIC_INTERNAL_GONB="+filepath.Join(dir, "tools", "gonb"))
	if out := string(surely(start.Output())); !strings.Contains(out, "-go_work") {
		t.Errorf("the kernel's program did not start GoNB: %s", out)
	}

	mine := filepath.Join(dir, "notes.txt")
	runtest.Must(t, files.Write(mine, nil))
	expect(1, "notes.txt", "--remove")
	runtest.Must(t, os.Remove(mine))
	expect(0, "Removed", "--remove")
	expect(0, "There is no kernel", "--remove")
	runtest.Must(t, files.Write(filepath.Join(dir, "kernel.json"), []byte(stock)))
	expect(1, "left as it is")
	expect(1, "left as it is", "--remove")
	if entries := surely(os.ReadDir(filepath.Dir(dir))); string(surely(os.ReadFile(stockFile))) != stock || len(entries) != 2 {
		t.Errorf("the stock kernel has changed, or something is left among %v", entries)
	}
}

func isOpenToAll(t *testing.T, dir string) {
	runtest.Must(t, filepath.Walk(dir, func(path string, info os.FileInfo, err error) error {
		if err == nil && info.Mode()&0o005 != info.Mode()>>6&0o005 {
			return fmt.Errorf("%s has the mode %v", path, info.Mode())
		}
		return err
	}))
}

const chartCell = `package main
import (
	"` + unpack.Module + `/datasets"
	_ "` + unpack.Module + `/kernel/cell/keep"
	"` + unpack.Module + `/kernel/cell/show"
	"` + unpack.Module + `/plotting"
)
func main() { show.Values(plotting.Pyramid(datasets.Togo1960())) }`

// servesANewUser builds a cell with a chart in the kernel's environment, with empty caches and no module proxy.
func servesANewUser(t *testing.T, dir string) {
	var spec struct{ Env map[string]string }
	runtest.Must(t, json.Unmarshal(surely(os.ReadFile(filepath.Join(dir, "kernel.json"))), &spec))
	home, cell := t.TempDir(), t.TempDir()
	runtest.Must(t, files.Write(filepath.Join(cell, "main.go"), []byte(chartCell)))
	cmd := exec.Command("sh", "-ec", `go mod init cell; go work init . "$ERGODIC_INTERNAL_LIBRARY"; go build -o cell; ./cell`)
	cmd.Dir = cell
	cmd.Env = []string{"HOME=" + home, "GOPROXY=off", "GONB_TMP_DIR=" + cell, "PATH=" + filepath.Join(dir, "step") + ":" + os.Getenv("PATH")}
	for name, value := range spec.Env {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "Age pyramid: Togo") {
		t.Fatalf("%v:\n%s", err, out)
	}
	size := 0
	for _, data := range surely(files.Read(os.DirFS(home), nil)) {
		size += len(data)
	}
	if size > 20e6 { // compiling the library takes over 200 MB
		t.Errorf("the cell wrote %d bytes to the user's home", size)
	}
}
