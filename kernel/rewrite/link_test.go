package cellprep_test

import (
	"os/exec"
	"slices"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/cellmode"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

func TestAnUnusedChartIsNotLinked(t *testing.T) {
	runtest.NeedPipes(t)
	root := testenv.Root(t)
	m := cellprep.Module{Dir: t.TempDir(), Library: root, Go: func(args ...string) ([]byte, error) {
		cmd := exec.Command("go", args...)
		cmd.Dir = root
		return cmd.Output()
	}}
	for body, links := range map[string]bool{"us.Total()": false, "chart": true} {
		source, err := m.Imports("main.go", []byte("package main\nvar us = datasets.US1965()\nvar chart = draw(us)\n"+
			"func draw(p *demog.Population) *plotting.Chart { x := make([]string, 1); x[0] = `a`; return plotting.Pyramid(p).Title(x[0]) }\nfunc main() {"+body+"}"))
		runtest.Must(t, err)
		p, err := m.Prepare(cellprep.Cell{Name: "main.go", Source: source, Declares: func(cellprep.Variable) bool { return false }})
		runtest.Must(t, err)
		if slices.Contains(p.Imports(), cellmode.Module+"/plotting") != links {
			t.Errorf("%s imports %q", body, p.Imports())
		}
	}
}
