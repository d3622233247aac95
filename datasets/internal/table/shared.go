package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
)

// This file decides which places and years some files share: those for which they give all that they are about.

// topics is a set of the things that a population needs, whichever quantities give them.
type topics uint8

const (
	ofCounts topics = 1 << iota
	mortality
	fertility
	totalFertility
	exposure
	sexRatio
	migrants
	mens // of another sex than women; they are wanted where they are, and are no reason to leave a year out
)

var topicOf = map[meaning.Quantity]topics{
	meaning.Counts: ofCounts, meaning.Exposure: exposure, meaning.TotalFertility: totalFertility, meaning.SexRatio: sexRatio, meaning.Migrants: migrants,
	meaning.Deaths: mortality, meaning.DeathRates: mortality, meaning.Probabilities: mortality, meaning.Survivors: mortality,
	meaning.PersonYears: mortality, meaning.Survival: mortality, meaning.Mortality: mortality,
	meaning.Births: fertility, meaning.Fertility: fertility, meaning.Daughters: fertility, meaning.FertilityShare: fertility,
}

// sample reads one population's table from each sheet, which shows what the sheet is about.
func sample(all []*site) (samples []*Table) {
	const tries = 50
	found, tried := map[*Table]*Table{}, map[*Table]int{}
	for _, one := range all {
		for _, s := range one.byPlace {
			for i := 0; i < max(1, len(s.periods)) && tried[s.sheet] < tries && (found[s.sheet] == nil || found[s.sheet].Err != nil); i++ {
				year := 0
				if s.periods != nil {
					year = s.periods[len(s.periods)-1-i].First
				}
				found[s.sheet] = s.table(year)
				tried[s.sheet]++
			}
		}
	}
	for sheet, t := range found {
		for _, c := range t.columns {
			if c.Sex == meaning.Male && topicOf[c.Quantity]&(ofCounts|mortality|exposure) != 0 {
				sheet.about |= mens
			} else {
				sheet.about |= topicOf[c.Quantity]
			}
		}
		if t.Matrix != nil {
			sheet.about |= mortality | fertility
		}
		samples = append(samples, t)
	}
	slices.SortFunc(samples, func(a, b *Table) int { return strings.Compare(a.Name, b.Name) })
	return samples
}

// lacks is the error for a place that is absent from the only files on some topic.
func (one *site) lacks(sheets []*Table) error {
	have := mens
	for _, s := range one.byPlace {
		have |= s.sheet.about
	}
	for _, t := range sheets {
		wanted := t.about
		if t.layout != nil && t.layout.Place < 0 { // another place's own files need not be of the same kinds
			wanted &= ofCounts | mortality | fertility
		}
		if wanted&^have != 0 && t.layout != nil && t.layout.Place < 0 {
			return fmt.Errorf("no file gives for it what %s gives for %s", t.Name, t.Place[0])
		} else if wanted&^have != 0 {
			return fmt.Errorf("%s does not have this place", t.Name)
		}
	}
	return nil
}

// years returns the chosen years, or else those that the files share, with any holes in a run of them. others reports that there are more.
func (one *site) years(chosen []int) (years []int, others bool) {
	if chosen != nil {
		return slices.Compact(slices.Sorted(slices.Values(chosen))), false
	}
	var wanted topics
	for _, s := range one.byPlace {
		wanted |= s.sheet.about &^ mens
		for _, p := range s.periods {
			if s.dated() && p.First != 0 {
				years = append(years, p.First)
			}
		}
	}
	slices.Sort(years)
	years = slices.Compact(years)
	unshared := func(year int) bool {
		lacking := wanted
		for _, s := range one.byPlace {
			if s.has(year) {
				lacking &^= s.sheet.about
			}
		}
		return lacking != 0
	}
	all := len(years)
	for len(years) > 0 && unshared(years[0]) {
		years = years[1:]
	}
	for len(years) > 0 && unshared(years[len(years)-1]) {
		years = years[:len(years)-1]
	}
	if shared := slices.DeleteFunc(slices.Clone(years), unshared); 2*len(shared) < len(years) { // censuses among yearly rates, and no holes
		years = shared
	}
	return years, len(years) < all
}

// undated lists what no year accounts for: rows whose year is not one, and a place with no year in all the files.
func (one *site) undated(years int) (parts []Part) {
	var spans []string
	for _, s := range one.byPlace {
		if s.dated() {
			spans = append(spans, s.sheet.Name+" has "+cmp.Or(listPeriods(s.periods), "none"))
		}
		for _, p := range s.periods {
			if s.dated() && p.First == 0 {
				parts = append(parts, failed(one.place, 0, fmt.Errorf("%s: %s is not a calendar year", s.sheet.Name, field.Quote(p.Label))))
			}
		}
	}
	if years == 0 {
		parts = append(parts, failed(one.place, 0, fmt.Errorf("the files share no year: %s", strings.Join(spans, "; "))))
	}
	return parts
}
