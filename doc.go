// Package ergodic is the root of a demography library for Jupyter notebooks on the GoNB
// kernel. Its subject is how a population forgets its initial age structure.
//
// The library is in four packages:
//
//   - demog has the mathematics: models, populations, projections, distances, life tables.
//   - datasets has the built-in populations, and reads the files that demographers download.
//   - plotting draws charts, interactive in a notebook and static for print.
//   - display shows tables, formulas and checks, in a notebook or a terminal.
//
// This package only carries their source, the notebooks and the manual, so that the ergodic command
// works on a machine that has no checkout.
package ergodic

import (
	"embed"
	"io/fs"
)

//go:embed go.mod go.sum datasets demog display plotting notebooks README.md CONTRIBUTING.md NOTICE.md docs
//go:embed internal kernel/*.go kernel/cell kernel/internal
var source embed.FS

// Source returns the library's source, the notebooks and the manual, laid out as in the repository.
func Source() fs.FS { return source }
