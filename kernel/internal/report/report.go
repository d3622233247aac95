// Package report is what a cell's program tells the kernel, through a file in the kernel's folder.
package report

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
)

const fileName = "report.json"

// A Report is written when the program fails, and when one that has variables to keep or to compare ends well.
type Report struct {
	Failures []Failure

	Compared  bool // the program has reached its end, and has compared its variables
	Variables []Variable
	Apart     [][2]string // pairs of variables that shared memory, and that were both restored, each with its own
	Warnings  []string
}

// A Failure is a refusal, an error that nobody took, or a panic.
type Failure struct {
	IsPanic bool
	Message string
	Stack   []Frame // the innermost first
}

// A Frame is a call that had not returned.
type Frame struct {
	File     string
	Line     int
	Function string // "" for the cell's own statements
}

// A Variable is one that the cell has made, or whose memory or sharing is not as it was.
type Variable struct {
	Name    string
	Changed bool // the cell has made it or changed it, and has not only had a result work out more of itself

	// At most one of these is set: the file of its new snapshot, or why it cannot have one.
	File, Lost string

	Digest   string            // of the snapshot
	Needs    []string          // the source of each argument of keep.Load that follows the file
	Imports  map[string]string // that this source needs: paths, by name
	Holds    []string          // the variables whose values its functions have taken with them
	HoldsOld []string          // those of them that were taken in an earlier cell

	// A link is a name for some memory that several variables have shared.
	Links     []string
	LinksFile string              // which says where in the variable that memory is
	Written   map[string][]string // for each link whose memory was changed, the variables that have seen the change
}

// Write puts the report in a folder.
func (r *Report) Write(folder string) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, fileName), data, 0o600)
}

// Take reads the report in a folder, and removes it. If there is none, it is empty.
func Take(folder string) (r Report, err error) {
	path := filepath.Join(folder, fileName)
	data, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return r, nil
	}
	if err != nil {
		return r, err
	}
	return r, errors.Join(json.Unmarshal(data, &r), os.Remove(path))
}
