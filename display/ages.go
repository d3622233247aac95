package display

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
)

// This file holds what the verbs need to know of a column of age groups.

// withFirstAges returns a column of age groups as their first ages, and any other column as it is.
// A row for all ages, or for unknown ones, has no first age.
func (c Column) withFirstAges() Column {
	if c.Values != nil {
		return c
	}
	groups := c.partition()
	labels := rowset.Pick(c.Text, groups.Firsts)
	ages := field.AgesOf(labels)
	if ages == nil {
		return c
	}
	firsts := seq.Map(labels, func(label string) float64 {
		if age, ok := ages[label]; ok {
			return age.From
		}
		if other, ok := field.ParseAge(label); label != "" && (!ok || other.Kind < field.Rest) {
			refuse("the column %q has %q among its ages, which compares with no number; Recode it, or leave its rows out first", c.Name, label)
		}
		return math.NaN()
	})
	return Column{Name: c.Name, Values: ofEachRow(groups, firsts)}
}

// ageGroups returns the labels of a column of age groups, youngest first, and the ages of each. It returns nil for any other column.
func (c Column) ageGroups() (labels []string, ages map[string]field.Age) {
	if c.Values != nil {
		return nil, nil
	}
	ages = field.AgesOf(rowset.Pick(c.Text, c.partition().Firsts))
	return youngestFirst(maps.Keys(ages), ages), ages
}

func youngestFirst(labels iter.Seq[string], ages map[string]field.Age) []string {
	return slices.SortedFunc(labels, func(a, b string) int { return cmp.Or(cmp.Compare(ages[a].From, ages[b].From), cmp.Compare(a, b)) })
}

// reachesPast reports whether a group surely has people above an age that it starts at or below. "0-5" may end as 5 begins.
func reachesPast(group field.Age, age float64) bool {
	return group.From <= age && (group.Kind == field.Open || group.Kind == field.Range && age < group.To || group.Kind == field.Exact && age+1 < group.To)
}

// cutAges warns if a comparison with an age divides one of the column's groups, all of which goes with its first age.
func (c Column) cutAges(comparison string, age float64) []Note {
	if comparison == "==" || comparison == "!=" {
		return nil
	}
	labels, ages := c.ageGroups()
	below := age // the last whole age on the lower side
	if comparison == "<" || comparison == ">=" {
		below = math.Ceil(age) - 1
	}
	if slices.ContainsFunc(labels, func(label string) bool { return ages[label].From == math.Floor(below)+1 }) {
		return nil
	}
	at := slices.IndexFunc(labels, func(label string) bool { return reachesPast(ages[label], below) })
	if at < 0 {
		return nil
	}
	outcome := "left out"
	if comparison[0] == '<' {
		outcome = "kept"
	}
	return []Note{notes.Warningf("%s %s %v cuts through the age group %q. Filter goes by its first age, so it %s the whole group.", c.Name, comparison, age, labels[at], outcome)}
}

// overlappingAges warns if the rows of a group have ages such as "65+" and "80+", which a sum counts twice.
// Each age must be in as many rows, since places that close their ages differently do not overlap.
func (g Groups) overlappingAges() []Note {
	for _, c := range g.labels() {
		labels, ages := c.ageGroups()
		if labels == nil {
			continue
		}
		for _, rows := range g.rows {
			count := map[string]int{}
			for _, i := range rows {
				if _, isAge := ages[c.Text[i]]; isAge {
					count[c.Text[i]]++
				}
			}
			present := youngestFirst(maps.Keys(count), ages)
			if slices.ContainsFunc(present, func(label string) bool { return count[label] != count[present[0]] }) {
				continue
			}
			for k := 1; k < len(present); k++ {
				younger, older := ages[present[k-1]], ages[present[k]]
				if reachesPast(younger, older.From) || younger.From == older.From && reachesPast(older, older.From) {
					return []Note{notes.Warningf("the ages %q and %q in the column %q overlap, so the sum counts some people twice.", present[k-1], present[k], c.Name)}
				}
			}
		}
	}
	return nil
}
