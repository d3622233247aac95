package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// Limits on what is held in memory, whatever the size of the file.
const (
	maxKeptBytes = 16 << 20
	maxEachBytes = 1 << 30 // for many populations
	maxListed    = 20000   // distinct values of one column
	maxListedLen = 300
)

// A filter passes the rows with a wanted value in its columns, and lists the
// values that it meets, for the message when there is none or more than one.
type filter struct {
	columns []int
	wants   func(cells []string) bool
	single  bool // a second value that passes makes the choice ambiguous

	seen         map[string]bool
	all, passing [][]string
	last         []string
	lastPassed   bool
}

func (f *filter) pass(r text.Row) bool {
	same := f.last != nil
	for i := 0; same && i < len(f.columns); i++ {
		same = f.last[i] == r.At(f.columns[i])
	}
	if same {
		return f.lastPassed
	}
	f.last = f.last[:0]
	for _, c := range f.columns {
		f.last = append(f.last, r.At(c))
	}
	key := strings.Join(f.last, "\x00")
	passed, known := f.seen[key]
	if !known {
		passed = f.wants(f.last)
		if (len(f.all) < maxListed && len(key) < maxListedLen) || passed && len(f.passing) < 100 {
			key = strings.Clone(key)
			if f.seen == nil {
				f.seen = map[string]bool{}
			}
			f.seen[key] = passed
			cells := strings.SplitN(key, "\x00", len(f.columns))
			if f.all = append(f.all, cells); passed {
				f.passing = append(f.passing, cells)
			}
		}
	}
	f.lastPassed = passed
	return passed
}

func firsts(values [][]string) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v[0]
	}
	return names
}

// scanned is all that one pass through a sheet yields.
type scanned struct {
	Rows         []text.Row
	Size         int
	Filled       bool         // an empty key was taken from the row above
	All, Passing [][][]string // of each filter
}

// scan keeps the rows that the choice allows.
func (t *Table) scan(s *source) (err error) {
	place, where, year := t.filters()
	filters := slices.Concat([]*filter{place}, where, []*filter{year})
	if t.choice.Each.Place { // a place that Where leaves out is not missing
		filters = slices.Concat(where, []*filter{place, year})
	}
	filters = slices.DeleteFunc(filters, func(f *filter) bool { return f == nil })
	if s.StopCopy(); s.scanned == nil {
		if s.scanned, err = t.pass(s.Sheet, filters); err != nil {
			s.failed = true
			return err
		}
	}
	for i, f := range filters {
		f.all, f.passing = s.scanned.All[i], s.scanned.Passing[i]
	}
	if t.rows = slices.Clone(s.scanned.Rows); s.scanned.Filled {
		t.note("an empty place, year or sex is read as the one in the row above")
	}
	if place = cmp.Or(place, t.ownPlace()); t.choice.Each != (Each{}) {
		if s.scanned.Size > maxEachBytes {
			return fmt.Errorf("the chosen rows take more than the limit of %d GiB; narrow them with %s, %s or %s", maxEachBytes>>30, HowPlace, HowYear, HowWhere)
		}
		return t.shelve(place, where, year)
	}
	if err := t.settle(place, where, year); err != nil {
		return err
	}
	if s.scanned.Size > maxKeptBytes {
		return fmt.Errorf("the chosen rows take more than the limit of %d MiB, far more than one population needs; narrow them with %s", maxKeptBytes>>20, HowWhere)
	}
	return nil
}

// pass reads the whole sheet once.
func (t *Table) pass(s *text.Sheet, filters []*filter) (*scanned, error) {
	l, found := t.layout, &scanned{}
	var above [3]string
	limit := maxKeptBytes
	if t.choice.Each != (Each{}) {
		limit = maxEachBytes
	}
	keep := func(r text.Row) error {
		if data, err := t.isData(&r, s.Tab != ""); !data {
			return err
		}
		for i, c := range [...]int{l.Place, l.Year, l.Sex} {
			if c < 0 || c >= len(r.Cells) {
				continue
			}
			if r.Cells[c] == "" && above[i] != "" && l.Matrix == nil {
				r.Cells[c], found.Filled = above[i], true
			}
			above[i] = r.Cells[c]
		}
		ambiguous := false
		for _, f := range filters {
			if !f.pass(r) {
				return nil
			}
			ambiguous = ambiguous || f.single && len(f.passing) > maxAlike
		}
		if !ambiguous && found.Size <= limit {
			found.Rows = append(found.Rows, r.Clone())
			for _, c := range r.Cells {
				found.Size += len(c) + 16
			}
		}
		return nil
	}
	err := s.Each(l.Sep, func(r text.Row) error {
		switch {
		case r.Line <= l.Line:
			return nil
		case l.Tidy == nil:
			return keep(r)
		}
		for _, tidy := range l.Tidy(r) {
			if err := keep(tidy); err != nil {
				return err
			}
		}
		return nil
	})
	for _, f := range filters {
		found.All, found.Passing = append(found.All, f.all), append(found.Passing, f.passing)
	}
	return found, err
}

// isData tells a row of data from a footnote, a row of units or a repeated
// header, and refuses one that does not fit the header.
func (t *Table) isData(r *text.Row, workbook bool) (bool, error) {
	l := t.layout
	age := r.At(l.Age)
	if len(r.Cells) == len(l.Headers) && l.Age >= 0 && strings.ContainsAny(age, "0123456789") && len(l.Values) > 0 && r.Cells[l.Values[0].Index] != "" {
		return true, nil
	}
	parsed, isAge := field.ParseAge(age)
	switch {
	case l.Repeats(*r), strings.HasPrefix(r.Cells[0], "#") && !field.Missing(r.Cells[0]) && !l.HasNumber(*r):
		return false, nil
	case l.Matrix != nil:
	case meaning.Among("medianage meanage averageage", field.Fold(age)), len(r.Cells) < len(l.Headers) && !l.HasNumber(*r) && slices.ContainsFunc(r.Cells, isProse):
		return false, nil
	case !isAge && !l.HasNumber(*r):
		if l.Age >= 0 && len(r.Cells) < len(l.Headers) && (field.Numeric(r.Cells[0]) || l.Tidy != nil && len(r.Cells) > 1) && !workbook {
			return false, ragged(l, *r)
		}
		return false, nil
	case l.Age >= 0 && !isAge && slices.ContainsFunc(r.Cells, isTotal), parsed.Kind == field.Total && len(r.Cells) != len(l.Headers) && !workbook:
		return false, nil
	case !isAge && len(r.Cells) != len(l.Headers) && (l.Sep == text.Spaces || l.Sep == text.Gaps) && len(field.Fold(strings.Trim(r.Cells[0], "0123456789"))) > 3 && l.Place < 0 && l.Age >= 0:
		return false, nil // a sentence under aligned columns
	}
	if len(r.Cells) > len(l.Headers) && !workbook && slices.ContainsFunc(r.Cells[len(l.Headers):], func(c string) bool { return c != "" }) {
		return false, ragged(l, *r)
	}
	if len(r.Cells) < len(l.Headers) && !workbook {
		// The last age of a Leslie table has no survival to give.
		for j := len(r.Cells); j < len(l.Headers); j++ {
			if !strings.HasPrefix(l.Headers[j], "#") && meaning.OfHeader(l.Headers[j]).Quantity != meaning.Survival {
				return false, ragged(l, *r)
			}
		}
	}
	return true, nil
}

func isProse(cell string) bool { return len(cell) > 20 && strings.Count(cell, " ") > 3 }

func isTotal(cell string) bool {
	age, ok := field.ParseAge(cell)
	return ok && age.Kind == field.Total
}

func ragged(l *layout.Layout, r text.Row) error {
	cause := "the file may be cut short"
	if len(r.Cells) > len(l.Headers) {
		cause = "a number or a name that holds the separator must be in quotation marks"
	}
	return fmt.Errorf("line %d has %d cells where the header has %d; %s", r.Line, len(r.Cells), len(l.Headers), cause)
}
