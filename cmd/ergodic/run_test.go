package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
)

// inEmptyFolder moves the test to a new folder, with no module proxy.
func inEmptyFolder(t *testing.T) {
	runtest.NeedPipes(t)
	t.Chdir(t.TempDir())
	t.Setenv("GOPROXY", "off")
}

// wantRun calls ergodic run, and checks its status and that it says each of the phrases.
func wantRun(t *testing.T, args string, status int, phrases ...string) {
	t.Helper()
	got, out := invoke(t, strings.Fields("run "+args)...)
	if got != status {
		t.Fatalf("ergodic run %s: status %d, want %d:\n%s", args, got, status, out)
	}
	for _, phrase := range phrases {
		if !strings.Contains(out, phrase) {
			t.Errorf("ergodic run %s does not say %q:\n%s", args, phrase, out)
		}
	}
}

func folderContents(t *testing.T, dir string) files.Tree {
	tree, err := files.Read(os.DirFS(dir), nil)
	runtest.Must(t, err)
	return tree
}

func TestRunWritesTheSameBytesTwice(t *testing.T) {
	testenv.Slow(t)
	inEmptyFolder(t)
	runtest.Save(t, "good.ipynb", runtest.Notebook("# Good $x$", runtest.Display+"%%\nfmt.Println(1)\ndisplay.Check(`one`, 1, 1).Show()"))
	runtest.Save(t, "bad.ipynb", runtest.Notebook("var x = 1", "%%\npanic(`no`)"))
	for _, out := range []string{"first", "second", "second"} {
		wantRun(t, "bad.ipynb good.ipynb --out "+out, 1, "bad.ipynb: cell 2, line 2: panic: no\n    2 | panic(`no`)",
			"1 agrees", filepath.Join(out, "good.html"), "1 of 2 notebooks failed")
	}
	first := folderContents(t, "first")
	if !reflect.DeepEqual(first, folderContents(t, "second")) {
		t.Error("two runs differ")
	}
	for name, want := range map[string]string{"index.html": "Good x", "bad.html": "panic: no", "good.ipynb": `"1\n"`} {
		if !strings.Contains(string(first[name]), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
	t.Run("valid", func(t *testing.T) { runtest.Validate(t, "first/good.ipynb", "first/bad.ipynb") })
}

func TestRunLosesNoFile(t *testing.T) {
	inEmptyFolder(t)
	runtest.Save(t, "a.ipynb", runtest.Notebook("!echo hello"))
	wantRun(t, "a.ipynb --out edited", 0)
	runtest.Must(t, files.Tree{"site/index.html": []byte("mine"), "edited/a.ipynb": []byte("my edits"), "soft/x": nil, "hard/x": nil}.Write("."))
	runtest.Must(t, os.Symlink("../a.ipynb", "soft/a.ipynb"))
	runtest.Must(t, os.Link("a.ipynb", "hard/a.ipynb"))
	here, alias := surely(os.Getwd()), filepath.Join(t.TempDir(), "alias")
	runtest.Must(t, os.Symlink(here, alias))

	before := folderContents(t, ".")
	for args, says := range map[string]string{
		"a.ipynb --out .":                 "would overwrite the notebook a.ipynb",
		"a.ipynb --out . --force":         "would overwrite",
		"a.ipynb --out " + alias:          "would overwrite",
		"a.ipynb --out soft --force":      "would overwrite",
		"a.ipynb --out hard":              "would overwrite",
		"soft/a.ipynb --out .":            "would overwrite",
		"a.ipynb --out site":              "was not written by ergodic run",
		"a.ipynb --out edited":            "has been changed since",
		"a.ipynb --out a.ipynb":           "is a file",
		"a.ipynb --marks site/index.html": "already exists",
		"a.ipynb --marks out/a.html":      "where the pages go",
		"a.ipynb --marks a.ipynb --force": "one of the submissions",
		"a.ipynb missing.ipynb":           `no notebook or folder "missing.ipynb"`,
		"site":                            "no .ipynb file in site",
	} {
		wantRun(t, args, 1, says)
	}
	if !reflect.DeepEqual(folderContents(t, "."), before) {
		t.Error("a refusal changed the folder")
	}
	wantRun(t, "a.ipynb --out site --force", 0)
}

func TestRunKeepsNotebooksOfOneNameApart(t *testing.T) {
	inEmptyFolder(t)
	for _, name := range []string{"x/a", "y/A", "index"} {
		runtest.Save(t, name+".ipynb", runtest.Notebook("# From "+name))
	}
	wantRun(t, "x/a.ipynb y/A.ipynb ./x/a.ipynb index.ipynb", 0)
	out := folderContents(t, "out")
	for name, want := range map[string]string{"a.html": "From x/a", "A-2.html": "From y/A", "index-2.html": "From index", "index.html": "A-2.html"} {
		if !strings.Contains(string(out[name]), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
	if out["a-3.html"] != nil {
		t.Error("a notebook that was named twice ran twice")
	}
}

// The download itself is tested against a local server in datasets/download. Here it is
// switched off, and its refusal shows that the flag asks for it.
func TestRunGoesOnWhenTheDownloadFails(t *testing.T) {
	inEmptyFolder(t)
	runtest.Save(t, "a.ipynb", runtest.Notebook("!echo $ERGODIC_DOWNLOAD"))
	t.Setenv("ERGODIC_CACHE", t.TempDir())
	t.Setenv("ERGODIC_WPP", "")
	t.Setenv("ERGODIC_DOWNLOAD", "0")
	status, out := invoke(t, "run", "a.ipynb", "--download")
	if status != 0 || !strings.Contains(out, "Warning: ") || !strings.Contains(out, "ERGODIC_WPP") || !strings.Contains(out, "built-in populations") {
		t.Errorf("status %d:\n%s", status, out)
	}
	if got := runtest.Printed(runtest.Load(t, "out/a.ipynb").Cells[0], "stdout"); got != "0\n" {
		t.Errorf("the cells see ERGODIC_DOWNLOAD=%s", got)
	}
}

func TestRunInPlace(t *testing.T) {
	inEmptyFolder(t)
	runtest.Save(t, "real/a.ipynb", runtest.Notebook("!echo $ERGODIC_DOWNLOAD"))
	runtest.Must(t, os.Chmod("real/a.ipynb", 0o600))
	runtest.Must(t, os.Symlink("real/a.ipynb", "a.ipynb"))
	t.Setenv("ERGODIC_DOWNLOAD", "1")
	t.Setenv("ERGODIC_WPP", t.TempDir()) // so that there is nothing to download
	for flags, want := range map[string]string{"": "0\n", "--download --out .": "1\n"} {
		wantRun(t, "a.ipynb --in-place "+flags, 0)
		if got := runtest.Printed(runtest.Load(t, "real/a.ipynb").Cells[0], "stdout"); got != want {
			t.Errorf("with %q the notebook holds %q, want %q", flags, got, want)
		}
	}
	if surely(os.Lstat("a.ipynb")).Mode().IsRegular() || surely(os.Stat("a.ipynb")).Mode().Perm() != 0o600 {
		t.Error("the link or the permissions were lost")
	}

	runtest.Save(t, "kept/fails.ipynb", runtest.Notebook("!echo hello", "%nonsense"))
	before := folderContents(t, "kept")
	wantRun(t, "kept --in-place", 1)
	if !reflect.DeepEqual(folderContents(t, "kept"), before) {
		t.Error("a notebook that failed was rewritten")
	}
	runtest.Save(t, "edited.ipynb", runtest.Notebook("!echo >> edited.ipynb"))
	wantRun(t, "edited.ipynb --in-place", 1, "changed while it was running")
}

func TestRunMarks(t *testing.T) {
	testenv.Slow(t)
	inEmptyFolder(t)
	submit := func(name, first, second string) {
		runtest.Save(t, "class/"+name+".ipynb", runtest.Notebook(runtest.Display,
			"var first = "+first+"\n%%\ndisplay.Check(`=first`, first, 1).Mark()",
			"var second = "+second+"\n%%\ndisplay.Check(`second`, second, 2).Mark()"))
	}
	submit("a-typo", "1 +", "2")
	submit("b/lab", "1", "2")
	submit("b/.ipynb_checkpoints/lab", "0", "0")
	submit("c-wrong", "1", "3")
	submit("d-panics", "func() int { panic(`oops`) }()", "2")
	submit("e-endless", "func() int { time.Sleep(time.Hour); return 1 }()", "2")
	runtest.Must(t, files.Write("class/f-empty.ipynb", nil))
	wantRun(t, "class --marks marks.csv --timeout 2s", 1, "4 of 6 notebooks failed", "The marks are in marks.csv")

	got, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(surely(os.ReadFile("marks.csv"))), "\uFEFF"))).ReadAll()
	runtest.Must(t, err)
	want := []string{
		"submission|'=first|second|total|problem",
		"class/a-typo.ipynb||1|1|cell 2, line 2: compile error",
		"class/b/lab.ipynb|1|1|2|",
		"class/c-wrong.ipynb|1|0|1|",
		"class/d-panics.ipynb||1|1|cell 2, line 1: panic: the variable first has no value: oops",
		"class/e-endless.ipynb||1|1|cell 2: stopped: it was still running after 2s",
		"class/f-empty.ipynb|||0|the file is empty",
	}
	if len(got) != len(want) {
		t.Fatalf("the marks are %q", got)
	}
	for i, row := range got {
		if line := strings.Join(row, "|"); !strings.HasPrefix(line, want[i]) || strings.HasSuffix(want[i], "|") && line != want[i] {
			t.Errorf("got %s\nwant %s", line, want[i])
		}
	}
}

func surely[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
