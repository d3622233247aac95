package plotting

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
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
	c := agePyramid(dated(p), ages)
	c.panel.X.Label = strings.NewReplacer("Share", "Percent", "the total", "the population").Replace(ages.Unit) // it may be of some ages only
	rows := seq.Spaced(0, 1, len(shares))
	bars := scene.Mark{Kind: scene.Rows, Name: "Population", X: percent(shares), Y: rows, Style: scene.Style{Colour: bandColour, Opacity: 1}}
	if !p.Model().HasStable() {
		c.panel.Marks = []scene.Mark{bars}
		c.notes = []string{"No outline: these rates have no single stable age structure."}
		return c
	}
	bars.Keyed = true
	c.panel.Marks = append([]scene.Mark{bars}, outline("Stable", percent(p.Model().Stable().Values()), scene.Style{Colour: scene.Nth(1).Colour, Opacity: 1, Width: 2})...)
	return c
}

// outline returns a stepped line along the tips of some bars, and unseen points that give it a tooltip.
func outline(name string, values []float64, style scene.Style) []scene.Mark {
	tips := scene.Mark{Kind: scene.Dots, Name: name, X: values, Y: seq.Spaced(0, 1, len(values)), Style: style}
	line := scene.Mark{Kind: scene.Line, Name: name, Style: style, Guide: true, Keyed: true}
	for i, v := range values {
		line.X = append(line.X, v, v)
		line.Y = append(line.Y, float64(i)-0.5, float64(i)+0.5)
	}
	return []scene.Mark{line, tips}
}

// PyramidBySex draws the upright pyramid: men to the left and women to the right, as percents of all the people.
// Any others, such as the same people at another date, are outlines to compare against.
func PyramidBySex(p *demog.People, outlines ...*demog.People) *Chart {
	return bySex(append([]*demog.People{p}, outlines...), true)
}

// PyramidOfCounts is [PyramidBySex] in numbers of people, so that it shows growth as well as shape.
func PyramidOfCounts(p *demog.People, outlines ...*demog.People) *Chart {
	return bySex(append([]*demog.People{p}, outlines...), false)
}

func bySex(all []*demog.People, inPercent bool) *Chart {
	if slices.Contains(all, nil) {
		fail("a pyramid was given nil instead of people")
	}
	p := all[0]
	c := agePyramid(dated(p), p.Table().Data())
	c.panel.Overlaid = true
	c.panel.X.Mirror = true
	c.x.linear = true
	if !inPercent {
		c.panel.X.Label = "Number (" + p.Unit() + ")"
		c.countUnit = p.Unit()
	}
	for k, one := range all {
		if !slices.Equal(one.Ages().Labels(), p.Ages().Labels()) || !inPercent && one.Unit() != p.Unit() {
			fail("an outline needs the same age groups and unit as the pyramid, but %s has %d groups of %s, and %s has %d of %s", dated(one), one.Ages().Len(), one.Unit(), dated(p), p.Ages().Len(), p.Unit())
		}
		factor := 1.0
		if inPercent {
			factor = 100 / one.Total()
		}
		c.warnOf(dated(one), one, k > 0)
		women, men := one.Counts()
		for side, values := range []demog.Vector{men.Scale(-factor), women.Scale(factor)} {
			if k == 0 {
				c.panel.Marks = append(c.panel.Marks, scene.Mark{Kind: scene.Rows, Name: values.Name(), X: values.Values(), Y: seq.Spaced(0, 1, values.Len()), Keyed: true,
					Style: scene.Style{Colour: []string{bandColour, scene.Nth(4).Colour}[side], Opacity: 1}})
				continue
			}
			marks := outline(dated(one), values.Values(), scene.Style{Colour: scene.Ink, Opacity: 1, Width: 1.4, Dash: scene.Nth(k - 1).Dash})
			marks[0].Keyed, marks[1].Group, marks[1].Name = side == 0, marks[1].Name, values.Name()+", "+marks[1].Name
			c.panel.Marks = append(c.panel.Marks, marks...)
		}
	}
	return c
}

// agePyramid starts a chart with a row for each age group.
func agePyramid(title string, ages display.Data) *Chart {
	c := newChart("Age pyramid", title, scene.AtY, ages)
	c.panel.X = scene.Axis{Label: "Percent of the population", Grid: true}
	c.panel.Y = scene.Axis{Label: ages.Header, Categories: ages.Labels, Ordered: ages.Index != nil}
	c.x.zero = true
	c.valuesAcross = true
	c.y.index = ages.Index
	c.y.offset = -0.5
	c.panelHeight = min(max(16*float64(len(c.panel.Y.Categories))+60, 300), 420)
	return c
}

// dated returns a population's name, with its year if the name has another or none.
func dated(p interface {
	Name() string
	Year() float64
}) string {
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
