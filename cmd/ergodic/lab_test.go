//go:build unix

package main

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/echarts"
)

func TestLabRefusals(t *testing.T) {
	inEmptyFolder(t)
	t.Setenv("ERGODIC_CACHE", t.TempDir())
	bin := t.TempDir()
	runtest.Must(t, os.Symlink(testenv.Tool(t, "go"), filepath.Join(bin, "go")))
	t.Setenv("PATH", bin)
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"lab -h", 0, "-no-browser"},
		{"lab a.ipynb", 2, "--dir"},
		{"lab --port 70000", 2, "between 1 and 65535"},
		{"lab --dir=", 2, "needs a folder"},
		{"lab --dir /dev/null/x", 1, "a folder that you can write to"},
		{"lab", 1, "package manager.\nMeanwhile, \"ergodic run\""},
	} {
		if status, out := invoke(t, strings.Fields(c.args)...); status != c.status || !strings.Contains(out, c.says) {
			t.Errorf("ergodic %s: status %d, want %d with %q:\n%s", c.args, status, c.status, c.says, out)
		}
	}
}

// startLab starts the command, and returns the address that it prints.
func startLab(t *testing.T, cmd *exec.Cmd) <-chan *url.URL {
	var said strings.Builder
	cmd.Stderr = &said
	out := surely(cmd.StdoutPipe())
	runtest.Must(t, cmd.Start())
	t.Cleanup(func() {
		_, _ = cmd.Process.Signal(os.Interrupt), cmd.Wait()
		t.Log(said.String())
	})
	address := make(chan *url.URL, 1)
	go func() {
		defer close(address)
		for lines := bufio.NewScanner(out); lines.Scan(); {
			if u, err := url.Parse(strings.TrimSpace(lines.Text())); err == nil && u.Scheme == "http" {
				address <- u
			}
		}
	}()
	return address
}

func TestLabAwayFromTheCheckout(t *testing.T) {
	testenv.Slow(t)
	cache := labtest.Offline(t)
	labtest.StandIns(t, "gonb", "goimports", "gopls")
	repo, bin, dir, settings := repository(t), t.TempDir(), t.TempDir(), t.TempDir()
	outputOf(t, offline(repo, []string{"GOBIN=" + bin}, "go", "install", "./cmd/ergodic"))
	runtest.Must(t, os.RemoveAll(repo))

	// This jupyter leaves a process in a group of its own that ignores signals, as a cell
	// may. It and the server hold a FIFO open, which ends when both are gone.
	fifo := filepath.Join(bin, "alive")
	runtest.Must(t, syscall.Mkfifo(fifo, 0o600))
	alive := surely(os.OpenFile(fifo, os.O_RDONLY|syscall.O_NONBLOCK, 0))
	defer alive.Close()
	labtest.Script(t, bin, "jupyter", `case $* in *--no-browser*)
		exec 9>"$ALIVE"
		python3 -c 'import os, signal, time; os.setsid(); signal.signal(15, signal.SIG_IGN); time.sleep(600)' &
		esac
		exec "$REAL" "$@"`)
	env := []string{"PATH=" + bin + ":" + os.Getenv("PATH"), "ALIVE=" + fifo, "REAL=" + testenv.Tool(t, "jupyter"),
		"BROWSER=" + labtest.Script(t, bin, "browser", `echo "$1" >>"$0.log"`), "WSL_DISTRO_NAME="}
	for _, name := range []string{"JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR"} {
		env = append(env, name+"="+settings)
	}
	const config = "jupyter_server_config.py"
	runtest.Must(t, os.WriteFile(filepath.Join(settings, config), []byte("import os; os._exit(1)"), 0o600))

	// Two start at once, on one cache and one folder.
	var labs []*exec.Cmd
	var addresses []<-chan *url.URL
	ports := []net.Listener{surely(net.Listen("tcp", "127.0.0.1:0")), surely(net.Listen("tcp", "127.0.0.1:0"))}
	for i, flag := range []string{"--no-browser", "--solutions"} {
		_, port, _ := net.SplitHostPort(ports[i].Addr().String())
		runtest.Must(t, ports[i].Close())
		labs = append(labs, offline(dir, env, filepath.Join(bin, "ergodic"), "lab", "--port", port, flag))
		addresses = append(addresses, startLab(t, labs[i]))
	}
	var token string
	for i := range labs {
		u := <-addresses[i]
		if u == nil || u.Host != ports[i].Addr().String() || u.Path != "/lab/tree/01-tour.ipynb" || u.Query().Get("token") == token {
			t.Fatalf("the address is %v", u)
		}
		token = u.Query().Get("token")
		for path, want := range map[string]string{
			"/api/contents": "403",
			"/api/contents/data/note.txt?token=" + token: `"beside"`,
			"/api/contents/01-tour.ipynb?token=" + token: `"trusted": true`,
			"/api/kernelspecs?token=" + token:            `{"default": "ergodic"`,
			"/api/kernelspecs/ergodic?token=" + token:    `"Go (ergodic)"`,
			"/api/kernelspecs/gonb?token=" + token:       "-go_work=" + filepath.Join(cache, "library"),
			"/lab?token=" + token:                        `"ergodicECharts": "/static/ergodic/echarts.min.js"`,
			"/static/ergodic/echarts.min.js":             `"` + echarts.Version + `"`,
		} {
			response := surely(http.Get("http://" + u.Host + path))
			if got := response.Status + string(surely(io.ReadAll(response.Body))); !strings.Contains(got, want) {
				t.Errorf("%s lacks %s: %.600s", path, want, got)
			}
			runtest.Must(t, response.Body.Close())
		}
	}
	if opened := string(surely(os.ReadFile(filepath.Join(bin, "browser.log")))); strings.Count(opened, "file://") != 1 || strings.Contains(opened, token) {
		t.Errorf("the browser was sent to %q", opened)
	}

	for i, signal := range []os.Signal{os.Interrupt, syscall.SIGHUP} {
		runtest.Must(t, labs[i].Process.Signal(signal))
		<-addresses[i]
		runtest.Must(t, labs[i].Wait())
	}
	watchdog := time.AfterFunc(30*time.Second, func() { _ = alive.Close() })
	defer watchdog.Stop()
	if _, err := io.ReadAll(alive); err != nil {
		t.Errorf("a process outlived the lab: %v", err)
	}
	if left := surely(filepath.Glob(filepath.Join(cache, "lab", "server-*"))); left != nil {
		t.Errorf("the tokens remain in %v", left)
	}
	if now := folderContents(t, settings).Names(); len(now) != 1 || now[0] != config {
		t.Errorf("the user's Jupyter folders hold %v", now)
	}
}
