package datasets

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/optional"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/internal/lazy"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/seq"
)

// ErrNoWorld is matched, through errors.Is, by the error that says that the
// tables of World Population Prospects 2019 are not at hand and how to get them.
var ErrNoWorld = errors.New("the UN's World Population Prospects 2019 is not on this computer")

// UN opens the UN's World Population Prospects 2019: 201 countries and their regions, in each five-year period from
// 1950 to 2020. Each population has the rates of its period, and the counts, in thousands, of its first year.
//
//	togo, err := datasets.UN().Place("Togo").Year(1960).Population()
//	world, err := datasets.UN().EachPlaceAndYear()
//
// The files are those of the R package wpp2019. They are looked for in the folder given to [Source.Folder], or else in
// the one that the environment variable ERGODIC_WPP names, or else in the cache that package download fills.
// They are downloaded only if ERGODIC_DOWNLOAD is 1 and the program imports that package. Otherwise their lack is [ErrNoWorld].
func UN() Source { return Source{given: vital.Given{Source: wpp.Source}}.inFolder("") }

// Folder names the folder that holds the files of [UN].
func (s Source) Folder(path string) Source {
	if s.un == nil {
		panic(refusal.New("datasets", "Folder is for UN(); give other files to Open with their paths"))
	}
	return s.inFolder(path)
}

// unTables is where the UN's files are, and what they say of places.
type unTables struct {
	named  string // the folder that the user named, or ""
	places lazy.Value[atlasOrError]
}

type atlasOrError struct {
	atlas wpp.Atlas
	err   error
}

func (s Source) inFolder(named string) Source {
	s.un = &unTables{named: named}
	return s.fresh()
}

func (un *unTables) atlas() (wpp.Atlas, error) {
	read := un.places.Get(func() atlasOrError {
		folder, err := worldFolder(un.named, wpp.Files)
		if err != nil {
			return atlasOrError{err: err}
		}
		atlas, err := wpp.ReadAtlas(folder)
		return atlasOrError{atlas, err}
	})
	return read.atlas, read.err
}

// estimates returns the paths of the tables from 1950 to 2020. The men's counts are taken if they are there.
func (un *unTables) estimates(bothSexes bool) ([]string, error) {
	folder, err := worldFolder(un.named, wpp.Files)
	if err != nil {
		return nil, err
	}
	tables := wpp.Women
	if bothSexes {
		tables = slices.Concat(tables, wpp.Men)
	} else if menCounts := wpp.Men[:1]; wpp.Lacking(folder, menCounts) == nil {
		tables = slices.Concat(tables, menCounts)
	}
	return un.pathsOf(tables)
}

func (un *unTables) pathsOf(tables []wpp.File) ([]string, error) {
	folder, err := worldFolder(un.named, slices.Concat(wpp.Files[:1], tables))
	return seq.Map(tables, func(f wpp.File) string { return filepath.Join(folder, f.Name) }), err
}

// reading returns the source with the same choices, for other tables of the UN's.
func (s Source) reading(tables ...wpp.File) Source {
	s.tables = tables
	return s.fresh()
}

// worldFolder returns a folder that has some of the tables.
func worldFolder(folder string, needed []wpp.File) (string, error) {
	if folder == "" {
		folder = os.Getenv("ERGODIC_WPP")
	}
	if folder != "" {
		if lacking := wpp.Lacking(folder, needed); lacking != nil {
			return "", fmt.Errorf("the folder %s does not hold World Population Prospects 2019: it lacks %s", folder, strings.Join(lacking, ", "))
		}
		return folder, nil
	}
	cache, err := wpp.Cache()
	switch {
	case err != nil:
		return "", fmt.Errorf("%w, and %w", ErrNoWorld, err)
	case wpp.Lacking(cache, needed) == nil:
		return cache, nil
	case os.Getenv("ERGODIC_DOWNLOAD") == "1" && optional.Download != nil:
		return cache, optional.Download()
	case wpp.Lacking(cache, wpp.Files) == nil:
		return "", fmt.Errorf(`%w in full: the download here lacks %s. To add them, use "ergodic run --download", or call download.All() after this line: %s`,
			ErrNoWorld, strings.Join(wpp.Lacking(cache, needed), ", "), optional.Import("download"))
	}
	return "", fmt.Errorf(`%w. To download it once (8 MB), use "ergodic run --download", or call download.All() after this line: %s. If you have the files of the R package wpp2019, name their folder with Folder or in ERGODIC_WPP`,
		ErrNoWorld, optional.Import("download"))
}

// visit calls f for each year of each wanted place in turn, and stops at the first error. A nil wanted takes all the places.
func (s Source) visit(wanted func(table.Place) bool, f func(table.Place, *vital.Set) error) error {
	s, parts, _, err := s.parts(table.Each{Place: true, Year: true})
	if err != nil {
		return err
	}
	atlas, err := s.un.atlas()
	if err != nil {
		return err
	}
	for _, part := range parts {
		if wanted != nil && !wanted(part.Place) {
			continue
		}
		if atlas.Of(part.Place).Name == "" {
			return fmt.Errorf("%s has no row for %s", wpp.Files[0].Name, part.Place[0])
		}
		set, err := s.setOfPart(part)
		if err == nil {
			err = f(part.Place, set)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", part.Place[0], err)
		}
	}
	return nil
}
