package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// A runInput is a notebook to run.
type runInput struct {
	path  string // absolute
	label string // as the user knows it
	name  string // of its results, without an extension
	group string // its heading on the front page, if it is built in
}

// findInputs returns the named notebooks and those in the named folders, each once, and
// each with a name of its own.
func findInputs(args []string, out string) ([]*runInput, error) {
	var inputs []*runInput
	taken := map[string]bool{"index": true}
	add := func(label, name string) error {
		abs, err := filepath.Abs(label)
		if err != nil || slices.ContainsFunc(inputs, func(in *runInput) bool { return in.path == abs }) {
			return err
		}
		base := strings.ReplaceAll(strings.TrimSuffix(name, filepath.Ext(name)), string(filepath.Separator), "-")
		base = strings.ToValidUTF8(base[:min(len(base), 200)], "") // file systems stop at 255 bytes
		name = base
		for n := 2; name == "" || taken[foldName(name)]; n++ {
			name = fmt.Sprintf("%s-%d", base, n)
		}
		taken[foldName(name)] = true
		inputs = append(inputs, &runInput{path: abs, label: label, name: name})
		return nil
	}
	for _, arg := range args {
		info, err := os.Stat(arg)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			err = fmt.Errorf("there is no notebook or folder %q", arg)
		case err == nil && info.IsDir():
			err = walkNotebooks(arg, out, add)
		case err == nil:
			err = add(arg, filepath.Base(arg))
		}
		if err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

// foldName makes equal the names that macOS and Windows take for the same file.
func foldName(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// walkNotebooks visits the notebooks in and under root, leaving out hidden files (Jupyter's
// checkpoints among them) and the folder of results.
func walkNotebooks(root, out string, visit func(path, relative string) error) error {
	found := false
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("%s: %w", root, err)
		}
		full := filepath.Join(root, name)
		hidden := strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX"
		if name != "." && entry.IsDir() && (hidden || sameFile(full, out)) {
			return fs.SkipDir
		}
		if hidden || entry.IsDir() || !strings.EqualFold(path.Ext(name), ".ipynb") {
			return nil
		}
		found = true
		return visit(full, filepath.FromSlash(name))
	})
	if err == nil && !found {
		return fmt.Errorf("there is no .ipynb file in %s", root)
	}
	return err
}

// rewrite saves the executed notebook over the input, through a link if it is one.
func (in *runInput) rewrite(original, executed []byte) error {
	target, err := filepath.EvalSymlinks(in.path)
	if err != nil {
		return err
	}
	if now, err := os.ReadFile(target); err != nil || !bytes.Equal(now, original) {
		return fmt.Errorf("%s changed while it was running, so it was left as it is", in.label)
	}
	return files.Write(target, executed)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// labs returns the questions of the built-in labs, and in marking those of each submission, the fullest first.
// So a total is out of all the lab's questions even where a student has deleted one.
func (p *runPlan) labs() (labs [][]string, err error) {
	if p.marks == "" {
		return nil, nil
	}
	for _, in := range p.inputs {
		if nb, _, err := notebook.Read(in.path); err == nil { // its own run reports the error
			labs = append(labs, nb.Questions())
		}
	}
	slices.SortStableFunc(labs, func(a, b []string) int { return len(b) - len(a) })
	builtIn, err := unpack.Notebooks()
	for _, name := range builtIn.Names() {
		if nb, err := notebook.Parse(builtIn[name]); err == nil && strings.HasPrefix(name, "labs/") {
			labs = slices.Insert(labs, 0, nb.Questions())
		}
	}
	return labs, err
}
