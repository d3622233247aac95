package datasets

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/optional"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/internal/lazy"
	"github.com/ergodic/ergodic/internal/seq"
)

// unTables is where the files of one of the UN's revisions are, and what they say of places.
type unTables struct {
	year   int    // of the revision
	named  string // the folder that the user named, or ""
	places lazy.Value[atlasOrError]
}

type atlasOrError struct {
	atlas wpp.Atlas
	err   error
}

func (un *unTables) revision() *wpp.Revision { return wpp.Of(un.year) }

func (un *unTables) atlas() (wpp.Atlas, error) {
	read := un.places.Get(func() atlasOrError {
		folder, err := un.folder(un.revision().Least())
		if err != nil {
			return atlasOrError{err: err}
		}
		atlas, err := un.revision().ReadAtlas(folder)
		return atlasOrError{atlas, err}
	})
	return read.atlas, read.err
}

// has reports whether a topic that a folder may lack is at hand.
func (un *unTables) has(topic wpp.Topic, years []int) bool {
	folder, err := un.folder(un.revision().Least())
	return err == nil && wpp.Lacking(folder, un.revision().Tables([]wpp.Topic{topic}, years)) == nil
}

func (un *unTables) pathsOf(tables []wpp.File) ([]string, error) {
	folder, err := un.folder(un.revision().WithPlaces(tables))
	return seq.Map(tables, func(f wpp.File) string { return filepath.Join(folder, f.Name) }), err
}

// folder returns one that has some of the tables.
func (un *unTables) folder(needed []wpp.File) (string, error) {
	r := un.revision()
	folder := ""
	if named := cmp.Or(un.named, os.Getenv("ERGODIC_WPP")); named != "" {
		folder = r.Near(named) // ERGODIC_WPP may be for the other revision alone
	}
	if un.named != "" && folder != un.named && folder != filepath.Join(un.named, r.Package()) {
		return "", fmt.Errorf("the folder %s holds another revision than %s; choose that one with Revision", un.named, r.Title())
	}
	if folder != "" {
		if lacking := wpp.Lacking(folder, needed); lacking != nil {
			return "", fmt.Errorf("the folder %s does not hold %s: it lacks %s", folder, r.Title(), strings.Join(lacking, ", "))
		}
		return folder, nil
	}

	cache, err := r.Cache()
	absent := r.Absent(ErrNoWorld)
	switch {
	case err != nil:
		return "", fmt.Errorf("%w, and %w", absent, err)
	case wpp.Lacking(cache, needed) == nil:
		return cache, nil
	case os.Getenv("ERGODIC_DOWNLOAD") == "1" && optional.Download != nil:
		return cache, optional.Download(r.Year)
	case wpp.Lacking(cache, r.Least()) == nil:
		return "", fmt.Errorf(`%w in full: the download here lacks %s. To add them, use "ergodic run --download", or call download.All() after this line: %s`,
			absent, strings.Join(wpp.Lacking(cache, needed), ", "), optional.Import("download"))
	}
	return "", fmt.Errorf(`%w. To download it once (%d MB), use "ergodic run --download", or call download.All() after this line: %s. If you have the files of the R package %s, name their folder with Folder or in ERGODIC_WPP`,
		absent, r.Megabytes, optional.Import("download"), r.Package())
}
