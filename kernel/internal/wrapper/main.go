// Command wrapper is the program that Jupyter starts as the kernel. It is one program under several names, which stand
// first on the kernel's PATH:
//
//	kernel                 starts GoNB behind the relay: see package host
//	kernel run PROGRAM     runs a cell's program
//	kernel cache           is the build cache of a kernel for many users
//	go, goimports, gopls   stand in for those programs: see package standin
package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/internal/build"
	"github.com/ergodic/ergodic/kernel/internal/host"
	"github.com/ergodic/ergodic/kernel/internal/standin"
)

func main() {
	if err := run(filepath.Base(os.Args[0]), os.Args[1:]); err != nil {
		fmt.Fprint(os.Stderr, err)
		os.Exit(1)
	}
}

func run(name string, args []string) error {
	switch {
	case name == "gopls":
		return standin.Gopls(args)
	case name != "kernel":
		return standin.Tool(name, args)
	case slices.Equal(args, []string{"cache"}):
		return buildCache().Serve(os.Stdin, os.Stdout)
	case len(args) >= 2 && args[0] == "run":
		return standin.Program(args[1], args[2:])
	}
	if standin.Setting("compiled") != "" {
		buildCache().Trim()
	}
	return host.Start(args)
}

// buildCache returns the cache that GOCACHEPROG names. The user's part of it is the shared one while that is being filled.
func buildCache() build.Cache {
	own, err := files.Cache()
	if err != nil {
		own = cellmode.KernelFolder()
	}
	own = cmp.Or(standin.Setting("compile_into"), filepath.Join(own, "compiled"))
	return build.Cache{Shared: standin.Setting("compiled"), Own: own}
}
