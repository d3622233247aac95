package jupytertest

import (
	"path/filepath"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/notebook"
)

func TestCellsOnGoNB(t *testing.T) {
	kernel := labtest.Kernel(t, lab.Register)
	runtest.EachCase(t, func(t *testing.T, nb *notebook.Notebook) *notebook.Notebook {
		executed, _ := runtest.OnKernel(t, runtest.Save(t, filepath.Join(t.TempDir(), "cells.ipynb"), nb), kernel)
		return executed
	})
}
