// Package publisher knows the files that demographers download. Each publisher has a file
// here that states its signature, layout, units and quirks. A table that has no signature
// is read by its headers and captions alone: see own.go.
package publisher

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
)

// A reader returns the layout of its publisher's sheet, an error for a product of
// that publisher that cannot be used, and neither for any other sheet.
type reader func(*layout.Head) (*layout.Layout, error)

var readers = []reader{
	comadre, hfd, hfc, hmd, hmdSisters,
	unCSV, unWorkbook, unPackage, unPortal,
	eurostat, eurostatWorkbook, destatis, destatisFlat,
	ons, ssa, who, owid, pyramid, own,
}

// Recognise returns the layout of a sheet, or nil if it holds no table.
func Recognise(h *layout.Head) (*layout.Layout, error) {
	if h.ByNames { // it has no title or file's name, and its columns mean what they say
		l, err := comadre(h)
		return cmp.Or(l, h.Table()), err
	}
	for _, read := range readers {
		if l, err := read(h); l != nil || err != nil {
			return l, err
		}
	}
	return h.Headless(), nil
}

// An Unusable is a known product that holds nothing to read.
type Unusable struct{ Publisher, Holds, Instead string }

func (u Unusable) Error() string {
	return fmt.Sprintf("this file (%s) holds %s, which cannot be used; download %s instead", u.Publisher, u.Holds, u.Instead)
}

// pattern compiles a regular expression on first use, so that importing costs nothing.
func pattern(expression string) func(string) []string {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
	return func(s string) []string { return compiled().FindStringSubmatch(s) }
}

func contains(s, part string) bool { return strings.Contains(strings.ToLower(s), part) }

// perPerson is the units of a publisher whose rates are per person and whose counts are of persons.
func perPerson(m *meaning.Meaning) { *m = m.Or(meaning.Meaning{Per: 1, Each: 1}) }

func rename(header, to string) layout.Pair { return layout.Pair{Header: header, Value: to} }
