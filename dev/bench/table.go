package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/datasets"
)

// compareReadTable times ReadTable beside pandas' read_csv, at three sizes to show that its time is linear.
// It runs on one thread, which the garbage collector shares, so its time is the processor's.
func compareReadTable(python string, rounds int) error {
	folder, err := os.MkdirTemp("", "ergodic-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))

	fmt.Println()
	for _, megabytes := range []int{25, 50, 100} {
		path := filepath.Join(folder, "table.csv")
		if err := os.WriteFile(path, longTable(megabytes*1e6), 0o600); err != nil {
			return err
		}
		our, their := math.Inf(1), math.Inf(1)
		for range rounds {
			peer, err := peerJob(python, "table", path)
			if err != nil {
				return err
			}
			runtime.GC()
			start := time.Now()
			table, err := datasets.ReadTable(path)
			if err != nil {
				return err
			}
			our = min(our, time.Since(start).Seconds())
			their = min(their, peer.Seconds)
			answers := [][]float64{{float64(table.Len()), floats.Sum(table.Values("women"))}}
			if gap := worstGap(answers, peer.Answers); !(gap < 1e-9) {
				return fmt.Errorf("the table differs from pandas' by %.2g", gap)
			}
		}
		fmt.Printf("%d MB of CSV take %.2f s, and with pandas %.2f s: %.2f times its time. The peak memory so far is %s.\n", megabytes, our, their, our/their, peakMemory())
	}
	return nil
}

// longTable writes some bytes of CSV, with four columns of text and five of numbers.
func longTable(size int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	b := bytes.NewBufferString("code,place,variant,year,age,age group,mx,men,women\n")
	for i := 0; b.Len() < size; i++ {
		place, year, age := i/2100, 1950+i/21%100, 5*(i%21)
		fmt.Fprintf(b, "%03d,\"Place %d, Republic of\",Medium,%d,%d,%d-%d,%.6f,%.3f,%.3f\n",
			place, place, year, age, age, age+4, random.Float64(), 5000*random.Float64(), 5000*random.Float64())
	}
	return b.Bytes()
}
