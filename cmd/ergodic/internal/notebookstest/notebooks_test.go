package notebookstest

import (
	"bytes"
	"errors"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/nbhtml"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/headless"
	"github.com/ergodic/ergodic/kernel/notebook"
)

const maxSize = 1_500_000

// committed returns the path of a file in the notebooks folder.
func committed(t *testing.T, name string) string {
	return filepath.Join(testenv.Root(t), "notebooks", name)
}

// ofTheWorld are the notebooks whose committed outputs are with the UN's data.
var ofTheWorld = []string{"03-kim.ipynb", "08-many-populations.ipynb", "09-real-populations.ipynb"}

// each runs a test for every notebook, in its own copy of their folder. env gives the
// World Population Prospects to those ofTheWorld, and to no other.
func each(t *testing.T, test func(t *testing.T, file string, content []byte, env []string)) {
	runtest.NeedPipes(t)
	tree, err := unpack.Notebooks()
	runtest.Must(t, err)
	found := false
	for _, name := range tree.Names() {
		if path.Ext(name) != ".ipynb" {
			continue
		}
		found = true
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			runtest.Must(t, tree.Write(dir))
			world := ""
			if slices.Contains(ofTheWorld, name) {
				world = testenv.Shared(t, "data", "wpp2019")
			}
			test(t, filepath.Join(dir, name), tree[name], []string{"ERGODIC_WPP=" + world, "ERGODIC_DOWNLOAD=0", "ERGODIC_CACHE=" + t.TempDir()})
		})
	}
	if !found {
		t.Error("there are no notebooks")
	}
}

// solutions returns the code that is folded under a notebook's exercises, as cells.
func solutions(t *testing.T, nb *notebook.Notebook) []*notebook.Cell {
	var sources []string
	for _, c := range nb.Cells {
		_, text, _ := strings.Cut(string(c.Source), "<summary>Solution")
		found := goExample.FindAllStringSubmatch(text, -1)
		if len(found) != strings.Count(text, "```go") {
			t.Errorf("some code is not run in:\n%s", text)
		}
		for _, match := range found {
			sources = append(sources, match[1])
		}
	}
	return runtest.Notebook(sources...).Cells
}

func TestNotebooksRunWithoutTheWorld(t *testing.T) {
	testenv.Slow(t)
	runtest.NeedPipes(t)
	for _, name := range ofTheWorld {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			runtest.Must(t, os.CopyFS(filepath.Join(dir, "data"), os.DirFS(committed(t, "data"))))
			nb := runtest.Load(t, committed(t, name))
			failures, err := headless.Run(t.Context(), nb, headless.Options{Dir: dir, Library: testenv.Root(t), Env: []string{"ERGODIC_WPP=", "ERGODIC_DOWNLOAD=0", "ERGODIC_CACHE=" + t.TempDir()}})
			runtest.Must(t, err)
			saved, err := nb.Bytes()
			if err != nil || failures != nil || !bytes.Contains(saved, []byte("ergodic run --download")) {
				t.Errorf("it should run, and say how to get the data: %v, %v", failures, err)
			}
		})
	}
}

var progressBar = regexp.MustCompile(`^[^\n]*: 100%$`)

// withoutProgress drops a notebook's progress bars, since some appear only when the machine is slow.
func withoutProgress(nb *notebook.Notebook) *notebook.Notebook {
	for _, c := range nb.Cells {
		c.Outputs = slices.DeleteFunc(c.Outputs, func(o *notebook.Output) bool {
			return progressBar.MatchString(o.Data.Text("text/plain"))
		})
	}
	return nb
}

// This runs the folded solutions too.
func TestOutputsAreFresh(t *testing.T) {
	testenv.Slow(t)
	each(t, func(t *testing.T, file string, content []byte, env []string) {
		if len(content) >= maxSize {
			t.Errorf("it has %d bytes, and the limit is %d", len(content), maxSize)
		}
		nb := runtest.Load(t, file)
		cells := len(nb.Cells)
		nb.Cells = append(nb.Cells, solutions(t, nb)...)
		failures, err := headless.Run(t.Context(), nb, headless.Options{Dir: filepath.Dir(file), Library: testenv.Root(t), Env: env})
		runtest.Must(t, err)
		for _, failure := range failures {
			t.Fatal(failure.Report())
		}
		nb.Cells = nb.Cells[:cells]
		stored := withoutProgress(runtest.Load(t, file))
		fresh, freshErr := withoutProgress(nb).Bytes()
		old, oldErr := stored.Bytes()
		runtest.Must(t, errors.Join(freshErr, oldErr))
		if !bytes.Equal(fresh, old) {
			runtest.Same(t, nb, stored)
			t.Error("the committed outputs are stale: see \"Changing a notebook\" in CONTRIBUTING.md")
		}
	})
}

func TestNotebooksAreValid(t *testing.T) {
	tree, err := unpack.Notebooks()
	runtest.Must(t, err)
	var names []string
	for _, name := range tree.Names() {
		if path.Ext(name) == ".ipynb" {
			names = append(names, committed(t, name))
		}
	}
	runtest.Validate(t, names...)
}

func TestNotebooksNameTheInstalledKernel(t *testing.T) {
	each(t, func(t *testing.T, file string, _ []byte, _ []string) {
		if spec, _ := runtest.Load(t, file).Metadata["kernelspec"].(map[string]any); spec["name"] != kernel.Name {
			t.Errorf("it would open on %v", spec)
		}
	})
}

// The committed outputs are fresh, by TestOutputsAreFresh, and the kernel warns on standard error.
func TestNoNotebookGetsAWarningFromTheKernel(t *testing.T) {
	each(t, func(t *testing.T, file string, _ []byte, _ []string) {
		for _, c := range runtest.Load(t, file).Cells {
			if said := runtest.Printed(c, "stderr"); said != "" {
				t.Errorf("%s\nsays %s", c.Source, said)
			}
		}
	})
}

func TestFormulasTypeset(t *testing.T) {
	testenv.Tool(t, "node")
	katex, err := webassets.KaTeX.Files(t.Context(), nil)
	if err != nil {
		testenv.Missing(t, err.Error())
	}
	each(t, func(t *testing.T, file string, _ []byte, _ []string) {
		_, entry, err := (&nbhtml.Site{KaTeX: katex}).Page(t.Context(), runtest.Load(t, file), file, "")
		runtest.Must(t, err)
		for _, formula := range entry.BadMath {
			t.Errorf("KaTeX cannot typeset %s", formula)
		}
	})
}

// With TestOutputsAreFresh, this shows that the real kernel and "ergodic run" agree.
func TestGoNBGivesTheSameOutputs(t *testing.T) {
	kernel := labtest.Kernel(t, lab.Register)
	each(t, func(t *testing.T, file string, _ []byte, env []string) {
		onKernel, _ := runtest.OnKernel(t, file, kernel, env...)
		runtest.Same(t, withoutProgress(onKernel), withoutProgress(runtest.Load(t, file)))
	})
}

// A stock GoNB shows no bare expression, so there the notebooks need only run, with the same checks.
var walkthrough = regexp.MustCompile(`^0[2-6]-`)

// The walkthroughs run on a stock GoNB, and the others on ergodic's kernel.
func TestTheNotebooksRunOnGoNB(t *testing.T) {
	kernel := labtest.Kernel(t, lab.Register)
	each(t, func(t *testing.T, file string, _ []byte, env []string) {
		var onKernel *notebook.Notebook
		if walkthrough.MatchString(filepath.Base(file)) {
			onKernel, _ = runtest.GoNB(t, file, testenv.Root(t), env...)
		} else {
			onKernel, _ = runtest.OnKernel(t, file, kernel, env...)
		}
		runtest.Clean(t, onKernel)
		if got, want := onKernel.Checks(), runtest.Load(t, file).Checks(); !slices.Equal(got, want) {
			t.Errorf("its checks are %v, and not %v", got, want)
		}
	})
}

// The committed outputs are fresh, by TestOutputsAreFresh, so they show how each copy of a lab is marked.
func TestSolutionsAreRightAndBlanksAreUnanswered(t *testing.T) {
	names, err := filepath.Glob(committed(t, "labs/solutions/*.ipynb"))
	if err != nil || names == nil {
		t.Fatal("there are no solutions", err)
	}
	for _, name := range names {
		solved := runtest.Load(t, name).Checks()
		blank := runtest.Load(t, committed(t, "labs/"+filepath.Base(name))).Checks()
		if len(solved) == 0 || len(blank) != len(solved) {
			t.Fatalf("%s has %d checks, and its copy %d", name, len(solved), len(blank))
		}
		for i, check := range solved {
			if !check.Exercise || check.Outcome != "agrees" || blank[i].Outcome != "unanswered" {
				t.Errorf("%s: the solution is %q, and the blank %q", check.Name, check.Outcome, blank[i].Outcome)
			}
		}
	}
}
