package field

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// R's cut labels its groups (4,9] by default. Of whole ages that is 5 to 9, and of exact ones 4 to just under 9.

var cutLabel = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([(\[])(-?\d+|-Inf), ?(\d+|Inf)\]$`) })

// AgesFromCut returns a usual spelling for each of the labels of R's cut, or nil if those that are no ages have another form.
// They are of whole ages if each group then starts at a multiple of 5, or if the first label starts below 0. Otherwise they are taken to be of exact ages, which is a guess.
func AgesFromCut(labels []string) (spellings map[string]string, guessed bool) {
	var all [][]string
	for _, label := range labels {
		if found := cutLabel().FindStringSubmatch(label); found != nil {
			all = append(all, found)
		} else if _, isAge := ParseAge(label); !isAge {
			return nil, false
		}
	}
	leavesOut := func(found []string) bool { return found[1] == "(" }
	if !slices.ContainsFunc(all, leavesOut) {
		return nil, false
	}
	belowZero := slices.ContainsFunc(all, func(found []string) bool { return strings.HasPrefix(found[2], "-") })
	offFives := slices.ContainsFunc(all, func(found []string) bool {
		last, err := strconv.Atoi(found[3])
		return err == nil && last != 0 && (last+1)%5 != 0
	})
	whole := belowZero || !offFives

	spellings = map[string]string{}
	for _, found := range all {
		from, err := strconv.Atoi(found[2])
		if err == nil && whole && leavesOut(found) {
			from++
		}
		switch from = max(from, 0); {
		case found[3] == "Inf":
			spellings[found[0]] = fmt.Sprint(from, "+")
		case whole:
			spellings[found[0]] = fmt.Sprint(from, "-", found[3])
		default:
			spellings[found[0]] = fmt.Sprint(from, " to under ", found[3])
		}
	}
	return spellings, !whole
}
