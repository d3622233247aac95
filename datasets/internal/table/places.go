package table

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/field"
)

// A site is one place, with its shelves in all the sheets.
type site struct {
	place   Place
	shelves []*shelf
}

// sites matches the places of the sheets: by name, and failing that by code. A sheet that is not split by place serves for all.
func sites(sheets []*Table) (all []*site, notes []string) {
	byKey := map[string][]*site{}
	var common []*shelf
	for _, t := range sheets {
		shelves := t.shelves
		if shelves == nil { // a bare matrix
			shelves = []*shelf{{sheet: t}}
		}
		if len(shelves) == 1 && (!t.eachPlace() || shelves[0].place == nil) {
			common = append(common, shelves[0])
			continue
		}
		taken := map[*site]bool{}
		for _, byName := range []bool{true, false} {
			shelves = slices.DeleteFunc(slices.Clone(shelves), func(s *shelf) bool {
				best := closest(s.place, byKey, taken, byName)
				for _, one := range best {
					own := *s
					if len(best) > 1 {
						own.err = fmt.Errorf("its %s may be any of %d places of that name or code in the other files; give it a column of their codes", s.place[0], len(best))
					} else if !byName {
						notes = append(notes, fmt.Sprintf("%s in %s is taken to be %s, since they share a code.", s.place[0], t.Name, one.place[0]))
					}
					taken[one], one.shelves = true, append(one.shelves, &own)
				}
				return best != nil
			})
		}
		for _, s := range shelves {
			one := &site{s.place, []*shelf{s}}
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
		one.shelves = append(one.shelves, common...)
		slices.SortStableFunc(one.shelves, func(a, b *shelf) int { return slices.Index(sheets, a.sheet) - slices.Index(sheets, b.sheet) })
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
