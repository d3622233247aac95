//go:build unix

// Command wrapper is the build wrapper: package cellprep as GoNB meets it. It is one program under several names, which
// stand first on the kernel's PATH:
//
//	kernel     starts GoNB, behind the relay; as "kernel cache" it is the build cache of a kernel for many users
//	go         prepares the cell when GoNB builds one, and is the go command otherwise
//	goimports  knows the library's packages, even beside a misspelt name
//	gopls      completes them in a cell that has not imported them
//
// The variables ERGODIC_INTERNAL_GONB, _GO, _GOIMPORTS and _GOPLS name the real programs,
// and ERGODIC_INTERNAL_LIBRARY the library's folder. ERGODIC_INTERNAL_COMPILED is the shared build cache, if there is one.
// ERGODIC_INTERNAL_SETUP is the command that made the kernel.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/internal/buildcache"
)

func main() {
	name := filepath.Base(os.Args[0])
	args := os.Args[1:]
	var err error
	switch {
	case name == "kernel" && slices.Equal(args, []string{"cache"}):
		err = buildCache().Serve(os.Stdin, os.Stdout)
	case name == "kernel":
		err = startKernel(args)
	case name == "gopls" && len(args) == 2 && args[0] == "-listen":
		err = serveCompletion(args[1])
	case name == "go" && !exists(setting("go")) && inCellsModule() && len(args) > 0 && (args[0] == "mod" || args[0] == "work"):
		// GoNB would end if it had no module. With an empty one it starts, and the first cell says that Go has moved.
		err = files.Tree{"go.mod": []byte("module cell\n"), "go.work": []byte("use .\n")}.Write(".")
	case name == "go" && !exists(setting("go")), !inCellsModule():
		err = execReal(name, args)
	case isOnlyDeclaring() && (name == "goimports" || name == "go" && slices.Equal(args, []string{"get"})):
	case isOnlyDeclaring() && name == "go" && len(args) >= 3 && args[0] == "build":
		err = buildNothing(args[2])
	case name == "goimports" && len(args) == 2 && args[0] == "-w":
		err = mendImports(args[1])
	case name == "go" && len(args) >= 3 && args[0] == "build" && args[1] == "-o" && os.Getenv("GOARCH") != "wasm" && onlyFlags(args[3:]):
		err = build(args[2], args[3:])
	case name == "go" && (slices.Equal(args, []string{"get"}) || slices.Equal(args, []string{"get", "-t"})):
		err = get(args)
	default:
		err = execReal(name, args)
	}
	if err != nil {
		fmt.Fprint(os.Stderr, strings.TrimRight(err.Error(), "\n"))
		os.Exit(1)
	}
}

func setting(name string) string { return os.Getenv("ERGODIC_INTERNAL_" + strings.ToUpper(name)) }

// execReal replaces this program by the real one of the given name.
func execReal(name string, args []string) error {
	path := setting(name)
	err := syscall.Exec(path, append([]string{path}, args...), os.Environ())
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("%s is no longer at %s: %s", name, path, setUpAgain())
	}
	return fmt.Errorf("cannot start %s: %w", path, err)
}

// setUpAgain says how to mend a kernel that no longer fits the machine.
func setUpAgain() string {
	return "run this in a terminal, then restart the kernel: " + cmp.Or(setting("setup"), "ergodic lab")
}

// buildCache returns the cache that GOCACHEPROG names. The user's part of it is the shared one while that is being filled.
func buildCache() buildcache.Cache {
	own, err := files.Cache()
	if err != nil {
		own = cellmode.KernelFolder()
	}
	return buildcache.Cache{Shared: setting("compiled"), Own: cmp.Or(setting("compile_into"), filepath.Join(own, "compiled"))}
}

func cellsModule() string { return os.Getenv("GONB_TMP_DIR") }

func inCellsModule() bool {
	here, err := os.Stat(".")
	module, absent := os.Stat(cellsModule())
	return err == nil && absent == nil && os.SameFile(here, module)
}

// onlyFlags reports that no package is named, as it would be in a user's own command.
func onlyFlags(args []string) bool {
	return !slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, ".") || strings.HasSuffix(arg, ".go") })
}
