package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/marks"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/nbhtml"
	"github.com/ergodic/ergodic/internal/files"
)

// outRecord is the file in which an outFolder lists what it wrote.
const outRecord = ".ergodic-run.json"

// An outFolder is the --out folder. It replaces only files that it wrote itself and
// that nobody has changed since.
type outFolder struct {
	dir     string
	inputs  []*runInput
	force   bool
	written map[string]string // SHA-256, by name
}

func openOutFolder(dir string, inputs []*runInput, force bool) *outFolder {
	f := &outFolder{dir: dir, inputs: inputs, force: force}
	record, err := os.ReadFile(filepath.Join(dir, outRecord))
	if err != nil || json.Unmarshal(record, &f.written) != nil || f.written == nil {
		f.written = map[string]string{}
	}
	return f
}

func fileDigest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// inputAt returns the input that is the file at path, by any name or link, or nil.
func (f *outFolder) inputAt(path string) *runInput {
	for _, in := range f.inputs {
		if sameFile(path, in.path) {
			return in
		}
	}
	return nil
}

// check says why the named file may not be written, if it may not.
func (f *outFolder) check(name string) error {
	path := filepath.Join(f.dir, name)
	if info, err := os.Stat(f.dir); err == nil && !info.IsDir() {
		return fmt.Errorf("--out %s is a file, not a folder", f.dir)
	}
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.IsDir():
		return fmt.Errorf("%s is a folder: choose another --out", path)
	}
	if in := f.inputAt(path); in != nil {
		return fmt.Errorf("writing %s would overwrite the notebook %s: choose another --out, or ask for that with --in-place", path, in.label)
	}
	if f.force || info.Mode().IsRegular() && holdsDigest(path, f.written[name]) {
		return nil
	}
	why := "was not written by ergodic run"
	if f.written[name] != "" {
		why = "has been changed since ergodic run wrote it"
	}
	return fmt.Errorf("%s %s: move it, choose another --out, or replace it with --force", path, why)
}

func holdsDigest(path, digest string) bool {
	data, err := os.ReadFile(path)
	return err == nil && fileDigest(data) == digest
}

func (f *outFolder) write(name string, data []byte) error {
	return f.writeTree(files.Tree{name: data})
}

func (f *outFolder) writeTree(tree files.Tree) error {
	var err error
	for _, name := range tree.Names() {
		path := filepath.Join(f.dir, name)
		digest := fileDigest(tree[name])
		if !holdsDigest(path, digest) {
			err = f.check(name)
			if err == nil {
				err = files.Write(path, tree[name])
			}
		}
		if err != nil {
			break
		}
		f.written[name] = digest
	}
	record, _ := json.MarshalIndent(f.written, "", " ") // a map of strings cannot fail
	if recordErr := files.Write(filepath.Join(f.dir, outRecord), append(record, '\n')); err == nil {
		err = recordErr
	}
	return err
}

// checkMarks says why the marks file may not be written, if it may not. results are the
// other files that the run will write.
func (p *runPlan) checkMarks(results []string) error {
	if p.marks == "" {
		return nil
	}
	file, _ := filepath.Abs(p.marks)
	out, _ := filepath.Abs(p.out)
	info, err := os.Lstat(p.marks)
	switch {
	case p.folder.inputAt(p.marks) != nil:
		return fmt.Errorf("--marks %s is one of the submissions", p.marks)
	case file == out || filepath.Dir(file) == out && slices.Contains(results, filepath.Base(file)):
		return fmt.Errorf("--marks %s is where the pages go", p.marks)
	case err == nil && (info.IsDir() || info.Mode()&(os.ModeDevice|os.ModeNamedPipe) != 0):
		return fmt.Errorf("--marks %s is not an ordinary file", p.marks)
	case err == nil && !p.force:
		return fmt.Errorf("%s already exists: name another file, or replace it with --force", p.marks)
	case err != nil && !os.IsNotExist(err):
		return err
	}
	return nil
}

func (p *runPlan) writeMarks(entries []nbhtml.Entry) error {
	if err := p.checkMarks(nil); err != nil {
		return err
	}
	submissions := make([]marks.Submission, len(entries))
	for i, entry := range entries {
		submissions[i] = marks.Submission{Name: p.inputs[i].label, Checks: entry.Checks, Problem: entry.Problem}
	}
	return files.Write(p.marks, marks.CSV(submissions))
}
