package display

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// mostListed is how many keys a note on a join lists.
const mostListed = 30

// unmatchedNotes says which rows of a join found no match. A short note is on those rows, in the first new column,
// and so goes when they do. The lists of keys are details.
func unmatchedNotes(mine, theirs []Column, rows []int, firstNew string) []Note {
	myRest, theirRest := unmatched(rows, theirs[0].size())
	if myRest == nil {
		return nil
	}
	groups := partitionBy(pickColumns(mine, myRest), len(myRest))
	lacking := seq.Map(groups.Firsts, func(k int) string { return keyIn(mine, myRest[k]) })
	var spare []string
	for _, i := range theirRest {
		if !slices.ContainsFunc(theirs, func(c Column) bool { return c.lacks(i) }) {
			spare = append(spare, keyIn(theirs, i))
		}
	}

	count := notes.Detailf("%d of %d rows have no match in the other table, so their new cells are missing: %s.",
		len(myRest), len(rows), abridged(withHints(lacking, spare), mostListed))
	listed := []Note{count}
	if spare != nil {
		listed = append(listed, notes.Detailf("The other table's keys that match no row: %s.", quotedList(spare, mostListed)))
	}
	if len(myRest) == len(rows) {
		listed[0].Severity = Warning
		return listed
	}
	for k, i := range myRest {
		whose := cmp.Or(lacking[groups.Of[k]], "an empty key")
		listed = append(listed, Note{Text: "JoinBy found no match.", Subject: whose, Row: i + 1, Column: firstNew})
	}
	return listed
}

// withHints quotes some keys. Those that have a near spelling among the spare ones come first, since they can be mended.
func withHints(keys, spare []string) []string {
	const mostKeys, mostSpare = 300, 5000 // since the search takes the product of the two
	var hinted, plain []string
	for i, key := range keys {
		near := ""
		if i < mostKeys {
			near = nearestKey(key, spare[:min(len(spare), mostSpare)])
		}
		if near != "" {
			hinted = append(hinted, fmt.Sprintf("%q (is it %s?)", key, near))
		} else {
			plain = append(plain, strconv.Quote(key))
		}
	}
	return slices.Concat(hinted, plain)
}

// nearestKey quotes those of some keys that may be another spelling of one: the closest, or those that it holds or that hold it.
func nearestKey(key string, candidates []string) string {
	lettersOf := func(s string) string { return strings.TrimRight(strings.ToLower(s), "0123456789, ") }
	digitsOf := func(s string) string { return s[len(strings.TrimRight(s, "0123456789")):] }
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c string) bool { return digitsOf(c) != digitsOf(key) }) // another year is no misspelling
	near := slices.DeleteFunc(slices.Clone(candidates), func(c string) bool {
		return len(lettersOf(c)) < 4 || !strings.Contains(lettersOf(key), lettersOf(c))
	})
	if len(near) == 0 {
		near = spelling.Nearest(key, candidates, lettersOf)
	}
	return strings.Join(seq.Map(near[:min(len(near), 2)], strconv.Quote), " or ")
}
