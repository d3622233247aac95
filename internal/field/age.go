package field

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// AgeKind tells how much an age label says.
type AgeKind int

// The kinds of age label.
const (
	Start   AgeKind = iota // "5": the group ends where the next begins
	Range                  // "5-9": To is the last age as written
	Exact                  // "<1", "[5,10)", "Y5": To is the first age after the group
	Open                   // "85+"
	Rest                   // Eurostat's Y_OPEN: all ages above the last one given
	Total                  // all ages together
	Unknown                // people whose age is not known
)

// An Age is what an age label says.
type Age struct {
	Kind     AgeKind
	From, To float64
	Date     bool // a spreadsheet had turned the label into a date
}

// MaxAge is the highest age that a label may name.
const MaxAge = 5000

type agePattern struct {
	re   *regexp.Regexp
	make func(a, b float64) Age
}

// The patterns are compiled on first use, so that importing costs nothing.
var agePatterns = sync.OnceValue(func() []agePattern {
	pattern := func(s string, make func(a, b float64) Age) agePattern {
		return agePattern{regexp.MustCompile("^(?:" + strings.ReplaceAll(s, "N", `(\d+(?:\.\d+)?)`) + ")$"), make}
	}
	return []agePattern{
		pattern(`N-?`, func(a, _ float64) Age { return Age{Kind: Start, From: a} }),
		pattern(`y?N(?:-|--|to|bis|a|à|_|\.\.)y?N`, func(a, b float64) Age { return Age{Kind: Range, From: a, To: b} }),
		pattern(`yN`, func(a, _ float64) Age { return Age{Kind: Exact, From: a, To: a + 1} }),
		pattern(`(?:<|under|unter|below|lessthan|y_lt)N`, func(a, _ float64) Age { return Age{Kind: Exact, To: a} }),
		pattern(`\[N[,;]N[)\[]|N(?:-<|to<|tounder|bisunter)N`, func(a, b float64) Age { return Age{Kind: Exact, From: a, To: b} }),
		pattern(`(?:>=|≥|y_ge)N|\[N[,;]inf[)\]]|N(?:\+|plus|(?:et|ou)(?:plus|\+)|ymás|undmehr|undälter|(?:and|or|&)(?:over|older|above|more|up))`,
			func(a, _ float64) Age { return Age{Kind: Open, From: a} }),
	}
})

var ageFiller = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:ages|aged|age|from|von)[ _]*|jährige|^'|^="|"$|of age|years?|yrs?|jahre?n?|años?|ans\b|\ban\b|old\b|\s`)
})

// knownAges holds the first labels that were ages, since a file repeats its few for every place and year.
var knownAges struct {
	sync.Map
	count atomic.Int32
}

// ParseAge reads an age label.
func ParseAge(s string) (Age, bool) {
	if len(s) > 60 {
		return Age{}, false
	}
	if known, ok := knownAges.Load(s); ok {
		return known.(Age), true
	}
	age, ok := parseAge(s)
	if ok && knownAges.count.Load() < 10_000 {
		knownAges.count.Add(1)
		knownAges.Store(strings.Clone(s), age)
	}
	return age, ok
}

// totalWords are the labels of all ages together, folded.
var totalWords = []string{
	"total", "totals", "all", "allages", "totalallages", "sum", "grandtotal", "tfr", "insgesamt", "gesamt", "summe", "ensemble",
	"totale", "totalt", "totaal", "razem", "celkem", "yhteensa", "alls", "всего", "総数", "合计",
}

func parseAge(s string) (Age, bool) {
	s = strings.ToLower(plain(strings.Replace(s, "&lt;", "<", 1)))
	folded := Fold(s)
	if slices.Contains(totalWords, folded) {
		return Age{Kind: Total}, true
	}
	switch folded {
	case "unk", "unknown", "notstated", "ageunknown", "unknownage", "agenotstated", "unbekannt", "alterunbekannt":
		return Age{Kind: Unknown}, true
	case "infant", "infants", "on1styear":
		return Age{Kind: Exact, To: 1}, true
	case "yopen", "openendedageclass":
		return Age{Kind: Rest}, true
	}
	if age, ok := ageFromDate(s); ok {
		return age, true
	}
	if words := strings.Fields(s); len(words) == 2 && Numeric(words[0]) && Numeric(words[1]) {
		return Age{}, false // "1 4" is not 14
	}
	s = ageFiller().ReplaceAllString(s, "")
	if v, err := strconv.ParseFloat(s, 64); err == nil && strings.Contains(s, "e") { // as numpy writes ages
		return Age{From: v}, v >= 0 && v <= MaxAge
	}
	if whole, ok := strings.CutSuffix(s, ",0"); ok {
		s = whole
	}
	for _, p := range agePatterns() {
		match := p.re.FindStringSubmatch(s)
		if match == nil {
			continue
		}
		var n []float64
		for _, m := range match[1:] {
			if v, err := strconv.ParseFloat(m, 64); err == nil {
				n = append(n, v)
			}
		}
		n = append(n, 0, 0)
		age := p.make(n[0], n[1])
		backward := age.Kind == Range && age.To < age.From || age.Kind == Exact && age.To <= age.From
		return age, !backward && math.Max(age.From, age.To) <= MaxAge
	}
	return Age{}, false
}
