package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/ergodic/ergodic/datasets"
)

// worldKeys are ten measures, of which the peer computes the first seven.
var worldKeys = []string{"lambda", "nrr", "replacement_time", "stable_mean_age", "damping_ratio", "keyfitz_delta", "cohen_d1", "entropy", "kullback", "momentum"}

type worldReport struct {
	reply
	Peak string
}

// runWorld is the work of one child process: from the files to a table, for the first so many periods.
func runWorld(folder string, periods int) error {
	start := time.Now()
	var years []int
	for i := range periods {
		years = append(years, 1950+5*i)
	}
	world, err := datasets.UN().Folder(folder).Year(years[0], years[1:]...).EachPlaceAndYear()
	if err != nil {
		return err
	}
	table := world.Measures(worldKeys...)
	report := worldReport{reply{Seconds: time.Since(start).Seconds(), Answers: make([][]float64, table.Len())}, peakMemory()}
	for _, key := range worldKeys[:7] {
		for i, x := range table.Values(key) {
			report.Answers[i] = append(report.Answers[i], x)
		}
	}
	return json.NewEncoder(os.Stdout).Encode(report)
}

func compareWorld(python, folder string, rounds int) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	settings := []struct{ cores, periods int }{{runtime.NumCPU(), 14}, {1, 14}, {1, 7}, {1, 1}}
	reports := make([]worldReport, len(settings))
	best := slices.Repeat([]float64{math.Inf(1)}, len(settings))
	their := math.Inf(1)
	var peer reply
	for range rounds {
		peer, err = peerJob(python, "world", folder)
		if err != nil {
			return err
		}
		their = min(their, peer.Seconds)
		for i, s := range settings {
			child := exec.Command(self, "-wpp", folder, "-periods", strconv.Itoa(s.periods))
			child.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", s.cores))
			child.Stderr = os.Stderr
			output, err := child.Output()
			if err := errors.Join(err, json.Unmarshal(output, &reports[i])); err != nil {
				return err
			}
			best[i] = min(best[i], reports[i].Seconds)
		}
	}
	gap := worstGap(reports[0].Answers, peer.Answers)
	if !(gap < 1e-4) { // the peer has no rule for a rate that leaves nobody alive at 100
		return fmt.Errorf("the world's measures differ from the peer's by %.2g", gap)
	}
	fmt.Printf("\nFrom the files to a table: %s take %.2f s. The largest gap is %.2g.\n", peer.About, their, gap)
	for i, s := range settings {
		fmt.Printf("%d populations on %d cores: %.2f s, with a peak memory of %s", len(reports[i].Answers), s.cores, best[i], reports[i].Peak)
		if s.periods == 14 {
			fmt.Printf("; %.1f× as fast", their/best[i])
		}
		fmt.Println(".")
	}
	return nil
}
