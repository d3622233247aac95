package demog

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// An Estimate is the result of a simulation, with its standard error and a 95% interval. Those
// measure the chance of the simulation, and not any doubt about the matrices.
type Estimate struct {
	Value, Error, Low, High float64

	name            string
	from            provenance
	remark, warning notes.Note // either may be empty
}

func emptyEstimate(name string) Estimate {
	return Estimate{Value: math.NaN(), Error: math.NaN(), Low: math.NaN(), High: math.NaN(), name: name}
}

func (e Estimate) ownNotes() notes.List {
	return slices.DeleteFunc(notes.List{e.remark, e.warning}, func(note notes.Note) bool { return note.Text == "" })
}

// Notes returns the warnings about the models, and about the simulation.
func (e Estimate) Notes() []string { return e.from.notes().With(e.ownNotes()...).Strings() }

// String returns the estimate as aligned text.
func (e Estimate) String() string { return e.Table().String() }

// Table returns the estimate as one row.
func (e Estimate) Table() *display.Table { return estimates(e.from.stepTable(""), e) }

// Show shows the estimate.
func (e Estimate) Show() { e.Table().Show() }

// estimates gives a table a row for each estimate.
func estimates(t *display.Table, all ...Estimate) *display.Table {
	t = t.Rows("Measure", seq.Map(all, func(e Estimate) string { return e.name })...).
		Blanks().
		Significant(6).
		Column("Estimate", seq.Map(all, func(e Estimate) float64 { return e.Value })).
		Column("Standard error", seq.Map(all, func(e Estimate) float64 { return e.Error })).
		Column("Low", seq.Map(all, func(e Estimate) float64 { return e.Low })).
		Column("High", seq.Map(all, func(e Estimate) float64 { return e.High }))
	for _, e := range all {
		t = t.Annotate(e.ownNotes()...)
	}
	return t
}
