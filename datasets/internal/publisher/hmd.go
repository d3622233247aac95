package publisher

import (
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
)

// The Human Mortality Database, after its Explanatory Notes. Its national sisters, such as
// the Japanese, Canadian and United States databases, write the same files.
//
//	Norway, Death rates (period 1x1),   Last modified: 01 Aug 2024; …
//	Year  Age  Female  Male  Total
//
// Rates are per person-year, and counts of persons. The population is that of 1 January.
// "." is 0/0, or an age that a cohort has not reached. In a cohort's file, which only the
// title tells, Year is the year of birth. Over several years, deaths and exposures are sums.
// The files of all countries have no place in the title, and a column PopName.

// HMD is the publisher's name.
const HMD = "Human Mortality Database"

var (
	hmdTitle = pattern(`(?im)^(?:(.+?)\s*,\s*)?(death rates|deaths|population size|life ?tables|exposures?(?: to risk)?|births|life expectancy at birth)[\s,;]*(?:\(([^)]*)\))?(.*)$`)
	hmdKind  = pattern(`(?i)\d+x\d+|lexis`)
	hmdName  = pattern(`(?:^|[^a-z])(c?)(Deaths|Mx|Population|Exposure)`) // a file that has lost its title
)

var hmdProducts = map[string]meaning.Quantity{
	"death rates": meaning.DeathRates, "mx": meaning.DeathRates, "deaths": meaning.Deaths,
	"population size": meaning.Counts, "population": meaning.Counts,
	"exposure to risk": meaning.Exposure, "exposure": meaning.Exposure, "exposures": meaning.Exposure,
}

func hmd(h *layout.Head) (*layout.Layout, error) {
	var place, product, kind, rest string
	l, top := h.Table(), h.Top(4)
	if title := hmdTitle(top); title != nil && (contains(top, "last modified") || hmdKind(title[3]) != nil) {
		place = title[1]
		product = strings.ToLower(title[2])
		kind = strings.ToLower(title[3])
		rest = title[4]
	} else if name := hmdName(h.Stem); name != nil && l.Has("year age female male total") && (strings.Contains(h.Stem, "HMD") || hmdKind(h.Stem) != nil) {
		product = strings.ToLower(name[2])
		kind = map[string]string{"c": "cohort"}[name[1]]
	} else {
		return nil, nil
	}
	switch {
	case product == "births":
		return nil, Unusable{HMD, "births without the mothers' ages", "asfrRR of the Human Fertility Database"}
	case product == "life expectancy at birth":
		return nil, Unusable{HMD, "life expectancy at birth alone", "fltper_1x1 or Mx_1x1"}
	case contains(kind, "lexis") || l.Has("year cohort"):
		return nil, Unusable{HMD, product + " by Lexis triangle", "Deaths_1x1 and Exposures_1x1, or Mx_1x1,"}
	case l == nil:
		return nil, nil
	}
	l.Publisher = HMD
	l.Units = perPerson
	l.Summed = true
	l.Cohort = contains(kind, "cohort")
	l.Of = placeAndCode(place, h.Stem)
	l.Says.Quantity = hmdProducts[product]
	if l.Says.Quantity == meaning.Counts {
		l.Says.Day = "1 January"
	}
	if words := strings.Fields(strings.Trim(rest, ",; \t")); strings.HasPrefix(product, "life") && len(words) > 0 {
		l.Says.Sex = meaning.SexOf(strings.Split(strings.ReplaceAll(words[0], ";", ","), ",")[0])
	}
	return l, nil
}

// placeAndCode adds to a place the code that the file's name starts with, as in NOR.Mx_1x1.txt.
func placeAndCode(place, stem string) []string {
	if place == "" {
		return nil
	}
	names := []string{place}
	if code, name, ok := strings.Cut(place, ": "); ok { // "AK: Alaska"
		names = []string{name, code}
	}
	if code := stem[:len(stem)-len(strings.TrimLeft(stem, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_"))]; len(code) >= 3 {
		names = append(names, code)
	}
	return names
}
