package field

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// This file judges the different labels of one column, for the verbs of a table and for charts.

// AgesOf returns the age that each of some different labels names, where most of them are ages. Otherwise it returns nil.
// A label that is no age group, such as "Total", is not in the map.
func AgesOf(labels []string) map[string]Age {
	if len(labels) > 2*MaxAge {
		return nil
	}
	labels = slices.DeleteFunc(slices.Clone(labels), Blank)
	spellings := AgesFromNumbers(labels)
	ages := map[string]Age{}
	sure, others := 0, 0
	for _, label := range labels {
		age, ok := ParseAge(cmp.Or(spellings[label], label))
		switch {
		case ok && age.Kind >= Rest:
		case ok && age.Date: // it is an age only among others that are
			ages[label] = age
		case ok && !mayBeThousands(label):
			ages[label] = age
			sure++
		default:
			others++
		}
	}
	if sure <= others {
		return nil
	}
	return ages
}

// mayBeThousands reports a number such as 1.234, which is left as text for being in doubt and so has no place in an order.
func mayBeThousands(label string) bool {
	var m Marks
	return m.Add(label) && m.InDoubt()
}

// SortLabels orders the different labels of a column: ages from the youngest, and then any others by the alphabet.
// Letter case only breaks ties.
func SortLabels(labels []string) {
	type entry struct {
		label, lower string
		from, to     float64
	}
	ages := AgesOf(labels)
	entries := make([]entry, len(labels))
	for i, label := range labels {
		entries[i] = entry{label: label, lower: strings.ToLower(label), from: math.Inf(1)}
		if age, ok := ages[label]; ok {
			entries[i].from = age.From
			entries[i].to = age.end()
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.from != b.from || a.to != b.to {
			return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
		}
		if a.lower != b.lower {
			return strings.Compare(a.lower, b.lower)
		}
		return strings.Compare(a.label, b.label)
	})
	for i, e := range entries {
		labels[i] = e.label
	}
}

// end orders the groups that begin at one age, the narrowest first.
func (a Age) end() float64 {
	if a.Kind == Open {
		return math.Inf(1)
	}
	return max(a.From, a.To)
}

// wholeLabels are the usual labels of a row that sums up others.
var wholeLabels = []string{"total", "totals", "subtotal", "grand total", "all", "all ages", "both", "both sexes", "sum", "world",
	"insgesamt", "gesamt", "summe", "ensemble", "totale", "totalt", "totaal", "razem", "celkem", "всего", "総数", "合计"}

// wholeLabelsByLength lets IsTotal pass over nearly any other label at once, since it is asked of every row.
var wholeLabelsByLength = func() (byLength [16][]string) {
	for _, label := range wholeLabels {
		byLength[len(label)] = append(byLength[len(label)], label)
	}
	return byLength
}()

// IsTotal reports a label such as "Total" or "Both sexes", in any letter case.
func IsTotal(label string) bool {
	if len(label) >= len(wholeLabelsByLength) {
		return false
	}
	for _, word := range wholeLabelsByLength[len(label)] {
		if strings.EqualFold(word, label) {
			return true
		}
	}
	return false
}
