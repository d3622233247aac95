package layout

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/grid"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// A level is one row of headers. A table may have several, such as sexes over quantities over units.
type level struct {
	own, names []string // as written, and after the choices
	chosen     []bool
}

func (h *Head) newLayout(sep text.Separator, header text.Row, below []text.Row) *Layout {
	return &Layout{Sep: sep, Line: header.Line, ByNames: h.ByNames, header: slices.Clone(header.Cells), sample: below, ageLabels: h.Ages}
}

// layoutAt reads rows[i] as a header, with the rows around it that belong to it. It returns nil if that row can be none.
func (h *Head) layoutAt(sep text.Separator, rows []text.Row, i int, aliases []Pair) *Layout {
	l := h.newLayout(sep, rows[i], rows[i+1:])
	if h.Fixed {
		l.read([][]string{l.header}, 0, aliases, h.Renames)
		return l
	}
	hasWords := slices.ContainsFunc(l.header, func(h string) bool { return !field.Numeric(h) && !field.Missing(h) })
	if len(l.header) < 2 || !hasWords && !isCornerAndYears(l.header) {
		return nil
	}
	if below := l.sample; sep != ',' && len(below) > 1 && len(below[0].Cells) == len(l.header)+1 && below[0].At(0) == "1" && below[1].At(0) == "2" {
		l.header = slices.Insert(l.header, 0, "") // R's row numbers have no header
	}
	if !MayHead(l.header) {
		return nil
	}

	first, stack := i, [][]string{l.header}
	for ; first > max(0, i-3) && l.standsOver(rows[first-1], rows[first], l.header); first-- {
		stack = slices.Insert(stack, 0, rows[first-1].Cells)
	}
	for len(stack) < 5 && len(l.sample) > 1 && l.standsUnder(l.sample[0]) {
		stack = append(stack, l.sample[0].Cells)
		l.Line = l.sample[0].Line
		l.sample = l.sample[1:]
	}
	for _, r := range rows[:first] {
		l.Titles = append(l.Titles, strings.Join(slices.DeleteFunc(slices.Clone(r.Cells), field.Blank), l.joiner()))
	}
	main := i - first
	levels := l.read(stack, main, aliases, h.Renames)
	if l.Age < 0 {
		return l
	}

	namedBelow := slices.ContainsFunc(levels[main+1:], func(v level) bool { return IsKey(v.names[l.Age]) })
	if namedBelow && !IsKey(levels[main].names[l.Age]) { // it is a title, or stands over the header
		return nil
	}
	if levels[main].chosen[l.Age] && !l.couldBeHeader() { // a choice by place names a column of any row at all
		return nil
	}
	return l
}

// isCornerAndYears reports the header that R writes over a matrix with a column for each year.
func isCornerAndYears(cells []string) bool {
	return cells[0] == "" && !slices.ContainsFunc(cells[1:], func(cell string) bool {
		_, isYear := field.ParsePeriod(cell)
		return !isYear
	})
}

// read says what each column is for, under a stack of rows of header. It returns them as levels.
func (l *Layout) read(stack [][]string, main int, aliases, renames []Pair) []level {
	levels := l.name(stack, main, aliases, renames)
	l.setKeys()
	l.Span = slices.IndexFunc(l.header, func(h string) bool { return meaning.Among("agegrpspan ageintervaln", field.Fold(h)) })
	if l.Span >= 0 {
		l.folded[l.Span] = "span"
	}
	ages := l.agesAcross(levels[main].names)
	l.Age = -1
	if ages == nil {
		l.Age = l.agesDown()
	}
	if l.Age >= 0 {
		l.TimeUnit = timeUnitOf(levels, l.Age)
	}
	l.findSexes()
	l.readValues(levels, main, ages)
	return levels
}

// timeUnitOf returns the unit of time that the user gave for a column, or else that its own header names, or "".
func timeUnitOf(levels []level, column int) string {
	var said, written string
	for _, v := range levels {
		_, unit := meaning.CutTimeUnit(v.names[column])
		_, own := meaning.CutTimeUnit(v.own[column])
		if v.chosen[column] {
			said = cmp.Or(said, unit)
		}
		written = cmp.Or(written, own)
	}
	return cmp.Or(said, written)
}

// couldBeHeader tells a header, above a column of ages, from a title and from a row of data.
func (l *Layout) couldBeHeader() bool {
	if width, _ := text.UsualWidth(l.sample); l.isTitle() || l.Age >= len(l.header) || 2*len(l.header) <= width {
		return false
	}
	own := l.header[l.Age]
	others := slices.Delete(slices.Clone(l.header), l.Age, l.Age+1)
	isValue := func(cell string) bool {
		_, isYear := field.ParsePeriod(cell)
		return field.Numeric(cell) && !isYear
	}
	return !field.MayBeAge(l.AgeLabel(own)) && !slices.ContainsFunc(others, isValue)
}

// MayHead rules out a row of data at little cost. The only numbers in a header are ages and years, which are whole or halves.
func MayHead(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		v, ok := field.Number(cell, '.')
		_, isPeriod := field.ParsePeriod(cell)
		return ok && v != math.Trunc(v) && !isPeriod
	})
}

func (l *Layout) joiner() string {
	if l.Sep == ',' {
		return ", "
	}
	return " "
}

// standsOver tells a row of sexes or years above the header from a title.
func (l *Layout) standsOver(r, next text.Row, header []string) bool {
	start := slices.IndexFunc(header, func(h string) bool { return h != "" })
	if l.Sep.Aligned() || len(r.Cells) <= start+1 || !slices.ContainsFunc(r.Cells[start+1:], func(c string) bool { return c != "" }) {
		return false
	}
	spans := 0
	for _, cell := range r.Cells {
		if m := meaning.OfHeader(cell); m.Sex != "" || m.Period.First != 0 {
			spans++
		}
	}
	return spans > 1 && len(r.Cells) > 2 || r.Line+1 == next.Line && (r.At(0)+r.At(start) == "" || IsKey(r.At(start)) && len(r.Cells) > 2)
}

// standsUnder tells a further row of headers, or of units, from a row of data.
func (l *Layout) standsUnder(r text.Row) bool {
	return grid.ContinuesHeader(r.Cells) && (!l.Sep.Aligned() || len(r.Cells) == len(l.header))
}

// name applies the choices to every level, and gives each column its header: that of the
// lowest level that is not a unit. A key may be named at any level, in a merged cell.
func (l *Layout) name(stack [][]string, main int, aliases, renames []Pair) []level {
	width := 0
	for _, cells := range stack[main:] {
		width = max(width, len(cells))
	}
	l.folded = make([]string, width)
	levels := make([]level, len(stack))
	headers := make([]string, width)
	for k, cells := range stack {
		v := level{own: make([]string, width), chosen: make([]bool, width)}
		for j := range min(width, len(cells)) {
			v.own[j] = ownHeader(cells[j], j)
		}
		v.names = seq.Map(v.own, l.AgeLabel)
		for n, p := range slices.Concat(aliases, renames) {
			// A choice by place is of one level: the main one for a key, and otherwise the lowest.
			atLevel := len(stack) - 1
			if IsKey(p.Value) {
				atLevel = main
			}
			if isPosition(p.Header) && k != atLevel {
				continue
			}
			for _, j := range p.Columns(v.own) {
				v.names[j] = p.Value
				v.chosen[j] = n >= len(aliases)
				if v.chosen[j] {
					l.Renamed = append(l.Renamed, p)
				}
			}
		}
		for j, name := range v.names {
			if _, isUnit := meaning.OfUnit(name); name == "" || isUnit && k > main {
				continue
			}
			headers[j] = v.own[j]
			if !meaning.Among(keyHeaders, l.folded[j]) || k == main || v.chosen[j] {
				l.folded[j] = fold(name)
			}
		}
		levels[k] = v
	}
	l.Headers = grid.Numbered(headers)
	return levels
}

// ownHeader takes the mark of a comment off a header. One such as "#2", in the second place, is no header at all.
func ownHeader(cell string, column int) string {
	switch {
	case cell == "#"+strconv.Itoa(column+1):
		return ""
	case isPosition(cell):
		return cell
	}
	return strings.TrimSpace(strings.TrimPrefix(cell, "#"))
}

// agesDown returns the column of ages, or -1. Of a code and a label, it takes the one that can be read.
func (l *Layout) agesDown() int {
	isAge := func(label string) bool {
		_, ok := field.ParseAge(l.AgeLabel(label))
		return ok
	}
	for _, readable := range []func(string) bool{isAge, field.MayBeAge} {
		if j := l.readableColumn(ageHeaders, readable); j >= 0 {
			return j
		}
	}
	for j, header := range l.Headers { // "Age of mother 9", over labels that can only be ages
		if (slices.Contains(field.Words(header), "age") || strings.HasPrefix(l.folded[j], "age")) && l.Column(ageHeaders) < 0 && !l.isTitle() && l.holdsAgeGroups(j) {
			return j
		}
	}
	if age, ok := field.ParseAge(l.First(0)); ok && l.folded[0] == "" && age.Kind != field.Start && l.Column(ageHeaders) < 0 && !l.ByNames {
		return 0 // R's row names
	}
	return l.Column(ageHeaders)
}

func (l *Layout) isTitle() bool { return strings.Join(l.header[1:], "") == "" }

func (l *Layout) holdsAgeGroups(column int) bool {
	return slices.ContainsFunc(l.sample, func(r text.Row) bool {
		age, ok := field.ParseAge(r.At(column))
		return ok && age.Kind == field.Range
	})
}

// findSexes takes a column that holds nothing but the names of the sexes for what it is, whatever its header.
func (l *Layout) findSexes() {
	for j := 0; j < len(l.folded) && l.Sex < 0; j++ {
		named := false
		all := !slices.Contains(l.Keys(), j) && l.folded[j] != string(meaning.Unused)
		for _, r := range l.sample {
			if cell := r.At(j); all && cell != "" && len(r.Cells) >= len(l.folded) {
				sex := meaning.SexOf(cell)
				named = named || sex != meaning.Both
				all = sex != "" && len(cell) > 1
			}
		}
		if named && all {
			l.Sex = j
		}
	}
}
