package keep

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/ergodic/ergodic/internal/snapshot"
)

// Each variable is restored with memory of its own. This file remembers which parts of that it once shared, so that a
// cell which changes such a part can say whom the change does not reach. All who shared it have the same link.

// A region is some of a variable's memory, and the link under which it was shared.
type region struct {
	Link     string
	Part     int // its index in the variable's memory, or everyPart
	From, To uintptr
}

// everyPart stands for the region of a variable whose parts may come back in another order.
const everyPart = -1

func readRegions(file string, memory *snapshot.Memory) (regions []region, err error) {
	if file == "" {
		return nil, nil
	}
	data, err := os.ReadFile(inFolder(file))
	if err != nil {
		return nil, err
	}
	var stored []region
	if err := json.Unmarshal(data, &stored); err != nil {
		return nil, err
	}
	for _, r := range stored {
		if r.Part == everyPart {
			for i, part := range memory.Parts {
				regions = append(regions, region{r.Link, i, 0, part.Size()})
			}
		} else if r.Part < len(memory.Parts) && r.To <= memory.Parts[r.Part].Size() {
			regions = append(regions, r) // a var of a GoNB cell is computed again, and may have come out smaller
		}
	}
	return regions, nil
}

func (o *outcome) saveRegions() (err error) {
	if len(o.shares) == 0 {
		return nil
	}
	regions := o.shares
	links := map[string]bool{}
	for _, r := range regions {
		links[r.Link] = true
	}
	o.Links = slices.Sorted(maps.Keys(links))
	if o.after.Unsorted {
		regions = nil
		for _, link := range o.Links {
			regions = append(regions, region{Link: link, Part: everyPart})
		}
	}
	data, err := json.Marshal(regions)
	if err == nil {
		o.LinksFile, err = writeFile(".links", data)
	}
	return err
}

// A span is a part of a variable's memory as the cell ends, or else one of the regions with which it began.
type span struct {
	from, to uintptr
	owner    *outcome
	part     int
	link     string // of a region
}

// findSharing finds the regions of each variable, and the changes that were made to the old ones.
func findSharing(all []*outcome) {
	var spans []span
	for _, o := range all {
		spans = append(spans, o.oldSpans()...)
		if !o.isTouched {
			o.shares = slices.Clone(o.regions)
		}
		for i := 0; o.after != nil && i < len(o.after.Parts); i++ {
			spans = append(spans, span{o.after.Parts[i].From, o.after.Parts[i].To, o, i, ""})
		}
	}
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	var open []span
	for _, next := range spans {
		open = slices.DeleteFunc(open, func(s span) bool { return s.to <= next.from })
		for _, earlier := range open {
			earlier.meets(next)
			next.meets(earlier)
		}
		open = append(open, next)
	}
	for _, o := range all {
		slices.SortFunc(o.shares, compareRegions)
		o.shares = slices.Compact(o.shares)
	}
}

func compareRegions(a, b region) int {
	return cmp.Or(a.Part-b.Part, cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Link, b.Link))
}

// oldSpans returns the variable's old regions, and notes the links of those that have changed.
func (o *outcome) oldSpans() (spans []span) {
	o.Written = map[string][]string{}
	for _, r := range o.regions {
		part := o.before.Parts[r.Part]
		spans = append(spans, span{part.From + r.From, part.From + r.To, o, r.Part, r.Link})
		if o.isTouched && part.Changed(r.From, r.To) {
			o.Written[r.Link] = []string{o.name}
		}
	}
	return spans
}

// meets records what it means for a part of a variable that another span overlaps it.
func (s span) meets(other span) {
	link := other.link
	switch {
	case s.link != "":
		return
	case link != "" && s.owner.isTouched: // it has taken over shared memory, and with it the link
		if seen, isWritten := other.owner.Written[link]; isWritten && !slices.Contains(seen, s.owner.name) {
			other.owner.Written[link] = append(seen, s.owner.name)
		}
	case link == "" && (s.owner.isTouched || other.owner.isTouched):
		link = fmt.Sprint(number, " ", min(s.owner.name, other.owner.name), " ", max(s.owner.name, other.owner.name))
	default:
		return
	}
	from, to := max(s.from, other.from), min(s.to, other.to)
	s.owner.shares = append(s.owner.shares, region{link, s.part, from - s.from, to - s.from})
}

// apart returns the pairs of variables that began the cell with the same link in different memory.
func apart(all []*outcome) (pairs [][2]string) {
	type holder struct {
		name   string
		places map[uintptr]bool
	}
	holders := map[string][]holder{}
	for _, o := range all {
		places := map[string]map[uintptr]bool{}
		for _, r := range o.regions {
			if places[r.Link] == nil {
				places[r.Link] = map[uintptr]bool{}
			}
			places[r.Link][o.before.Parts[r.Part].From+r.From] = true
		}
		for _, link := range slices.Sorted(maps.Keys(places)) {
			for _, other := range holders[link] {
				pair := [2]string{other.name, o.name}
				if !nested(other.places, places[link]) && !slices.Contains(pairs, pair) {
					pairs = append(pairs, pair)
				}
			}
			holders[link] = append(holders[link], holder{o.name, places[link]})
		}
	}
	return pairs
}

// nested reports whether the smaller of two sets is all in the larger.
func nested(a, b map[uintptr]bool) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	for place := range a {
		if !b[place] {
			return false
		}
	}
	return true
}
