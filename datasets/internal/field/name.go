// Package field reads single cells: numbers, age groups, years and names, in
// the many ways that publishers, spreadsheets and people write them.
package field

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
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
func Quote(s string) string {
	if r := []rune(s); len(r) > 60 {
		s = string(r[:60]) + "…"
	}
	return fmt.Sprintf("%q", s)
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
	w := []rune(Fold(want))
	if len(w) == 0 || len(w) > 100 {
		return ""
	}
	best, near := 1+len(w)/4, []string(nil)
	for _, name := range names {
		folded := Fold(name)
		d := 0
		if len(w) < 4 || !strings.Contains(folded, string(w)) {
			d = editDistance(w, []rune(folded[:min(len(folded), 200)]))
		}
		if d < best {
			best, near = d, nil
		}
		if d == best && len(near) < 4 && !slices.Contains(near, Quote(name)) {
			near = append(near, Quote(name))
		}
	}
	if near == nil {
		return ""
	}
	return "did you mean " + strings.Join(near, " or ") + "? "
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	var before, above []int
	for i := range len(a) + 1 {
		row := make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			default:
				row[j] = 1 + min(above[j-1], above[j], row[j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					row[j] = min(row[j], before[j-2]+1)
				}
			}
		}
		before, above = above, row
	}
	return above[len(b)]
}
