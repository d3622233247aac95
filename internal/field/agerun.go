package field

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// This file reads age labels whose words are not known, such as "85 e oltre" or "0세", from their numbers alone.
// One label cannot be read so. All of them together can, if they make one unbroken run of ages.

var digitRun = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d+`) })

// shorterThanYears are the units that make a label's number no age in years.
var shorterThanYears = strings.Fields("month months week weeks day days mois semaines jours mes meses semanas dias monat monate wochen tage mesi giorni")

// HasDigit reports whether a label has a number in it.
func HasDigit(label string) bool { return strings.ContainsAny(plain(label), "0123456789") }

// MayBeAge reports whether a label is an age, or could be one in a run of others.
func MayBeAge(label string) bool {
	_, ok := pieceOf(label)
	return ok
}

// A piece is one label's part in a run of ages.
type piece struct {
	label    string
	from, to int  // the first and the last number in it; the same if it has one
	ranged   bool // it has two numbers
	known    bool // ParseAge reads it
	open     bool
	words    string
}

// AgesFromNumbers returns a usual spelling for each of the labels that [ParseAge] cannot read. It returns nil unless
// each of those has one or two numbers, and all the labels together make one unbroken run. Two labels may give the same ages.
func AgesFromNumbers(labels []string) map[string]string {
	if spellings, _ := AgesFromCut(labels); spellings != nil {
		return spellings
	}
	var pieces []piece
	for _, label := range labels {
		if age, ok := ParseAge(label); ok && age.Kind >= Rest {
			continue
		}
		p, ok := pieceOf(label)
		if !ok {
			return nil
		}
		pieces = append(pieces, p)
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	if len(pieces) < 3 {
		return nil
	}
	readEnds(pieces)
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	if !unbroken(pieces) {
		return nil
	}
	spellings := map[string]string{}
	for _, p := range pieces {
		if !p.known {
			spellings[p.label] = p.spelling()
		}
	}
	return spellings
}

func pieceOf(label string) (piece, bool) {
	if len(label) > 200 {
		return piece{}, false
	}
	if cutLabel().MatchString(label) && strings.Contains(label, "-") { // it starts below 0, and so at 0
		return piece{label: label}, true
	}
	words := Words(digitRun().ReplaceAllString(plain(label), " "))
	p := piece{label: label, words: strings.TrimSuffix(strings.Join(words, " "), "s")}
	if age, ok := ParseAge(label); ok {
		p.known = true
		p.open = age.Kind == Open
		p.ranged = age.Kind == Range || age.Kind == Exact
		p.from = int(age.From)
		p.to = max(p.from, int(age.To))
		if age.Kind == Exact {
			p.to--
		}
		return p, true
	}
	numbers := digitRun().FindAllString(plain(label), -1)
	inYears := !slices.ContainsFunc(words, func(word string) bool { return slices.Contains(shorterThanYears, word) })
	if len(numbers) == 0 || len(numbers) > 2 || Numeric(label) || !inYears || len(words) == 0 && len(numbers) == 1 {
		return p, false
	}
	var errFrom, errTo error
	p.from, errFrom = strconv.Atoi(numbers[0])
	p.to, errTo = strconv.Atoi(numbers[len(numbers)-1])
	p.ranged = len(numbers) == 2
	return p, errFrom == nil && errTo == nil && p.from <= p.to && p.to <= 150
}

// readEnds finds the labels that mean "under" and "and over". Such a label has one number, which is the
// youngest or the oldest, and words that no label of another age has.
func readEnds(pieces []piece) {
	youngest := pieces[0].from
	oldest := slices.MaxFunc(pieces, func(a, b piece) int { return a.to - b.to }).to
	before := slices.Clone(pieces)
	for i, p := range before {
		if p.known || p.ranged || p.from != youngest && p.from != oldest || hasUsualWords(p, before) {
			continue
		}
		shared := slices.ContainsFunc(before, func(other piece) bool { // another label has the same number, and means that age
			return (other.from == p.from || other.to == p.to) && (other.known || other.ranged || hasUsualWords(other, before))
		})
		switch {
		case p.from == youngest && shared && youngest > 0: // "under 1", before "1"
			pieces[i].from, pieces[i].to, pieces[i].ranged = 0, youngest-1, true
		case p.from == oldest && shared: // "over 84", after "80-84"
			pieces[i].from, pieces[i].to, pieces[i].open = oldest+1, oldest+1, true
		case p.from == oldest:
			pieces[i].open = true
		}
	}
}

// hasUsualWords reports whether a label of one number has the same words as another of a different number.
func hasUsualWords(p piece, all []piece) bool {
	return slices.ContainsFunc(all, func(other piece) bool { return other.words == p.words && other.from != p.from && !other.ranged })
}

// unbroken reports whether each group begins where the one before it ends.
func unbroken(pieces []piece) bool {
	groups := slices.CompactFunc(slices.Clone(pieces), func(a, b piece) bool { return a.from == b.from && a.to == b.to && a.open == b.open })
	if len(groups) < 3 {
		return false
	}
	if !slices.ContainsFunc(groups, func(p piece) bool { return p.ranged && p.to > p.from }) {
		return evenStarts(groups)
	}
	for i, p := range groups[1:] {
		before := groups[i]
		adjoins := p.from == before.to+1 || p.from == before.to && before.to > before.from
		if before.open || !adjoins {
			return false
		}
	}
	return true
}

// evenStarts reports first ages that are equally far apart, after the 0 and 1 of an abridged table.
// Labels that only count 1, 2, 3 may number groups of any width, and are no ages.
func evenStarts(groups []piece) bool {
	if groups[0].from == 1 && !groups[0].known {
		return false
	}
	if groups[0].from == 0 && groups[1].from == 1 && groups[2].from == 5 {
		groups = groups[2:]
	}
	for i := 1; i < len(groups); i++ {
		step := groups[i].from - groups[i-1].from
		if groups[i-1].open || step == 0 || step != groups[1].from-groups[0].from {
			return false
		}
	}
	return true
}

func (p piece) spelling() string {
	from := strconv.Itoa(p.from)
	switch {
	case p.open:
		return from + "+"
	case p.ranged && p.to > p.from:
		return from + "-" + strconv.Itoa(p.to)
	}
	return from
}

// SpellingNote says how the first and the last of the labels that [AgesFromNumbers] spelt are read.
func SpellingNote(labels []string, spellings map[string]string) string {
	var read []string
	for _, label := range labels {
		if spelling := spellings[label]; spelling != "" {
			read = append(read, Quote(label)+" is "+spelling)
		}
	}
	if len(read) > 2 {
		read = []string{read[0], "…", read[len(read)-1]}
	}
	return "ages are taken from the numbers in their labels, which make one unbroken run: " + strings.Join(read, ", ")
}
