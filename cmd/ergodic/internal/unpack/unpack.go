// Package unpack puts the embedded source of the library on disk, where the go command
// can build cells against it. The module is not published, so this copy is the only one
// that a notebook ever sees.
package unpack

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/ergodic/ergodic"
	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
)

// Module is the library's module path.
const Module = cellmode.Module

// Dir returns a folder in the cache that holds the library as a Go module. The folder is
// named after its contents, so versions never mix, and it is repaired if it has been altered.
func Dir() (string, error) {
	tree, err := library()
	if err != nil {
		return "", err
	}
	cache, err := files.Cache()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, "library", hash(tree))
	if err := tree.Install(dir); err != nil {
		return "", fmt.Errorf("cannot unpack the library (set ERGODIC_CACHE to a folder that you can write to): %w", err)
	}
	return dir, nil
}

// Hash stands for the contents of the library.
func Hash() (string, error) {
	tree, err := library()
	return hash(tree), err
}

func library() (files.Tree, error) {
	return files.Read(ergodic.Source(), func(name string) bool {
		return name != "doc.go" && !strings.HasPrefix(name, "notebooks/") && !inManual(name) && !ForTests(name)
	})
}

func hash(tree files.Tree) string {
	sum := sha256.New()
	for _, name := range tree.Names() {
		_, _ = fmt.Fprintf(sum, "%q %d %s", name, len(tree[name]), tree[name])
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

// Notebooks returns the walkthroughs, the labs and the data beside them, named relative
// to the notebooks folder. Cells write to their own folder, so run them from a copy.
func Notebooks() (files.Tree, error) {
	sub, err := fs.Sub(ergodic.Source(), "notebooks")
	if err != nil {
		return nil, err
	}
	return files.Read(sub, func(name string) bool { return path.Ext(name) != ".go" && !ForTests(name) })
}

// Manual returns the manual as the folder docs beside the notebooks, with the README as its first page.
func Manual() (files.Tree, error) {
	pages, err := files.Read(ergodic.Source(), inManual)
	manual := files.Tree{}
	for name, data := range pages {
		switch {
		case path.Dir(name) == ".":
			manual["docs/"+name] = []byte(strings.NewReplacer("](docs/", "](", "](notebooks/", "](../").Replace(string(data)))
		case path.Ext(name) == ".md":
			manual[name] = []byte(strings.NewReplacer("](../notebooks/", "](../", "](../", "](").Replace(string(data)))
		default:
			manual[name] = data
		}
	}
	return manual, err
}

func inManual(name string) bool {
	return path.Dir(name) == "." && path.Ext(name) == ".md" || strings.HasPrefix(name, "docs/")
}

// ForTests reports whether a file of a module is needed only by its tests.
func ForTests(name string) bool {
	return strings.HasSuffix(name, "_test.go") || strings.Contains("/"+name, "/testdata/")
}
