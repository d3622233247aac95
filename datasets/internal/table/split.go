package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/field"
)

// A Part is one of the many populations in some files.
type Part struct {
	Place Place // nil unless they are split by place
	Year  int   // 0 unless they are split by year

	// Tables reads it. Parts may be read at the same time.
	Tables func() ([]*Table, error)
}

func failed(place Place, year int, err error) Part {
	return Part{place, year, func() ([]*Table, error) { return nil, err }}
}

// Split lists the populations in files that were read with Each, and notes what it assumed.
func Split(files Files, choices Choices) (parts []Part, notes []string, err error) {
	c, sheets := choices[0], files.Tables
	if c.Each.Row {
		return splitRows(sheets, choices)
	}
	all, notes := sites(sheets)
	samples := sample(all)
	if err := checkSplit(all, sheets, samples, choices); err != nil {
		return nil, nil, err
	}
	unshared := false
	for _, one := range all {
		if err := one.lacks(sheets); err != nil {
			parts = append(parts, failed(one.place, 0, err))
			continue
		}
		if !c.Each.Year {
			parts = append(parts, one.part(0))
			continue
		}
		years, others := one.years(c.Years)
		for _, year := range years {
			parts = append(parts, one.part(year))
		}
		parts = append(parts, one.undated(len(years))...)
		unshared = unshared || others
	}
	return parts, slices.Concat(changeWarnings(all), notes, splitNotes(all, c.Each, unshared)), nil
}

func splitRows(sheets []*Table, choices Choices) (parts []Part, notes []string, err error) {
	var samples []*Table
	for _, t := range sheets {
		if t.byPlace == nil || t.layout.Matrix == nil {
			return nil, nil, fmt.Errorf("%s is not a table of matrices, as COMADRE's is, with a column matA; for a table by age, use EachPlace or EachYear", t.Name)
		}
		for _, r := range t.rows {
			if p, _ := field.ParsePeriod(r.At(t.layout.Year)); t.choice.Years != nil && !slices.ContainsFunc(t.choice.Years, p.Has) {
				continue
			}
			one := t.rowTable(r)
			samples = append(samples, one)
			parts = append(parts, Part{Tables: func() ([]*Table, error) {
				if one.Err != nil {
					return []*Table{one}, fmt.Errorf("%s: %w", one.Name, one.Err)
				}
				return []*Table{one}, nil
			}})
		}
	}
	if parts == nil {
		return nil, nil, fmt.Errorf("%s: no matrix fits all the choices", sheets[0].Name)
	}
	for _, c := range choices {
		err = cmp.Or(err, c.checkUsed(samples))
	}
	return parts, nil, err
}

// part reads each file's sheets for one year, and leaves out the files that are of other years.
func (one *site) part(year int) Part {
	return Part{one.place, year, func() (tables []*Table, err error) {
		var absent error
		for rest := one.byPlace; len(rest) > 0; {
			var sheets []*Table
			for path := rest[0].sheet.path; len(rest) > 0 && rest[0].sheet.path == path; rest = rest[1:] {
				sheets = append(sheets, rest[0].table(year))
			}
			kept, err := usable(sheets)
			if _, lacks := errors.AsType[absence](err); err != nil && !lacks {
				return nil, fmt.Errorf("%s: %w", sheets[0].File, err)
			} else if lacks && absent == nil && !one.supplied(sheets, year) {
				absent = fmt.Errorf("%s: %w", sheets[0].File, err)
			}
			tables = append(tables, kept...)
		}
		if tables == nil && absent == nil {
			absent = errors.New("no file has it")
		}
		return tables, absent
	}}
}

// supplied reports whether other files give, for a year, all that some sheets are about.
func (one *site) supplied(sheets []*Table, year int) bool {
	var wanted, have topics
	for _, t := range sheets {
		wanted |= t.about
	}
	for _, s := range one.byPlace {
		if s.sheet.path != sheets[0].path && s.has(year) && (year != 0 || s.table(0).Err == nil) {
			have |= s.sheet.about
		}
	}
	return wanted != 0 && wanted&^(have|mens) == 0
}

// checkSplit refuses files that have nothing to split by, and choices that have no effect.
func checkSplit(all []*site, sheets, samples []*Table, choices Choices) error {
	c := choices[0]
	for _, name := range c.Places {
		if c.Each.Place && !slices.ContainsFunc(all, func(one *site) bool { return one.place.Is(name) }) && (all == nil || all[0].place != nil) {
			var names []string
			for _, t := range sheets {
				names = append(names, t.Places...)
			}
			return fmt.Errorf("there is no place %q; %sthe files have %s", name, field.Suggest(name, names), field.List(slices.Compact(slices.Sorted(slices.Values(names)))))
		}
	}
	switch {
	case all == nil:
		return errors.New("no rows fit all the choices")
	case c.Each.Place && all[0].place == nil:
		return errors.New("no file states its place, so there are no places to tell apart; add a column country, or read each file and gather them with demog.Collect")
	case c.Each.Year && !slices.ContainsFunc(all, func(one *site) bool { return slices.ContainsFunc(one.byPlace, (*placeRows).dated) }):
		return errors.New("no file states its year, so there are no years to tell apart; add a column year, or read each file and gather them with demog.Collect")
	}
	if len(samples) == 0 || slices.ContainsFunc(samples, func(t *Table) bool { return t.Err != nil }) {
		return nil // reading the parts will say why
	}
	for _, c := range choices {
		if c.Each.Place {
			c.Places = nil
		}
		if c.Each.Year {
			c.Years = nil
		}
		if err := c.checkUsed(samples); err != nil {
			return err
		}
	}
	return nil
}

func splitNotes(all []*site, each Each, unshared bool) (notes []string) {
	var spans []string
	for _, s := range all[0].byPlace {
		switch t := s.sheet; {
		case each.Year && !s.dated():
			notes = append(notes, t.Name+" is the same in every year.")
		case each.Year && !slices.Contains(spans, t.File+" has "+t.span()):
			spans = append(spans, t.File+" has "+t.span())
		}
		if t := s.sheet; each.Place && (!t.eachPlace() || s.place == nil) {
			notes = append(notes, t.Name+" is the same for every place.")
		}
	}
	if unshared {
		notes = append(notes, "Only the years that the files share are taken: "+strings.Join(spans[:min(len(spans), 6)], "; ")+".")
	}
	return notes
}

// span writes the first and last years that a sheet has.
func (t *Table) span() string {
	all := slices.DeleteFunc(sortedPeriods(t.Years), func(p field.Period) bool { return p.First == 0 })
	if len(all) < 5 {
		return listPeriods(all)
	}
	return all[0].Label + " to " + all[len(all)-1].Label
}
