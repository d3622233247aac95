package headless

import (
	"archive/zip"
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/notebook"
)

func transcript(c *notebook.Cell) string {
	var b strings.Builder
	for _, o := range c.Outputs {
		fmt.Fprintf(&b, "%s%s;", o.Text, o.Data.Text("text/plain"))
	}
	return b.String()
}

func TestTextAndRichOutputKeepTheProgramsOrder(t *testing.T) {
	t.Parallel()
	const loop = "%%\nfor i := range 200 { fmt.Fprint(os.Stderr, `e`); fmt.Print(`o`, i); display.Output{Text: `rich`}.Show() }"
	// With that name taken, as it is by gonbui, display cannot use the handshake.
	const asGonbui = "type taken struct{}\nfunc init() { gob.RegisterName(`github.com/janpfeifer/gonb/gonbui/protocol.CommValue`, taken{}) }\n"
	var want strings.Builder
	for i := range 200 {
		fmt.Fprintf(&want, "o%d;e;rich;", i)
	}
	for i, c := range succeed(t, Options{}, runtest.Display+loop, asGonbui+loop).Cells {
		if got := transcript(c); got != want.String() {
			t.Errorf("cell %d gave %s", i+1, got)
		}
	}
}

var richCells = []string{
	"%noautoget\n" + runtest.Display + "%%\ndisplay.Output{Text: `old`, ID: `a`}.Show()\n" +
		"display.Output{Text: `picture`, HTML: `<b>&</b>`, SVG: `<svg/>`, PNG: []byte{1, 2, 3}}.Show()\n" +
		"display.Output{Text: `new`, ID: `a`}.Show()",
	"%%\ndisplay.Output{Text: `newest`, ID: `a`}.Show()\ndisplay.Check(`sum`, 1+1, 2).Show()\ndisplay.Check(`task`, 1, 2).Mark()",
}

func TestRichOutput(t *testing.T) {
	t.Parallel()
	nb := succeed(t, Options{}, richCells...)
	if got := transcript(nb.Cells[0]); got != "newest;picture;" {
		t.Errorf("a repeated id should replace its output, but the cell holds %s", got)
	}
	if got := nb.Cells[0].Outputs[1].Data.Text("image/png"); got != "AQID" {
		t.Errorf("the PNG is %q", got)
	}
	if got := nb.Checks().String(); got != "1 agrees, 0 of 1 exercises right" {
		t.Errorf("the checks are %q", got)
	}
	path := runtest.Save(t, filepath.Join(t.TempDir(), "rich.ipynb"), nb)
	t.Run("is valid", func(t *testing.T) { runtest.Validate(t, path) })
	t.Run("is GoNB's", func(t *testing.T) {
		real, _ := runtest.GoNB(t, path, testenv.Root(t))
		runtest.Same(t, runtest.Load(t, path), real)
	})
}

func TestAutogetTakesAThirdPartyModule(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	f, err := w.Create("example.test/go-odd@v1.0.0/odd.go")
	runtest.Must(t, err)
	_, err = f.Write([]byte("package unlikely\nconst Answer = 42\n"))
	runtest.Must(t, err)
	runtest.Must(t, w.Close())
	proxy := t.TempDir()
	runtest.Must(t, files.Tree{
		"list": []byte("v1.0.0\n"), "v1.0.0.info": []byte(`{"Version":"v1.0.0"}`),
		"v1.0.0.mod": []byte("module example.test/go-odd\n"), "v1.0.0.zip": archive.Bytes(),
	}.Write(filepath.Join(proxy, "example.test", "go-odd", "@v")))
	// A library with no requirements lets the module cache be an empty one of our own.
	lib := t.TempDir()
	runtest.Must(t, files.Tree{"go.mod": []byte("module github.com/ergodic/ergodic\ngo 1.24\n"), "go.sum": nil}.Write(lib))
	opts := Options{Library: lib, KeepGoing: true, Env: []string{
		"GOPROXY=file://" + proxy, "GONOSUMDB=example.test", "GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw"}}

	const use = "import odd \"example.test/go-odd\"\n%%\nfmt.Print(odd.Answer)"
	nb, failures := run(t, opts, "%noautoget\n"+use, "%autoget\n"+use, "import \"example.test/go-odd\"\n%%\nfmt.Print(unlikely.Answer)")
	if len(failures) != 1 || !strings.HasPrefix(failures[0].Error(), "cell 1, line 2: compile error: no required module provides") {
		t.Errorf("only the cell under %%noautoget should fail, but got %v", failures)
	}
	for _, c := range nb.Cells[1:] { // this library lacks what prepares a cell, and the cell must say so
		if got := transcript(c); runtest.Printed(c, "stdout") != "42" || !strings.Contains(got, "could not be prepared") {
			t.Errorf("another cell gave %s", got)
		}
	}
}
