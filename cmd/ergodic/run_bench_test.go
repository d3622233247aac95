package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/ergodic/ergodic/internal/library"
	"github.com/ergodic/ergodic/internal/runner/runtest"
)

func needGoNB(b *testing.B) {
	if _, err := exec.LookPath("gonb"); err != nil {
		b.Skip("needs gonb on PATH")
	}
}

// BenchmarkRunAgainstGoNB times the six walkthroughs with a warm build cache. Ours is the
// whole command, pages included; GoNB's is its cells alone, without Jupyter's start.
func BenchmarkRunAgainstGoNB(b *testing.B) {
	needGoNB(b)
	b.Setenv("ERGODIC_DOWNLOAD", "0")
	args := []string{"run", "--out", b.TempDir()}
	six := regexp.MustCompile(`^\d\d-(tour|arthur|kim|cohen|golubitsky|ediev)`)
	var paths []string
	for _, in := range surely(walkthroughInputs(b.TempDir())) {
		if six.MatchString(in.name) {
			paths = append(paths, in.path)
		}
	}
	run := func() time.Duration {
		start := time.Now()
		if status, out := invoke(b, append(args, paths...)...); status != 0 {
			b.Fatal(out)
		}
		return time.Since(start)
	}
	run() // compiles the library, for both
	var ours, theirs time.Duration
	cells := 0
	for b.Loop() {
		ours += run()
		for _, path := range paths {
			nb, took := runtest.GoNB(b, path, surely(library.Dir()))
			runtest.Same(b, nb, runtest.Load(b, filepath.Join(args[2], filepath.Base(path))))
			for _, d := range took {
				theirs, cells = theirs+d, cells+1
			}
		}
	}
	n := float64(b.N)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(cells)/n, "cells")
	b.ReportMetric(ours.Seconds()/n, "run-s")
	b.ReportMetric(theirs.Seconds()/n, "gonb-s")
	b.ReportMetric(ours.Seconds()/theirs.Seconds(), "run/gonb")
}

// BenchmarkChartCell gives the median time on GoNB of a changed cell that draws a chart,
// as a multiple of a bare cell on stock settings. The chart is timed on stock settings,
// and after the two commands that start our notebooks. The three kinds take turns.
func BenchmarkChartCell(b *testing.B) {
	needGoNB(b)
	const (
		rounds = 11
		stock  = "%autoget\n%goflags \"\"\n"
		tuned  = "%noautoget\n%goflags -ldflags=-w\n"
	)
	var times [3][]time.Duration
	for b.Loop() {
		sources := []string{fmt.Sprintf("import (\n%q\n%q\n)", library.Module+"/datasets", library.Module+"/plotting")}
		for round := range 1 + rounds {
			chart := "%%\nplotting.Lines(datasets.Austria1985().Project(40).Totals()).Title(`" + fmt.Sprint(round)
			sources = append(sources, stock+fmt.Sprintf("import \"fmt\"\n%%%%\nfmt.Println(%d)", round), stock+chart+"`).Show()", tuned+chart+".`).Show()")
		}
		nb, took := runtest.GoNB(b, runtest.Save(b, filepath.Join(b.TempDir(), "cells.ipynb"), runtest.Notebook(sources...)), surely(library.Dir()))
		for _, c := range nb.Cells {
			if last := len(c.Outputs) - 1; last >= 0 && c.Outputs[last].Type == "error" {
				b.Fatalf("%s\n%s", c.Source, c.Outputs[last].Traceback)
			}
		}
		for i, d := range took[1+len(times):] { // the first round warms the cache
			times[i%len(times)] = append(times[i%len(times)], d)
		}
	}
	median := func(kind int) float64 { return slices.Sorted(slices.Values(times[kind]))[len(times[kind])/2].Seconds() }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(0), "bare-s")
	b.ReportMetric(median(1)/median(0), "stock-chart/bare")
	b.ReportMetric(median(2)/median(0), "tuned-chart/bare")
}
