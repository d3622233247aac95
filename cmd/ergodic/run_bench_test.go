package main

import (
	"bytes"
	"fmt"
	"maps"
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

// BenchmarkCells gives the median time of changed cells on ergodic's kernel, as multiples of a bare cell on a stock GoNB.
// That is timed both before and after them. ERGODIC_WPP must name the UN's tables.
func BenchmarkCells(b *testing.B) {
	const rounds = 9
	kernel, dir := labtest.Kernel(b, lab.Register), b.TempDir()
	largeCSV(b, filepath.Join(dir, "large.csv"))
	onStock := func(path string) (*notebook.Notebook, []time.Duration) {
		return runtest.GoNB(b, path, surely(unpack.Dir()))
	}
	onOurs := func(path string) (*notebook.Notebook, []time.Duration) { return runtest.OnKernel(b, path, kernel) }
	times := map[string][]time.Duration{}
	measure := func(run func(path string) (*notebook.Notebook, []time.Duration), first []string, kinds map[string]string) {
		sources, names := slices.Clone(first), slices.Sorted(maps.Keys(kinds))
		for range 1 + rounds {
			for _, name := range names {
				sources = append(sources, fmt.Sprintf(kinds[name], rand.Int()))
			}
		}
		nb, took := run(runtest.Save(b, filepath.Join(dir, "cells.ipynb"), runtest.Notebook(sources...)))
		runtest.Clean(b, nb)
		for i, d := range took[len(first)+len(names):] { // the first round warms Go's cache
			times[names[i%len(names)]] = append(times[names[i%len(names)]], d)
		}
	}
	var twoHundred []string
	for i := range 199 {
		twoHundred = append(twoHundred, fmt.Sprintf("x%d := []float64{%[1]d}", i))
	}
	for b.Loop() {
		measure(onStock, nil, map[string]string{"stock": "%%%%\nfmt.Println(%d)"})
		measure(onOurs, []string{
			`var large = demog.Must(datasets.Open("large.csv").Place("Place 0007").Year(2000).Population())`,
			"world := datasets.UN().EachPlaceAndYear()",
			"simulation := demog.Must(demog.NewEnvironment(datasets.PolarBears())).Simulate(demog.Random{Steps: 5e8, Seed: 1})\nsimulation.Growth()",
		}, map[string]string{
			"first":      "y := []float64{%d}",
			"var":        "%%%%\nlarge.Total() + %d",
			"simulation": "simulation.Growth().Value + %d",
			"world":      "world.Len() - %d",
			"chart":      "plotting.Lines(datasets.Austria1985().Project(40).Totals()).Title(`%d`)",
		})
		measure(onOurs, twoHundred, map[string]string{"200th": "y := []float64{%d}"})
		measure(onStock, nil, map[string]string{"stock": "%%%%\nfmt.Println(%d)"})
	}
	median := func(kind string) float64 {
		return slices.Sorted(slices.Values(times[kind]))[len(times[kind])/2].Seconds()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median("stock"), "stock-s")
	for _, kind := range []string{"first", "var", "simulation", "world", "chart"} {
		b.ReportMetric(median(kind)/median("stock"), kind+"/stock")
	}
	b.ReportMetric(median("200th")/median("first"), "200th/first")
}
