package meaning

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/internal/field"
)

// This file reads what a text says of time: the unit of ages, the unit of a rate, and the years that a count covers.

var timeUnits = []struct{ unit, words, abbreviations string }{
	{"hours", "hour hours stunden heures horas", "h hr hrs"},
	{"days", "day days tage tagen jours dias giorni", "d"},
	{"weeks", "week weeks wochen semaines semanas settimane", "w wk wks"},
	{"months", "month months monate monaten mois meses mesi", "mo mos mth mths"},
	{"years", "year years", ""},
}

// timeUnitOf returns the unit that a word names, in the plural, or "".
func timeUnitOf(word string, mayAbbreviate bool) string {
	for _, u := range timeUnits {
		if Among(u.words, word) || mayAbbreviate && Among(u.abbreviations, word) {
			return u.unit
		}
	}
	return ""
}

// CutTimeUnit takes a unit of time out of a header of ages, as in "age in days", "Age (wk)" or "day". The unit is in the plural, or is "".
func CutTimeUnit(header string) (rest, unit string) {
	var others []string
	for i, word := range field.Words(header) {
		switch named := timeUnitOf(word, i > 0); {
		case named != "" && unit == "":
			unit = named
		case word != "in":
			others = append(others, word)
		}
	}
	return strings.Join(others, " "), unit
}

func compiled(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var agesInPattern = compiled(`(?i)\b(?:ages?|x) ?(?:\(|\(?in )(\pL+)`)

// TimeUnitIn returns the unit of ages that a title gives, as in "Aphids, by age in days", or "".
func TimeUnitIn(title string) string {
	if found := agesInPattern().FindStringSubmatch(title); found != nil {
		return timeUnitOf(strings.ToLower(found[1]), true)
	}
	return ""
}

var perTimePattern = compiled(`(?:\bper |/ ?)(hour|day|week|month)\b|\b(hourly|daily|weekly|monthly)\b`)

// cutPerTime takes "per day", "/week" or "daily" out of a text in lower case. The unit is in the plural, or is "".
func cutPerTime(s string) (rest, unit string) {
	found := perTimePattern().FindStringSubmatch(s)
	if found == nil {
		return s, ""
	}
	word := cmp.Or(found[1], strings.TrimSuffix(strings.Replace(found[2], "daily", "day", 1), "ly"))
	return strings.Replace(s, found[0], " ", 1), timeUnitOf(word, false)
}

// yearsPattern matches "births in 5 years" and "deaths (over 3 years)", and not "deaths in 5 year age groups" or "women over 65 years".
var yearsPattern = compiled(`\b(births|deaths|migrants|migration|exposure),? \(?(?:in|over|during) ([1-9]\d?(?:\.\d+)?|0\.\d*[1-9]) years?\)?\s*$`)

// cutYears takes out of a text in lower case the number of years that it says its events were counted over. That may be 0.
func cutYears(s string) (rest string, years float64) {
	found := yearsPattern().FindStringSubmatch(s)
	if found == nil {
		return s, 0
	}
	years, _ = strconv.ParseFloat(found[2], 64) // the pattern is that of a number
	return strings.Replace(s, found[0], found[1]+" ", 1), years
}

var (
	runPattern     = compiled(`(?:^|\D)([12]\d{3})(?: ?[-–—/] ?| to |[_ ])(\d{4}|\d{2})(?:$|[^\d/-])`)
	severalPattern = compiled(`(?:^|[^\d.])((?:[2-9]|10|two|three|five|ten)[- ]?(?:years?|yrs?|y))\b`)
)

// SpanIn returns the run of calendar years in a text, such as "2015-2019", or "".
func SpanIn(text string) string {
	for _, found := range runPattern().FindAllStringSubmatch(text, -1) {
		if p, ok := field.ParsePeriod(found[1] + "-" + found[2]); ok && p.Last > p.First {
			return p.Label
		}
	}
	return ""
}

// spanInHeader also finds a number of years, as in "births (5 years)". In a title, that would be the width of the age groups.
func spanInHeader(text string) string {
	if found := severalPattern().FindStringSubmatch(text); found != nil {
		return found[1]
	}
	return SpanIn(text)
}
