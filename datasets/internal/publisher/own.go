package publisher

import (
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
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
	foreign = foreign || lifeTableTitle(titles) != nil && title.Quantity == meaning.Unknown && !l.NamesQuantities()
	l.Says = title.Or(tab).Or(name)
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
}

var lifeTableTitle = pattern(`(?i)life ?tables?|sterbetafel|tables? de mortalit|tablas? de mortalidad`)

var bothSexes = pattern(`(?im)^(?:sex|gender)\W+(?:total|all|both)\b`)

var cohortTitle = pattern(`(?i)\(cohort\b|\bcohort (?:life ?table|death rates|mortality|fertility)`)
