package vital

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/internal/field"
)

// chooseTimeUnit takes the unit of the ages, which is years unless a header or the user says otherwise. All the tables must agree.
func (s *Set) chooseTimeUnit() error {
	s.timeUnit = years
	var first *table.Table
	for _, t := range s.tables {
		own := cmp.Or(t.TimeUnit, years)
		switch {
		case !t.HasAges():
		case first == nil:
			first, s.timeUnit = t, own
		case own != s.timeUnit:
			return fmt.Errorf(`the ages in %s are in %s, but those in %s are in %s; if that is not so, call a column "age in days", say, in the file or with %s`,
				first.Name, s.timeUnit, t.Name, own, table.HowColumn)
		}
	}
	return nil
}

const years = "years"

// perTime returns "per year", or "per day" where the ages are in days.
func (s *Set) perTime() string { return "per " + strings.TrimSuffix(s.timeUnit, "s") }

// checkPerTime refuses a rate whose unit of time is not that of the ages.
func (s *Set) checkPerTime(series *table.Series) error {
	per := series.PerTime
	if series.Yearly {
		per = years
	}
	if per == "" || per == s.timeUnit || !series.Quantity.Timed() {
		return nil
	}
	one := strings.TrimSuffix(per, "s")
	if series.Table.TimeUnit == "" { // the ages are likely to be in the rate's unit, and only to be called years
		series.Warn(`the numbers are per %s, but the ages are read as years; if they are in %s, call their column "age in %[2]s", in the file or with %s`, one, per, table.HowColumn)
		return nil
	}
	return series.Errorf("the numbers are per %s, but the ages are in %s; put both in one unit", one, s.timeUnit)
}

// doubtOneYear warns if events that are taken to be one year's may be the sum of several.
func (s *Set) doubtOneYear(events *table.Series) {
	if events.Years > 0 || events.Yearly || events.Table.Summed || s.timeUnit != years {
		return
	}
	if evidence, span := s.severalYears(events); evidence != "" {
		events.Warn("the %s%s are taken to be those of one year; if they are the sum of several, add %s, and if not, %s", events.Quantity, evidence,
			events.Call(fmt.Sprintf("%s in %s years", events.Quantity, span)), events.Call(fmt.Sprintf("%s in 1 year", events.Quantity)))
	}
}

// severalYears returns what suggests that some events are of several years, or "", and the likeliest number of those.
func (s *Set) severalYears(events *table.Series) (evidence, span string) {
	period := events.Table.Period
	if run, ok := field.ParsePeriod(events.Span); ok {
		period = run
	}
	if period.Last > period.First {
		return " of " + period.Label, strconv.Itoa(period.Last - period.First + 1)
	}
	if events.Span != "" {
		return " of " + events.Span, cmp.Or(strings.Trim(events.Span, "abcdefghijklmnopqrstuvwxyz -"), "5")
	}
	for _, other := range s.columns(meaning.Births, meaning.Deaths) {
		if other.Years > 1 {
			return ", unlike the " + string(other.Quantity) + ",", field.Plain(other.Years)
		}
	}
	return "", ""
}
