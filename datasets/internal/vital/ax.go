package vital

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
)

// chooseAx takes the rule that the user chose, or else the file's own ax: its column, or what its mx and qx imply.
func (s *Set) chooseAx(m *mortality) error {
	rule := s.given.AxRule
	columns := ofSex(m.Table.Columns(meaning.YearsOfDying), m.Sex, "")
	switch {
	case m.Quantity == meaning.PersonYears:
	case rule != nil:
		m.ax = append(m.ax, demog.WithAxRule(*rule))
		if columns != nil {
			m.Note("the %s rule is used in place of the column %s", *rule, field.Quote(columns[0].Header))
		}
	case columns != nil:
		given, err := columns[0].Series()
		if err != nil {
			return err
		}
		ax, err := m.yearsOfDying(given)
		s.take(given, "years", false)
		m.ax = append(m.ax, demog.WithAx(ax))
		return err
	case m.Quantity == meaning.DeathRates:
		if qx := m.beside(meaning.Probabilities); qx != nil {
			s.take(qx, "per person; with the rates, it gives ax", false)
			m.ax = append(m.ax, demog.WithAx(impliedAx(m.Groups, qx.Groups)))
		}
	}
	return nil
}

// impliedAx returns a = k + 1/m − k/q in the groups where the printed digits fix it to a fiftieth of the width, and NaN elsewhere.
func impliedAx(mx, qx []table.Group) []float64 {
	ax := make([]float64, len(mx))
	placeM := lastPlace(mx)
	placeQ := lastPlace(qx)
	for j, g := range mx {
		k := g.Width()
		m := g.Value
		q := qx[j].Value
		ax[j] = k + 1/m - k/q
		if !(placeM/(m*m)+k*placeQ/(q*q) < k/25 && ax[j] > k/25 && ax[j] < 0.8*k && (k < 4 || ax[j] >= 0.9)) {
			ax[j] = math.NaN()
		}
	}
	return ax
}

// yearsOfDying reads ax for the groups of the life table, with NaN where it has none.
func (m *mortality) yearsOfDying(given *table.Series) ([]float64, error) {
	n := len(m.Groups)
	if len(given.Groups) < n || !slices.Equal(starts(given.Groups[:n]), starts(m.Groups)) {
		return nil, given.Errorf("its ages are not those of %s", field.Quote(m.Header))
	}
	ax := values(given.Groups[:n])
	// In an open group ax is the life expectancy, unless the table was closed there or the column was filled down.
	if m.Last().Open() && (len(given.Groups) > n || n > 1 && ax[n-1] == ax[n-2]) {
		ax[n-1] = math.NaN()
	}
	broad := slices.DeleteFunc(slices.Clone(given.Groups[:n]), func(g table.Group) bool { return g.Open() || g.Width() < 4 || g.Missing() })
	if len(broad) > 1 && slices.Max(values(broad)) < 0.9 {
		if m.Table.ByNames {
			return nil, given.Errorf("its values are too small for years, and may be shares of each group; if so, multiply them by the groups' widths")
		}
		m.Note("the column %s is read as shares of each group, and not as years", field.Quote(given.Header))
		for j, g := range m.Groups {
			ax[j] *= g.Width()
			if g.Open() {
				ax[j] = math.NaN()
			}
		}
	}
	return ax, nil
}
