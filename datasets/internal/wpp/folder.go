package wpp

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ergodic/ergodic/internal/files"
)

// Package is the name of the R package that ships the revision, and of the folder that holds it.
func (r *Revision) Package() string { return fmt.Sprint("wpp", r.Year) }

// Cache returns the folder that a download fills.
func (r *Revision) Cache() (string, error) {
	root, err := files.Cache()
	return filepath.Join(root, r.Package()), err
}

// Near returns the folder of the revision, given one that the user named: that one, or one within it or beside it that has the package's name.
// It is "" if the named folder is that of another revision, and this one is not near.
func (r *Revision) Near(named string) string {
	for _, folder := range []string{named, filepath.Join(named, r.Package())} {
		if r.isIn(folder) {
			return folder
		}
	}
	isOfOther := func(other *Revision) bool {
		return other.isIn(named) || other.isIn(filepath.Join(named, other.Package()))
	}
	if !slices.ContainsFunc(Revisions, isOfOther) {
		return named // the caller says what it lacks
	}
	if beside := filepath.Join(named, "..", r.Package()); r.isIn(beside) {
		return beside
	}
	return ""
}

// isIn reports whether a folder has any table of the revision. The table of places has the same name in each.
func (r *Revision) isIn(folder string) bool {
	tables := r.All()[1:]
	return len(Lacking(folder, tables)) < len(tables)
}

// Absent returns the error that says that this revision is not at hand. It matches the one that says so of any.
func (r *Revision) Absent(ofAny error) error { return absent{ofAny, r.Year} }

type absent struct {
	ofAny error
	year  int
}

func (a absent) Error() string { return "the UN's " + Of(a.year).Title() + " is not on this computer" }
func (a absent) Unwrap() error { return a.ofAny }

// Lacking lists the files that a folder does not have.
func Lacking(folder string, needed []File) []string {
	var names []string
	for _, f := range needed {
		if _, err := os.Stat(filepath.Join(folder, f.Name)); err != nil {
			names = append(names, f.Name)
		}
	}
	return names
}
