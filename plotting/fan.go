package plotting

import (
	"slices"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Envelope draws a population's size over steady growth for some steps, inside the band of all possible censuses.
func Envelope(t *demog.Transients, steps int) *Chart {
	if t == nil {
		fail("Envelope was given nil instead of transients")
	}
	path := t.Path(steps)
	c := Band(path, "Lowest", "Highest").HLine(1, "")
	if slices.Min(path.Values("Lowest")) > 0 {
		return c.LogY()
	}
	return c
}

// Fan draws the median of many paths, in bands that hold 50, 80 and 95% of them.
func Fan(paths *demog.Paths) *Chart {
	if paths == nil {
		fail("Fan was given nil instead of paths")
	}
	q := paths.Quantiles()
	c := Lines(q.Select("50%").Rename("Median"))
	c.kind = "Fan chart"
	c.recipe = nil
	c.panel.Marks[0].Keyed = true
	median := c.panel.Marks
	c.panel.Marks = nil
	for k, band := range [][3]string{{"95%", "2.5%", "97.5%"}, {"80%", "10%", "90%"}, {"50%", "25%", "75%"}} {
		marks := Band(q.Select(band[1:]...), band[1], band[2]).panel.Marks
		marks[0].Name = band[0] + " of paths"
		marks[0].Opacity = 0.2 + 0.12*float64(k)
		for i := range marks[1:] {
			marks[i+1].Group = marks[0].Name
			marks[i+1].Style = scene.Style{Colour: bandColour, Opacity: 0.5, Width: 0.5, Symbol: scene.Circle}
		}
		c.panel.Marks = append(c.panel.Marks, marks...)
	}
	c.panel.Marks = append(c.panel.Marks, median...)
	return c
}
