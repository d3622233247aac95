package wpp

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/countries"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Location is what the UN says of a place.
type Location struct {
	Name, Code, Subregion, Region string
	Sum                           bool // it is a sum of countries
}

// An Atlas has the locations of one revision.
type Atlas struct {
	byCode     map[string]Location
	needsCodes bool // some table has no names, even for regions
}

// ReadAtlas reads the table of places.
func (r *Revision) ReadAtlas(folder string) (Atlas, error) {
	t, err := readCountryTable(filepath.Join(folder, r.locations.Name))
	if err != nil {
		return Atlas{}, err
	}
	const country = "4" // the UN's type of location
	atlas := Atlas{map[string]Location{}, slices.ContainsFunc(r.All(), func(f File) bool { return f.codesOnly })}
	for code, row := range t.rows {
		region := t.cell(row, "areaname")
		atlas.byCode[code] = Location{
			Name:      t.cell(row, "name"),
			Code:      code,
			Subregion: cmp.Or(t.cell(row, "regname"), region),
			Region:    region,
			Sum:       t.cell(row, "locationtype") != country,
		}
	}
	return atlas, nil
}

// Of returns the location of a place, given as its name and its codes. One that the atlas lacks has no name.
func (a Atlas) Of(place []string) Location {
	for _, code := range place {
		if l, ok := a.byCode[code]; ok {
			return l
		}
	}
	// The tables of the future have some groups of countries that the table of places lacks.
	const firstGroup = 900
	return Location{Sum: slices.ContainsFunc(place, func(code string) bool {
		number, err := strconv.Atoi(code)
		return err == nil && number >= firstGroup
	})}
}

// Code returns the code of the country of an official or an everyday name, since the tables abridge some names. Any other name is returned as it is.
func (a Atlas) Code(name string) string {
	found := a.find(name)
	if found.Name == "" || found.Sum && !a.needsCodes && field.Fold(found.Name) == field.Fold(name) {
		return name
	}
	return found.Code
}

// Has reports whether the atlas has a place of a name or a code.
func (a Atlas) Has(name string) bool { return a.find(name).Name != "" }

// find returns the place of a name or a code. Of several, it is the one with the lowest code, so that a country comes before any region.
func (a Atlas) find(name string) Location {
	if l, ok := a.byCode[strings.TrimLeft(name, "0")]; ok {
		return l
	}
	all := a.locations()
	for _, spelling := range append([]string{name}, countries.OtherNames(name)...) {
		if i := slices.IndexFunc(all, func(l Location) bool { return field.Fold(l.Name) == field.Fold(spelling) }); i >= 0 {
			return all[i]
		}
	}
	return Location{}
}

func (a Atlas) locations() []Location {
	return slices.SortedFunc(maps.Values(a.byCode), func(x, y Location) int { return cmp.Or(len(x.Code)-len(y.Code), cmp.Compare(x.Code, y.Code)) })
}

// Names returns those of all the places.
func (a Atlas) Names() []string {
	return seq.Map(a.locations(), func(l Location) string { return l.Name })
}
