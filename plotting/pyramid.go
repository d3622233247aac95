package plotting

import (
	"strings"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Pyramid draws the percent of a population in each age group as bars, with the
// stable structure of its model as an outline. A model with no stable structure
// gets a note instead.
func Pyramid(p *demog.Population) *Chart {
	if p == nil {
		fail("Pyramid was given nil instead of a population")
	}
	ages := p.Shares().Table().Data()
	shares := ages.Columns[0].Values
	c := newChart("Age pyramid", dated(p), scene.AtY)
	c.panel.X = scene.Axis{Label: "Percent of the population", Grid: true}
	c.panel.Y = scene.Axis{Label: ages.Header, Categories: labels(ages), Ordered: ages.Index != nil}
	c.x.zero, c.y.index, c.y.offset = true, ages.Index, -0.5
	c.panelHeight = min(max(16*float64(len(shares))+60, 300), 420)

	rows := positions(0, len(shares))
	bars := scene.Mark{Kind: scene.Rows, Name: "Population", X: percent(shares), Y: rows, Style: scene.Style{Colour: bandColour, Opacity: 1}}
	if !p.Model().HasStable() {
		c.panel.Marks = []scene.Mark{bars}
		c.notes = []string{"No outline: these rates have no single stable age structure."}
		return c
	}
	bars.Keyed = true
	style := scene.Style{Colour: scene.Nth(1).Colour, Opacity: 1, Width: 2}
	tips := scene.Mark{Kind: scene.Dots, Name: "Stable", X: percent(p.Model().Stable().Values()), Y: rows, Style: style}
	outline := scene.Mark{Kind: scene.Line, Name: tips.Name, Style: style, Guide: true, Keyed: true}
	for i, v := range tips.X {
		outline.X, outline.Y = append(outline.X, v, v), append(outline.Y, rows[i]-0.5, rows[i]+0.5)
	}
	c.panel.Marks = []scene.Mark{bars, outline, tips}
	return c
}

// dated returns a population's name, with its year if the name has another or none.
func dated(p *demog.Population) string {
	name, year := p.Name(), exact(p.Year())
	when := "in " + year
	switch {
	case p.Year() == 0 || p.Year() >= 1000 && strings.Contains(name, year):
		return name
	case p.Year() < 1000: // time since the census, not a date
		when = "at time " + year
	}
	if name == "" {
		return "Population " + when
	}
	return name + ", " + when
}

func percent(shares []float64) []float64 {
	out := make([]float64, len(shares))
	for i, v := range shares {
		out[i] = 100 * v
	}
	return out
}
