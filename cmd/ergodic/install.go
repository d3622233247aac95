package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
)

func init() {
	commands["install"] = command{"add the kernel to a Jupyter that you already have", installKernel}
}

const installUsage = `Usage: ergodic install [--user | --prefix DIR] [--remove]

Registers the kernel "Go (ergodic)" with your own Jupyter, VS Code or JupyterHub. It is
GoNB with the library at hand, as in "ergodic lab". A stock gonb kernel is left as it is.

`

func installKernel(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	fs := flag.NewFlagSet("install", flag.ContinueOnError)
	user := fs.Bool("user", false, "for you alone, which is the default")
	prefix := fs.String("prefix", "", "for all who use the Jupyter under `DIR`, such as /usr/local or a conda environment")
	remove := fs.Bool("remove", false, "remove the kernel from there")
	fs.Usage = func() {
		say(fs.Output(), "%s", installUsage)
		fs.PrintDefaults()
	}
	names, err := parseFlags(fs, args)
	prefixed := false
	fs.Visit(func(f *flag.Flag) { prefixed = prefixed || f.Name == "prefix" })
	switch {
	case err != nil:
		return err
	case len(names) > 0:
		return usageError{fmt.Errorf("it takes no names, and got %q", names[0])}
	case prefixed && *prefix == "":
		return usageError{errors.New("--prefix needs a folder")}
	case prefixed && *user:
		return usageError{errors.New("give --user or --prefix, and not both")}
	}
	dir, err := lab.KernelDir(*prefix)
	if err != nil {
		return err
	}
	if !*remove {
		if prefixed {
			err = lab.RegisterForAll(ctx, *prefix, stderr)
		} else {
			err = lab.Register(ctx, dir, stderr)
		}
		if err == nil {
			say(stdout, "The kernel is in %s.\nReload Jupyter or VS Code, and choose \"Go (ergodic)\".\n", dir)
		}
		return err
	}
	removed, err := lab.Unregister(dir)
	switch {
	case err != nil:
	case removed:
		say(stdout, "Removed %s.\n", dir)
	default:
		say(stdout, "There is no kernel in %s.\n", dir)
	}
	return err
}
