package vital

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/publisher"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/internal/field"
)

// This file decides how a life table ends: in an open group, or short of one.

// checkWhole refuses a year of the Human Mortality Database that lacks its end.
func checkWhole(series *table.Series) error {
	if last := series.Last(); series.Table.Publisher == publisher.HMD && series.LastUnsure && last.From < 110 && len(series.Groups) > 20 {
		return series.Fault(*last, "the ages stop here, not at 110+; the file may be cut short")
	}
	return nil
}

// closeEarly ends the table where its values do. Among the oldest ages that is because nobody
// lived on, and the last group is open. Earlier it is because they were not observed, and the table stops.
func (m *mortality) closeEarly() {
	groups, oldest := m.Groups, 90.0
	end := slices.IndexFunc(groups, table.Group.Missing)
	hmd := m.Table.Publisher == publisher.HMD
	if m.Table.Cohort {
		oldest = 100
	}
	switch {
	case end < 0 && (hmd || m.Quantity == meaning.PersonYears && m.Last().From >= oldest):
		end = len(groups)
	case end < 1:
		return
	case groups[end].From >= oldest && (hmd || groups[end].Text == "."):
	case slices.ContainsFunc(groups[end:], func(g table.Group) bool { return !g.Missing() }):
		return
	case groups[end].From >= oldest || hmd && !m.Table.Cohort:
	case groups[end].Text == "." || m.Table.Cohort:
		m.Groups, m.LastUnsure = groups[:end], false
		m.Note("there are no %s from age %s on, so the life table stops there, with people still alive and no life expectancy", m.Quantity, field.Plain(groups[end].From))
		return
	default:
		return
	}
	for end > 1 && groups[end-1].Value == 0 {
		end--
	}
	if end == len(groups) {
		return
	}
	m.Groups, m.LastUnsure = groups[:end], false
	m.Last().To = math.Inf(1)
	m.Note("the %s are missing or 0 from age %s, so the life table closes at %s+", m.Quantity, field.Plain(groups[end].From), field.Plain(m.Last().From))
	if m.Quantity == meaning.Probabilities {
		m.Last().Value = max(1, m.Per)
	}
}

// settleEnd decides whether a last age written as a bare number is open. It is,
// unless its value is that of an ordinary group. It returns a note on what it decided, or "".
func (m *mortality) settleEnd() string {
	n, last := len(m.Groups), m.Last()
	if !m.LastUnsure || n < 2 {
		return ""
	}
	before := m.Groups[n-2]
	closed := false
	switch m.Quantity {
	case meaning.DeathRates:
		closed = last.From >= 40 && last.Value > 0 && last.From+1/last.Value > 120
	case meaning.Probabilities:
		closed = last.Value < 1
	case meaning.Survivors:
		closed = last.From >= 40 && last.From < 70 && last.Value > m.Groups[0].Value/4
	case meaning.PersonYears:
		qx := m.beside(meaning.Probabilities)
		closed = last.From < 70 && last.Value <= before.Value && (qx == nil || qx.Last().Value != 1)
		if lx := m.beside(meaning.Survivors); !closed && lx != nil && m.expectancy() == nil && before.Width() == 1 && last.From <= 105 && last.Value < lx.Last().Value {
			m.Warn("read as an open group, the last row gives those aged %s less than a year to live. If it is one year of age, life expectancy is a little too low; a column ex would close the table", field.Plain(last.From))
		}
	}
	switch {
	case closed:
		last.To = last.From + before.Width()
		return fmt.Sprintf("the last age is read as the group %s; write %s+ if it holds all older ages", last, field.Plain(last.From))
	case m.Table.Publisher == "":
		return fmt.Sprintf("the last age is read as the open group %s+", field.Plain(last.From))
	}
	return ""
}

// closeProbabilities makes all die in an open group of the oldest ages, whose qx is often that of its first year alone.
func (m *mortality) closeProbabilities() {
	if last := m.Last(); m.Quantity == meaning.Probabilities && last.Open() && last.From >= 80 && last.Value < 1 {
		m.Note("all die in the open group %s, so its probability of %s is read as 1", last, last.Text)
		last.Value = 1
	}
}

// closeByExpectancy opens a last group that is a single old age, where the file prints how long those who reach it live.
// It reports whether it did.
func (m *mortality) closeByExpectancy() bool {
	last := m.Last()
	ex := m.expectancy()
	qx := m.beside(meaning.Probabilities)
	lx := m.beside(meaning.Survivors)
	single := !last.Open() || m.LastUnsure && qx != nil && qx.Last().Value < 1
	if !single || last.From < 80 || ex == nil || !(ex.Last().Value > 0) || m.Quantity == meaning.PersonYears && (lx == nil || lx.Last().Value == 0) {
		return false
	}
	last.To = math.Inf(1)
	switch m.Quantity {
	case meaning.DeathRates:
		last.Value = 1 / ex.Last().Value
	case meaning.Probabilities:
		last.Value = 1
	case meaning.PersonYears:
		last.Value = lx.Last().Value * ex.Last().Value
	}
	m.Note("the last row is one age group, so the table is closed at %s+ with the file's life expectancy there, %s", field.Plain(last.From), ex.Last().Text)
	return true
}
