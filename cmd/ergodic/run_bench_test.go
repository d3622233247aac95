package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv/jupyter"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// BenchmarkRunAgainstGoNB times the five walkthroughs with the library compiled, and no cell. Ours is the
// whole command, pages included; GoNB's is its cells alone, without Jupyter's start.
func BenchmarkRunAgainstGoNB(b *testing.B) {
	runtest.NeedGoNB(b)
	b.Setenv("ERGODIC_DOWNLOAD", "0")
	args := []string{"run", "--out", b.TempDir()}
	var site runPlan
	runtest.Must(b, site.planSite(b.TempDir()))
	var paths []string
	for _, in := range site.inputs {
		if in.group == "Papers" {
			paths = append(paths, in.path)
		}
	}
	run := func() time.Duration {
		runtest.Must(b, os.RemoveAll(filepath.Join(surely(files.Cache()), "cells")))
		for _, path := range paths { // so that Go has not compiled these cells before
			nb := runtest.Load(b, path)
			for _, c := range nb.Cells {
				if c.Type == "code" && strings.Contains(string(c.Source), "%%\n") {
					c.Source += notebook.Text(fmt.Sprint("\n// ", time.Now().UnixNano(), "\n"))
				}
			}
			runtest.Save(b, path, nb)
		}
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
			nb, took := runtest.GoNB(b, path, surely(unpack.Dir()))
			runtest.Clean(b, nb)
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

// largeCSV writes a gigabyte: counts and rates for many places and years.
func largeCSV(b *testing.B, path string) {
	var place bytes.Buffer
	for year := 1950; year <= 2100; year++ {
		for age := range 101 {
			fmt.Fprintf(&place, "Place ####,%d,%d,%d.125,0.0125,%v,some remark on this row\n", year, age, 5000-age, map[bool]float64{true: 0.07}[age >= 15 && age < 50])
		}
	}
	f := surely(os.Create(path))
	surely(f.WriteString("place,year,age,women,mx,fertility,note\n"))
	for id := range 1e9/place.Len() + 1 {
		surely(f.Write(bytes.ReplaceAll(place.Bytes(), []byte("####"), fmt.Appendf(nil, "%04d", id))))
	}
	runtest.Must(b, f.Close())
}

// BenchmarkCells gives the time of changed cells on ergodic's kernel, as multiples of a bare cell on a stock GoNB.
// The two kernels take turns, and each figure is the median ratio of a cell to the bare one just before it.
// A cell's time lasts until the kernel is free for the next. ERGODIC_WPP must name the UN's tables.
func BenchmarkCells(b *testing.B) {
	const rounds = 15
	kernel, dir := labtest.Kernel(b, lab.Register), b.TempDir()
	largeCSV(b, filepath.Join(dir, "large.csv"))
	stock := jupyter.StartInstalled(b, runtest.StockKernel(b, surely(unpack.Dir())), dir)
	ours, crowded := jupyter.StartInstalled(b, kernel, dir), jupyter.StartInstalled(b, kernel, dir)
	ours.Run(`var large = demog.Must(datasets.Open("large.csv").Place("Place 0007").Year(2000).Population())`)
	ours.Run("world := datasets.UN().EachPlaceAndYear()")
	ours.Run("bears := demog.NewEnvironment(datasets.PolarBears())\n" +
		"simulation := bears.Simulate(demog.Random{Steps: 5e8, Seed: 1})\nsimulation.Growth()")
	for i := range 199 {
		crowded.Run(fmt.Sprintf("x%d := []float64{%[1]d}", i))
	}
	const chart = "plotting.Lines(datasets.Austria1985().Project(40).Totals()).Title(`%d`)"
	cells := []struct {
		name   string
		kernel *jupyter.Client
		format string
	}{
		{"first", ours, "y := []float64{%d}"},
		{"200th", crowded, "y := []float64{%d}"},
		{"var", ours, "%%%%\nlarge.Total() + %d"},
		{"simulation", ours, "simulation.Growth().Value + %d"},
		{"world", ours, "world.Len() - %d"},
		{"chart", ours, chart},
	}
	var bare []float64
	ratios := map[string][]float64{}
	for b.Loop() {
		for round := range 1 + rounds {
			for _, c := range cells {
				baseline := timeCell(stock, "%%%%\nfmt.Println(%d)")
				took := timeCell(c.kernel, c.format)
				if round > 0 { // the first warms Go's cache
					bare = append(bare, baseline)
					ratios[c.name] = append(ratios[c.name], took/baseline)
				}
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(bare), "stock-s")
	for name, all := range ratios {
		b.ReportMetric(median(all), name+"/stock")
	}
}

// timeCell runs a cell that has never run before, and returns the seconds until the kernel answers again.
func timeCell(kernel *jupyter.Client, format string) float64 {
	start := time.Now()
	kernel.Run(fmt.Sprintf(format, rand.Int()))
	kernel.Result(kernel.Send(kernel.Shell, "kernel_info_request", jupyter.Content{}))
	return time.Since(start).Seconds()
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
