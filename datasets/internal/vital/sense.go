package vital

import (
	"fmt"
	"math"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// This file holds each result against what the file itself prints, and against human experience.

// What people have been seen to do, famines and projections to 2100 included.
const (
	leastExpectancy, mostExpectancy = 10, 100
	fewestChildren, mostChildren    = 0.3, 11
)

// lastPlace returns the place of the last digit that a series was written with.
func lastPlace(groups []table.Group) float64 {
	digits := 0
	for _, g := range groups {
		written := field.Plain(g.Value)
		if text := strings.Replace(g.Text, ",", ".", 1); strings.TrimRight(text, "0") == written {
			written = text // with its trailing zeros
		}
		if _, fraction, ok := strings.Cut(written, "."); ok {
			digits = max(digits, len(fraction))
		}
	}
	return math.Pow(10, -float64(digits))
}

// checkLifeTable warns where a life table is not the one that its file prints, or not a human one.
func (s *Set) checkLifeTable(m *mortality, life *demog.LifeTable) {
	n := life.Ages().Len()
	first := m.Groups[0].From
	q := life.Probabilities().Values()
	alive := life.Survivors().Values()
	differs := func(quantity meaning.Quantity, what string, ours []float64, weight func(j int) float64) {
		printed := m.beside(quantity)
		if printed == nil || quantity == m.Quantity || !(table.Sum(printed.Groups) > 0) {
			return
		}
		s.take(printed, "", true)
		scale := printed.Groups[0].Value // the radix
		if quantity == meaning.Probabilities {
			scale = scaleOfProbabilities(printed, ours)
		}
		for j, g := range printed.Groups[:n] {
			if gap := math.Abs(g.Value/scale-ours[j]) - lastPlace(printed.Groups)/scale; gap*weight(j) > 0.002 && (j < n-1 || quantity == meaning.Survivors) {
				s.warn(m.Table, "at age %s the file prints %s of %s, but its %s give %.4g; a value may be mistyped, or in another unit", g, what, g.Text, m.Quantity, ours[j]*scale)
				return
			}
		}
	}
	differs(meaning.Probabilities, "a qx", q, func(j int) float64 { return alive[j] })
	differs(meaning.Survivors, "an lx", alive, func(int) float64 { return 0.4 })
	if m.Quantity == meaning.DeathRates && !m.Chosen && m.Table.Publisher == "" && first == 0 && m.Groups[0].Value == 0 && m.Last().From < 40 {
		s.warn(m.Table, "as death rates, %s lets no newborn die; if it is an ecologist's births, add %s", field.Quote(m.Header), m.Call("fecundity"))
	}
	if q[n-1] < 1 {
		return
	}
	e := life.Expectancy(first)
	if printed := m.expectancy(); printed != nil {
		s.take(printed, "years", true)
		if math.Abs(printed.Groups[0].Value-e) > 0.1+lastPlace(printed.Groups)/2 {
			s.warn(m.Table, "the file prints a life expectancy of %s at age %s, but its %s give %.2f", printed.Groups[0].Text, field.Plain(first), m.Quantity, e)
		}
	}
	inhuman := func(age float64) {
		s.warn(m.Table, "a life expectancy of %.1f years at age %s is outside all human experience; check what the column %s holds, and its unit", life.Expectancy(age), field.Plain(age), field.Quote(m.Header))
	}
	switch last := m.Groups[n-1].From; {
	case m.Table.Publisher == "" && last < 40, !m.Table.InYears(): // it need not be human
	case first+e > mostExpectancy+first/5 || first == 0 && e < leastExpectancy:
		inhuman(first)
	case alive[n-1] > 0.01*alive[0] && last+life.Expectancy(last) > mostExpectancy+last/5:
		inhuman(last)
	}
}

// scaleOfProbabilities returns what a column of qx is per: what its header says, or else the power of ten that brings its first values nearest to ours.
func scaleOfProbabilities(printed *table.Series, ours []float64) float64 {
	if printed.Per > 0 {
		return printed.Per
	}
	for j, q := range ours {
		if value := printed.Groups[j].Value; q > 0 && value > 0 {
			return math.Pow(10, max(0, math.Round(math.Log10(value/q))))
		}
	}
	return 1
}

// checkFertility warns where total fertility is not what the file prints, or is not human.
func (s *Set) checkFertility(f *table.Series) {
	total := totalFertility(f.Groups)
	near := func(ours float64) bool { return math.Abs(f.Total-ours) <= 0.01+0.01*ours }
	if f.Quantity == meaning.Fertility && !math.IsNaN(f.Total) && !near(total) && !near(table.Sum(f.Groups)) && !near(total/1000) {
		s.warn(f.Table, "the file prints a total fertility of %s, but its rates add up to %.4g; a row may be missing or mistyped", field.Plain(f.Total), total)
	}
	if f.Quantity == meaning.Daughters {
		total *= 1 + defaultSRB
	}
	human := table.Human(f.Groups)
	longLived := f.Last().To >= 40 && f.Table.InYears()
	if total > mostChildren && (human || longLived) || total < fewestChildren && human && longLived {
		s.warn(f.Table, "%.3g children per woman is outside all human experience; check what the column %s holds, and its unit", total, field.Quote(f.Header))
	}
}

// checkSexes warns if the two sexes do not add up to the total beside them.
func (s *Set) checkSexes(counts *table.Series) {
	if len(counts.Table.Columns(counts.Quantity)) < 3 {
		return
	}
	var sums []float64
	for _, sex := range []meaning.Sex{meaning.Female, meaning.Male, meaning.Both} {
		if columns := ofSex(counts.Table.Columns(counts.Quantity), sex); len(columns) == 1 && columns[0].Each == counts.Each && columns[0].Per != 100 {
			if series, err := columns[0].Series(); err == nil && complete(series) == nil {
				sums = append(sums, table.Sum(series.Groups))
			}
		}
	}
	if len(sums) == 3 && math.Abs(sums[0]+sums[1]-sums[2]) > 0.005*sums[2]+float64(len(counts.Groups)) {
		s.warn(counts.Table, "females and males add up to %s, but the file's total of both is %s", field.Plain(sums[0]+sums[1]), field.Plain(sums[2]))
	}
}

func (s *Set) warn(t *table.Table, format string, args ...any) {
	s.notes = append(s.notes, notes.Warningf("%s: %s", t.Name, fmt.Sprintf(format, args...)))
}
