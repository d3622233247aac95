package headless

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/tools/imports"
)

// goimportsFlag turns this executable into goimports. Package imports finds modules from the working folder and the
// environment of its process, so it needs a process of its own.
const goimportsFlag = "-ergodic-internal-goimports"

func init() {
	if len(os.Args) != 4 || os.Args[1] != goimportsFlag {
		return
	}
	source, err := io.ReadAll(os.Stdin)
	if err == nil {
		source, err = imports.Process(os.Args[3], source, nil) // after -srcdir
	}
	if err == nil {
		_, err = os.Stdout.Write(source)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}
