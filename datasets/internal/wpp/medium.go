package wpp

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/demog"
)

// End is the last year of the medium variant, which starts where the estimates stop.
const End = 2100

// A Medium is one country's medium variant.
type Medium struct {
	People    *demog.People  // in its first year, with the rates and migrants of every period
	Published [][2][]float64 // the UN's women and men at each date
}

// ReadMedium reads the country of a name or code, or every country for "".
func ReadMedium(folder, place string) (all []Medium, err error) {
	atlas, err := ReadAtlas(folder)
	if err != nil {
		return nil, err
	}
	t := map[string]*grid{}
	for _, name := range strings.Fields("popF popM mxF mxM percentASFR sexRatio migration tfrprojMed popFprojMed popMprojMed") {
		if t[name], err = readGrid(filepath.Join(folder, name+".txt")); err != nil {
			return nil, err
		}
	}
	t["migration"].signed = true
	var names []string
	wanted := atlas.Code(place)
	for _, code := range t["popF"].places {
		where := atlas[code]
		if where.Sum {
			continue
		}
		short := t["popF"].cell(t["popF"].rows[[2]string{code, groupLabels[0]}], "name")
		if names = append(names, where.Name); place == "" || code == wanted || field.Fold(short) == field.Fold(place) {
			m, err := medium(t, code, where)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", cmp.Or(where.Name, code), err)
			}
			all = append(all, m)
		}
	}
	if all == nil {
		return nil, fmt.Errorf("there is no country %q; %sthe UN has %s", place, field.Suggest(place, names), field.List(names))
	}
	return all, nil
}

func medium(t map[string]*grid, code string, where Location) (m Medium, err error) {
	l := lookup{code: code}
	m.Published = [][2][]float64{{l.counts(t["popF"], lastYear), l.counts(t["popM"], lastYear)}}
	var rates []*demog.VitalRates
	var migrants []demog.Migrants
	for year := lastYear; year < End; year += width {
		m.Published = append(m.Published, [2][]float64{l.counts(t["popFprojMed"], year+width), l.counts(t["popMprojMed"], year+width)})
		migrants = append(migrants, demog.MigrantsPerYear(l.number(t["migration"], "", period(year))*1000/width))
		mxF, mxM := l.deathRates(t["mxF"], year), l.deathRates(t["mxM"], year)
		fertility, srb := l.fertility(t["tfrprojMed"], t["percentASFR"], year), l.number(t["sexRatio"], "", period(year))
		if l.err != nil {
			return m, l.err
		}
		r, err := demog.VitalRatesFromDeathRates(abridged, mxF, mxM, fertility, srb, append(where.About(where.Name, year), demog.WithUnit("thousand women"))...)
		if err != nil {
			return m, err
		}
		rates = append(rates, r)
	}
	if m.People, err = rates[0].With(m.Published[0][0], m.Published[0][1]); err != nil {
		return m, err
	}
	migrants[0] = migrants[0].Note("The totals are the UN's; it does not publish their ages.")
	m.People = m.People.Under(rates...).WithMigrants(migrants...).Named(where.Name + ", medium variant")
	return m, nil
}
