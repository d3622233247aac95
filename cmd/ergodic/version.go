package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
)

func init() {
	commands["version"] = command{"say which build this is", printVersion}
}

func printVersion(_ context.Context, args []string, stdout, _ io.Writer) error {
	fs := flag.NewFlagSet("version", flag.ContinueOnError)
	fs.Usage = func() {
		say(fs.Output(), "Usage: ergodic version\n\nPrints the commit that ergodic was built from, a hash of its library, and the version of Go.\n")
	}
	names, err := parseFlags(fs, args)
	if err != nil {
		return err
	}
	if len(names) > 0 {
		return usageError{fmt.Errorf("it takes no names, and got %q", names[0])}
	}
	build, err := describeBuild()
	if err == nil {
		say(stdout, "%s\n", build)
	}
	return err
}

// describeBuild names this build. Go records the commit under "go build" and "go install", but not under "go run".
// The hash of the library's source is always known, and it is what decides a notebook's numbers.
func describeBuild() (string, error) {
	version := "(commit not recorded)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		version = info.Main.Version
	}
	hash, err := unpack.Hash()
	return fmt.Sprintf("ergodic %s, library %s, %s %s/%s", version, hash, runtime.Version(), runtime.GOOS, runtime.GOARCH), err
}
