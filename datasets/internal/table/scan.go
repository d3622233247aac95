package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	exact   string // the value as the user wrote it, if only one column is tested
	single  bool   // a second value that passes makes the choice ambiguous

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
			f.all = append(f.all, cells)
			if passed {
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
	if t.choice.Each.Place || t.layout.Matrix != nil { // a place that Where leaves out is not missing, and is none to choose among
		filters = slices.Concat(where, []*filter{place, year})
	}
	filters = slices.DeleteFunc(filters, func(f *filter) bool { return f == nil })
	s.StopCopy()
	if s.scanned == nil {
		s.scanned, err = t.pass(s.Sheet, filters)
		if err != nil {
			s.failed = true
			return err
		}
	}
	for i, f := range filters {
		f.all, f.passing = s.scanned.All[i], s.scanned.Passing[i]
	}
	t.rows = slices.Clone(s.scanned.Rows)
	for _, f := range where {
		t.preferExact(f)
	}
	if s.scanned.Filled {
		t.note("an empty place, year or sex is read as the one in the row above")
	}
	place = cmp.Or(place, t.ownPlace())
	if t.choice.Each != (Each{}) {
		if s.scanned.Size > maxEachBytes {
			return fmt.Errorf("the chosen rows take more than the limit of %d GiB; narrow them with %s, %s or %s", maxEachBytes>>30, HowPlace, HowYear, HowWhere)
		}
		return t.indexRows(place, where, year)
	}
	if err := t.settle(place, where, year); err != nil {
		return err
	}
	if s.scanned.Size > maxKeptBytes {
		return fmt.Errorf("the chosen rows take more than the limit of %d MiB, far more than one population needs; narrow them with %s", maxKeptBytes>>20, HowWhere)
	}
	return nil
}

// preferExact keeps only the rows that have a value just as the user wrote it, if another spelling has the same ages: lx is not Lx.
// Spellings that share no age are parts of one series, as when one typed row says "female" and the rest "Female".
func (t *Table) preferExact(f *filter) {
	if len(f.passing) < 2 {
		return
	}
	l := t.layout
	isExact := func(r text.Row) bool { return r.At(f.columns[0]) == f.exact }
	identity := func(r text.Row) [3]string { return [3]string{r.At(l.Place), r.At(l.Year), r.At(l.Age)} }
	has := map[[3]string]bool{}
	for _, r := range t.rows {
		if isExact(r) {
			has[identity(r)] = true
		}
	}
	if slices.ContainsFunc(t.rows, func(r text.Row) bool { return !isExact(r) && has[identity(r)] }) {
		t.rows = slices.DeleteFunc(t.rows, func(r text.Row) bool { return !isExact(r) })
	}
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
		if data, err := t.isData(r, s.Tab != ""); !data {
			return err
		}
		for i, c := range [...]int{l.Place, l.Year, l.Sex} {
			if c < 0 || c >= len(r.Cells) {
				continue
			}
			if r.Cells[c] == "" && above[i] != "" && l.Matrix == nil && !l.ByNames {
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
		found.All = append(found.All, f.all)
		found.Passing = append(found.Passing, f.passing)
	}
	return found, err
}
