// Package field reads single cells: numbers, age groups, years and names, in the many ways that
// publishers, spreadsheets and people write them. The readers of files and the verbs of a table share it.
package field

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// Words splits a name into lower-case words, without accents or punctuation.
func Words(s string) []string {
	s = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(s))
	return strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Fold reduces a name to what its spellings share.
func Fold(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return (r < '0' || r > '9') && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') }) {
		return strings.ToLower(s) // one plain word, as most are
	}
	words := Words(s)
	if len(words) > 1 && words[0] == "the" {
		words = words[1:]
	}
	return strings.Join(words, "")
}

// plain maps look-alike digits, dashes and spaces to ASCII. It leaves raised
// digits alone: they mark footnotes.
func plain(s string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r < 0x80:
			return r
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case r == '−' || unicode.Is(unicode.Pd, r):
			return '-'
		case r == '’':
			return '\''
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, s))
}

// Quote shows a cell in a message, shortened if it is long.
func Quote(s string) string { return strconv.Quote(shortened(s)) }

func shortened(s string) string {
	if r := []rune(s); len(r) > 60 {
		return string(r[:60]) + "…"
	}
	return s
}

// List names the choices that a file offers, abridged if there are many.
func List(names []string) string {
	const most = 24
	show := func(names []string) string {
		shown := make([]string, len(names))
		for i, name := range names {
			shown[i] = Quote(name)
			if name != "" && !strings.ContainsAny(shown[i], `,\`) {
				shown[i] = strings.Trim(shown[i], `"`)
			}
		}
		return strings.Join(shown, ", ")
	}
	if len(names) <= most {
		return show(names)
	}
	return fmt.Sprintf("%s, … %s (%d in all)", show(names[:most/2]), show(names[len(names)-3:]), len(names))
}

// Suggest returns "did you mean …? " for the names near to want, or "".
func Suggest(want string, names []string) string {
	near := spelling.Nearest(want, names, Fold)
	return spelling.DidYouMean(seq.Map(near, shortened)...)
}
