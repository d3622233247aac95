package publisher

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// Eurostat, after its guide to the data browser's formats. A cell may be a code, a label or
// "code: label". ":" is missing, and flags follow a value. The unit "Number" stands over rates too, so
// only the dataset's code says what the numbers are: in a column, in the title or in the file's name.
//
//	TSV        freq,unit,age,sex,geo\TIME_PERIOD  2021  2022
//	SDMX-CSV   STRUCTURE,STRUCTURE_ID,freq,unit,age,sex,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG
//	older CSV  TIME,GEO,AGE,SEX,UNIT,Value,Flag and Footnotes

var eurostatDatasets = []struct {
	codes string
	says  meaning.Meaning
}{
	{"pjan pjangroup pjanbroad d2jan pjangrp3", meaning.Meaning{Quantity: meaning.Counts, Day: "1 January"}},
	{"magec magec3", meaning.Meaning{Quantity: meaning.Deaths}},
	{"fasec fagec fagec3 fordagec", meaning.Meaning{Quantity: meaning.Births}},
	{"frate frate2", meaning.Meaning{Quantity: meaning.Fertility}},
	{"mlexpec", meaning.Meaning{Quantity: meaning.Expectancy}},
}

var eurostatIndicators = map[string]meaning.Quantity{
	"deathrate": meaning.DeathRates, "probdeath": meaning.Probabilities, "survivors": meaning.Survivors, "pylived": meaning.PersonYears,
	"lifexp": meaning.Expectancy, "probsurv": meaning.Unused, "numberdying": meaning.Unused, "totpylived": meaning.Unused,
}

func eurostat(h *layout.Head) (*layout.Layout, error) {
	var l *layout.Layout
	switch top := strings.ToLower(h.Top(4)); {
	case strings.Contains(top, `\time`) && strings.Contains(top, "geo"):
		l = h.Find(layout.Search{Tidy: eurostatTSV})
	case strings.Contains(top, "obs_value") && strings.Contains(top, "geo"):
		l = h.Find(layout.Search{Tidy: eurostatLabels(h)})
	case h.Table().Has("time geo unit value"):
		l = h.Table()
	}
	if l != nil {
		describeEurostat(h, l, l.First(l.Column("structureid dataflow")))
	}
	return l, nil
}

// eurostatTSV spreads out the first cell, and drops the flags.
func eurostatTSV(r text.Row) text.Row {
	keys, _, _ := strings.Cut(r.Cells[0], `\`)
	cells := strings.Split(keys, ",")
	for _, cell := range r.Cells[1:] {
		if value, flags, ok := strings.Cut(cell, " "); ok && strings.Trim(flags, "abcdefimnprsuz@CNP ") == "" {
			cell = value
		}
		before, _, _ := strings.Cut(cell, `\`)
		cells = append(cells, before)
	}
	return text.Row{Line: r.Line, Cells: cells}
}

var eurostatPair = pattern(`^([A-Za-z][\w-]*|\d{4}): ?(\S.*)$`)

// eurostatLabels keeps the code of "code: label", and gives the place's label a last column.
func eurostatLabels(h *layout.Head) func(text.Row) text.Row {
	geo := -1
	if top := strings.ToLower(h.Top(4)); !strings.Contains(top, ": ") && !strings.Contains(top, "a:annual") {
		return nil
	}
	return func(r text.Row) text.Row {
		label := r.At(geo)
		for j, cell := range r.Cells {
			if pair := eurostatPair(cell); pair != nil && pair[1] != "ESTAT" {
				r.Cells[j] = pair[1]
				if j == geo {
					label = pair[2]
				}
			}
		}
		if at := slices.Index(r.Cells, "geo"); at >= 0 {
			geo, label = at, "country"
		}
		r.Cells = append(r.Cells, label)
		return r
	}
}

// describeEurostat says what a dataset holds, by its code or else by the file's name.
func describeEurostat(h *layout.Head, l *layout.Layout, dataset string) {
	words := field.Words(dataset)
	if dataset == "" {
		readCaptions(h, l)
		words = field.Words(h.Stem)
	}
	for _, known := range eurostatDatasets {
		if slices.ContainsFunc(words, func(word string) bool { return meaning.Among(known.codes, word) }) {
			l.Facts = layout.Facts{Says: known.says, Tidy: l.Tidy}
		}
	}
	l.Publisher = "Eurostat"
	l.Units = perPerson
	l.Indicators = eurostatIndicators
	l.Defaults = []layout.Default{{Column: "agedef agedefinition", Values: "complet ageincompletedyears"}, {Column: "ordbrth birthorder", Values: "total"}}
}
