// Package gonb holds all that the kernel assumes of GoNB, apart from the pipe for output, which the library's
// package gonbpipe has:
//
//	version.go       the versions that have been tried, and how one is started
//	commands.go      the lines of a cell that start with % or !
//	declarations.go  what carries over from cell to cell, and in which order
//	calls.go         the programs that GoNB calls, and with which arguments
//	faults.go        what must never be sent, because GoNB would hang or crash
//	wording.go       what it says of a failure
package gonb

import (
	"debug/buildinfo"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// Module and Version are the GoNB that is installed for a user who has none.
const (
	Module  = "github.com/janpfeifer/gonb"
	Version = "v0.11.4"
)

// The variables that GoNB gives a cell's programs.
const (
	ModuleVariable = "GONB_TMP_DIR" // the folder of the cells' module
	FolderVariable = "GONB_DIR"     // the folder that cells run in
)

// Two builds from source count as tried. One is of a commit with the same Go files as Version.
// The other has no record of its commit, and prints a stamp that Version never brought up to date.
const (
	triedCommit = "c24b51a42fa0"
	triedStamp  = "v0.11.1"
)

// Check says why a GoNB will not do, if it will not. It takes what the program prints for -help.
func Check(help string) error {
	if !strings.Contains(help, "-go_work") {
		return errors.New("it lacks the -go_work flag of v0.11.3 and later")
	}
	return nil
}

// Notice returns one line if the GoNB at a path has not been tried with this kernel, and otherwise "".
func Notice(path string) string {
	if info, err := buildinfo.ReadFile(path); err == nil && strings.HasPrefix(info.Main.Version, "v") {
		return noticeOf(info.Main.Version, info.Main.Version == Version || strings.HasSuffix(info.Main.Version, triedCommit))
	}
	out, _ := exec.Command(path, "-V").Output()
	stamp, _, _ := strings.Cut(string(out), "\n")
	return noticeOf(stamp, stamp == triedStamp || stamp == Version)
}

func noticeOf(version string, tried bool) string {
	if tried {
		return ""
	}
	return fmt.Sprintf("Note: ergodic has been tried with GoNB %s, and this is GoNB %q.", Version, version)
}

// Arguments returns those of a kernel's kernel.json, after its program.
func Arguments(library string) []string {
	return []string{"--kernel", "{connection_file}", "-go_work=" + library}
}

// ConnectionFile returns the file that a kernel's arguments name, or "".
func ConnectionFile(args []string) string {
	if at := slices.Index(args, "--kernel") + 1; at > 0 && at < len(args) {
		return args[at]
	}
	return ""
}

// BehindRelay returns a kernel's arguments for a GoNB that listens elsewhere, and words its errors as plain text.
func BehindRelay(args []string, connectionFile string) []string {
	args = slices.Clone(args)
	args[slices.Index(args, "--kernel")+1] = connectionFile
	return append(args, "-raw_error")
}
