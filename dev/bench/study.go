package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

type studyReport struct {
	Seconds float64
	Digest  uint64 // of every number in the result
	Peak    string
}

// runStudy is the work of one child process, so that its peak memory is the study's own.
func runStudy() error {
	start := time.Now()
	result := demog.StudyOf(100_000, func(i int) *demog.Model { return datasets.ModelPopulation(i+1, 1) })
	report := studyReport{Seconds: time.Since(start).Seconds(), Peak: peakMemory()}
	digest := fnv.New64a()
	digest.Write([]byte(result.Table().CSV() + result.Correlations().CSV()))
	report.Digest = digest.Sum64()
	return json.NewEncoder(os.Stdout).Encode(report)
}

func compareStudy(rounds int) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	// The two runs of a round are close in time, so their ratio is little moved by a machine whose speed drifts.
	var ratios, ceilings []float64
	var two studyReport
	for range rounds {
		var one studyReport
		var pair [2]studyReport
		var together errgroup.Group
		err := errors.Join(one.measure(self, 1), two.measure(self, 2))
		for i := range pair { // two separate programs at once show what the machine allows
			together.Go(func() error { return pair[i].measure(self, 1) })
		}
		if err := errors.Join(err, together.Wait()); err != nil {
			return err
		}
		if one.Digest != two.Digest {
			return errors.New("the study gives different results on one core and on two")
		}
		ratios = append(ratios, one.Seconds/two.Seconds)
		ceilings = append(ceilings, 4*one.Seconds/(pair[0].Seconds+pair[1].Seconds))
	}
	spread := func(x []float64) string {
		slices.Sort(x)
		return fmt.Sprintf("%.2f× (from %.2f to %.2f)", x[rounds/2], x[0], x[rounds-1])
	}
	fmt.Printf("\nA study of 100,000 models is faster on two cores than on one by %s, with identical results.\n", spread(ratios))
	fmt.Printf("Two separate programs gain %s on this machine.\n", spread(ceilings))
	fmt.Printf("The last run on two cores took %.2f s, with a peak memory of %s.\n", two.Seconds, two.Peak)
	return nil
}

func (r *studyReport) measure(self string, cores int) error {
	child := exec.Command(self, "-study")
	child.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", cores))
	child.Stderr = os.Stderr
	output, err := child.Output()
	return errors.Join(err, json.Unmarshal(output, r))
}

func peakMemory() string {
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		var kilobytes int
		_, after, _ := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(after, &kilobytes); err == nil {
			return fmt.Sprintf("%d MB", kilobytes*1024/1_000_000)
		}
	}
	return "not known on this system"
}
