package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// A shelf is the rows of one sheet that are of one place.
type shelf struct {
	sheet   *Table
	place   Place // nil if the sheet does not say
	periods []field.Period
	rows    map[string][]text.Row // by the label of their period; under "" where no column has the year
	err     error
}

// shelve sorts the rows by place and year, so that each population's are found without a search.
func (t *Table) shelve(place *filter, where []*filter, year *filter) error {
	l, each := t.layout, t.choice.Each
	if err := t.settleWhere(where); err != nil && each.Place {
		return err
	}
	if place != nil && (!t.eachPlace() && !each.Row || place.passing == nil) {
		if err := t.settlePlace(place); err != nil && (!t.eachPlace() || l.Place >= 0 && place.all == nil) {
			return err
		}
	}
	if err := t.settleWhere(where); err != nil {
		return err
	}
	if t.shelves, t.Years = []*shelf{}, t.periods(year); place != nil {
		t.Places = slices.Compact(firsts(place.all))
	}
	byPlace := map[string]*shelf{}
	shelfOf := func(p Place) *shelf {
		key := field.Fold(strings.Join(p, " "))
		if byPlace[key] == nil {
			byPlace[key] = &shelf{sheet: t, place: p, rows: map[string][]text.Row{}}
			t.shelves = append(t.shelves, byPlace[key])
		}
		return byPlace[key]
	}
	var current *shelf
	if place == nil || !t.eachPlace() {
		current = shelfOf(t.Place)
	} else {
		for _, p := range place.passing { // some may have no rows of the chosen year
			current = shelfOf(p)
		}
	}
	periodOf := memo(periodOf)
	for _, r := range t.rows {
		if t.eachPlace() && l.Place >= 0 && !slices.EqualFunc(current.place, place.columns, func(own string, j int) bool { return own == r.At(j) }) {
			current = shelfOf(cellsAt(r, place.columns))
		}
		p := periodOf(r.At(l.Year))
		if current != nil && current.rows[p.Label] == nil && l.Year >= 0 {
			current.periods = append(current.periods, p)
		}
		if current != nil {
			current.rows[p.Label] = append(current.rows[p.Label], r)
		}
	}
	across := sortedPeriods(t.Years)
	for _, s := range t.shelves {
		if slices.SortStableFunc(s.periods, func(a, b field.Period) int { return a.First - b.First }); l.Year < 0 || len(t.shelves) == 1 && s.periods == nil {
			s.periods = across
		}
	}
	return nil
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

// dated reports whether the shelf differs from one year of a collection to the next.
func (s *shelf) dated() bool {
	return s.sheet.eachYear() && (s.sheet.layout != nil && s.sheet.layout.Year >= 0 || s.periods != nil)
}

func (s *shelf) has(year int) bool {
	return !s.dated() || slices.ContainsFunc(s.periods, func(p field.Period) bool { return p.Has(year) })
}

// blank returns a copy of a sheet, to be made the table of one population.
func (t *Table) blank() *Table {
	part := *t
	part.Notes, part.renamed, part.shelves, part.rows = slices.Clip(t.Notes), slices.Clip(t.renamed), nil, nil
	return &part
}

// table reads one year, as if that and the place had been chosen. For 0, the year is as the user chose.
func (s *shelf) table(year int) *Table {
	t := s.sheet.blank()
	if t.Err = s.err; s.sheet.shelves == nil || t.Err != nil {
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
	if t.rows = slices.Clone(s.rows[t.Period.Label]); t.layout.Year < 0 {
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
	if part.rows = []text.Row{r}; !field.Missing(r.At(l.Place)) {
		part.Place = Place{r.At(l.Place)}
	}
	part.Period, _ = field.ParsePeriod(r.At(l.Year))
	if part.Err = part.finish(); !slices.ContainsFunc(part.Facts, func(p layout.Pair) bool { return p.Header == "matrix" }) {
		part.Facts = append(part.Facts, layout.Pair{Header: "matrix", Value: fmt.Sprint("line ", r.Line)})
	}
	return part
}
