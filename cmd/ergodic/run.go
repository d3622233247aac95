package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/nbhtml"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/datasets/download"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/headless"
	"github.com/ergodic/ergodic/kernel/notebook"
)

func init() {
	commands["run"] = command{"execute notebooks with Go alone, and write them as web pages", runNotebooks}
}

const runUsage = `Usage: ergodic run [NOTEBOOK|FOLDER ...] [flags]

Executes GoNB notebooks, and writes DIR/NAME.ipynb, DIR/NAME.html and DIR/index.html.
With no notebook named, it writes a site of the built-in notebooks and the manual.
A notebook is a program: run only those you trust.

`

// A runPlan is what one "ergodic run" was asked to do.
type runPlan struct {
	out, marks               string
	timeout                  time.Duration
	inPlace, download, force bool

	inputs      []*runInput
	manual      []*runInput // its pages, which are written only with the built-in notebooks
	library     string
	executables string
	folder      *outFolder
	site        nbhtml.Site
	progress    *runProgress
	stderr      io.Writer

	closingWarning string // is said again at the end, where it has not scrolled away
}

func runNotebooks(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	p := &runPlan{progress: newRunProgress(stderr), stderr: stderr}
	names, err := p.parse(args)
	if err != nil {
		return err
	}
	if err := headless.Ready(); err != nil {
		return err
	}
	if len(names) == 0 {
		copies, err := os.MkdirTemp("", "ergodic-notebooks-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(copies)
		if err := p.planSite(copies); err != nil {
			return err
		}
	} else if p.inputs, err = findInputs(names, p.out); err != nil {
		return err
	}
	if err := p.prepare(ctx); err != nil {
		return err
	}

	var entries []nbhtml.Entry
	for _, in := range p.inputs {
		entry, err := p.execute(ctx, in)
		if err != nil {
			return err
		}
		entries = append(entries, entry)
	}
	if err := p.writeManual(ctx); err != nil {
		return err
	}
	index, err := p.index(entries)
	if err != nil {
		return err
	}
	if p.marks != "" {
		if err := p.writeMarks(entries); err != nil {
			return err
		}
	}
	if err := p.folder.write("index.html", index); err != nil {
		return err
	}
	return p.report(stdout, entries)
}

func (p *runPlan) parse(args []string) ([]string, error) {
	fs := flag.NewFlagSet("run", flag.ContinueOnError)
	fs.StringVar(&p.out, "out", "out", "write the results into `DIR`")
	fs.DurationVar(&p.timeout, "timeout", headless.DefaultTimeout, "time `limit` for each cell, such as 30s or 10m")
	fs.BoolVar(&p.inPlace, "in-place", false, "also save the outputs into each notebook that runs cleanly")
	fs.BoolVar(&p.download, "download", false, "first download the UN's World Population Prospects 2019 and 2024 (19 MB, once)")
	fs.StringVar(&p.marks, "marks", "", "mark the notebooks as submissions, and write the marks to this CSV `file`")
	fs.BoolVar(&p.force, "force", false, "replace the marks file, and files in DIR that ergodic did not write")
	fs.Usage = func() {
		say(fs.Output(), "%s", runUsage)
		fs.PrintDefaults()
	}
	names, err := parseFlags(fs, args)
	switch {
	case err != nil:
		return nil, err
	case p.timeout <= 0:
		err = errors.New("--timeout must be above zero")
	case p.out == "":
		err = errors.New("--out needs a folder")
	case p.inPlace && len(names) == 0:
		err = errors.New("--in-place needs the notebooks to rewrite")
	case p.marks != "" && len(names) == 0:
		err = errors.New("--marks needs the folder of submissions")
	case p.marks != "" && p.inPlace:
		err = errors.New("--marks leaves submissions as they are, so it cannot go with --in-place")
	default:
		return names, nil
	}
	return nil, usageError{err}
}

// prepare refuses, before any cell runs, to lose a file, and gets the library and the scripts.
func (p *runPlan) prepare(ctx context.Context) (err error) {
	p.folder = openOutFolder(p.out, p.inputs, p.force)
	p.site.Pages = map[string]string{}
	targets := []string{"index.html"}
	for _, in := range p.inputs {
		p.site.Pages[in.path] = in.name
		targets = append(targets, in.name+".html")
		if !p.isOwnCopy(in) {
			targets = append(targets, in.name+".ipynb")
		}
	}
	for _, page := range p.manual {
		p.site.Pages[page.path] = page.name
		targets = append(targets, page.name+".html")
	}
	for _, name := range targets {
		if err := p.folder.check(name); err != nil {
			return err
		}
	}
	if err := p.checkMarks(targets); err != nil {
		return err
	}
	p.library, err = unpack.Dir()
	if err != nil {
		return err
	}
	p.site.Build, err = describeBuild()
	if err != nil {
		return err
	}

	if cache, err := files.Cache(); err == nil {
		p.executables = filepath.Join(cache, "cells")
	}
	p.site.Labs, err = p.labs()
	if err != nil {
		return err
	}

	if p.download {
		p.downloadWorld(ctx)
	}

	announce := func() { p.progress.note("Getting a script for the pages through npm (needed once).") }
	p.site.ECharts, err = webassets.ECharts.Files(ctx, announce)
	if err == nil {
		p.site.KaTeX, err = webassets.KaTeX.Files(ctx, nil)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		p.progress.note("Note: " + err.Error() + ". Offline, the pages will show still pictures and plain formulas.")
	}
	return p.folder.writeTree(p.site.Assets())
}

// downloadWorld gets the UN's data. The notebooks can do without it, so a failure is only a warning.
func (p *runPlan) downloadWorld(ctx context.Context) {
	err := download.FetchAll(ctx, p.stderr)
	if err == nil || ctx.Err() != nil {
		return
	}
	p.download = false // or every cell that asks for the data would try again
	p.closingWarning = fmt.Sprintf("Warning: %v.\nWithout it, the notebooks use the built-in populations.", err)
	p.progress.note(p.closingWarning)
}

// isOwnCopy reports whether the executed copy of a notebook is the notebook itself, on purpose.
func (p *runPlan) isOwnCopy(in *runInput) bool {
	return p.inPlace && sameFile(in.path, filepath.Join(p.out, in.name+".ipynb"))
}

// execute runs one notebook and writes its files. What is wrong with the notebook goes in
// the entry; an error ends the whole run.
func (p *runPlan) execute(ctx context.Context, in *runInput) (nbhtml.Entry, error) {
	downloads := "ERGODIC_DOWNLOAD=0"
	if p.download {
		downloads = "ERGODIC_DOWNLOAD=1"
	}
	var failures []*kernel.Failure
	nb, original, err := notebook.Read(in.path)
	if err == nil {
		failures, err = headless.Run(ctx, nb, headless.Options{
			Dir: filepath.Dir(in.path), Library: p.library, Env: []string{downloads}, Timeout: p.timeout,
			Executables: p.executables, Marking: p.marks != "", Progress: p.progress.start(in.label),
		})
	}
	p.progress.end()
	if ctx.Err() != nil {
		return nbhtml.Entry{}, ctx.Err()
	}
	if err != nil {
		p.progress.note(fmt.Sprintf("%s: %v", in.label, err))
		return nbhtml.Entry{Name: in.name, Problem: err.Error(), NoPage: true}, nil
	}
	problem := ""
	for _, failure := range failures {
		p.progress.note(in.label + ": " + failure.Report())
	}
	if len(failures) > 0 {
		problem = failures[0].Error()
	}
	if len(failures) > 1 {
		problem += fmt.Sprintf(" (%d cells failed in all)", len(failures))
	}

	executed, err := nb.Bytes()
	if err != nil {
		return nbhtml.Entry{}, err
	}
	html, entry, err := p.site.Page(ctx, nb, in.path, problem)
	err = errors.Join(err, ctx.Err())
	if err != nil {
		return entry, err
	}
	for _, formula := range entry.BadMath {
		p.progress.note(in.label + ": note: KaTeX cannot typeset " + formula)
	}
	if !p.isOwnCopy(in) {
		err = p.folder.write(in.name+".ipynb", executed)
	}
	err = errors.Join(err, p.folder.write(in.name+".html", html))
	if err == nil && p.inPlace && problem == "" {
		err = in.rewrite(original, executed)
	}
	return entry, err
}
