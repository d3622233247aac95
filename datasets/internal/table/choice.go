package table

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// How each choice is made, in Go and on the command line.
const (
	HowPlace  = "Place (or --place)"
	HowYear   = "Year (or --year)"
	HowWhere  = "Where (or --where COLUMN=VALUE)"
	HowColumn = "Column (or --column HEADER=MEANING)"
	HowSheet  = "Sheet (or --sheet)"
)

// A Choice says which part of a file is wanted, and how to read it.
type Choice struct {
	In      string // the one file or sheet that it is for, or "" for all
	Places  []string
	Years   []int
	Sheet   string
	Where   []layout.Pair // a column, and the value that it must have
	Renames []layout.Pair // a header, and the one to read in its place
	Ages    []layout.Pair // a label, and the age that it stands for
	Decimal byte          // '.' or ',', or 0 to tell from the numbers
	Form    text.Settings
	Each    Each

	onePlace, oneYear bool // chosen for this file alone, so that it serves for each of the others'
	exactIn           bool // a file has just the name in In
}

// Each says what the rows are to be split by, for many populations.
type Each struct{ Place, Year, Row bool }

// Choices are in rising order of precedence.
type Choices []Choice

func namesOf(path string) []string { return []string{path, filepath.Base(path), stemOf(path)} }

func (c Choice) isFor(path, tab string) bool {
	names := append(namesOf(path), tab)
	if c.In == "" || c.exactIn {
		return c.In == "" || slices.Contains(names, c.In)
	}
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, c.In) })
}

// among returns the choices for some files, of which one with just the chosen name wins over one in another letter case.
func (choices Choices) among(paths []string) Choices {
	return seq.Map(choices, func(c Choice) Choice {
		c.exactIn = slices.ContainsFunc(paths, func(path string) bool { return slices.Contains(namesOf(path), c.In) })
		return c
	})
}

// of returns all that is chosen for one sheet.
func (choices Choices) of(path, tab string) (all Choice) {
	for _, c := range choices {
		if !c.isFor(path, tab) {
			continue
		}
		all.Each = cmp.Or(c.Each, all.Each)
		if c.Places != nil {
			all.Places, all.onePlace = c.Places, c.In != ""
		}
		if c.Years != nil {
			all.Years, all.oneYear = c.Years, c.In != ""
		}
		all.Sheet = cmp.Or(c.Sheet, all.Sheet)
		all.Decimal = cmp.Or(c.Decimal, all.Decimal)
		all.Where = append(all.Where, c.Where...)
		all.Renames = append(all.Renames, c.Renames...)
		all.Ages = append(all.Ages, c.Ages...)
		all.Form = all.Form.With(c.Form)
	}
	return all
}

// checkMeanings refuses to read a column as something that has no meaning here.
func (choices Choices) checkMeanings() error {
	for _, c := range choices {
		for _, p := range c.Renames {
			if _, isAge := field.ParseAge(p.Value); meaning.OfHeader(p.Value).Quantity == meaning.Unknown && !layout.IsKey(p.Value) && !isAge {
				return fmt.Errorf("a column cannot be read as %q; use age, \"age in days\", place, year, cohort, sex, population, fertility, mx, qx, lx, Lx, births, survival, deaths, exposure, net migrants or ignore", p.Value)
			}
		}
		for _, p := range c.Ages {
			if _, isAge := field.ParseAge(p.Value); !isAge && p.Value != string(meaning.Unused) {
				return fmt.Errorf("the label %q cannot be read as %q; write an age as 0, 0-4, <1 or 85+, or else total, unknown or ignore", p.Header, p.Value)
			}
		}
	}
	return nil
}

// checkUsed refuses a choice that had no effect on the tables that it is for.
func (c Choice) checkUsed(tables []*Table) error {
	tables = slices.DeleteFunc(slices.Clone(tables), func(t *Table) bool { return !c.isFor(t.path, t.Tab) })
	headers := func() (all []string) {
		for _, t := range tables {
			all = append(all, t.Headers()...)
		}
		return all
	}
	workbook := false
	placed := false
	dated := false
	among := ""
	for _, t := range tables {
		workbook = workbook || t.Tab != ""
		placed = placed || t.Place != nil
		dated = dated || t.Period.Label != ""
	}
	if c.In != "" {
		among = " in " + c.In
	}
	noColumn := func(p layout.Pair) error {
		return fmt.Errorf("there is no column %q%s; %sthe columns are %s", p.Header, among, field.Suggest(p.Header, headers()), field.List(headers()))
	}
	for _, p := range c.Where {
		if !slices.ContainsFunc(tables, func(t *Table) bool { return t.layout != nil && len(p.Columns(t.layout.Headers)) > 0 }) {
			return noColumn(p)
		}
	}
	for _, p := range c.Renames {
		switch {
		case slices.ContainsFunc(tables, func(t *Table) bool { return slices.Contains(t.renamed, p) }):
		case strings.EqualFold(p.Header, allValues):
			return fmt.Errorf(`reading "value" as %q has no effect%s, because no column leaves its quantity unsaid; name one of the columns: %s`, p.Value, among, field.List(headers()))
		default:
			return noColumn(p)
		}
	}
	for _, p := range c.Ages {
		if !slices.ContainsFunc(tables, func(t *Table) bool { return t.hasAgeLabel(p.Header) }) {
			return fmt.Errorf("no age has the label %q%s, so reading it as %s has no effect", p.Header, among, p.Value)
		}
	}
	for _, name := range c.Places {
		if (placed || c.In != "") && !slices.ContainsFunc(tables, func(t *Table) bool { return t.Place.Is(name) }) {
			return fmt.Errorf("the place %q has no effect%s, because no file that is read is of it", name, among)
		}
	}
	for _, year := range c.Years {
		has := func(t *Table) bool { return t.Period.Has(year) || t.Period.Label == fmt.Sprint(year) }
		if (dated || c.In != "" || year != c.Years[0]) && !slices.ContainsFunc(tables, has) {
			return c.unusedYear(year, tables)
		}
	}
	if c.Sheet != "" && !workbook {
		return fmt.Errorf("there is no sheet %q%s, because none of the files is a workbook", c.Sheet, among)
	}
	return nil
}

func (c Choice) unusedYear(year int, tables []*Table) error {
	for _, t := range tables {
		if slices.Contains(t.PassedOver, year) {
			return fmt.Errorf("%s has both %s and %d, but a population is of one year; several years only join files that lack each other's. For a population of each year, end with EachYear", t.Name, t.Period.Label, year)
		}
	}
	return fmt.Errorf("the year %d has no effect, because no file that it is chosen for has that year", year)
}
