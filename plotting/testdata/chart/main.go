// Chart is a notebook cell that draws a chart.
package main

import (
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting"
)

func main() {
	model := demog.Must(demog.NewLeslie([]float64{0, 0.8, 0.5}, []float64{0.9, 0.8}))
	path := demog.Must(model.With([]float64{1, 2, 3})).Project(40).Distances(demog.Kullback)
	plotting.Lines(path).LogY().Title("EDITED").Show()
}
