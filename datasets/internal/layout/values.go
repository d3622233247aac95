package layout

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/grid"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// readValues sorts the columns that are not keys into those that their headers name, and the rest.
// ages is nil unless they run across the table.
func (l *Layout) readValues(levels []level, main int, ages []ageHeader) {
	if l.Age < 0 && ages == nil && max(l.Place, l.Year) < 0 {
		return
	}
	ageAt, keys := l.Age, l.Keys()
	// No row of data is known to be empty yet, so any column with no header is a gap between blocks.
	spans := grid.Spans(seq.Map(levels, func(v level) []string { return v.names }), func(int) bool { return true })
	for j, from := range spans {
		if l.Age >= 0 && !isPosition(l.Headers[j]) && bare(l.Headers[j]) == bare(l.Headers[l.Age]) {
			ageAt = j // each block of columns may have its own ages
			continue
		}
		if slices.Contains(keys, j) {
			continue
		}
		if ages != nil && ages[j].age == "" {
			l.noteIfAgeIsLost(j, ages)
			continue
		}
		v := Value{Index: j, Label: l.Headers[j], AgeAt: ageAt}
		var said []meaning.Meaning
		var spanning []string
		for k, at := range from {
			switch level := levels[k]; {
			case ages != nil && k == main:
				v.Age = ages[j].age
				said = append(said, ages[j].says)
				if ages[j].series != "" {
					spanning = append(spanning, ages[j].series)
				}
			case level.names[at] != "" && !IsKey(level.names[at]):
				spanning = append(spanning, level.own[at])
				said = append(said, l.ofCell(level, at, k-main))
				v.saidToBePeople = v.saidToBePeople || level.chosen[at] && said[len(said)-1].Quantity == meaning.People
				if level.chosen[at] && said[len(said)-1].Quantity.Named() {
					v.Chosen = true
					v.written = meaning.OfHeader(level.own[at]).Quantity
				}
			}
		}
		if ages != nil {
			v.Label = strings.Join(append(spanning, "the ages")[:max(1, len(spanning))], " ")
		}
		v.Meaning = merge(said)
		switch {
		case v.Quantity == meaning.Unused:
		case v.Quantity != meaning.Unknown:
			l.Values = append(l.Values, v)
		case slices.ContainsFunc(l.sample, func(r text.Row) bool { return field.Numeric(r.At(j)) }):
			l.Unknown = append(l.Unknown, v)
		}
	}
}

// ofCell reads one cell of the headers, which is depth levels under the main one.
func (l *Layout) ofCell(v level, j, depth int) meaning.Meaning {
	name := v.names[j]
	m := meaning.OfHeader(name)
	switch unit, isUnit := meaning.OfUnit(name); {
	case v.chosen[j]: // "Female" read as deaths is still of females
		return m.Or(meaning.OfHeader(v.own[j]).Circumstances())
	case isUnit && depth > 0:
		unit.Quantity = meaning.Figures
		return unit
	case depth < 0:
		return meaning.OfLabel(name)
	case meaning.Among("m f", field.Fold(name)) && l.Has("m f"):
		return meaning.Meaning{Quantity: meaning.OneSex, Sex: meaning.SexOf(name)}
	case field.Fold(name) == "f" && l.Column("s sx px survival") >= 0:
		m.Quantity = meaning.Fertility
	}
	return m
}

// merge reads the levels of one column from the bottom up. The first that names a quantity,
// or is not understood, decides: a sex or a year above a column never makes it anything.
func merge(levels []meaning.Meaning) (m meaning.Meaning) {
	decided := false
	for _, level := range slices.Backward(levels) {
		m = m.Or(level)
		switch q := level.Quantity; {
		case decided:
		case !q.Open():
			m.Quantity, decided = q, true
		case m.Quantity == meaning.Unknown || m.Quantity == meaning.Figures || q == meaning.People:
			m.Quantity = q
		}
	}
	return m
}
