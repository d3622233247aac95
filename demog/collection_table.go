package demog

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// WithMeasure adds a measure of your own, which [Collection.Measures] then knows by its key. The function
// is called from several goroutines. Where it is refused, or gives NaN, the cell is empty.
//
//	world.WithMeasure("girls", func(p *demog.Population) float64 { return p.Shares().At(0) }).Measures("girls", "tfr")
func (c Collection) WithMeasure(key string, of func(*Population) float64) Collection {
	return c.withMeasure(key, of == nil, ofPopulation(of))
}

// WithModelMeasure is [Collection.WithMeasure] for a measure that needs no counts.
func (c Collection) WithModelMeasure(key string, of func(*Model) float64) Collection {
	return c.withMeasure(key, of == nil, ofModel(of))
}

func (c Collection) withMeasure(key string, lacking bool, of func(subject) float64) Collection {
	switch {
	case key == "" || lacking:
		refuse("a measure needs a key and a function")
	case slices.Contains(slices.Concat(keysOf(c.own), Keys(), factKeys(c.members), textKeys, []string{"year"}), key):
		refuse("the key %q is taken; choose another", key)
	}
	c.own = append(slices.Clip(c.own), measure{key: key, unit: fixed(""), of: of, ifInfinite: "its function says so"})
	return c
}

// textKeys are the keys of a summary's JSON that are text. They join the columns that name the rows.
var textKeys = []string{"name", "source", "time_unit"}

// Measures returns a row for each population, and a column for each key, in their order. The keys are
// those of [Keys] and of "ergodic analyze --json". Only these are computed, on every core.
// What is not defined for a population is an empty cell, and a note says why.
func (c Collection) Measures(keys ...string) *display.Table {
	if len(keys) == 0 {
		refuse("name at least one measure; there are %q", Keys())
	}
	var wanted []measure
	for i, key := range keys {
		switch {
		case slices.Contains(keys[:i], key):
			refuse("the measure %q is asked for twice", key)
		case key != "year" && !slices.Contains(textKeys, key) && !slices.Contains(factKeys(c.members), key):
			wanted = append(wanted, lookUp(slices.Concat(allMeasures(), c.own), key))
		}
	}
	results, rowNotes := make([][]entry, c.Len()), make([]notes.List, c.Len())
	bar := display.NewProgressAfter(2*time.Second, fmt.Sprintf("Measuring %d populations", c.Len()), c.Len())
	var done atomic.Int64
	parallel.Each(c.Len(), func(i int) {
		results[i] = seq.Of(len(wanted), func(k int) entry { return wanted[k].take(c.members[i]) })
		rowNotes[i] = c.members[i].notesBeside(wanted, results[i]).Of(c.name(i))
		bar.Set(int(done.Add(1)))
	})
	t := c.annotated(c.rows(keys), rowNotes)
	for k, m := range wanted {
		column := seq.Of(c.Len(), func(i int) entry { return results[i][k] })
		unit, doubts := c.commonUnit(m, column)
		t = t.Column(m.key, seq.Of(c.Len(), func(i int) float64 { return column[i].value })).Label(m.key, m.label, unit).Annotate(doubts...)
	}
	if slices.ContainsFunc(wanted, func(m measure) bool { return m.perStep }) {
		t = t.Annotate(c.unequalSteps()...)
	}
	return t
}

// rows starts a table with the columns that say which population a row is of.
func (c Collection) rows(asked []string) *display.Table {
	t, keys := display.NewTable("").Blanks(), factKeys(c.members)
	years := seq.Of(c.Len(), func(i int) float64 { return c.members[i].year() })
	if slices.ContainsFunc(years, func(year float64) bool { return !math.IsNaN(year) }) {
		keys = slices.Insert(keys, slices.Index(keys, "place")+1, "year")
	}
	texts := map[string][]string{"name": c.Names(), "source": c.sources(), "time_unit": seq.Of(c.Len(), func(i int) string { return c.members[i].timeUnit() })}
	for _, key := range textKeys {
		if (slices.Contains(asked, key) || key == "name" && !c.factsTellApart()) && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	if len(keys) > 1 && !slices.Contains(keys, "place") && slices.Contains(keys, "name") && !slices.Contains(asked, "name") {
		keys = slices.Insert(slices.DeleteFunc(keys, func(key string) bool { return key == "name" }), 0, "name")
	}
	for _, key := range keys {
		switch {
		case key == "year":
			t = t.Column(key, years)
		case texts[key] != nil:
			t = t.TextColumn(key, texts[key]...)
		default:
			t = t.TextColumn(key, facts(c.members, key)...)
		}
		first, size := utf8.DecodeRuneInString(key)
		t = t.Label(key, string(unicode.ToUpper(first))+strings.ReplaceAll(key[size:], "_", " "), "")
	}
	return t.RowsBy(keys...)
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
	for _, s := range c.members {
		identity := fmt.Sprint(s.year())
		for _, key := range common {
			identity += "\x00" + s.desc.fact(key)
		}
		if seen[identity] {
			return false
		}
		seen[identity] = true
	}
	return true
}

func (c Collection) sources() []string {
	return seq.Of(c.Len(), func(i int) string { return c.members[i].desc.source })
}

// Table returns a row for each member.
func (c Collection) Table() *display.Table {
	warnings := seq.Of(c.Len(), func(i int) notes.List { return c.members[i].provenance().warnings().Of(c.name(i)) })
	return c.annotated(c.rows(nil).Title(fmt.Sprintf("A collection of %d", c.Len())), warnings)
}

// Show shows the members, and those left out.
func (c Collection) Show() {
	if c.Table().Show(); len(c.left) > 0 {
		c.LeftOut().Show()
	}
}

// String returns the members as aligned text.
func (c Collection) String() string { return c.Table().String() }

// LeftOut returns a row for each population that could not be read or changed, with the "reason".
func (c Collection) LeftOut() *display.Table {
	return Collection{members: c.left}.rows(nil).Title("Left out").
		TextColumn("reason", seq.Of(len(c.left), func(i int) string { return c.left[i].whyLeftOut })...).Label("reason", "Reason", "")
}

// Notes returns a row for each assumption or warning about each member, in the column "note". The notes under other tables sum these up.
func (c Collection) Notes() *display.Table {
	var names, texts []string
	for i, s := range c.members {
		for _, note := range s.notes() {
			names = append(names, c.name(i))
			texts = append(texts, note.String())
		}
	}
	return display.NewTable("Notes").Rows("Population", names...).TextColumn("note", texts...).Label("note", "Note", "")
}
