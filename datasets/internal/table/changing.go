package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// aboutTheFigures are the headers of columns that are expected to change with the year.
const aboutTheFigures = "variant status obsstatus flag flags note notes footnote footnotes comment source symbol"

// changeWarnings warns of each unused column that changes with the year, since it may say whose the rows are.
func changeWarnings(all []*site) (warnings []string) {
	type column struct {
		sheet *Table
		index int
	}
	warned := map[column]bool{}
	for _, one := range all {
		for _, s := range one.byPlace {
			t := s.sheet
			if !s.dated() || t.layout.Year < 0 || t.Publisher != "" {
				continue
			}
			for _, j := range t.layout.Spare() {
				if change := s.changeIn(j); change != "" && !warned[column{t, j}] {
					warned[column{t, j}] = true
					header := t.layout.Headers[j]
					warnings = append(warnings, notes.Warningf("%s: the unused column %s changes with the year (%s), so these may be different populations. If it names the place, add %s; if it does not matter, add %s.",
						t.Name, field.Quote(header), change, t.call(header, "place"), t.call(header, "ignore")).String())
				}
			}
		}
	}
	return warnings
}

// changeIn describes the first change from year to year in a column that has one label in each year. It is "" if there is none.
func (s *placeRows) changeIn(column int) string {
	header := field.Fold(s.sheet.layout.Headers[column])
	holdsCodes := strings.HasSuffix(header, "code") || strings.HasSuffix(header, "id")
	if meaning.Among(aboutTheFigures, header) {
		return ""
	}
	var labels, described []string
	for _, period := range s.periods {
		own := text.Distinct(s.rows[period.Label], column)
		if len(own) != 1 || strings.Contains(own[0], strconv.Itoa(period.First)) || field.Numeric(own[0]) && !holdsCodes {
			return "" // it is data, or another way to write the year
		}
		if own[0] != "" && !slices.Contains(labels, own[0]) {
			labels = append(labels, own[0])
			described = append(described, field.Quote(own[0])+" in "+period.Label)
		}
	}
	if len(labels) < 2 {
		return ""
	}
	return described[0] + ", " + described[1]
}
