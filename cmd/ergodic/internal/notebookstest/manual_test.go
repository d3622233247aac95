package notebookstest

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/headless"
)

var goExample = regexp.MustCompile("(?s)```go\n(.*?)```")

// The examples of one page are the cells of one notebook.
func TestTheManualsExamplesRun(t *testing.T) {
	testenv.Slow(t)
	runtest.NeedPipes(t)
	manual, err := unpack.Manual()
	runtest.Must(t, err)
	if !goExample.Match(manual["docs/README.md"]) {
		t.Fatal("the README has no example")
	}
	for _, name := range manual.Names() {
		var cells []string
		for _, found := range goExample.FindAllSubmatch(manual[name], -1) {
			cells = append(cells, string(found[1]))
		}
		if cells == nil {
			continue
		}
		t.Run(path.Base(name), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			runtest.Must(t, os.CopyFS(filepath.Join(dir, "data"), os.DirFS(committed(t, "data"))))
			for _, file := range []string{"NOR.Population.txt", "NOR.Mx_1x1.txt", "NORasfrRR.txt"} {
				runtest.Must(t, os.Symlink(testenv.Shared(t, "data", "formats", file), filepath.Join(dir, file)))
			}
			env := []string{"ERGODIC_WPP=" + testenv.Shared(t, "data", "wpp2019"), "ERGODIC_DOWNLOAD=0"}
			failures, err := headless.Run(t.Context(), runtest.Notebook(cells...), headless.Options{Dir: dir, Library: testenv.Root(t), Env: env, KeepGoing: true})
			runtest.Must(t, err)
			for _, failure := range failures {
				t.Error(failure.Report())
			}
		})
	}
}
