package publisher

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// own reads any other table. Its headers name its columns. One such as "Female", "2020" or
// "Value" is named by the subject of the title, or failing that of the sheet's or the file's name.
func own(h *layout.Head) (*layout.Layout, error) {
	l := h.Table()
	if q := meaning.OfFileName(h.Stem).Quantity; l == nil && (q == meaning.TotalFertility || q == meaning.SexRatio) {
		l = h.Find(layout.Search{Ageless: true})
	}
	if l != nil {
		readCaptions(h, l)
	}
	return l, nil
}

func readCaptions(h *layout.Head, l *layout.Layout) {
	titles := strings.Join(l.Titles, "\n")
	title, foreign := meaning.OfCaption(titles)
	tab, _ := meaning.OfCaption(h.Tab)
	name := meaning.OfFileName(h.Stem)
	if l.HasColumnExplained() { // the name is then no evidence of what any column holds
		name = meaning.Meaning{Sex: name.Sex}
	}
	noteUnusedUnit(l, tab, "the sheet's name")
	noteUnusedUnit(l, name, "the file's name")
	foreign = foreign || lifeTableTitle(titles) != nil && title.Quantity == meaning.Unknown && !l.NamesQuantities()
	l.Says = title.Or(meaning.Meaning{Sex: cmp.Or(tab.Sex, name.Sex)}) // a name never sets a unit: Thousand Oaks is a town
	l.SexByName = title.Sex == "" && tab.Sex == "" && name.Sex != "" && bothSexes(titles) == nil
	l.Foreign = foreign
	switch {
	case foreign:
	case title.Quantity != meaning.Unknown:
		l.Caption = "the title"
	case tab.Quantity != meaning.Unknown:
		l.Says.Quantity, l.Caption = tab.Quantity, "the sheet's name"
	case name.Quantity != meaning.Unknown:
		l.Says.Quantity = name.Quantity
		l.Caption = "the file's name"
		l.Doubtful = true
	}
	if l.Says.Per == 100 && l.Says.Quantity != meaning.Counts { // too often part of a title's prose
		l.Says.Per = 0
	}
	if bothSexes(titles) != nil {
		l.Says.Sex = meaning.Both
	}
	l.Says.Period = field.Period{}
	if period, ok := field.ParsePeriod(h.Tab); ok {
		l.Says.Period = period
	}
	l.Cohort = l.Cohort || cohortTitle(titles) != nil
	isDated := func(v layout.Value) bool { return v.Period.First != 0 }
	if l.Year < 0 && l.Says.Period.First == 0 && !slices.ContainsFunc(l.Values, isDated) { // otherwise the run is of all the table's years
		l.Says.Span = cmp.Or(meaning.SpanIn(titles), meaning.SpanIn(h.Tab), meaning.SpanIn(h.Stem))
	}
	noteUnusedTimeUnit(l, titles)
}

// noteUnusedTimeUnit says so where only the title has a unit of time. It may speak of a few rows alone, such as the infants'.
func noteUnusedTimeUnit(l *layout.Layout, titles string) {
	if unit := meaning.TimeUnitIn(titles); unit != "" && unit != "years" && l.TimeUnit == "" && l.Age >= 0 {
		l.Notes = append(l.Notes, notes.Warningf(`the title speaks of ages in %s, but their header does not, so they are read as years; `+
			`to settle it, call the column %s "age in %[1]s" or "age in years", in the file or with Column (or --column)`, unit, field.Quote(l.Headers[l.Age])))
	}
}

// noteUnusedUnit says so where a name has both a quantity and its scale, as "population_thousands" does.
func noteUnusedUnit(l *layout.Layout, name meaning.Meaning, what string) {
	statesOwn := slices.ContainsFunc(l.Values, func(v layout.Value) bool { return v.Each != 0 })
	if name.Quantity.Counted() && name.Each > 1 && !statesOwn {
		l.Notes = append(l.Notes, notes.Warningf(`%s speaks of thousands or millions, but a name sets no unit, so the counts are read as persons; `+
			`if that is wrong, call their column "%s in thousands", say, in the file or with Column (or --column)`, what, name.Quantity))
	}
}

var lifeTableTitle = pattern(`(?i)life ?tables?|sterbetafel|tables? de mortalit|tablas? de mortalidad`)

var bothSexes = pattern(`(?im)^(?:sex|gender)\W+(?:total|all|both)\b`)

var cohortTitle = pattern(`(?i)\(cohort\b|\bcohort (?:life ?table|death rates|mortality|fertility)`)
