//go:build unix

package lab

import (
	"archive/zip"
	"bytes"
	"context"
	"debug/buildinfo"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/files"
)

// standInProxy returns a module proxy in a folder. Its GoNB has the flag and nothing else.
func standInProxy(t *testing.T) string {
	goMod, root := []byte("module "+gonb.pkg+"\n"), gonb.pkg+"@"+gonb.version
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for name, data := range map[string][]byte{"go.mod": goMod,
		"main.go": []byte(`package main; import "flag"; func main() { flag.String("go_work", "", ""); flag.Parse() }`)} {
		f, err := w.Create(root + "/" + name)
		must(t, err)
		_, err = f.Write(data)
		must(t, err)
	}
	must(t, w.Close())
	dir, v := t.TempDir(), gonb.version
	must(t, files.Tree{"list": []byte(v), v + ".info": fmt.Appendf(nil, `{"Version":%q}`, v), v + ".mod": goMod, v + ".zip": archive.Bytes()}.
		Write(filepath.Join(dir, gonb.pkg, "@v")))
	return "file://" + dir
}

func TestGoNBIsInstalledOnce(t *testing.T) {
	s, said := fresh(t)
	bin := onlyOnPath(t, "go")
	// The stand-in must never enter the real module cache.
	for name, value := range map[string]string{"GOMODCACHE": t.TempDir(), "GOFLAGS": "-modcacherw -mod=vendor", "GOSUMDB": "off", "GONOPROXY": "none"} {
		t.Setenv(name, value)
	}

	t.Setenv("GOPROXY", "file://"+t.TempDir())
	_, err := s.tool(t.Context(), gonb)
	says(t, err, "cannot install gonb v0.11.4", "no such file", "put a gonb of your own on PATH")

	// An install that was cut short has left a program, and the one on PATH is old.
	dir := s.path("tools", "gonb-"+gonb.version)
	must(t, os.MkdirAll(dir, 0o755))
	labtest.Script(t, dir, "gonb", "echo -go_work")
	old := labtest.Script(t, bin, "gonb", "echo -install -kernel")
	t.Setenv("GOPROXY", standInProxy(t))
	said()
	installed, err := s.tool(t.Context(), gonb)
	must(t, err)
	says(t, said(), "Passing over "+old, "Installing gonb v0.11.4")
	if info, err := buildinfo.ReadFile(installed); err != nil || info.Main.Version != "v0.11.4" {
		t.Errorf("it installed %v (%v)", info, err)
	}

	must(t, os.Remove(old))
	t.Setenv("GOPROXY", "off")
	if again, err := s.tool(t.Context(), gonb); again != installed || err != nil || said() != "" {
		t.Errorf("the second start gave %s, %v", again, err)
	}
	recent := labtest.Script(t, bin, "gonb", "echo -go_work")
	if path, err := s.tool(t.Context(), gonb); path != recent || err != nil {
		t.Errorf("with a recent one on PATH it gave %s, %v", path, err)
	}
}

func TestCellsRunWithoutGopls(t *testing.T) {
	testenv.Slow(t)
	s, said := fresh(t)
	onlyOnPath(t, "go")
	labtest.StandIns(t, "gonb", "goimports")
	_, err := s.kernel(t.Context())
	must(t, err)
	says(t, said(), "Warning: cannot install gopls", "without completion")
}

// python returns a script that answers as a Python does. Its pip runs the given command.
func python(version, state, pip string) string {
	return fmt.Sprintf(`case $* in
		-E*) echo python %s %s ;;
		*"-m venv"*) mkdir "$4/bin" && cp "$0" "$4/bin/python" ;;
		*"-m pip"*) %s ;;
		esac`, version, state, pip)
}

func TestPythonsFaultsHaveRemedies(t *testing.T) {
	for name, c := range map[string]struct {
		programs map[string]string
		says     []string
	}{
		"none":    {nil, []string{"there is none on PATH", "Python 3.9 or later"}},
		"too old": {map[string]string{"python": python("2 7", "bare", ""), "python3": python("3 8", "venv", "")}, []string{"(Python 3.8) is too old", "3.9 or later"}},
		"Debian":  {map[string]string{"python3": python("3 11", "bare", "")}, []string{"lacks the venv", "apt install python3-venv"}},
		"offline": {map[string]string{"python3": python("3 13", "venv", "echo Temporary failure in name resolution; exit 1")},
			[]string{"cannot install JupyterLab 4.7.0", "name resolution", "Check the network"}},
		"a newer one beside an old": {map[string]string{"python3": python("3 6", "venv", ""), "python3.10": python("3 10", "venv", `echo "$@"; exit 1`)},
			[]string{"jupyterlab==4.5.11", "pip config list"}},
	} {
		t.Run(name, func(t *testing.T) {
			s, _ := fresh(t)
			bin := onlyOnPath(t, "mkdir", "cp")
			for name, body := range c.programs {
				labtest.Script(t, bin, name, body)
			}
			_, err := s.jupyter(t.Context())
			says(t, err, c.says...)
		})
	}
}

func TestJupyterIsInstalledOnce(t *testing.T) {
	s, said := fresh(t)
	bin := onlyOnPath(t, "mkdir", "cp", "sleep")
	labtest.Script(t, bin, "jupyter", "echo 3.6.8")

	// Ctrl-C comes while pip is at work.
	started := filepath.Join(bin, "started")
	labtest.Script(t, bin, "python3", python("3 12", "venv", ": >'"+started+"'; sleep 300"))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	go func() {
		defer cancel()
		for _, err := os.Stat(started); err != nil && ctx.Err() == nil; _, err = os.Stat(started) {
			time.Sleep(10 * time.Millisecond)
		}
	}()
	if _, err := s.jupyter(ctx); err == nil {
		t.Fatal("an interrupted install succeeded")
	}
	says(t, said(), "it has JupyterLab 3.6.8, not 4")

	labtest.Script(t, bin, "python3", python("3 12", "venv", ":"))
	labtest.Script(t, bin, "jupyter", "echo 'Jupyter command `jupyter-lab` not found.'; exit 1")
	installs := func(want bool) string {
		t.Helper()
		path, err := s.jupyter(t.Context())
		must(t, err)
		if text := said(); strings.Contains(text, "Installing JupyterLab") != want || !strings.Contains(text, "it has no JupyterLab") {
			t.Errorf("it said %q", text)
		}
		return path
	}
	installs(true)
	path := installs(false)
	labtest.Script(t, filepath.Dir(path), "python", "exit 1") // as after an upgrade of the system
	installs(true)

	recent := labtest.Script(t, bin, "jupyter", "echo 'a warning'; echo 4.2.5")
	if path, err := s.jupyter(t.Context()); path != recent || err != nil {
		t.Errorf("with a recent one on PATH it gave %s, %v", path, err)
	}
}

func TestAServerThatDiesIsQuoted(t *testing.T) {
	s, _ := fresh(t)
	jupyter := labtest.Script(t, t.TempDir(), "jupyter", "echo ImportError: no zmq; exit 1")
	_, err := s.serve(t.Context(), jupyter, installation{}, "")
	says(t, err, "did not start", "ImportError: no zmq", "Repair "+jupyter)
}
