package layout

import (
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

// LookUp returns the last of the pairs that is about a label, which is one of several that a column may have.
func LookUp(pairs []Pair, label string, labels []string) (found Pair, ok bool) {
	labels = append([]string{label}, labels...)
	for _, p := range pairs {
		if !strings.HasPrefix(p.Header, "#") && slices.Contains(p.Columns(labels), 0) {
			found, ok = p, true
		}
	}
	return found, ok
}

// isPosition reports a header such as "#2", which stands for a column by its place.
func isPosition(header string) bool { return header != "" && bare(header) == "" }

// AgeLabel returns what the user said that a label of age stands for, or else the label itself.
func AgeLabel(said []Pair, label string) string {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for _, p := range slices.Backward(said) {
			if same(p.Header, label) {
				return p.Value
			}
		}
	}
	return label
}
