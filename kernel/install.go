package kernel

import (
	"context"

	"github.com/ergodic/ergodic/kernel/internal/build"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/rewrite"
)

// This file has what the command needs in order to install the kernel in a Jupyter.

// The names under which Jupyter knows the kernel, and a stock GoNB.
const (
	Name      = "ergodic"
	Title     = "Go (ergodic)"
	StockName = "gonb"
)

// GoNBModule and GoNBVersion are the GoNB to install for a user who has none.
const (
	GoNBModule  = gonb.Module
	GoNBVersion = gonb.Version
)

// WrapperPackage is the kernel's program, as a path from the library's folder.
const WrapperPackage = "./kernel/internal/wrapper"

// CellPackages are those that generated cells import, as a pattern from the library's folder.
const CellPackages = "/kernel/cell/..."

// CheckGoNB says why a GoNB will not do, if it will not. It takes what the program prints for -help.
func CheckGoNB(help string) error { return gonb.Check(help) }

// Arguments returns those of the kernel's program in its kernel.json.
func Arguments(library string) []string { return gonb.Arguments(library) }

// NeverLookUp returns a user's GONOPROXY and GOVCS, with the library added so that go never searches for it.
func NeverLookUp(noProxy, vcs string) []string { return build.NeverLookUp(noProxy, vcs) }

// DependenciesOf returns the folder in which a kernel for many users has a copy of each module that its library needs.
func DependenciesOf(library string) string { return build.DependenciesOf(library) }

// CompileLibrary compiles the library, and all else that a cell usually imports.
func CompileLibrary(ctx context.Context, tools Tools, settings Settings) error {
	builder := build.Builder{Tools: tools}
	return builder.Open(ctx, settings).Compile(rewrite.UsualImports())
}
