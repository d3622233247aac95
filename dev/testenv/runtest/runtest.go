// Package runtest helps to test notebooks: it makes small ones, runs them on the real
// GoNB kernel, and compares what two runs gave.
package runtest

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// Display is the line that imports package display.
const Display = `import "` + cellmode.Module + `/display"` + "\n"

// NeedPipes skips a test on a system where notebooks cannot run.
func NeedPipes(t testing.TB) {
	if runtime.GOOS == "windows" {
		t.Skip("notebooks run under WSL, not native Windows")
	}
}

// Notebook returns a notebook of code cells. A source that starts with "# " is Markdown.
func Notebook(sources ...string) *notebook.Notebook {
	nb := &notebook.Notebook{Format: 4, Minor: 5, Metadata: map[string]any{}}
	for i, source := range sources {
		c := &notebook.Cell{Type: "code", ID: fmt.Sprint(i), Source: notebook.Text(source)}
		if strings.HasPrefix(source, "# ") {
			c.Type = "markdown"
		}
		nb.Cells = append(nb.Cells, c)
	}
	return nb
}

// Save writes a notebook to path, and returns path.
func Save(t testing.TB, path string, nb *notebook.Notebook) string {
	t.Helper()
	data, err := nb.Bytes()
	Must(t, err)
	Must(t, files.Write(path, data))
	return path
}

// Load reads a notebook.
func Load(t testing.TB, path string) *notebook.Notebook {
	t.Helper()
	nb, _, err := notebook.Read(path)
	Must(t, err)
	return nb
}

// Must ends the test if there is an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Printed returns all that a cell wrote to "stdout" or "stderr".
func Printed(c *notebook.Cell, stream string) string {
	var b strings.Builder
	for _, o := range c.Outputs {
		if o.Stream == stream {
			b.WriteString(string(o.Text))
		}
	}
	return b.String()
}

// Same reports each cell whose outputs differ between two runs of a notebook. It leaves
// aside the order of text against rich output, which GoNB does not fix.
func Same(t testing.TB, got, want *notebook.Notebook) {
	t.Helper()
	for i, c := range want.Cells {
		if a, b := digest(got.Cells[i]), digest(c); a != b {
			at := 0
			for at < min(len(a), len(b)) && a[at] == b[at] {
				at++
			}
			from := max(0, at-100)
			t.Errorf("cell %d differs:\n%s\n got: …%.300s\nwant: …%.300s", c.Count, c.Source, a[from:], b[from:])
		}
	}
}

func digest(c *notebook.Cell) string {
	text := fmt.Sprintf("count %d stdout %q stderr %q", c.Count, Printed(c, "stdout"), Printed(c, "stderr"))
	for _, o := range c.Outputs {
		if o.Type == "stream" {
			continue
		}
		data := map[string]string{}
		for mime := range o.Data {
			data[mime] = o.Data.Text(mime)
		}
		text += fmt.Sprintf(" %s %q %v", o.Type, data, o.Metadata)
	}
	return text
}

//go:embed execute.py
var executeScript string

// NeedGoNB returns the real kernel's program. Without it, it skips the test, in CI too.
func NeedGoNB(t testing.TB) string {
	t.Helper()
	gonb, err := exec.LookPath("gonb")
	if err != nil {
		t.Skip("needs gonb on PATH")
	}
	testenv.Tool(t, "goimports")
	return gonb
}

// GoNB is [OnKernel] for a stock GoNB that has the library.
func GoNB(t testing.TB, path, libraryDir string, env ...string) (*notebook.Notebook, []time.Duration) {
	t.Helper()
	return OnKernel(t, path, StockKernel(t, libraryDir), env...)
}

// StockKernel returns the folder of a stock GoNB that has the library.
func StockKernel(t testing.TB, libraryDir string) string {
	t.Helper()
	spec, err := json.Marshal(map[string]any{
		"argv":         []string{NeedGoNB(t), "--kernel", "{connection_file}", "-go_work=" + libraryDir, "-raw_error"},
		"display_name": "Go (gonb)", "language": "go", "interrupt_mode": "message",
	})
	Must(t, err)
	kernel := t.TempDir()
	Must(t, files.Write(filepath.Join(kernel, "kernel.json"), spec))
	return kernel
}

// OnKernel runs the notebook at path on the kernel in a folder, through nbclient, with settings of
// its own and no module proxy. It returns the result and how long each code cell took.
func OnKernel(t testing.TB, path, kernel string, env ...string) (*notebook.Notebook, []time.Duration) {
	t.Helper()
	home := t.TempDir()
	spec, err := os.ReadFile(filepath.Join(kernel, "kernel.json"))
	Must(t, errors.Join(err, files.Write(filepath.Join(home, "kernels", "gonb", "kernel.json"), spec)))
	cmd := exec.Command(python(t), "-c", executeScript, path, filepath.Join(home, "executed.ipynb"))
	cmd.Env = append(append(os.Environ(), "JUPYTER_DATA_DIR="+home, "JUPYTER_CONFIG_DIR="+home, "JUPYTER_RUNTIME_DIR="+home,
		"IPYTHONDIR="+home, "TMPDIR="+home, "GOPROXY=off"), env...)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("nbclient: %v\n%s", err, out[max(0, len(out)-4000):])
	}

	nb := Load(t, filepath.Join(home, "executed.ipynb"))
	var took []time.Duration
	for _, c := range nb.Cells {
		if number, ok := c.Metadata["seconds"].(json.Number); ok {
			seconds, err := number.Float64()
			Must(t, err)
			took = append(took, time.Duration(seconds*float64(time.Second)))
		}
	}
	return nb, took
}

// python returns the interpreter that Jupyter is installed for.
func python(t testing.TB) string {
	t.Helper()
	jupyter, err := filepath.EvalSymlinks(testenv.Tool(t, "jupyter"))
	Must(t, err)
	if beside, err := exec.LookPath(filepath.Join(filepath.Dir(jupyter), "python3")); err == nil {
		return beside
	}
	return testenv.Tool(t, "python3")
}

// Validate checks notebook files with Jupyter's own nbformat, taking warnings as errors.
func Validate(t testing.TB, paths ...string) {
	t.Helper()
	const script = `import json, sys, warnings, nbformat
warnings.simplefilter("error")
for path in sys.argv[1:]:
    print(path)
    with open(path, encoding="utf-8") as f:
        nbformat.validate(json.load(f))`
	out, err := exec.Command(python(t), append([]string{"-c", script}, paths...)...).CombinedOutput()
	if strings.Contains(string(out), "No module named") {
		testenv.Missing(t, "needs Python's nbformat")
	} else if err != nil {
		t.Errorf("nbformat: %v\n%.3000s", err, out)
	}
}

// HasFailed reports whether a cell has ended in an error.
func HasFailed(c *notebook.Cell) bool {
	return slices.ContainsFunc(c.Outputs, func(o *notebook.Output) bool { return o.Type == "error" })
}

// Clean ends the test if a cell has failed.
func Clean(t testing.TB, nb *notebook.Notebook) {
	t.Helper()
	for _, c := range nb.Cells {
		if HasFailed(c) {
			t.Fatalf("%s\nfailed:\n%.2000s", c.Source, digest(c))
		}
	}
}
