package table

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
)

// A site is one place, with its rows in all the sheets.
type site struct {
	place   Place
	byPlace []*placeRows
}

// sites matches the places of the sheets: by name, and failing that by code. A sheet that is not split by place serves for all.
func sites(sheets []*Table) (all []*site, notes []string) {
	byKey := map[string][]*site{}
	var common []*placeRows
	for _, t := range sheets {
		byPlace := t.byPlace
		if byPlace == nil { // a bare matrix
			byPlace = []*placeRows{{sheet: t}}
		}
		if len(byPlace) == 1 && (!t.eachPlace() || byPlace[0].place == nil) {
			common = append(common, byPlace[0])
			continue
		}
		taken := map[*site]bool{}
		for _, byName := range []bool{true, false} {
			byPlace = slices.DeleteFunc(slices.Clone(byPlace), func(s *placeRows) bool {
				best := closest(s.place, byKey, taken, byName)
				for _, one := range best {
					own := *s
					if len(best) > 1 {
						own.err = fmt.Errorf("its %s may be any of %d places of that name or code in the other files; give it a column of their codes", s.place[0], len(best))
					} else if !byName {
						notes = append(notes, fmt.Sprintf("%s in %s is taken to be %s, since they share a code.", s.place[0], t.Name, one.place[0]))
					}
					taken[one] = true
					one.byPlace = append(one.byPlace, &own)
				}
				return best != nil
			})
		}
		for _, s := range byPlace {
			one := &site{s.place, []*placeRows{s}}
			for _, name := range s.place {
				if key := field.Fold(name); key != "" && !slices.Contains(byKey[key], one) {
					byKey[key] = append(byKey[key], one)
				}
			}
			all = append(all, one)
		}
	}
	if all == nil && len(common) == len(sheets) {
		all = []*site{{}}
	}
	for _, one := range all {
		one.byPlace = append(one.byPlace, common...)
		slices.SortStableFunc(one.byPlace, func(a, b *placeRows) int { return slices.Index(sheets, a.sheet) - slices.Index(sheets, b.sheet) })
	}
	return all, notes
}

// closest returns the free sites that share most names and codes with a place, among those of its name, or else of any of its codes.
func closest(p Place, byKey map[string][]*site, taken map[*site]bool, byName bool) (best []*site) {
	keys, most := p, 0
	if byName {
		keys = p[:1]
	}
	for _, key := range keys {
		for _, one := range byKey[field.Fold(key)] {
			shared := len(slices.DeleteFunc(slices.Clone(p), func(name string) bool { return !one.place.Is(name) }))
			switch {
			case taken[one] || shared < most || slices.Contains(best, one):
			case shared > most:
				best, most = []*site{one}, shared
			default:
				best = append(best, one)
			}
		}
	}
	return best
}
