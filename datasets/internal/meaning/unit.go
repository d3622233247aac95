package meaning

import (
	"regexp"
	"slices"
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

var thousandInName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i:\b(per )?)(?:Thousand|THOUSAND) (\p{Lu}\pL*)`)
})

// joinNames makes one word of a name such as Thousand Oaks, so that it is no unit. "Thousand Persons" stays as it is.
func joinNames(s string) string {
	return thousandInName().ReplaceAllStringFunc(s, func(phrase string) string {
		found := thousandInName().FindStringSubmatch(phrase)
		next := field.Fold(found[2])
		if found[1] != "" || SexOf(next) != "" || quantityOf(next) != Unknown || Among("by in of live head units", next) {
			return phrase
		}
		return strings.ReplaceAll(phrase, " ", "")
	})
}

// cutUnits takes phrases such as "per 1,000 women" out of a text, which it returns in lower case.
func cutUnits(s string) (string, Meaning) {
	var m Meaning
	s = strings.ToLower(joinNames(spaces.Replace(s)))
	s, m.Years = cutYears(s)
	s, m.PerTime = cutPerTime(s)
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
	return m, m != Meaning{Yearly: m.Yearly, PerTime: m.PerTime} && field.Fold(rest) == ""
}

// ScaleIn returns the scale that the unit of a table or a column gives, such as "thousand women" or "per 1000".
func ScaleIn(unit string) Meaning {
	_, m := cutUnits(unit)
	if own, ok := OfUnit(unit); ok {
		m = own
	}
	return Meaning{Per: m.Per, Each: m.Each}
}

// HasNoSum reports a header of years, ages or rates, which do not add up.
func HasNoSum(header string) bool {
	quantity := OfHeader(header).Quantity
	isKey := slices.ContainsFunc(field.Words(header), func(word string) bool { return Among("year yr jahr annee period cohort age ages alter id code", word) })
	return quantity.Small() || quantity == Unknown && isKey || Among("rate rates", field.Fold(header))
}
