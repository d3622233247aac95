package meaning

import (
	"regexp"
	"slices"
	"strconv"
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

// yearsPattern matches "births in 5 years" and "deaths (over 3 years)", and not "deaths in 5 year age groups" or "women over 65 years".
var yearsPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\b(births|deaths|migrants|migration|exposure),? \(?(?:in|over|during) ([1-9]\d?(?:\.\d+)?|0\.\d*[1-9]) years?\)?\s*$`)
})

var spaces = strings.NewReplacer("_", " ", "\u00a0", " ", "\u202f", " ", "per1", " per 1")

// cutUnits takes phrases such as "per 1,000 women" out of a text, which it returns in lower case.
func cutUnits(s string) (string, Meaning) {
	var m Meaning
	s = strings.ToLower(spaces.Replace(s))
	if found := yearsPattern().FindStringSubmatch(s); found != nil {
		m.Years, _ = strconv.ParseFloat(found[2], 64) // the pattern is that of a number
		s = strings.Replace(s, found[0], found[1]+" ", 1)
	}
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

// ScaleIn returns the scale that the unit of a table or a column gives, such as "thousand women" or "per 1000".
func ScaleIn(unit string) Meaning {
	_, m := cutUnits(unit)
	if own, ok := OfUnit(unit); ok {
		m = own
	}
	return Meaning{Per: m.Per, Each: m.Each}
}

// CutTimeUnit takes a unit of time out of a header of ages, as in "age in days", "Age (weeks)" or "day". The unit is in the plural, or is "".
func CutTimeUnit(header string) (rest, unit string) {
	var others []string
	for _, word := range field.Words(header) {
		plural := strings.TrimSuffix(word, "s") + "s"
		switch {
		case Among("hours days weeks months years", plural) && unit == "":
			unit = plural
		case word != "in":
			others = append(others, word)
		}
	}
	return strings.Join(others, " "), unit
}

// HasNoSum reports a header of years, ages or rates, which do not add up.
func HasNoSum(header string) bool {
	quantity := OfHeader(header).Quantity
	isKey := slices.ContainsFunc(field.Words(header), func(word string) bool { return Among("year yr jahr annee period cohort age ages alter id code", word) })
	return quantity.Small() || quantity == Unknown && isKey || Among("rate rates", field.Fold(header))
}
