package demog

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/known"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// Measures returns a row for each population, and a column for each key, in their order. The keys are
// those of [Keys] and of "ergodic analyze --json". Only these are computed, on every core.
// What is not defined for a population is an empty cell, and a note says why.
func (c Collection) Measures(keys ...string) *display.Table {
	wanted := c.measuresFor(keys)
	results := make([][]entry, c.Len())
	rowNotes := make([]notes.List, c.Len())
	step := progress(fmt.Sprintf("Measuring %d populations", c.Len()), c.Len())
	parallel.Each(c.Len(), func(i int) {
		mb := c.members[i]
		results[i] = seq.Map(wanted, func(m measure) entry { return m.take(mb) })
		rowNotes[i] = mb.notesBeside(wanted, results[i]).Of(c.name(i))
		step()
	})

	t := c.annotated(c.rows(keys), rowNotes)
	for k, m := range wanted {
		column := seq.Map(results, func(row []entry) entry { return row[k] })
		values := seq.Map(column, func(e entry) float64 { return e.value })
		unit, doubts := c.commonUnit(m, column)
		t = t.Column(m.key, values).Label(m.key, m.label, unit).Annotate(doubts...)
		t = known.Tell(t, m.key, known.Column{NoSum: !m.addsUp})
	}
	if slices.ContainsFunc(wanted, func(m measure) bool { return m.perStep }) {
		t = t.Annotate(c.unequalSteps()...)
	}
	return t
}

// measuresFor looks up the keys, apart from those of columns that name the rows, such as "place".
func (c Collection) measuresFor(keys []string) []measure {
	if len(keys) == 0 {
		refuse("name at least one measure; there are %q", Keys())
	}
	namingRows := slices.Concat([]string{"year"}, textKeys, factKeys(c.members))
	var wanted []measure
	for i, key := range keys {
		if slices.Contains(keys[:i], key) {
			refuse("the measure %q is asked for twice", key)
		}
		if !slices.Contains(namingRows, key) {
			wanted = append(wanted, lookUp(key, c.custom))
		}
	}
	return wanted
}

// asideKeys only say more about a population that other keys name.
var asideKeys = []string{"subregion", "region", "country_code", "name", "source", "time_unit"}

// rows starts a table with the columns that say which population a row is of.
func (c Collection) rows(asked []string) *display.Table {
	keys := c.rowKeys(asked)
	t := display.NewTable("").Blanks()
	for _, key := range keys {
		switch key {
		case "year":
			t = t.Column(key, seq.Map(c.members, func(mb member) float64 { return mb.year }))
		case "name":
			t = t.TextColumn(key, c.Names()...)
		case "source":
			t = t.TextColumn(key, c.sources()...)
		case "time_unit":
			t = t.TextColumn(key, seq.Map(c.members, member.timeUnit)...)
		default:
			t = t.TextColumn(key, facts(c.members, key)...)
		}
		t = t.Label(key, capitalised(strings.ReplaceAll(key, "_", " ")), "")
		t = known.Tell(t, key, known.Column{Aside: slices.Contains(asideKeys, key)})
	}
	return t.RowsBy(keys...)
}

// rowKeys returns the keys of those columns: the facts, the year, any text that was asked for, and the name if it is needed.
func (c Collection) rowKeys(asked []string) []string {
	keys := factKeys(c.members)
	if slices.ContainsFunc(c.members, func(mb member) bool { return !math.IsNaN(mb.year) }) {
		afterPlace := slices.Index(keys, "place") + 1
		keys = slices.Insert(keys, afterPlace, "year")
	}
	for _, key := range textKeys {
		needed := key == "name" && !c.factsTellApart()
		if (needed || slices.Contains(asked, key)) && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	// With no place to lead the row, the name does.
	if name := slices.Index(keys, "name"); name > 0 && !slices.Contains(keys, "place") && !slices.Contains(asked, "name") {
		keys = slices.Delete(keys, name, name+1)
		keys = slices.Insert(keys, 0, "name")
	}
	return keys
}

// factsTellApart reports whether the facts that all the members have, with their years, are enough to name each.
func (c Collection) factsTellApart() bool {
	common := slices.DeleteFunc(factKeys(c.members), func(key string) bool {
		return key != "scenario" && slices.Contains(facts(c.members, key), "")
	})
	if !slices.ContainsFunc(common, func(key string) bool { return key != "scenario" }) {
		return false
	}
	seen := map[string]bool{}
	for _, mb := range c.members {
		identity := fmt.Sprint(mb.year)
		for _, key := range common {
			identity += "\x00" + mb.desc.fact(key)
		}
		if seen[identity] {
			return false
		}
		seen[identity] = true
	}
	return true
}

func (c Collection) sources() []string {
	return seq.Map(c.members, func(mb member) string { return mb.desc.source })
}

// Table returns a row for each member.
func (c Collection) Table() *display.Table {
	warnings := seq.Of(c.Len(), func(i int) notes.List { return c.members[i].provenance().caveats().Of(c.name(i)) })
	return c.annotated(c.rows(nil).Title(fmt.Sprintf("A collection of %d", c.Len())), warnings)
}

// Show shows the members, and those left out.
func (c Collection) Show() {
	c.Table().Show()
	if len(c.left) > 0 {
		c.LeftOut().Show()
	}
}

// String returns the members as aligned text.
func (c Collection) String() string { return c.Table().String() }

// LeftOut returns a row for each population that could not be read or changed, with the "reason".
func (c Collection) LeftOut() *display.Table {
	reasons := seq.Map(c.left, func(mb member) string { return mb.whyLeftOut })
	t := Collection{members: c.left}.rows(nil).Title("Left out")
	return t.TextColumn("reason", reasons...).Label("reason", "Reason", "")
}

// Notes returns a row for each assumption or warning about each member, in the column "note". The notes under other tables sum these up.
func (c Collection) Notes() *display.Table {
	var names, texts []string
	for i, mb := range c.members {
		for _, note := range mb.notes() {
			names = append(names, c.name(i))
			texts = append(texts, note.String())
		}
	}
	return display.NewTable("Notes").Rows("Population", names...).TextColumn("note", texts...).Label("note", "Note", "")
}
