package publisher

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// Eurostat's workbooks have the dataset's code in brackets in their title. Then come blocks, each with
// the dimensions that are fixed for it, and a table of the others. The older form is on the left.
//
//	SEX    Females                      Sex            Females
//	AGE    GEO/TIME   2018   2019       TIME           TIME          2018        2019
//	1 year Belgium    61000  60000      GEO (Labels)   AGE (Labels)
//	                                    Belgium        1 year        61000   p   60000

var eurostatTitle = pattern(`\[((?:demo|proj|migr|cens)_\w+)\]`)

func eurostatWorkbook(h *layout.Head) (*layout.Layout, error) {
	title := eurostatTitle(h.Top(5))
	if title == nil {
		return nil, nil
	}
	for _, sep := range h.Separators() {
		var first eurostatBlock
		for _, r := range h.Rows(sep) {
			if first.read(r) == nil {
				continue
			}
			if age := slices.IndexFunc(first.fixed, func(d dimension) bool { return meaning.Among("age ageclass", field.Fold(d.name)) }); age >= 0 {
				return nil, Unusable{"Eurostat", "one age to a table", "the dataset with the age classes in its rows or columns"}
			}
			var headers []string
			for _, d := range slices.Concat(first.fixed, first.down, first.across) {
				headers = append(headers, d.name)
			}
			l := h.Over(sep, 0, append(headers, "Value")...)
			l.Tidy = new(eurostatBlock).read
			describeEurostat(h, l, title[1])
			return l, nil
		}
	}
	return nil, nil
}

// A dimension has one value if it is fixed, and one for each column if it runs across.
type dimension struct {
	name   string
	values []string
}

// A eurostatBlock turns a table into rows of one number each.
type eurostatBlock struct {
	fixed, down, across []dimension
	ended               bool
}

var eurostatDimension = pattern(`^([A-Z][A-Z_0-9]+)(?: \((?:Labels|Codes)\))?(?:/([A-Z][A-Z_0-9]+))?$`)

// read takes in the next row of the sheet. For a row of data, it returns a row for each of its numbers.
func (b *eurostatBlock) read(r text.Row) (long []text.Row) {
	filled := slices.DeleteFunc(slices.Clone(r.Cells), field.Blank)
	if len(filled) == 0 {
		return nil
	}
	hasNumbers := slices.ContainsFunc(filled, func(c string) bool { return field.Numeric(c) || c == ":" })
	inHeader := b.down == nil
	mayBeData := !inHeader && !b.ended && hasNumbers
	names, corner := leadingDimensions(r, mayBeData)
	startsLegend := strings.HasPrefix(filled[0], "Special value") || strings.HasPrefix(filled[0], "Available flags")

	switch {
	case corner != "": // the whole header of the older form
		b.down = names
		b.across = []dimension{{corner, slices.Clone(r.Cells)}}
		b.ended = false
	case inHeader && len(names) == len(filled): // the last line of the newer form's header
		b.down = names
	case inHeader && names != nil && b.runsAcross(names[0], len(filled)):
		b.across = append(b.across, dimension{names[0].name, slices.Clone(r.Cells)})
	case startsLegend:
		b.ended = true
	case mayBeData && len(filled) > len(b.down) && (names == nil || len(filled) > 2):
		return b.rows(r)
	case len(filled) == 2:
		b.fix(filled[0], filled[1])
	}
	return nil
}

// leadingDimensions returns the dimensions that a row starts by naming. corner is the TIME of a cell
// GEO/TIME, which ends them. In a row that may be data, a code such as "BE" is a value, and names none.
func leadingDimensions(r text.Row, mayBeData bool) (names []dimension, corner string) {
	for _, cell := range r.Cells {
		match := eurostatDimension(cell)
		if match == nil {
			break
		}
		name, second := match[1], match[2]
		if second != "" {
			return append(names, dimension{name: name}), second
		}
		if mayBeData {
			break
		}
		names = append(names, dimension{name: name})
	}
	return names, ""
}

// runsAcross reports whether a line of the header, with so many cells, labels the columns. With
// two cells it gives a fixed dimension, except for the newer form's TIME of a single year.
func (b *eurostatBlock) runsAcross(d dimension, cells int) bool {
	newerForm := len(b.fixed) > 0 && !eurostatIsOld(b.fixed)
	return cells > 2 || d.name == "TIME" && newerForm
}

// eurostatIsOld tells the older form, which names its fixed dimensions by their codes.
func eurostatIsOld(fixed []dimension) bool { return eurostatDimension(fixed[0].name) != nil }

// fix sets a fixed dimension. Those of the first block are all that there are.
func (b *eurostatBlock) fix(name, value string) {
	at := slices.IndexFunc(b.fixed, func(d dimension) bool { return d.name == name })
	switch {
	case at >= 0:
		b.fixed[at].values, b.ended = []string{value}, b.down != nil
	case b.down == nil && !meaning.Among("dataset lastupdate lastupdated extractedon sourceofdata", field.Fold(name)) && eurostatTitle(value) == nil:
		b.fixed = append(b.fixed, dimension{name, []string{value}})
	}
}

func (b *eurostatBlock) rows(r text.Row) (long []text.Row) {
	var keys []string
	for _, d := range b.fixed {
		keys = append(keys, d.values[0])
	}
	keys = append(keys, r.Cells[:len(b.down)]...)
	labels := make([]string, len(b.across))
	for j := len(b.down); j < len(r.Cells); j++ {
		own := false // a column of flags has no header
		for k, d := range b.across {
			if j < len(d.values) && d.values[j] != "" {
				labels[k], own = d.values[j], true
			}
		}
		if own {
			long = append(long, text.Row{Line: r.Line, Cells: slices.Concat(keys, labels, r.Cells[j:j+1])})
		}
	}
	return long
}
