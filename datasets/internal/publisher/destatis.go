package publisher

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// Destatis's GENESIS tables, in German or English. The number of the statistic says what they hold.
// The user chooses which of year, sex and age go over the columns, before the rows, or on a line
// of their own, and no header names them. A column of flags may follow each of numbers. "-" is 0.
//
//	Tabelle: 12621-0001
//	;männlich;;;;weiblich;;;
//	;Sterbewahrscheinlichkeit [q(x)];;Überlebende [l(x)];;…
//	2022/24
//	0 Jahre;0,004;e;100000;e;…

var destatisTitle = pattern(`(?im)^(?:GENESIS-)?(?:Tabelle|Table): (\d{5})-\d{4}`)

func describeDestatis(l *layout.Layout, statistic, title string) {
	l.Publisher = "Destatis"
	l.Units = perPerson
	l.Cohort = contains(title, "kohorte") || contains(title, "cohort life")
	switch {
	case statistic == "12411" && !contains(title, "durchschnitt") && !contains(title, "average"):
		l.Says = meaning.Meaning{Quantity: meaning.Counts, Day: "31 December"}
	case statistic == "12612" && (contains(title, "je 1000 frauen") || contains(title, "per 1000 women")):
		l.Says = meaning.Meaning{Quantity: meaning.Fertility, Per: 1000}
	case statistic == "12612":
		l.Says.Quantity = meaning.Births
	case statistic == "12613":
		l.Says.Quantity = meaning.Deaths
	}
}

func destatis(h *layout.Head) (*layout.Layout, error) {
	title := destatisTitle(h.Top(3))
	if title == nil {
		return nil, nil
	}
	for _, sep := range h.Separators() {
		rows := h.Rows(sep)
		start := slices.IndexFunc(rows, func(r text.Row) bool { return r.At(0) == "" })
		end := start + 1
		for end < len(rows) && rows[end].At(0) == "" {
			end++
		}
		if start > 0 {
			l := h.Over(sep, rows[end-1].Line, "Place", "Year", "Sex", "Age", "Indicator", "Value")
			l.Tidy = newGenesis(rows[start:end]).read
			describeDestatis(l, title[1], h.Top(start))
			return l, nil
		}
	}
	return nil, nil
}

// genesis turns a table into rows of one number each.
type genesis struct {
	columns [][]string // the labels over each column; nil before the numbers, and for flags
	stubs   []string   // the labels before a row, of which one that repeats is written once
	section string
	ended   bool
}

func newGenesis(headers []text.Row) *genesis {
	g := &genesis{}
	labels := make([]string, len(headers))
	for j := range headers[len(headers)-1].Cells {
		before := slices.Clone(labels)
		for k, r := range headers {
			labels[k] = cmp.Or(r.At(j), labels[k])
		}
		g.columns = append(g.columns, nil)
		if !slices.Equal(labels, before) {
			g.columns[j] = slices.Clone(labels)
		} else if strings.Join(labels, "") == "" {
			g.stubs = append(g.stubs, "")
		}
	}
	return g
}

func (g *genesis) read(r text.Row) (long []text.Row) {
	g.ended = g.ended || strings.HasPrefix(r.At(0), "_____")
	if g.ended {
		return nil
	}
	if strings.Join(r.Cells[1:], "") == "" {
		g.section = r.At(0)
		return nil
	}
	for j := range g.stubs {
		g.stubs[j] = cmp.Or(r.At(j), g.stubs[j])
	}
	for j, labels := range g.columns {
		if labels != nil {
			cells := sortLabels(slices.Concat(g.stubs, []string{g.section}, labels))
			long = append(long, text.Row{Line: r.Line, Cells: append(cells, cmp.Or(map[string]string{"-": "0"}[r.At(j)], r.At(j)))})
		}
	}
	return long
}

// sortLabels returns the place, year, sex, age and indicator among the labels of a number.
func sortLabels(labels []string) []string {
	var place []string
	var year, sex, indicator string
	age := "Insgesamt"
	for _, label := range labels {
		_, isYear := field.ParsePeriod(label)
		_, isAge := field.ParseAge(label)
		_, isUnit := meaning.OfUnit(label)
		switch {
		case isYear:
			year = label
		case meaning.SexOf(label) == meaning.Both: // the total of whichever dimension no other label is of
			sex = cmp.Or(sex, label)
		case meaning.SexOf(label) != "":
			sex = label
		case isAge:
			age = label
		case strings.Contains(label, "(x)]"):
			indicator = label
		case label != "" && !isUnit && !meaning.Among("geschlecht sex stichtag referencedate jahr nationalitat", field.Fold(label)):
			place = append(place, label)
		}
	}
	return []string{cmp.Or(strings.Join(place, ", "), "Deutschland"), year, cmp.Or(sex, "Insgesamt"), age, indicator}
}

// The flat files have a row for each number, and four columns for each dimension, of which
// the first has its code and the last its label. The older form names its last column after the quantity.
//
//	statistics_code;statistics_label;…;time;1_variable_code;…;1_variable_attribute_label;…;value;…;value_variable_label
func destatisFlat(h *layout.Head) (*layout.Layout, error) {
	rows, _ := h.Header("statistikcode zeit")
	if rows == nil {
		rows, _ = h.Header("statisticscode time")
	}
	if len(rows) < 2 {
		return nil, nil
	}
	aliases := []layout.Pair{rename("Zeit", "year")}
	for j, header := range rows[0].Cells {
		switch code := rows[1].At(j); {
		case header == "value_variable_label" && rows[1].At(0) == "12621":
			aliases = append(aliases, rename(header, "indicator"))
		case strings.Contains(header, "__") && !strings.HasSuffix(header, "__q"):
			aliases = append(aliases, rename(header, "value"))
		case !strings.HasSuffix(header, "_Merkmal_Code") && !strings.HasSuffix(header, "_variable_code") || strings.HasPrefix(header, "value"):
		case strings.HasPrefix(code, "ALT"):
			aliases = append(aliases, rename(rows[0].At(j+3), "age"))
		case code == "GES":
			aliases = append(aliases, rename(rows[0].At(j+3), "sex"))
		case meaning.Among("DINSG DLAND KREISE REGBEZ", code):
			aliases = append(aliases, rename(rows[0].At(j+3), "place"))
		}
	}
	l := h.Find(layout.Search{Aliases: aliases})
	if l != nil {
		describeDestatis(l, rows[1].At(0), strings.Join(slices.Concat(rows[0].Cells, rows[1].Cells), " "))
		if l.Sex < 0 {
			l.Says.Sex = meaning.Both
		}
	}
	return l, nil
}
