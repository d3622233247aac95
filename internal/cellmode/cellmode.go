// Package cellmode tells the library whether its program is a cell that the command has prepared, as it does under the lab and "ergodic run".
package cellmode

import (
	"fmt"
	"os"

	"github.com/ergodic/ergodic/internal/refusal"
)

// Module is the library's module path.
const Module = "github.com/ergodic/ergodic"

// Version is "" in any other program. In a prepared cell it differs for each version of the library.
var Version string

// ChecksErrors is set if the cell fails on every error of the library's that it does not take.
var ChecksErrors bool

// Unsaved returns the error of a failed Save, or nil for none. A stock GoNB would drop it, so in a notebook there it is printed too.
func Unsaved(path string, err error, inNotebook bool) error {
	if err == nil {
		return nil
	}
	err = refusal.Wrap(fmt.Errorf("cannot save %s: %w", path, err))
	if inNotebook && !ChecksErrors {
		fmt.Fprintln(os.Stderr, err)
	}
	return err
}

// KernelVariable names the private folder of a kernel, or of one run of a notebook. It holds the values that plain cells keep.
const KernelVariable = "ERGODIC_INTERNAL_KERNEL"

var kernelFolder = os.Getenv(KernelVariable) // before a cell can change its environment

// KernelFolder returns that folder, or "" in a program that is no cell.
func KernelFolder() string { return kernelFolder }
