package notes

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// mostKinds is how many kinds of warning a summary spells out, and how many kinds of other note.
const mostKinds = 8

// A group is the notes that say the same thing, though perhaps with other numbers.
type group struct {
	first    Note
	subjects []string // each once
	rows     int      // how many have such a note
	varies   bool     // the numbers differ between the subjects

	lastRow int
	seen    map[string]bool
}

// groupByKind returns the groups in the order in which they first appear.
func groupByKind(rows []List) []*group {
	var groups []*group
	byKind := map[Note]*group{}
	for row, own := range rows {
		for _, note := range own {
			kind := Note{Text: withoutNumbers(note.Text), Severity: note.Severity, Column: note.Column}
			g := byKind[kind]
			if g == nil {
				g = &group{first: note, lastRow: -1, seen: map[string]bool{}}
				byKind[kind] = g
				groups = append(groups, g)
			}
			g.add(note, row)
		}
	}
	return groups
}

func withoutNumbers(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) || r == '.' || r == ',' {
			return -1
		}
		return r
	}, text)
}

func (g *group) add(note Note, row int) {
	if row != g.lastRow {
		g.rows++
		g.lastRow = row
	}
	subject := note.Subject
	if subject == "" {
		subject = fmt.Sprint("row ", row+1)
	}
	if !g.seen[subject] {
		g.seen[subject] = true
		g.subjects = append(g.subjects, subject)
	}
	if note.Text != g.first.Text {
		g.varies = true
	}
}

// who names the subjects of the group, or the first and how many more there are.
func (g *group) who() string {
	others := len(g.subjects) - 1
	switch {
	case g.varies && others > 0:
		return fmt.Sprintf("%s (and, with other numbers, %d more)", g.subjects[0], others)
	case others > 2:
		return fmt.Sprintf("%s and %d more", g.subjects[0], others)
	}
	return strings.Join(g.subjects, "; ")
}

// Summarise returns one note for each kind that some rows have, and says whose it is unless all have it.
// The commonest kinds come first. A note on a column starts with the label that labels has for it, or else with its name.
func Summarise(rows []List, labels map[string]string) List {
	groups := groupByKind(rows)
	slices.SortStableFunc(groups, func(a, b *group) int { return b.rows - a.rows })

	subjects := map[string]bool{} // a row that sums up others has several
	for _, g := range groups {
		if g.first.Column != "" { // a verb names the rows in its own way
			continue
		}
		for _, subject := range g.subjects {
			subjects[subject] = true
		}
	}
	var onCells, warnings, others List
	for _, g := range groups {
		note := Note{Text: g.first.Text, Severity: g.first.Severity}
		ofAll := !g.varies && g.rows == len(rows) && len(g.subjects) >= len(subjects)
		if column := g.first.Column; column != "" {
			who := g.who()
			if ofAll && len(rows) > 1 {
				who = "all"
			}
			note.Text = fmt.Sprintf("%s, for %s: %s", cmp.Or(labels[column], column), who, note.Text)
			onCells = append(onCells, note)
			continue
		}
		if !ofAll {
			note.Subject = g.who()
		}
		if note.Severity == Warning {
			warnings = append(warnings, note)
		} else {
			others = append(others, note)
		}
	}
	if more := len(warnings) - mostKinds; more > 0 {
		warnings = append(warnings[:mostKinds], Warningf("there are %d more kinds of warning; see the Notes() of each.", more))
	}
	slices.SortStableFunc(others, func(a, b Note) int { return int(b.Severity - a.Severity) }) // so that only details are cut
	if more := len(others) - mostKinds; more > 0 {
		others = append(others[:mostKinds], Detailf("There are %d more kinds of note; see the Notes() of each.", more))
	}
	return slices.Concat(onCells, warnings, others)
}
