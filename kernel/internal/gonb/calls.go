package gonb

import (
	"path/filepath"
	"slices"
	"strings"
)

// For each cell, GoNB writes main.go in the cells' module, and calls these through PATH:
//
//	goimports -w main.go
//	go get                      unless a cell has said %noautoget
//	go build -o PROGRAM FLAGS   with the flags of %goflags
//
// If they succeed it remembers the cell's declarations, and runs the program. For Tab it calls the first two, and
// then asks the gopls that it started with "gopls -listen".

// A Step is one of those calls.
type Step int

// The steps.
const (
	Other Step = iota // a call of the user's, or one that needs no change
	MendImports
	Get
	Build
	BuildTest
)

// A Call is a command line of GoNB's, understood.
type Call struct {
	Step  Step
	File  string   // that is mended, or built
	Flags []string // for go build or go get
}

// Recognise reads a command line that was run in the cells' module.
func Recognise(module, name string, args []string) Call {
	program := filepath.Join(module, filepath.Base(module))
	startsWith := func(words ...string) bool {
		return len(args) >= len(words) && slices.Equal(args[:len(words)], words)
	}
	switch {
	case name == "goimports" && len(args) == 2 && args[0] == "-w" && isComposed(args[1]):
		return Call{Step: MendImports, File: args[1]}
	case name != "go":
	case slices.Equal(args, []string{"get"}) || slices.Equal(args, []string{"get", "-t"}):
		return Call{Step: Get, Flags: args[1:]}
	case startsWith("build", "-o", program):
		return Call{Step: Build, File: program, Flags: args[3:]}
	case startsWith("test", "-c", "-o", program):
		return Call{Step: BuildTest, File: program}
	}
	return Call{}
}

func isComposed(path string) bool {
	return filepath.Base(path) == "main.go" || filepath.Base(path) == "main_test.go"
}

// MakesModule reports whether a call of go is one with which GoNB starts. If those fail, GoNB ends.
func MakesModule(args []string) bool { return len(args) > 0 && (args[0] == "mod" || args[0] == "work") }

// CompletionSocket returns the path at which GoNB expects gopls, given the arguments that it started gopls with.
func CompletionSocket(args []string) (path string, ok bool) {
	if len(args) != 2 || args[0] != "-listen" {
		return "", false
	}
	return strings.CutPrefix(args[1], "unix;")
}

// IsCellsFile reports whether a file that gopls is told of holds the Go of cells.
func IsCellsFile(uri string) bool {
	return strings.HasSuffix(uri, "/main.go") || strings.HasSuffix(uri, "/other.go")
}
