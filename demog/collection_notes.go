package demog

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/display"
)

// remarks boils the notes of many members down to a few lines.
type remarks struct {
	of    Collection
	lines []string
}

func (c Collection) newRemarks() *remarks {
	r := &remarks{c, slices.Clone(c.notes)}
	if n := len(c.left); n > 0 {
		first := c.left[0].info
		r.add("Warning: %d of %d are left out; LeftOut() lists them with their reasons. The first is %s: %s.", n, n+c.Len(), first.name, strings.TrimSuffix(first.notes[0], "."))
	}
	return r
}

func (r *remarks) add(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !slices.Contains(r.lines, line) {
		r.lines = append(r.lines, line)
	}
}

// A party is the members of which one thing is said.
type party struct {
	said    string // of the first
	members []int
	varies  bool // what is said of the others has other numbers in it
}

// parties groups the members by what is said of each, whatever numbers that holds.
func parties(n int, said func(i int) []string) (all []*party) {
	known := map[string]*party{}
	for i := range n {
		for _, text := range said(i) {
			kind := strings.Map(func(r rune) rune {
				if unicode.IsDigit(r) || r == '.' || r == ',' {
					return -1
				}
				return r
			}, text)
			p := known[kind]
			if p == nil {
				p = &party{said: text}
				known[kind], all = p, append(all, p)
			}
			if p.varies = p.varies || text != p.said; len(p.members) == 0 || p.members[len(p.members)-1] != i {
				p.members = append(p.members, i)
			}
		}
	}
	return all
}

// who names a party.
func (r *remarks) who(p *party) string {
	switch n, first := len(p.members), r.of.name(p.members[0]); {
	case p.varies:
		return fmt.Sprintf("%s (and, with other numbers, %d more)", first, n-1)
	case n == r.of.Len() && n > 1:
		return "all"
	case n > 3:
		return fmt.Sprintf("%s and %d more", first, n-1)
	}
	return strings.Join(fill(len(p.members), func(k int) string { return r.of.name(p.members[k]) }), "; ")
}

// onColumn explains a measure's empty and infinite cells, and returns its unit.
func (r *remarks) onColumn(m measure, column []entry) string {
	label := cmp.Or(m.label, m.key)
	for _, p := range parties(len(column), func(i int) []string {
		if column[i].reason == "" {
			return nil
		}
		return []string{column[i].why()}
	}) {
		r.add("%s, for %s: %s.", label, r.who(p), p.said)
	}
	units := parties(len(column), func(i int) []string {
		if math.IsNaN(column[i].value) {
			return nil
		}
		return []string{column[i].unit}
	})
	if len(units) == 0 {
		return ""
	}
	if len(units) == 1 && !units[0].varies {
		return units[0].said
	}
	r.add("Warning: %s is not in one unit. It is in %s.", label, strings.Join(fill(len(units), func(k int) string {
		return fmt.Sprintf("%q for %s", units[k].said, r.who(units[k]))
	}), ", and in "))
	return "units differ"
}

// onSteps warns that a measure per step is not comparable between steps of different lengths.
func (r *remarks) onSteps(wanted []measure) {
	first := slices.IndexFunc(r.of.members, func(s subject) bool { return s.model != nil })
	for i, s := range r.of.members {
		if s.model == nil || s.model.info.width == r.of.members[first].model.info.width {
			continue
		}
		if slices.ContainsFunc(wanted, func(m measure) bool { return strings.Contains(m.unit(s), "per step") }) {
			r.add("Warning: a step is not equally long in all, as between %s and %s, so measures per step are not comparable.", r.of.name(first), r.of.name(i))
		}
		return
	}
}

// under puts the remarks, and a summary of the members' own notes, under a table.
func (r *remarks) under(t *display.Table, notes [][]string) *display.Table {
	const most = 8
	all := parties(len(notes), func(i int) []string { return notes[i] })
	rank := func(p *party) int {
		if strings.HasPrefix(p.said, "Warning: ") {
			return len(notes) + len(p.members)
		}
		return len(p.members)
	}
	slices.SortStableFunc(all, func(a, b *party) int { return rank(b) - rank(a) })
	for _, p := range all[:min(len(all), most)] {
		if who := r.who(p); who == "all" || len(notes) == 1 {
			r.add("%s", p.said)
		} else if doubt, ok := strings.CutPrefix(p.said, "Warning: "); ok {
			r.add("Warning: for %s: %s", who, doubt)
		} else {
			r.add("For %s: %s", who, p.said)
		}
	}
	if len(all) > most {
		r.add("There are %d more kinds of note; the collection's Notes() lists every one.", len(all)-most)
	}
	sources := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(r.of.sources()))), func(s string) bool { return s == "" })
	if len(sources) > 6 {
		sources = append(sources[:3], fmt.Sprintf(`and %d more, which the key "source" gives`, len(sources)-3))
	}
	return noted(t, r.lines).Source(strings.Join(sources, "; "))
}
