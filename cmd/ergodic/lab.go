package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
	"github.com/ergodic/ergodic/kernel/headless"
)

func init() {
	commands["lab"] = command{"open the notebooks in JupyterLab, installing what is missing", openLab}
}

const labUsage = `Usage: ergodic lab [flags]

Opens the notebooks in JupyterLab on the GoNB kernel. It needs Go and Python, installs
the rest in a cache folder of its own, and never replaces a notebook that you have edited.

`

func openLab(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	options := lab.Options{Progress: stderr}
	fs := flag.NewFlagSet("lab", flag.ContinueOnError)
	fs.StringVar(&options.Dir, "dir", lab.DefaultDir(), "the `folder` to work in, which gets copies of the notebooks")
	fs.BoolVar(&options.Solutions, "solutions", false, "copy the labs' solutions too")
	fs.IntVar(&options.Port, "port", 0, "listen on this `port` of 127.0.0.1 (default: the first free one from 8888)")
	noBrowser := fs.Bool("no-browser", false, "print the address without opening it")
	fs.Usage = func() {
		say(fs.Output(), "%s", labUsage)
		fs.PrintDefaults()
	}
	switch names, err := parseFlags(fs, args); {
	case err != nil:
		return err
	case len(names) > 0:
		return usageError{fmt.Errorf("it takes no file names, and got %q: name your notebooks' folder with --dir", names[0])}
	case options.Dir == "":
		return usageError{errors.New("--dir needs a folder")}
	case options.Port < 0 || options.Port > 65535:
		return usageError{errors.New("--port must be between 1 and 65535")}
	}

	server, err := lab.Start(ctx, options)
	if err != nil {
		if headless.Ready() != nil {
			return err
		}
		return fmt.Errorf("%w\nMeanwhile, \"ergodic run\" executes the notebooks with Go alone, and writes them as web pages", err)
	}
	advice := "Open this address in a browser"
	if !*noBrowser && server.OpenBrowser() {
		advice = "If no browser opens, go to"
	}
	say(stdout, "\nJupyterLab is running in %s. %s:\n\n    %s\n\nIts log is %s.\nSave your work, then press Ctrl-C here to stop it.\n",
		server.Dir, advice, server.URL, server.Log())
	if err := server.Wait(ctx); err != nil {
		return err
	}
	say(stdout, "JupyterLab has stopped.\n")
	return nil
}
