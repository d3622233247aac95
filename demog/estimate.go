package demog

import (
	"slices"

	"github.com/ergodic/ergodic/display"
)

// An Estimate is the result of a simulation, with its standard error and a 95% interval. Those
// measure the chance of the simulation, and not any doubt about the matrices.
type Estimate struct {
	Value, Error, Low, High float64

	name, note string
}

// Table returns the estimate as one row.
func (e Estimate) Table() *display.Table { return estimates("", e) }

// Show shows the estimate.
func (e Estimate) Show() { e.Table().Show() }

func estimates(title string, all ...Estimate) *display.Table {
	column := func(of func(Estimate) float64) []float64 {
		return fill(len(all), func(i int) float64 { return of(all[i]) })
	}
	t := display.NewTable(title).Rows("Measure", fill(len(all), func(i int) string { return all[i].name })...).Blanks().Significant(6).
		Column("Estimate", column(func(e Estimate) float64 { return e.Value })).Column("Standard error", column(func(e Estimate) float64 { return e.Error })).
		Column("Low", column(func(e Estimate) float64 { return e.Low })).Column("High", column(func(e Estimate) float64 { return e.High }))
	return noted(t, slices.DeleteFunc(slices.Compact(fill(len(all), func(i int) string { return all[i].note })), func(note string) bool { return note == "" }))
}
