package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

const maxGridRows = 1_000_000

// Over returns a row for each value of the rate, and a column for each measure. It is the transfer function of those measures.
// The rate's column has a key such as "survival" or "fertility_level". A measure that is not defined is an empty cell, and a note says why.
func (v Variation[T]) Over(values []float64, keys ...string) *display.Table {
	rows := seq.Map(values, func(x float64) []rateValue { return []rateValue{{v.rate, x}} })
	return tabulate(v.subject.asMember(), rows, keys, v.custom)
}

// Grid is [Variation.Over] for every pair of a value of this rate and one of another. It runs on all cores.
// For a heat map, spread the result with Wide:
//
//	grid := women.Vary(demog.FertilityMean).Grid(means, demog.FertilitySpread, spreads, "half_life")
//	plotting.HeatMap(grid.Wide("fertility_mean", "half_life"))
//
// If both rates have one key, as two entries do, the second's column is that key with "_2" after it.
func (v Variation[T]) Grid(values []float64, other Rate, otherValues []float64, keys ...string) *display.Table {
	mb := v.subject.asMember()
	other.present(mb) // which refuses a rate that it does not have
	switch {
	case v.rate.changes(other, mb.model) || other.changes(v.rate, mb.model):
		refuse("%s and %s cannot be varied together, since a change in one changes the other", v.rate.inSentence(), other.inSentence())
	case len(values)*len(otherValues) > maxGridRows:
		refuse("a grid of %d by %d is too large: the limit is %d in all", len(values), len(otherValues), maxGridRows)
	}
	var rows [][]rateValue
	for _, x := range values {
		for _, y := range otherValues {
			rows = append(rows, []rateValue{{v.rate, x}, {other, y}})
		}
	}
	return tabulate(mb, rows, keys, v.custom)
}

// changes reports whether setting this rate can change the value of another.
func (r Rate) changes(other Rate, m *Model) bool {
	if !other.isOfMatrix() {
		return r == other || r.kind == fertilityTiming && other.kind == fertilityMean
	}
	part := other.partOf(m)
	switch r.kind {
	case entryRate:
		own := r.partOf(m)
		return r == other || other.kind == survivalRate && own.column == part.column && floats.Sum(own.others) > 0
	case survivalRate:
		return r == other // the case of an entry is its mirror image
	case mortalityLevel:
		return true // the deaths of infants are in the births
	}
	return floats.Sum(part.births) > 0
}

// tabulate takes some measures under each row of values.
func tabulate(mb member, rows [][]rateValue, keys []string, custom []CustomMeasure) *display.Table {
	if len(rows) == 0 || len(keys) == 0 {
		refuse("a table needs at least one value of each rate, and the key of at least one measure")
	}
	wanted := seq.Map(keys, func(key string) measure { return lookUp(key, custom) })
	known := mb.desc.notes.With(mb.provenance().warnings()...)
	results := make([][]entry, len(rows))
	rowNotes := make([]notes.List, len(rows))
	step := progress(fmt.Sprintf("Trying %d values", len(rows)), len(rows))
	parallel.Each(len(rows), func(i int) {
		changed := mb.setOneRow(rows[i])
		results[i] = seq.Map(wanted, func(m measure) entry { return m.take(changed) })
		rowNotes[i] = changed.notesOfChange(known, wanted, results[i]).Of(namesOf(rows[i]))
		step()
	})

	t := display.NewTable(mb.desc.name).Source(mb.desc.source).Blanks().Annotate(mb.provenance().warnings()...).Annotate(mb.model.assumedBirths()...)
	var rateKeys []string
	for k, first := range rows[0] {
		names := rateNames[first.kind]
		key := names.key
		if slices.Contains(rateKeys, key) {
			key += "_2"
		}
		rateKeys = append(rateKeys, key)
		values := seq.Map(rows, func(row []rateValue) float64 { return row[k].value })
		t = t.Column(key, values).Label(key, first.Rate.String(), names.unitOf(mb))
		if slices.Min(values) == slices.Max(values) { // the title then has only the number
			t = t.Note(fmt.Sprintf("In every row, %s is %.6g.", first.inSentence(), first.value))
		}
	}
	for k, m := range wanted {
		values := seq.Map(results, func(row []entry) float64 { return row[k].value })
		if !slices.ContainsFunc(values, func(x float64) bool { return !math.IsNaN(x) }) {
			refuse("%s is not defined for any of these values, because %s", m.key, results[0][k].reason)
		}
		t = t.Column(m.key, values).Label(m.key, m.label, results[0][k].unit)
	}
	return t.RowsBy(rateKeys...).Annotate(onRows(rowNotes)...)
}

// setOneRow is set, with the values named in a refusal.
func (mb member) setOneRow(values []rateValue) (changed member) {
	if reason := attempt(func() { changed = mb.set(values...) }); reason != "" {
		refuse("with %s: %s", namesOf(values), reason)
	}
	return changed
}

// notesOfChange returns what a row must say of a changed member, beyond what was known before the change.
func (mb member) notesOfChange(known notes.List, wanted []measure, row []entry) notes.List {
	own := mb.desc.notes.With(mb.provenance().warnings()...)
	if mb.model != nil {
		own = own.With(mb.model.desc.notes...)
	}
	own = slices.DeleteFunc(slices.Clone(own), func(note notes.Note) bool { return slices.Contains(known, note) })
	mb.quiet = true
	return own.With(mb.notesBeside(wanted, row)...)
}
