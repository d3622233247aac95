// Package files writes files and folders so that they appear whole or not at all.
package files

import (
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// Write replaces the file at name in one step, keeping its permissions if it exists.
// A symbolic link at name is replaced, not followed.
func Write(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Lstat(name); err == nil && info.Mode().IsRegular() {
		mode = info.Mode().Perm()
	}
	f, err := os.CreateTemp(filepath.Dir(name), ".ergodic-*")
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Chmod(mode), f.Close()); err == nil {
		err = os.Rename(f.Name(), name)
	}
	if err != nil {
		_ = os.Remove(f.Name())
	}
	return err
}

// A Tree is the contents of a folder, by slash-separated relative name.
type Tree map[string][]byte

// Read returns the files of fsys that keep accepts. A nil keep accepts all.
func Read(fsys fs.FS, keep func(name string) bool) (Tree, error) {
	tree := Tree{}
	err := fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || keep != nil && !keep(name) {
			return err
		}
		tree[name], err = fs.ReadFile(fsys, name)
		return err
	})
	return tree, err
}

// Names returns the names in order.
func (t Tree) Names() []string { return slices.Sorted(maps.Keys(t)) }

// Write writes each file under dir.
func (t Tree) Write(dir string) error {
	for name, data := range t {
		if err := Write(filepath.Join(dir, filepath.FromSlash(name)), data); err != nil {
			return err
		}
	}
	return nil
}

// Install makes sure that dir, a folder of ours, holds the tree. A new folder appears in
// one step; in an old one, whatever is missing or altered is put back. Several processes
// may install the same tree at once.
func (t Tree) Install(dir string) error {
	if _, err := os.Stat(dir); err == nil {
		damaged := maps.Clone(t)
		maps.DeleteFunc(damaged, func(name string, want []byte) bool {
			got, err := os.ReadFile(filepath.Join(dir, filepath.FromSlash(name)))
			return err == nil && bytes.Equal(got, want)
		})
		return damaged.Write(dir)
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return err
	}
	staging, err := os.MkdirTemp(filepath.Dir(dir), ".ergodic-*")
	if err != nil {
		return err
	}
	defer os.RemoveAll(staging)
	if err := errors.Join(t.Write(staging), os.Chmod(staging, 0o755)); err != nil {
		return err
	}
	if err := os.Rename(staging, dir); err != nil {
		if _, lost := os.Stat(dir); lost != nil { // otherwise another process was first
			return err
		}
	}
	return nil
}
