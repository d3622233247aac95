// Package files writes files and folders so that they appear whole or not at all.
package files

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

// Write replaces a file of ours in one step, and makes its folder if need be. A symbolic
// link at name is replaced, not followed.
func Write(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	return replace(name, func(f *os.File) error {
		_, err := f.Write(data)
		return err
	})
}

// Save is [Write] for a path that the user chose. It follows a link, makes no folder,
// leaves a read-only file alone, and waits until the data is on the disk.
func Save(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if old, err := os.Stat(path); err == nil && (!old.Mode().IsRegular() || old.Mode().Perm()&0o200 == 0) {
		return errors.New("something that is read-only, or not a file, has that name")
	}
	if _, err := os.Stat(filepath.Dir(path)); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no folder %s: %w", filepath.Dir(path), fs.ErrNotExist)
	}
	return replace(path, func(f *os.File) error {
		_, err := f.Write(data)
		return errors.Join(err, f.Sync())
	})
}

// replace fills a temporary file and renames it. A file that it replaces keeps its permissions.
func replace(name string, fill func(*os.File) error) error {
	temp, err := os.OpenFile(filepath.Join(filepath.Dir(name), fmt.Sprint(".ergodic-", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return &fs.PathError{Op: "write", Path: name, Err: errors.Unwrap(err)} // without the temporary name
	}
	if old, absent := os.Lstat(name); absent == nil && old.Mode().IsRegular() {
		err = temp.Chmod(old.Mode().Perm())
	}
	err = errors.Join(err, fill(temp), temp.Close())
	if err == nil {
		err = os.Rename(temp.Name(), name)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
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
