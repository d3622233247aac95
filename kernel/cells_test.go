package kernel_test

import (
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/headless"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// run executes a notebook as Jupyter would, one cell after another whether or not they fail.
func run(t *testing.T, nb *notebook.Notebook) *notebook.Notebook {
	runtest.NeedPipes(t)
	options := headless.Options{Dir: t.TempDir(), Library: testenv.Root(t), Env: []string{"GOPROXY=off"}, KeepGoing: true}
	_, err := headless.Run(t.Context(), nb, options)
	runtest.Must(t, err)
	return nb
}

// The same cases run on the real GoNB in cmd/ergodic/internal/jupytertest.
func TestCells(t *testing.T) { runtest.EachCase(t, run) }
