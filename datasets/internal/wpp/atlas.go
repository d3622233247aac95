package wpp

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/demog"
)

// A Location is what the UN says of a place.
type Location struct {
	Name, Subregion, Region string
	Sum                     bool // it is a sum of countries
}

// An Atlas has the locations by their codes.
type Atlas map[string]Location

// ReadAtlas reads the first of the [Files].
func ReadAtlas(folder string) (Atlas, error) {
	g, err := readGrid(filepath.Join(folder, Files[0].Name))
	if err != nil {
		return nil, err
	}
	atlas := Atlas{}
	for key, row := range g.rows {
		region := g.cell(row, "areaname")
		atlas[key[0]] = Location{g.cell(row, "name"), cmp.Or(g.cell(row, "regname"), region), region, g.cell(row, "locationtype") != "4"}
	}
	return atlas, nil
}

// Of returns the location of a place, given as its name and its codes.
func (a Atlas) Of(place []string) Location {
	for _, code := range place {
		if l, ok := a[code]; ok {
			return l
		}
	}
	return Location{}
}

// Code returns the code of the country of a name, since the tables abridge some names. Any other name is returned as it is.
func (a Atlas) Code(name string) string {
	for code, l := range a {
		if !l.Sum && field.Fold(l.Name) == field.Fold(name) {
			return code
		}
	}
	return name
}

// About returns the options that describe a place in a year.
func (l Location) About(name string, year int) []demog.Option {
	return []demog.Option{demog.WithName(fmt.Sprintf("%s %d-%d", name, year, year+width)), demog.WithYear(float64(year)), demog.WithSource(Source),
		demog.WithAbout("place", l.Name), demog.WithAbout("subregion", l.Subregion), demog.WithAbout("region", l.Region)}
}
