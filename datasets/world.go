package datasets

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/datasets/internal/optional"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/refusal"
)

// ErrNoWorld is matched, through errors.Is, by the error that says that the
// tables of World Population Prospects 2019 are not at hand and how to get them.
var ErrNoWorld = errors.New("the UN's World Population Prospects 2019 is not on this computer")

// World returns the women aged 0 to 49 of 201 countries in each five-year period
// from 1950 to 2020: 2,814 populations, with names such as "Togo 1960-1965". Each
// has the rates of its period and the counts, in thousands, of its first year. Each
// remembers its older ages, so its momentum is that of all women.
//
// The folder holds the UN's World Population Prospects 2019 as the R package
// wpp2019 ships it. With "" it is the one in the environment variable
// ERGODIC_WPP, or else the cache that package download fills.
//
// World itself downloads only if ERGODIC_DOWNLOAD is 1 and the program imports
// package download. Otherwise the lack of the data is [ErrNoWorld].
func World(folder string) ([]*demog.Population, error) {
	return WorldWithAxRule(folder, demog.Greville)
}

// WorldWithAxRule is [World] with a choice of the rule that turns death rates into life tables.
func WorldWithAxRule(folder string, rule demog.AxRule) ([]*demog.Population, error) {
	folder, err := worldFolder(folder, wpp.Files)
	if err != nil {
		return nil, refusal.Wrap(err)
	}
	world, err := wpp.World(folder, rule)
	return world, refusal.Wrap(err)
}

// OpenWorld opens the same tables as [World], with all their ages, to pick one country or region and
// one period from, or to take them all:
//
//	togo, err := datasets.OpenWorld("").Place("Togo").Year(1960).Population()
//	world, err := datasets.OpenWorld("").EachPlaceAndYear()
func OpenWorld(folder string) Source {
	named := folder
	found := sync.OnceValues(func() (string, error) { return worldFolder(named, wpp.Files) })
	return Source{
		given: vital.Given{Source: wpp.Source},
		paths: func(bothSexes bool) ([]string, error) {
			folder, err := found()
			var paths []string
			for _, f := range wpp.Files[1:] {
				paths = append(paths, filepath.Join(folder, f.Name))
			}
			if err == nil && bothSexes {
				_, err = worldFolder(named, wpp.Men)
				return append(paths, filepath.Join(folder, wpp.Men[0].Name), filepath.Join(folder, wpp.Men[1].Name)), err
			}
			if wpp.Lacking(folder, wpp.Men[:1]) == nil {
				paths = append(paths, filepath.Join(folder, wpp.Men[0].Name))
			}
			return paths, err
		},
		atlas: sync.OnceValues(func() (wpp.Atlas, error) {
			folder, err := found()
			if err != nil {
				return nil, err
			}
			return wpp.ReadAtlas(folder)
		}),
	}.fresh()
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
	return "", fmt.Errorf(`%w. To download it once (8 MB), use "ergodic run --download", or call download.World() after this line: %s. If you have the files of the R package wpp2019, name their folder in the call or in ERGODIC_WPP`,
		ErrNoWorld, optional.Import("download"))
}
