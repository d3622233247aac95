package meaning

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
)

// OfCaption reads a title, or the name of a sheet or an indicator. Only its subject names a
// quantity: "Live births to women, by age" is of births, and "Population growth" is of
// nothing known. foreign reports a table "of something by age", where that something is not understood.
func OfCaption(caption string) (m Meaning, foreign bool) {
	text, m := cutUnits(caption)
	m.Sex = onlySex(field.Words(text))
	if m.Per == 100 && strings.Contains(text, "interest") || m.Per == 1 {
		m.Per = 0
	}
	var found []Quantity
	for _, clause := range strings.FieldsFunc(strings.ReplaceAll(text, " - ", ";"), func(r rune) bool { return strings.ContainsRune(",;:|()[]\n", r) }) {
		words := field.Words(clause)
		by := slices.IndexFunc(words, func(word string) bool { return Among("by nach par por", word) })
		switch q := subject(words); {
		case q == People && by > 0:
			found = append(found, Counts)
		case q.Named():
			found = append(found, q)
		case by > 0 && by < len(words)-1 && Among("age ages alter altersgruppen altersjahren edad sex single five mother mothers", words[by+1]):
			foreign = true
		}
	}
	found = slices.Compact(found)
	if len(found) == 1 && !foreign {
		m.Quantity = found[0]
	}
	return m.asRate(), foreign || len(found) > 1
}

// subject returns what the words before the first preposition end in.
func subject(words []string) Quantity {
	var head []string
	for i, word := range words {
		switch {
		case word == "of" && i > 0 && Among("number estimates probability probabilities expectation", words[i-1]):
		case word == "at" && i > 0 && words[i-1] == "ratio", word == "to" && i > 0 && words[i-1] == "exposure":
			head = append(head, word)
		case Among("by in for on at to of as from among who with and nach par por", word):
			return lastName(head)
		case Among("estimates estimate projections data pyramid", word) && i > 0, field.Numeric(word):
		default:
			head = append(head, word)
		}
	}
	return lastName(head)
}

// lastName returns the quantity that the longest run of last words names.
func lastName(words []string) Quantity {
	for i := range words {
		name := strings.Join(words[i:], "")
		if q := quantityOf(name); q.Named() && len(name) > 1 && q != LowerLx && !slices.ContainsFunc(words[:i], isAltered) {
			return q
		}
	}
	if len(words) == 0 {
		return Unknown
	}
	switch sex, noun := sexOfWord(words[len(words)-1]); {
	case sex != "" && lastName(words[:len(words)-1]).Named(): // "deaths females"
		return lastName(words[:len(words)-1])
	case noun || Among("females males persons people", words[len(words)-1]):
		return People
	}
	return Unknown
}

// OfLabel reads a cell that names the numbers of its row, or of the columns under it.
func OfLabel(label string) Meaning {
	m := OfHeader(label)
	if m.Quantity == Unknown {
		m, _ = OfCaption(label)
	}
	return m
}

// OfFileName reads a file's name, which is a caption with no grammar: the one quantity
// in it may come first, as in deaths_norway, or last.
func OfFileName(stem string) Meaning {
	m, foreign := OfCaption(stem)
	words := field.Words(stem)
	if foreign || len(words) == 0 || slices.ContainsFunc(words, isAltered) {
		return Meaning{Sex: m.Sex}
	}
	if first := OfHeader(words[0]); m.Quantity == Unknown && len(words[0]) > 1 && first.Quantity.Named() && first.Quantity != LowerLx {
		m.Quantity = first.Quantity
		m = m.Or(first)
	}
	for _, word := range words {
		if q := quantityOf(word); q.Counted() && m.Quantity.Counted() && q != m.Quantity && len(word) > 1 && m.Quantity != Exposure {
			return Meaning{Sex: m.Sex}
		}
	}
	if m.Quantity == Unknown && subject(words) == People {
		m.Quantity = People
	}
	return m
}
