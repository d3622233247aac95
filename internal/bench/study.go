package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"os"
	"os/exec"
	"strings"
	"time"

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
	report := studyReport{Seconds: time.Since(start).Seconds(), Peak: "not known on this system"}
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		var kilobytes int
		_, after, _ := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(after, &kilobytes); err == nil {
			report.Peak = fmt.Sprintf("%d MB", kilobytes*1024/1_000_000)
		}
	}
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
	best := [2]studyReport{{Seconds: math.Inf(1)}, {Seconds: math.Inf(1)}}
	for range rounds {
		for i := range best {
			child := exec.Command(self, "-study")
			child.Env, child.Stderr = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", i+1)), os.Stderr
			output, err := child.Output()
			var report studyReport
			if err := errors.Join(err, json.Unmarshal(output, &report)); err != nil {
				return err
			}
			if report.Seconds < best[i].Seconds {
				best[i] = report
			}
		}
	}
	if best[0].Digest != best[1].Digest {
		return errors.New("the study gives different results on one core and on two")
	}
	fmt.Printf("\nA study of 100,000 models: %.2f s on one core and %.2f s on two, or %.2f× (target 1.7×).\nThe results are identical. Peak memory on two cores: %s (target 200 MB).\n",
		best[0].Seconds, best[1].Seconds, best[0].Seconds/best[1].Seconds, best[1].Peak)
	return nil
}
