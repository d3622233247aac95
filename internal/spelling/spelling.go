// Package spelling finds the name that a user means, and measures how near a mistyped one is to a right one.
package spelling

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/seq"
)

// Distance counts insertions, deletions, changes and swaps of neighbours.
func Distance(a, b []rune) int {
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

// Nearest returns up to four of the names that want may be a misspelling of: those that hold it, or else
// the closest in spelling. fold reduces a name to what its spellings share.
func Nearest(want string, names []string, fold func(string) string) []string {
	w := []rune(fold(want))
	if len(w) == 0 || len(w) > 100 {
		return nil
	}
	best := min(1+len(w)/4, len(w)-1)
	near := []string(nil)
	for _, name := range names {
		folded := fold(name)
		d := 0
		if len(w) < 4 || !strings.Contains(folded, string(w)) {
			d = Distance(w, []rune(folded[:min(len(folded), 200)]))
		}
		if d < best {
			best, near = d, nil
		}
		if d == best && len(near) < 4 && !slices.Contains(near, name) {
			near = append(near, name)
		}
	}
	return near
}

// Hint returns `did you mean "…"? ` for the [Nearest] names in any letter case, or "".
func Hint(want string, names []string) string {
	return DidYouMean(Nearest(want, names, strings.ToLower)...)
}

// DidYouMean returns `did you mean "…"? ` for some names, or "" for none.
func DidYouMean(names ...string) string {
	if len(names) == 0 {
		return ""
	}
	return "did you mean " + strings.Join(seq.Map(names, strconv.Quote), " or ") + "? "
}

// Choices returns a [Hint] and then the distinct names, abridged if they are many.
func Choices(want string, names []string) string {
	const most = 40
	seen, distinct := map[string]bool{"": true}, []string{}
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			distinct = append(distinct, name)
		}
	}
	if len(distinct) > most {
		return fmt.Sprintf("%sthere are %q and %d more", Hint(want, distinct), distinct[:most/4], len(distinct)-most/4)
	}
	return fmt.Sprintf("%sthere are %q", Hint(want, distinct), distinct)
}
