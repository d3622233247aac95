package keep

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/ergodic/ergodic/kernel/internal/report"
)

// surroundings are what a program can change besides its variables. The changes end with the cell.
type surroundings struct {
	folder      string
	environment map[string]string
}

func lookAround() surroundings {
	s := surroundings{environment: map[string]string{}}
	s.folder, _ = os.Getwd()
	for _, setting := range os.Environ() {
		name, _, _ := strings.Cut(setting, "=")
		s.environment[name] = setting
	}
	return s
}

// andSave warns of what has changed around the cell, and saves its variables.
func (before surroundings) andSave(r *report.Report) {
	after := lookAround()
	if after.folder != before.folder {
		r.Warnings = append(r.Warnings, "the change of folder ends with this cell. To keep it, use the command %cd.")
	}
	all := maps.Clone(before.environment)
	maps.Copy(all, after.environment)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if before.environment[name] != after.environment[name] {
			const format = "the change to the environment variable %s ends with this cell. To keep it, use the command %%env."
			r.Warnings = append(r.Warnings, fmt.Sprintf(format, name))
		}
	}
	if leavesGoroutine() {
		r.Warnings = append(r.Warnings, "a goroutine is still running, and ends with this cell. Wait for it here.")
	}
	if err := save(r); err != nil {
		r.Failures = append(r.Failures, report.Failure{Message: "the cell's variables cannot be kept: " + err.Error()})
	}
}

// leavesGoroutine reports whether a goroutine that the cell started is more than a moment from its end.
func leavesGoroutine() bool {
	stacks := make([]byte, 1<<18)
	for range 20 {
		if !bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte("\ncreated by main.")) {
			return false
		}
		time.Sleep(5 * time.Millisecond)
	}
	return true
}
