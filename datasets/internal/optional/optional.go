// Package optional connects datasets to the two parts of it that are slow to
// link. Each is nil until a program imports the package that provides it.
package optional

import "io"

// Workbook calls each with the name of every sheet of an xlsx file, and its
// cells as tab-separated lines. Package xlsx sets it.
var Workbook func(path string, decimal byte, each func(sheet string, cells io.Reader) error) error

// Download fetches the tables of one of the UN's revisions into the cache. Package download sets it.
var Download func(revision int) error

// Import returns the line that links the named part of datasets.
func Import(part string) string {
	return `import "github.com/ergodic/ergodic/datasets/` + part + `"`
}
