package demog

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/internal/notes"
)

// whom says who is counted.
type whom int

const (
	unstated whom = iota
	ofWomen
	ofMen
	ofBoth
)

// String returns "women", "men", "both sexes" or "".
func (w whom) String() string { return [...]string{"", "women", "men", "both sexes"}[w] }

// noun is the word for them in a unit.
func (w whom) noun() string { return [...]string{"individuals", "women", "men", "people"}[w] }

// only says that nobody else is counted.
func (w whom) only() string {
	if w == ofBoth {
		return w.String()
	}
	return w.String() + " only"
}

// A countUnit says what a count of 1 stands for. Its text is read once, by parseUnit, and is then only shown.
type countUnit struct {
	text     string
	scale    float64 // the individuals in a count of 1, if hasScale; otherwise there is one
	hasScale bool
	shares   bool // the counts are percentages or rates, and have no scale

	unread  string // a word of the text that was not understood, or ""
	suspect bool   // that word looks like a scale
}

var (
	scaleWords = map[string]float64{
		"ten": 10, "hundred": 1e2, "thousand": 1e3, "thous": 1e3, "ths": 1e3, "k": 1e3, "lakh": 1e5,
		"million": 1e6, "mln": 1e6, "mn": 1e6, "mio": 1e6, "crore": 1e7, "billion": 1e9, "bn": 1e9,
	}
	whomWords = map[string]whom{
		"women": ofWomen, "woman": ofWomen, "female": ofWomen, "girl": ofWomen,
		"men": ofMen, "man": ofMen, "male": ofMen, "boy": ofMen,
		"people": ofBoth,
	}
	shareWords   = wordSet("percent percentage cent % share proportion fraction")
	neutralWords = wordSet("person individual inhabitant resident population number count head unit total of in x and the")
	suspectWords = wordSet("m mm mil mill mille mile millier millare millone millionen milione tsd tausend tys tis dozen")
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(words) {
		set[word] = true
	}
	return set
}

// parseUnit reads the scale of a unit, and whom it counts, from text such as "thousand women" or "women (000s)".
func parseUnit(text string) (countUnit, whom) {
	u := countUnit{text: text, scale: 1, hasScale: true}
	counted, previous := unstated, ""
	for _, word := range unitWords(text) {
		scale, isScale := scaleOf(word)
		switch {
		case shareWords[word], isScale && previous == "per":
			u.shares = true
		case isScale && u.scale < 1000: // the first scale, or the second word of "hundred thousand"
			u.scale *= scale
		case isScale && scale != u.scale: // a scale may be stated twice, as in "thousands (000s)", but then alike
			u.unread, u.suspect = word, true
		case isScale:
		case whomWords[word] != unstated && counted != unstated && whomWords[word] != counted:
			counted = ofBoth
		case whomWords[word] != unstated:
			counted = whomWords[word]
		case neutralWords[word]:
		case suspectWords[word] || strings.Contains(word, "00") && !isYear(word):
			u.unread, u.suspect = word, true
		case u.unread == "":
			u.unread = word
		}
		previous = word
	}
	return u, counted
}

// unitWords splits a unit into words in lower case, each without a final s. The digits of a number stay together.
func unitWords(text string) []string {
	text = strings.NewReplacer("0 000", "0000", "1 000", "1000", ",000", "000", ".000", "000", "'s", "", "%", " % ", "\u2030", " per 1000 ", "×", " ",
		"x1", " 1", "10^", "1e", "10³", "1e3", "10⁶", "1e6").Replace(strings.ToLower(text))
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '%' })
	for i, word := range words {
		if len(word) > 3 && word != "thous" {
			words[i] = strings.TrimSuffix(word, "s")
		}
	}
	return words
}

// scaleOf reads a word such as "thousand", "1000", "000" or "1e3".
func scaleOf(word string) (scale float64, ok bool) {
	if scale, ok := scaleWords[word]; ok {
		return scale, true
	}
	if word == "000" || word == "000000" {
		word = "1" + word
	}
	number, err := strconv.ParseFloat(word, 64)
	if err != nil || !(number >= 1000 && number <= 1e12) { // "under 100" is an age
		return 0, false
	}
	return number, number == math.Pow10(int(math.Round(math.Log10(number))))
}

func isYear(word string) bool {
	year, err := strconv.Atoi(word)
	return err == nil && year >= 1500 && year <= 2300
}

// withScale returns the unit with the scale that the user gave, which outranks its text.
func (u countUnit) withScale(scale float64, counted whom) countUnit {
	given := countUnit{text: u.text, scale: scale, hasScale: true}
	if u.unread == "" && (u.shares || u.individuals() != scale) {
		given.text = given.of(counted)
	}
	return given
}

func (u countUnit) check() error {
	if u.hasScale && (!usable(u.scale) || u.scale == 0) {
		return problem("the scale must be a positive number of individuals, such as 1000, not %v", u.scale)
	}
	return nil
}

// individuals returns how many individuals a count of 1 is. A result that uses it must carry the unit's doubts.
func (u countUnit) individuals() float64 {
	if u.shares {
		refuse("the counts are percentages or rates (%s), so a number of persons has no meaning among them", u.text)
	}
	if !u.hasScale {
		return 1
	}
	return u.scale
}

// statedScale returns the individuals in a count of 1, or 0 if the unit does not say.
func (u countUnit) statedScale() float64 {
	if !u.hasScale || u.shares {
		return 0
	}
	return u.scale
}

// doubts returns a warning if the text may name a scale that was not understood.
func (u countUnit) doubts() notes.List {
	if u.unread == "" || u.shares {
		return nil
	}
	return notes.List{notes.Warningf("the unit %q is not wholly understood, and a count of 1 is taken to be %.0f in number; state the scale with WithScale.", u.text, u.individuals())}
}

// of returns the same unit for others who are counted, such as "thousand men" for "thousand women".
func (u countUnit) of(counted whom) string {
	noun := counted.noun()
	switch {
	case u.unread != "":
		rest := strings.TrimSuffix(strings.TrimSuffix(u.text, "women"), "people")
		return strings.TrimSpace(strings.TrimSpace(rest) + " " + noun)
	case u.shares && strings.ContainsAny(u.text, "%"), u.shares && strings.Contains(u.text, "cent"):
		return "percent of " + noun
	case u.shares:
		return "share of " + noun
	}
	switch scale := u.individuals(); scale {
	case 1:
		return noun
	case 1e3:
		return "thousand " + noun
	case 1e6:
		return "million " + noun
	default:
		return noun + " × " + strconv.FormatFloat(scale, 'f', -1, 64)
	}
}

// forOnly returns the description of the same population's women, its men or both.
func (d *description) forOnly(counted whom) *description {
	return d.edited(func(d *description) {
		d.whom = counted
		d.unit.text = d.unit.of(counted)
	})
}
