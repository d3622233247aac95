package meaning

import (
	"regexp"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/internal/field"
)

// thousands matches the ways of saying that counts are in thousands or millions.
const thousands = `\(?\b(?:in )?(?:thousands?|1,?000s|millions|en milliers|en miles|in tausend|in migliaia)\b\)?|\((?:in )?(?:['’]?000|1[ ,.]?000)(?:['’]?s)?\)|['’]000s?\b`

var unitPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:\b(?:per|je|pour|por)|/|\bx|×|\*) ?(1(?:[ ,.]?0)*|thousand|mille|woman|female|person|capita|year)\b(?: (?:women|woman|females|frauen|population|persons|people))?` +
		`|‰|%|\bper ?cent\b|` + thousands + `|\bin (?:persons|units)\b|\b(?:(?:on|at) )?(?:1(?:st)? january|january 1(?:st)?|31 december)\b`)
})

var spaces = strings.NewReplacer("_", " ", "\u00a0", " ", "\u202f", " ", "per1", " per 1")

// cutUnits takes phrases such as "per 1,000 women" out of a text, which it returns in lower case.
func cutUnits(s string) (string, Meaning) {
	var m Meaning
	s = strings.ToLower(spaces.Replace(s))
	s = unitPattern().ReplaceAllStringFunc(s, func(phrase string) string {
		has := func(word string) bool { return strings.Contains(phrase, word) }
		switch per := unitPattern().FindStringSubmatch(phrase)[1]; {
		case per == "thousand" || per == "mille" || phrase == "‰":
			m.Per = 1000
		case strings.HasPrefix(per, "1"):
			m.Per = 1
			for range strings.Count(per, "0") {
				m.Per *= 10
			}
		case per == "year":
			m.Yearly = true
		case per != "":
			m.Per = max(m.Per, 1)
		case phrase == "%" || has("cent"):
			m.Per = 100
		case has("january"):
			m.Day = "1 January"
		case has("december"):
			m.Day = "31 December"
		case has("persons") || has("units"):
			m.Each = 1
		case has("millions"):
			m.Each = 1e6
		default:
			m.Each = 1000
		}
		return " "
	})
	return s, m
}

// OfUnit reads a text that is only a unit, as in a row or column of units.
func OfUnit(s string) (m Meaning, ok bool) {
	switch folded := field.Fold(s); {
	case Among("ths thousand", folded):
		return Meaning{Each: 1000}, true
	case Among("pc percentage", folded):
		return Meaning{Per: 100}, true
	case Among("years year number no nr persons rate ziffer anzahl jahre units", folded):
		return m, true
	}
	rest, m := cutUnits(s)
	return m, m != Meaning{Yearly: m.Yearly} && field.Fold(rest) == ""
}
