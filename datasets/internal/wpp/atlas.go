package wpp

import (
	"cmp"
	"path/filepath"

	"github.com/ergodic/ergodic/internal/field"
)

// A Location is what the UN says of a place.
type Location struct {
	Name, Subregion, Region string
	Sum                     bool // it is a sum of countries
}

// An Atlas has the locations by their codes.
type Atlas map[string]Location

// ReadAtlas reads the table of places.
func ReadAtlas(folder string) (Atlas, error) {
	t, err := readCountryTable(filepath.Join(folder, locations.Name))
	if err != nil {
		return nil, err
	}
	const country = "4" // the UN's type of location
	atlas := Atlas{}
	for code, row := range t.rows {
		region := t.cell(row, "areaname")
		atlas[code] = Location{
			Name:      t.cell(row, "name"),
			Subregion: cmp.Or(t.cell(row, "regname"), region),
			Region:    region,
			Sum:       t.cell(row, "locationtype") != country,
		}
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
