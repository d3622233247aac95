package main

import (
	"fmt"
	"math"
	"os/exec"
	"runtime"
	"time"

	"github.com/ergodic/ergodic/datasets"
)

// compareRData times a database of matrices beside R's load: as a table, and then with a model solved for each matrix.
func compareRData(path string, rounds int) error {
	if path == "" {
		return nil
	}
	const timeLoad = `cat(min(replicate(3, system.time(load(commandArgs(TRUE)[1], new.env()))[["elapsed"]])))`
	theirs, asTable, asModels := math.Inf(1), math.Inf(1), math.Inf(1)
	quickest := func(best *float64, read func() error) error {
		for range 3 {
			runtime.GC()
			start := time.Now()
			if err := read(); err != nil {
				return err
			}
			*best = min(*best, time.Since(start).Seconds())
		}
		return nil
	}
	for range rounds {
		output, err := exec.Command("Rscript", "-e", timeLoad, path).Output()
		if err != nil {
			return fmt.Errorf("loading %s in R: %w", path, err)
		}
		var seconds float64
		if _, err := fmt.Sscan(string(output), &seconds); err != nil {
			return err
		}
		theirs = min(theirs, seconds)
		if err := quickest(&asTable, func() error { _, err := datasets.ReadTable(path); return err }); err != nil {
			return err
		}
		if err := quickest(&asModels, func() error { _, err := datasets.Open(path).EachSpecies(); return err }); err != nil {
			return err
		}
	}
	fmt.Printf("\nR's load takes %.0f ms. ReadTable takes %.2f times as long, and Open with EachSpecies %.2f times.\n", 1e3*theirs, asTable/theirs, asModels/theirs)
	return nil
}
