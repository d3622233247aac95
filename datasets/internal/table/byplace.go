package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// A placeRows is the rows of one sheet that are of one place.
type placeRows struct {
	sheet   *Table
	place   Place // nil if the sheet does not say
	periods []field.Period
	rows    map[string][]text.Row // by the label of their period; under "" where no column has the year
	err     error
}

// indexRows sorts the rows by place and year, so that each population's are found without a search.
func (t *Table) indexRows(place *filter, where []*filter, year *filter) error {
	if err := t.settleChoices(place, where); err != nil {
		return err
	}
	t.Years = t.periods(year)
	if place != nil {
		t.Places = slices.Compact(firsts(place.all))
	}
	t.groupByPlace(place)

	allPeriods := sortedPeriods(t.Years)
	for _, s := range t.byPlace {
		slices.SortStableFunc(s.periods, func(a, b field.Period) int { return a.First - b.First })
		yearsRunAcross := t.layout.Year < 0
		if yearsRunAcross || len(t.byPlace) == 1 && s.periods == nil {
			s.periods = allPeriods
		}
	}
	return nil
}

// settleChoices returns an error if the choice of a place, or one made with Where, leaves no row or several.
// When each place is wanted, a fault in Where is reported first, since it would make every place look absent.
func (t *Table) settleChoices(place *filter, where []*filter) error {
	whereErr := t.settleWhere(where)
	if whereErr != nil && (t.choice.Each.Place || t.layout.Matrix != nil) {
		return whereErr
	}
	needsOnePlace := !t.eachPlace() && !t.choice.Each.Row
	if place != nil && (needsOnePlace || place.passing == nil) {
		err := t.settlePlace(place)
		noPlaceAtAll := t.layout.Place >= 0 && place.all == nil
		if err != nil && (!t.eachPlace() || noPlaceAtAll) { // among many places, this sheet may lack those that others have
			return err
		}
	}
	return whereErr
}

// groupByPlace puts each row with its place, under its period.
func (t *Table) groupByPlace(place *filter) {
	t.byPlace = []*placeRows{}
	byName := map[string]*placeRows{}
	groupOf := func(p Place) *placeRows {
		key := field.Fold(strings.Join(p, " "))
		if byName[key] == nil {
			byName[key] = &placeRows{sheet: t, place: p, rows: map[string][]text.Row{}}
			t.byPlace = append(t.byPlace, byName[key])
		}
		return byName[key]
	}

	var current *placeRows
	if place == nil || !t.eachPlace() {
		current = groupOf(t.Place)
	} else {
		for _, p := range place.passing { // some may have no rows of the chosen year
			current = groupOf(p)
		}
	}
	if current == nil {
		return
	}

	placeInRows := t.eachPlace() && t.layout.Place >= 0
	parsePeriod := memo(periodOf)
	for _, r := range t.rows {
		if placeInRows && !current.isPlaceOf(r, place.columns) {
			current = groupOf(cellsAt(r, place.columns))
		}
		period := parsePeriod(r.At(t.layout.Year))
		if t.layout.Year >= 0 && current.rows[period.Label] == nil {
			current.periods = append(current.periods, period)
		}
		current.rows[period.Label] = append(current.rows[period.Label], r)
	}
}

// isPlaceOf reports whether a row names this place in some columns.
func (s *placeRows) isPlaceOf(r text.Row, columns []int) bool {
	return slices.EqualFunc(s.place, columns, func(own string, j int) bool { return own == r.At(j) })
}

func (t *Table) eachPlace() bool { return t.choice.Each.Place && !t.choice.onePlace }
func (t *Table) eachYear() bool  { return t.choice.Each.Year && !t.choice.oneYear }

func memo[T any](f func(string) T) func(string) T {
	known := map[string]T{}
	return func(s string) T {
		v, ok := known[s]
		if !ok {
			v = f(s)
			known[s] = v
		}
		return v
	}
}

func cellsAt(r text.Row, columns []int) []string {
	cells := make([]string, len(columns))
	for i, j := range columns {
		cells[i] = r.At(j)
	}
	return cells
}

// dated reports whether the rows differ from one year of a collection to the next.
func (s *placeRows) dated() bool {
	return s.sheet.eachYear() && (s.sheet.layout != nil && s.sheet.layout.Year >= 0 || s.periods != nil)
}

func (s *placeRows) has(year int) bool {
	return !s.dated() || slices.ContainsFunc(s.periods, func(p field.Period) bool { return p.Has(year) })
}

// blank returns a copy of a sheet, to be made the table of one population.
func (t *Table) blank() *Table {
	part := *t
	part.Notes = slices.Clip(t.Notes)
	part.renamed = slices.Clip(t.renamed)
	part.byPlace = nil
	part.rows = nil
	return &part
}

// table reads one year, as if that and the place had been chosen. For 0, the year is as the user chose.
func (s *placeRows) table(year int) *Table {
	t := s.sheet.blank()
	t.Err = s.err
	if s.sheet.byPlace == nil || t.Err != nil {
		return t
	}
	if t.eachPlace() && s.place != nil {
		t.Place, t.choice.Places = s.place, s.place
	}
	if t.eachYear() && year != 0 {
		t.choice.Years = []int{year}
	}
	switch {
	case t.layout.Year >= 0 && s.periods == nil:
		t.Err = absence{errors.New("it has no rows of this place in the chosen year")}
	case s.periods != nil:
		t.Err = t.settleYear(s.periods)
	}
	if t.Err != nil {
		return t
	}
	t.rows = slices.Clone(s.rows[t.Period.Label])
	if t.layout.Year < 0 {
		t.rows = slices.Clone(s.rows[""])
		t.keepPeriod()
	}
	t.Follows = t.choice.Each.Year && t.Period.First != year || t.choice.oneYear && t.choice.Each.Year || t.choice.onePlace && t.choice.Each.Place
	t.Err = t.finish()
	return t
}

// rowTable reads the matrix in one row.
func (t *Table) rowTable(r text.Row) *Table {
	part, l := t.blank(), t.layout
	part.rows = []text.Row{r}
	if !field.Missing(r.At(l.Place)) {
		part.Place = Place{r.At(l.Place)}
	}
	part.Period, _ = field.ParsePeriod(r.At(l.Year))
	part.Err = part.finish()
	if !slices.ContainsFunc(part.Facts, func(p layout.Pair) bool { return p.Header == "matrix" }) {
		part.Facts = append(part.Facts, layout.Pair{Header: "matrix", Value: fmt.Sprint("line ", r.Line)})
	}
	return part
}
