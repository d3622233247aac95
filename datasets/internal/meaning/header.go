package meaning

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/internal/field"
)

// OfHeader reads a column's header. All of it must be understood, but for a remark in
// brackets, or a description beside a life table's symbol.
func OfHeader(header string) Meaning {
	if len(header) > 200 {
		return Meaning{}
	}
	if p, ok := field.ParsePeriod(header); ok {
		return Meaning{Quantity: Figures, Period: p}
	}
	if field.Numeric(header) || header == "" {
		return Meaning{}
	}
	text, m := cutUnits(header)
	if q := quantityOf(field.Fold(header)); q != Unknown && !strings.ContainsAny(header, "%‰") {
		m = Meaning{Quantity: q, IntoAge: field.Fold(header) == survivalIntoAge}
	} else if m = m.named(text); m.Quantity == Unknown {
		m = m.described(header, text)
	}
	m.Span = spanInHeader(text)
	m.Ecological = slices.ContainsFunc(field.Words(text), func(word string) bool { return Among("b bx fecundity maternity", word) })
	return m.byCase(header).asRate()
}

// asRate reads "births per 1,000 women" as fertility.
func (m Meaning) asRate() Meaning {
	if m.Quantity == Births && m.Per != 0 {
		m.Quantity = Fertility
	}
	if m.Quantity == Deaths && m.Per != 0 {
		m.Quantity = DeathRates
	}
	return m
}

// A life table's symbol, such as qx, nLx, l(x) or m(x,n), as a word of its own.
var symbol = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:^|[\s(\[_.])[n15]?([mMqlLdDTeap])(?:[ _]?[xX]\b|\( ?[xX](?:, ?n)? ?\))`)
})

// altered is the words that make a column something other than the quantity that it mentions.
const altered = "error errors margin lower upper ci se sd variance log ln logit difference change growth ratio cumulative cumulated net excess crude share percentage density"

func isAltered(word string) bool { return Among(altered, word) }

// described reads "Population (mid-year)", "Rate (qx)" and "nMx - death rate between ages x and x+n".
func (m Meaning) described(header, text string) Meaning {
	if slices.ContainsFunc(field.Words(text), isAltered) {
		return m
	}
	before, _, remark := strings.Cut(strings.ReplaceAll(text, "[", "("), "(")
	if found := symbol().FindAllStringSubmatch(header, -1); len(found) == 1 && (remark || len(field.Words(text)) > 3) {
		m.Quantity = quantityOf(strings.ToLower(found[0][1]) + "x")
		m.Sex = onlySex(field.Words(text))
		return m
	}
	if !remark {
		return m
	}
	outside := m.named(before)
	inside := m.named(text[len(before):])
	if inside.Quantity.Named() && !outside.Quantity.Named() || outside.Quantity.Open() && inside.Quantity == Unknown {
		outside.Quantity = inside.Quantity
	}
	return outside.Or(inside)
}

// byCase tells apart the symbols that differ only in letter case.
func (m Meaning) byCase(header string) Meaning {
	letter := strings.TrimSpace(header)
	if found := symbol().FindStringSubmatch(header); found != nil {
		letter = found[1]
	} else if at := strings.Index(strings.ToLower(header), "lx"); at >= 0 && at < len(header) {
		letter = header[at : at+1]
	}
	shouted := header == strings.ToUpper(header) && len(header) > 1
	switch {
	case m.Quantity == LowerLx && shouted:
		m.Quantity = ShoutedLx
	case m.Quantity == LowerLx && letter == "L":
		m.Quantity = UpperLx
	case m.Quantity == Unused && letter == "D" && !shouted:
		m.Quantity = Deaths
	}
	return m
}

// named adds the quantity, sex and year that the words of a header give.
func (m Meaning) named(text string) Meaning {
	var name string
	people, words := false, field.Words(text)
	for _, word := range words {
		if stem := strings.TrimRight(word, "0123456789"); len(word)-len(stem) == 4 {
			if p, ok := field.ParsePeriod(word[len(stem):]); ok {
				m.Period, word = p, stem
			}
		}
		sex, noun := sexOfWord(word)
		if len(words) > 1 && (word == "f" || word == "m") && words[len(words)-1] != "x" {
			sex = SexOf(word)
		}
		switch {
		case sex != "" && (m.Sex == "" || m.Sex == Both):
			m.Sex, people = sex, noun
		case sex != Both && !Among("sexes gender of no", word):
			name += word
		}
	}
	m.Quantity = quantityOf(name)
	switch {
	case name == "" && people:
		m.Quantity = People
	case name == "" && m.Sex != "":
		m.Quantity = OneSex
	case m.Quantity == Unknown && m.Sex == "":
		m.Quantity, m.Sex = joined(name)
	}
	return m
}

// joined reads a quantity and a sex in one word, as in PopFemale and mxF.
func joined(name string) (Quantity, Sex) {
	for _, entry := range sexWords {
		for word := range strings.FieldsSeq(entry.nouns + " " + entry.adjectives + " " + strings.Trim(string(entry.sex[:1]), "b")) {
			stem, found := strings.CutSuffix(name, word)
			if !found && len(word) > 1 {
				stem, found = strings.CutPrefix(name, word)
			}
			if q := quantityOf(stem); found && q != Unknown && len(stem) > 1 {
				return q, entry.sex
			}
		}
	}
	return Unknown, ""
}

// SexIn returns the one sex that a text mentions, or "".
func SexIn(text string) Sex { return onlySex(field.Words(text)) }

// onlySex returns the one sex that some words mention, or "".
func onlySex(words []string) (only Sex) {
	for _, word := range words {
		sex, _ := sexOfWord(word)
		if sex == "" || sex == only || word == "total" || word == "ensemble" {
			continue
		}
		if only != "" {
			return ""
		}
		only = sex
	}
	return only
}
