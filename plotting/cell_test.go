package plotting

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/internal/testenv"
)

// BenchmarkChangedCell builds and runs a changed program that draws a chart, by
// turns with one that only prints, and reports the ratio of their median times.
// The bare one is built with the stock flags.
func BenchmarkChangedCell(b *testing.B) {
	const bare = `package main; import "fmt"; func main() { fmt.Println("EDITED") }`
	chart, err := os.ReadFile("testdata/chart/main.go")
	if err != nil {
		b.Fatal(err)
	}
	dir, goTool := b.TempDir(), testenv.Tool(b, "go")
	cell := func(source, flags string) float64 {
		file, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "cell.exe")
		start := time.Now()
		if err := os.WriteFile(file, []byte(strings.Replace(source, "EDITED", fmt.Sprint(start.UnixNano()), 1)), 0o600); err != nil {
			b.Fatal(err)
		}
		for _, step := range []*exec.Cmd{exec.Command(goTool, "build", "-ldflags="+flags, "-o", program, file), exec.Command(program)} {
			if out, err := step.CombinedOutput(); err != nil {
				b.Fatalf("%v: %s", err, out)
			}
		}
		return time.Since(start).Seconds()
	}
	var times [3][]float64
	for b.Loop() {
		times[0] = append(times[0], cell(bare, ""))
		times[1] = append(times[1], cell(string(chart), ""))
		times[2] = append(times[2], cell(string(chart), "-w"))
	}
	median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[len(times[i])/2] }
	b.ReportMetric(median(0), "s/bare")
	b.ReportMetric(median(1)/median(0), "×bare/stock")
	b.ReportMetric(median(2)/median(0), "×bare/-w")
}

func BenchmarkHTML(b *testing.B) {
	for name, c := range map[string]*Chart{"lines": Lines(waves(0)), "slider": sliding(), "scatter": Scatter(cloud(), "x", "y")} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(c.HTML())), "bytes")
			}
		})
	}
}
