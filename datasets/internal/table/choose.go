package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// maxAlike is how many spellings one place or year may have in a file.
const maxAlike = 8

func (t *Table) filters() (place *filter, where []*filter, year *filter) {
	l, c := t.layout, t.choice
	if l.Place >= 0 {
		place = &filter{columns: append([]int{l.Place}, l.Codes...), single: !c.Each.Place && !c.Each.Row, wants: func(cells []string) bool {
			return c.Places == nil || Place(cells).Is(c.Places...)
		}}
	}
	for j := range l.Headers {
		if want, ok := t.wanted(j); ok {
			where = append(where, &filter{columns: []int{j}, exact: want, wants: func(cells []string) bool {
				return strings.EqualFold(cells[0], want) || !strings.ContainsAny(want, "0123456789") && field.Fold(want) != "" && field.Fold(cells[0]) == field.Fold(want)
			}})
		}
	}
	if l.Year >= 0 {
		year = &filter{columns: []int{l.Year}, single: c.Years == nil && !c.Each.Year && !c.Each.Row, wants: func(cells []string) bool {
			p, ok := field.ParsePeriod(cells[0])
			return c.Years == nil || !ok || slices.ContainsFunc(c.Years, p.Has) || slices.Contains(c.Years, p.First)
		}}
	}
	return place, where, year
}

// wanted returns the value that the user chose for a column, or else the one that stands for the whole population.
func (t *Table) wanted(column int) (value string, ok bool) {
	for _, p := range slices.Concat(t.layout.Wholes, t.choice.Where) {
		if slices.Contains(p.Columns(t.layout.Headers), column) {
			value, ok = p.Value, true
		}
	}
	return value, ok
}

// An absence is the error for a place, year or other value that a table lacks. Another sheet may have it.
type absence struct{ error }

// ErrSeveral is matched by the error for a table of several places or years, of which none was chosen.
var ErrSeveral = errors.New("one must be chosen")

type several struct{ error }

func (several) Is(target error) bool { return target == ErrSeveral }

// settle makes sure that the rows kept are of one place and one year.
func (t *Table) settle(place *filter, where []*filter, year *filter) error {
	labels := t.periods(year)
	t.Years = labels
	if err := t.settleWhere(where); err != nil && t.layout.Matrix != nil { // there Where comes first
		return err
	}
	if place != nil {
		if err := t.settlePlace(place); err != nil {
			return err
		}
	}
	if err := t.settleWhere(where); err != nil || labels == nil {
		return err
	}
	if err := t.settleYear(sortedPeriods(labels)); err != nil {
		return err
	}
	if year != nil {
		t.rows = slices.DeleteFunc(t.rows, func(r text.Row) bool { return periodOf(r.At(t.layout.Year)).Label != t.Period.Label })
	} else {
		t.keepPeriod()
	}
	return nil
}

func (t *Table) settleWhere(where []*filter) error {
	for _, f := range where {
		if f.passing == nil {
			want, _ := t.wanted(f.columns[0])
			header := t.layout.Headers[f.columns[0]]
			if slices.Contains(t.layout.Wholes, layout.Pair{Header: header, Value: want}) {
				return absence{fmt.Errorf("no row has %s = %s, which is the whole population; the file has only parts of it (%s), of which you can choose one with %s", header, want, field.List(firsts(f.all)), HowWhere)}
			}
			return absence{fmt.Errorf("no row has %s = %q; %sthe file has %s", header, want, field.Suggest(want, firsts(f.all)), field.List(firsts(f.all)))}
		}
	}
	return nil
}

// keepPeriod drops the columns of other years, where years run across the table.
func (t *Table) keepPeriod() {
	own := func(values []layout.Value) (kept []layout.Value) {
		if values != nil {
			kept = []layout.Value{}
		}
		for i := range values {
			if label := values[i].Period.Label; label == "" || label == t.Period.Label {
				kept = append(kept, values[i])
			}
		}
		return kept
	}
	l := *t.layout
	l.Values, l.Unknown, t.layout = own(l.Values), own(l.Unknown), &l
}

// periods lists the years that the table has, for the chosen place.
func (t *Table) periods(year *filter) []string {
	var labels []string
	for _, v := range slices.Concat(t.layout.Values, t.layout.Unknown) {
		if v.Period.Label != "" && !slices.Contains(labels, v.Period.Label) {
			labels = append(labels, v.Period.Label)
		}
	}
	switch {
	case year != nil:
		labels = firsts(year.all)
	case labels == nil && t.Period.Label != "":
		labels = []string{t.Period.Label}
	}
	return labels
}

// ownPlace is the filter of a sheet that has one place, in its title, or nil.
func (t *Table) ownPlace() *filter {
	if t.Place == nil {
		return nil
	}
	f := &filter{all: [][]string{t.Place}}
	if t.choice.Places == nil || t.Place.Is(t.choice.Places...) {
		f.passing = f.all
	}
	return f
}

func (t *Table) settlePlace(f *filter) error {
	t.Places = slices.Compact(firsts(f.all))
	if f.passing == nil {
		if t.choice.Places == nil {
			return t.noRows()
		}
		want := t.choice.Places[0]
		names := firsts(f.all)
		return absence{fmt.Errorf("there is no place %q; %sthe file has %s", want, field.Suggest(want, names), field.List(names))}
	}
	var places []string
	distinct := map[string]bool{}
	for _, p := range f.passing {
		if key := field.Fold(strings.Join(p, " ")); !distinct[key] {
			distinct[key] = true
			name := p[0]
			if t.choice.Places != nil && len(p) > 1 { // the name was not enough
				name += " (" + strings.Join(strings.Fields(strings.Join(p[1:], " ")), " ") + ")"
			}
			places = append(places, name)
		}
	}
	if len(places) > 1 && t.choice.Places != nil && len(f.passing[0]) > 1 {
		return several{fmt.Errorf("choose one place with %s, by the code in its brackets; the file has %s", HowPlace, field.List(places))}
	}
	if len(places) > 1 || len(f.passing) > maxAlike {
		return several{fmt.Errorf("choose one place with %s; the file has %s", HowPlace, field.List(places))}
	}
	if f.passing[0][0] != "" {
		t.Place = f.passing[0]
	}
	return nil
}

// periodOf keeps a label that is not a year, so that it is a choice of its own.
func periodOf(label string) field.Period {
	if p, ok := field.ParsePeriod(label); ok {
		return p
	}
	return field.Period{Label: label}
}

func (t *Table) settleYear(all []field.Period) error {
	of := ""
	if t.Place != nil {
		of = "for " + t.Place[0] + " "
	}
	if t.layout.Wholes != nil && t.choice.Where == nil {
		of += "as a whole, "
	}
	has := func() string { return fmt.Sprintf("%sthe file has %s", of, listPeriods(all)) }
	found := all
	for _, y := range t.choice.Years {
		label := strconv.Itoa(y)
		found = slices.DeleteFunc(slices.Clone(all), func(p field.Period) bool { return p.First != y && p.Label != label })
		if len(found) == 0 {
			found = slices.DeleteFunc(slices.Clone(all), func(p field.Period) bool { return !p.Has(y) })
			if len(found) == 1 {
				t.note("%d lies in the period %s, which is used", y, found[0].Label)
			}
		}
		if len(found) > 0 {
			break
		}
	}
	if len(found) == 2 && found[0].First == found[1].First && found[0].Before != found[1].Before {
		found = slices.DeleteFunc(found, func(p field.Period) bool { return p.Before })
		t.note("the territory changed in %d; the count after the change is used, which matches that year's rates", found[0].First)
	}
	switch {
	case len(found) == 0:
		return absence{fmt.Errorf("there is no year %d; %s", t.choice.Years[0], has())}
	case len(found) > 1 && t.choice.Years != nil && t.layout.Year >= 0:
		return fmt.Errorf("the year fits %s; choose one with %s in the column %s", listPeriods(found), HowWhere, field.Quote(t.layout.Headers[t.layout.Year]))
	case len(found) > 1 && t.choice.Years != nil:
		return fmt.Errorf(`the year fits %s; read all but one of those columns as "ignore", with %s`, listPeriods(found), HowColumn)
	case len(found) > 1:
		return several{fmt.Errorf("choose one year with %s; %s", HowYear, has())}
	}
	for _, y := range t.choice.Years {
		if slices.ContainsFunc(all, func(p field.Period) bool { return p.Has(y) }) && !found[0].Has(y) {
			t.PassedOver = append(t.PassedOver, y)
		}
	}
	t.Period = found[0]
	if t.Period.First == 0 && t.Period.Label != "" {
		t.note("%s is not a calendar year, and serves only to choose the rows", field.Quote(t.Period.Label))
	}
	return nil
}

// ListYears writes the years that the table has.
func (t *Table) ListYears() string { return listPeriods(sortedPeriods(t.Years)) }

func sortedPeriods(labels []string) []field.Period {
	var all []field.Period
	for _, label := range labels {
		if p := periodOf(label); len(all) > 1000 || !slices.Contains(all, p) {
			all = append(all, p)
		}
	}
	slices.SortStableFunc(all, func(a, b field.Period) int { return a.First - b.First })
	return all
}

// listPeriods writes a run of single years as its two ends.
func listPeriods(periods []field.Period) string {
	plain := func(p field.Period) bool { return p.Label == strconv.Itoa(p.First) }
	var parts []string
	for i := 0; i < len(periods); i++ {
		j := i
		for j+1 < len(periods) && plain(periods[j]) && plain(periods[j+1]) && periods[j+1].First == periods[j].First+1 {
			j++
		}
		if j-i < 4 {
			parts = append(parts, periods[i].Label)
			continue
		}
		parts = append(parts, periods[i].Label+" to "+periods[j].Label)
		i = j
	}
	return field.List(parts)
}

// chooseDefault takes the usual one of several values, such as the UN's central projection.
func (t *Table) chooseDefault(d layout.Default) error {
	j := t.layout.Column(d.Column)
	if j < 0 {
		return nil
	}
	var values []string
	for _, v := range text.Distinct(t.rows, j) {
		if !slices.ContainsFunc(values, func(other string) bool { return field.Fold(other) == field.Fold(v) }) {
			values = append(values, v)
		}
	}
	header := t.layout.Headers[j]
	usual := slices.IndexFunc(values, func(v string) bool { return meaning.Among(d.Values, field.Fold(v)) })
	switch {
	case len(values) > 1 && usual < 0:
		return fmt.Errorf("choose one %s with %s; the file has %s", header, HowWhere, field.List(values))
	case len(values) > 1:
		t.rows = slices.DeleteFunc(t.rows, func(r text.Row) bool { return field.Fold(r.At(j)) != field.Fold(values[usual]) })
		t.note("%s has %s, of which %s is used; choose another with %s", header, field.List(values), values[usual], HowWhere)
	case len(values) == 1 && usual < 0:
		t.note("%s is %s, which is not the usual one", header, field.Quote(values[0]))
	}
	return nil
}

// repeated explains why two rows hold the same thing, and how to choose.
func (t *Table) repeated(what string, rows []text.Row, a, b text.Row) error {
	l := t.layout
	var choices []string
	sameAge := slices.DeleteFunc(slices.Clone(rows), func(r text.Row) bool { return r.At(l.Age) != a.At(l.Age) })
	for j, header := range l.Headers {
		values := text.Distinct(rows, j)
		numbers := slices.ContainsFunc(l.Values, func(v layout.Value) bool { return v.Index == j })
		ofAge := j == l.Age || strings.HasPrefix(field.Fold(header), "age") && j != l.Column("agedef")
		ofMatrix := meaning.Among("mata matu matf matc", field.Fold(header))
		// A column that differs in every row of a long table is data or a row number.
		// One that does not tell apart the rows of one age would only keep some of the ages.
		if len(text.Distinct(sameAge, j)) > 1 && !numbers && !ofAge && !ofMatrix && (l.Age < 0 || len(values) <= len(rows)/2) && len(choices) < 6 {
			choices = append(choices, fmt.Sprintf("%s has %s", header, field.List(values)))
		}
	}
	if choices == nil {
		return t.Unsure(fmt.Errorf("%s both give %s; if the file holds several tables, read the lines of one, and otherwise remove one", t.atBoth(a, b), what))
	}
	return fmt.Errorf("%s both give %s; choose with %s: %s", t.atBoth(a, b), what, HowWhere, strings.Join(choices, "; "))
}
