package main

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/analysis"
)

func init() {
	commands["analyze"] = command{"describe the population in your own files", analyze}
}

const analyzeUsage = `Usage: ergodic analyze FILE... [flags]

Describes the population in the files: its growth, its stable ages, and how far
it is from them. A file is a square matrix, a table such as

    age,population,Lx,fertility

or a download from the HMD, the HFD, the UN, Eurostat, COMADRE, the ONS, SSA, WHO,
Destatis or Our World in Data. Several files are joined into one population. It
always says what it read, and if it cannot read a file, what that holds.

Flags:
`

func analyze(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	var a analyzeFlags
	paths, err := parseFlags(a.flags(), args)
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		return usageError{errors.New("name at least one file")}
	}
	if a.in {
		return usageError{errAfterIn}
	}
	inputs := append(slices.Clone(paths), a.births)
	if a.page != "" {
		if err := analysis.CheckPath(a.page, inputs); err != nil {
			return err
		}
	}
	// Reading a large file cannot be cancelled, so Ctrl-C leaves it behind.
	var text string
	var page []byte
	done := make(chan error, 1)
	go func() {
		var err error
		text, page, err = a.results(paths)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err := <-done:
		if err != nil {
			say(stderr, "%s", text)
			return err
		}
	}
	if a.page != "" {
		if err := analysis.WritePage(a.page, inputs, page); err != nil {
			return err
		}
		defer say(stderr, "Wrote %s\n", a.page)
	}
	_, err = io.WriteString(stdout, text)
	return err
}

// results returns what to print, even with an error, and the page if one was asked for.
func (a *analyzeFlags) results(paths []string) (text string, page []byte, err error) {
	source := a.source(paths)
	r, err := analysis.New(source)
	if err == nil && (a.counts || a.json) {
		err = r.NeedModel()
	}
	if err == nil && a.project != nil {
		err = r.Project(source, *a.project)
	}
	if err != nil {
		return analysis.Before(err, source.Reading()), nil, err
	}
	if a.page != "" {
		page, err = r.Page()
		if err != nil {
			return "", nil, err
		}
	}
	if !a.json {
		return r.String(), page, nil
	}
	text, err = r.JSON()
	return text, page, err
}
