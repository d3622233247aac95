package vital

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/internal/field"
)

// perExposure turns a count of deaths or births into rates.
func (s *Set) perExposure(events *table.Series, as meaning.Quantity, sex meaning.Sex) (*table.Series, error) {
	s.take(events, countUnit(events, string(events.Quantity)), false)
	atRisk, err := s.series([]meaning.Quantity{meaning.Exposure}, sex, "")
	if atRisk == nil && err == nil {
		atRisk, err = s.series([]meaning.Quantity{meaning.Counts}, sex, "")
	}
	if err != nil {
		return nil, err
	}
	if atRisk == nil {
		return nil, s.lacks(addExposure(events.Column))
	}
	if atRisk.Per == 100 {
		return nil, atRisk.Errorf("percentages cannot be the exposure of %s; use counts", events.Quantity)
	}
	if last, end := atRisk.Last(), events.Last(); atRisk.LastUnsure && last.From == end.From {
		last.To = end.To // 55 in one file is 55+ in another
	}
	s.take(atRisk, strings.TrimSuffix(countUnit(atRisk, "persons")+", on "+atRisk.Day, ", on "), false)
	widenToMatch(events, atRisk)
	units := yearly(events) / yearly(atRisk)
	if events.Years > 0 && atRisk.Quantity == meaning.Exposure && atRisk.Years == 0 && !atRisk.Table.Summed {
		return nil, atRisk.Errorf(`the %s are of %s years, and this may be the person-years of all those or of one; add %s or %s`,
			events.Quantity, field.Plain(events.Years), atRisk.Call("exposure in "+field.Plain(events.Years)+" years"), atRisk.Call("exposure in 1 year"))
	}
	for i, g := range events.Groups {
		inside := slices.DeleteFunc(slices.Clone(atRisk.Groups), func(r table.Group) bool { return r.From < g.From || r.To > g.To })
		if len(inside) == 0 || inside[0].From != g.From || inside[len(inside)-1].To != g.To || slices.ContainsFunc(inside, table.Group.Missing) {
			return nil, events.Fault(g, "%s gives no %s for just these ages", atRisk.Table.Name, atRisk.Quantity)
		}
		switch exposed := table.Sum(inside); {
		case exposed > 0:
			events.Groups[i].Value *= units / exposed
		case g.Value > 0 && g.From < 90:
			return nil, events.Fault(g, "there are %s, but the %s is 0", events.Quantity, atRisk.Quantity)
		default:
			events.Groups[i].Value = math.NaN()
			events.Groups[i].Text = "."
		}
	}
	s.keep(atRisk)
	if events.Years > 0 && s.timeUnit != years {
		return nil, events.Errorf("the ages are in %s, so the %s cannot be counted over years", s.timeUnit, events.Quantity)
	}
	events.Note("one %s's %s are divided by the %s", strings.TrimSuffix(s.timeUnit, "s"), events.Quantity, atRisk.Quantity)
	period, when := events.Table.Period, ""
	if atRisk.Day != "" {
		when = "on " + atRisk.Day
	} else if own := atRisk.Table.Period; own.First != 0 && period.Last-period.First > own.Last-own.First {
		when = "of " + own.Label
	}
	if atRisk.Quantity == meaning.Counts && when != "" {
		events.Note("the population %s stands in for the exposure, which is the mean over the whole period. That can put a rate out by some percent, most at the oldest ages; use exposures or rates if you have them", when)
	}
	if atRisk.Quantity == meaning.Counts {
		s.doubtOneYear(events)
	}
	rates := *events.Column
	rates.Quantity = as
	if rates.Table.Publisher == "" {
		rates.Per = 0 // the population may be in thousands without saying so
	}
	events.Column = &rates
	events.Total = math.NaN()
	return events, nil
}

// widenToMatch sums events that are in finer groups than the people at risk into the groups of those people.
// There are no births outside the ages that a file gives, so their first and last groups may reach beyond those.
func widenToMatch(events, atRisk *table.Series) {
	var widened []table.Group
	for _, g := range events.Groups {
		at := slices.IndexFunc(atRisk.Groups, func(r table.Group) bool { return r.From <= g.From && g.To <= r.To })
		last := len(widened) - 1
		switch {
		case at >= 0 && last >= 0 && widened[last].From >= atRisk.Groups[at].From:
			widened[last].To = g.To
			widened[last].Value += g.Value
			if g.Missing() {
				widened[last].Text = g.Text
			}
		case at >= 0 && last < 0 && events.Quantity == meaning.Births:
			g.From = atRisk.Groups[at].From
			fallthrough
		default:
			widened = append(widened, g)
		}
		if at >= 0 && events.Quantity == meaning.Births && g.To == events.Last().To && !atRisk.Groups[at].Open() {
			widened[len(widened)-1].To = atRisk.Groups[at].To
		}
	}
	if len(widened) < len(events.Groups) {
		events.Note("the %s are summed to the wider age groups of the %s", events.Quantity, atRisk.Quantity)
		events.LastUnsure = events.LastUnsure && widened[len(widened)-1].From == events.Last().From
	}
	events.Groups = widened
}

// yearly returns the factor that makes a count one of persons, and of one year.
func yearly(series *table.Series) float64 {
	factor := cmp.Or(series.Each, 1)
	period := series.Table.Period
	if series.Years > 0 {
		series.Note("the %s are the sum over %s years", series.Quantity, field.Plain(series.Years))
		return factor / series.Years
	}
	if series.Table.Summed && series.Quantity != meaning.Counts && period.Last > period.First {
		series.Note("the %s are the sum over %s", series.Quantity, period.Label)
		factor /= float64(period.Last - period.First + 1)
	}
	return factor
}

// lacksExposure returns what is lacking if the only source of some rates is events with nobody to have happened to.
func (s *Set) lacksExposure(sources []meaning.Quantity, events meaning.Quantity) []part {
	if columns := s.columns(sources...); columns != nil && columns[0].Quantity == events && s.columns(meaning.Exposure, meaning.Counts) == nil {
		return []part{addExposure(columns[0])}
	}
	return nil
}
