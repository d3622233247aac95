package plotting

import (
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

// Waves draws a population's births for some steps, with their trend. A second panel has the three slowest waves, as percents of the trend.
func Waves(w *demog.Waves, steps int) *Chart {
	if w == nil {
		fail("Waves was given nil instead of waves")
	}
	parts := w.Births(steps)
	births := Lines(parts.Select("Births", "Trend")).Dashed("Trend")
	slowest := parts.Names()[2:]
	slowest = slowest[:min(3, len(slowest))]
	if len(slowest) == 0 {
		return births
	}
	for _, name := range slowest {
		parts = parts.Compute(name, func(r display.Row) float64 { return 100 * r.Number(name) / r.Number("Trend") })
	}
	waves := Lines(parts.Select(slowest...).Unit("Percent of the trend")).HLine(0, "")
	return Panels(births.Title("Births and their trend"), waves.Title("The slowest waves")).Title(parts.Data().Title)
}
