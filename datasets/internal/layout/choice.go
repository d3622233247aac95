package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Pair is a column's header and something said about it. "mx#2" is the second column
// named mx, and "#2" the second column of all.
type Pair struct{ Header, Value string }

// Columns returns the columns of a row of headers that the pair is about. It prefers
// the exact spelling, since lx is not Lx.
func (p Pair) Columns(headers []string) []int {
	name, nth := p.Header, 0
	if at := strings.LastIndex(name, "#"); at >= 0 && !slices.Contains(headers, name) {
		if n, err := strconv.Atoi(name[at+1:]); err == nil && n > 0 {
			name, nth = strings.TrimSpace(name[:at]), n
		}
	}
	exact := slices.ContainsFunc(headers, func(h string) bool { return bare(h) == name }) || strings.EqualFold(name, "lx")
	var found []int
	for j, header := range headers {
		if header == p.Header && nth == 0 || name == "" && nth > 0 || bare(header) == name || !exact && strings.EqualFold(bare(header), name) {
			found = append(found, j)
		}
	}
	if nth > 0 {
		return found[min(nth-1, len(found)):min(nth, len(found))]
	}
	return found
}

// bare takes off the number that tells like-named columns apart.
func bare(header string) string {
	if rest := strings.TrimRight(header, "0123456789"); len(rest) < len(header) && strings.HasSuffix(rest, "#") {
		return rest[:len(rest)-1]
	}
	return header
}

// numbered returns the headers as choices name them.
func numbered(headers []string) []string {
	count := map[string]int{}
	seen := map[string]int{}
	names := slices.Clone(headers)
	for _, header := range headers {
		count[header]++
	}
	for j, header := range headers {
		seen[header]++
		if header == "" {
			names[j] = fmt.Sprint("#", j+1)
		} else if count[header] > 1 {
			names[j] = fmt.Sprint(header, "#", seen[header])
		}
	}
	return names
}

// LookUp returns the last of the pairs that is about a label.
func LookUp(pairs []Pair, label string) (found Pair, ok bool) {
	for _, p := range pairs {
		if !strings.HasPrefix(p.Header, "#") && len(p.Columns([]string{label})) > 0 {
			found, ok = p, true
		}
	}
	return found, ok
}
