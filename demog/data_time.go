package demog

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A timeUnit is what ages, steps and durations are measured in, in the plural. The zero value is years.
// It names the numbers, and nothing is ever converted from one unit to another.
type timeUnit string

const inYears timeUnit = ""

var timeUnits = []string{"hours", "days", "weeks", "months", "years"}

// WithTimeUnit says that ages and steps are in "hours", "days", "weeks" or "months", and not in years. Rates are then per day, say,
// and durations in days. What holds only for people, such as a dependency ratio or the ax of infants, is refused or not used.
//
//	demog.NewLeslie(births, survival, demog.WithWidth(7), demog.WithTimeUnit("days"))
func WithTimeUnit(unit string) Option {
	plural := strings.TrimSuffix(strings.ToLower(unit), "s") + "s"
	return func(s *settings) {
		s.time = timeUnit(plural)
		if plural == "years" {
			s.time = inYears
		}
		s.given |= giveTimeUnit
	}
}

func (u timeUnit) check() error {
	if !slices.Contains(timeUnits, u.plural()) {
		return problem("there is no unit of time %q; there are %q", string(u), timeUnits)
	}
	return nil
}

func (u timeUnit) plural() string {
	if u == inYears {
		return "years"
	}
	return string(u)
}

func (u timeUnit) singular() string { return strings.TrimSuffix(u.plural(), "s") }

// heading returns the plural with a capital.
func (u timeUnit) heading() string { return capitalised(u.plural()) }

// duration writes a length of time, such as "1 year" or "7 days".
func (u timeUnit) duration(length float64) string {
	if length == 1 {
		return "1 " + u.singular()
	}
	return fmt.Sprintf("%.6g %s", length, u.plural())
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}
